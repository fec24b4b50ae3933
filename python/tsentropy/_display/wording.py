"""The text of a result's title, options and null model."""

from .. import _core, nulls
from .._base.types import Settings
from .._results import ARFit, SrhoResult, TestResult
from . import table

# Options that the rest of a printout shows, or that do not bear on its interpretation.
_OMITTED = {
    "bandwidths",
    "convention",
    "delta",
    "lags",
    "max_dim",
    "max_lag",
    "max_order",
    "min_dim",
    "moment",
    "null_parameters",
    "period",
    "relative",
    "statistic",
    "ties",
    "vectorized",
}
_UNLISTED_NULLS = {"iid": "simulated", "sign_flip": "wild bootstrap"}
_ALTERNATIVES = {
    "greater": "large values reject",
    "less": "small values reject",
    "two-sided": "two-sided",
}


def name(series: object) -> str:
    """That of a series of a panel, on one line."""
    return " ".join(str(series).split())


def titled(title: str, name: str | None) -> str:
    return title if name is None else f"{title}: {table.clipped(name, 44)}"


def with_moment(title: str, settings: Settings) -> str:
    return title if settings.get("moment") is None else f"{title} in {settings['moment']}"


def title_of(result: TestResult) -> str:
    """With the moment, the names of the series, and the direction of a test that has one."""
    title = with_moment(result.title, result.settings)
    is_directed = result.test in ("granger_test", "change_test") and result.settings.get(
        "lags"
    ) != [0]
    if not is_directed or result.series_names is None:
        return titled(title, result.name)
    x, y = (table.clipped(name, 20) for name in result.series_names)
    return f"{title}{' in the link' if result.test == 'change_test' else ''} from {x} to {y}"


def is_unlabelled(result: TestResult) -> bool:
    """Whether there is one entry, which only the statistic's symbol names."""
    return result.labels() == {"name": [result.symbol]}


def symbol(result: TestResult) -> str:
    return table.clipped(result.symbol, 16)


def axis_label(result: TestResult) -> str:
    """For a figure's axis of the statistic's values."""
    return "statistic" if is_unlabelled(result) else symbol(result)


def _estimator(settings: Settings) -> list[str]:
    """The options of S_rho."""
    if settings["categorical"]:
        return ["categorical", "normalized"] if settings["normalize"] else ["categorical"]
    selector = settings["bandwidth"] if isinstance(settings["bandwidth"], str) else "fixed"
    bandwidth = f"{selector} bandwidth" if settings["diagonal"] else f"{selector} bandwidth (full)"
    return [bandwidth, "summation"] if settings["method"] == "summation" else [bandwidth]


def _option(name: str, settings: Settings) -> str:
    value = settings[name]
    if name == "epsilon" and "relative" in settings:
        unit = "sd" if settings["relative"] else "data units"
        return f"epsilon in {unit}" if isinstance(value, list) else f"epsilon = {value:g} {unit}"
    if name in ("marginal", "distribution"):
        return f"{value} {name}"
    if name == "alternative":
        return _ALTERNATIVES[value]
    return f"{name} = {value:g}" if isinstance(value, float) else f"{name} = {value}"


def sample_size(result: TestResult | SrhoResult | ARFit) -> str:
    return _core.sample_size(result.n, result.n_segments, result.n_missing)


def season(settings: Settings) -> list[str]:
    if "period" not in settings:
        return []
    periods = settings["period"] if isinstance(settings["period"], list) else [settings["period"]]
    return [f"season of {' and '.join(f'{period:g}' for period in periods)} steps removed"]


def options(result: TestResult | SrhoResult) -> str:
    """The sample size, and the options that a reader needs."""
    settings = result.settings
    facts = [sample_size(result), *season(settings)]
    if "diagonal" in settings:
        return ", ".join([*facts, *_estimator(settings)])
    names = [name for name, value in settings.items() if value is not None and name not in _OMITTED]
    # Plain numbers come first.
    names.sort(key=lambda name: name in ("epsilon", "marginal", "distribution"))
    return ", ".join([*facts, *(_option(name, settings) for name in names)])


def against(settings: Settings) -> list[str]:
    """For a screen by a test of two series: the role of its series."""
    if settings.get("x") is None and settings.get("y") is None:
        return []
    own, other = ("y", "x") if "x" in settings else ("x", "y")
    name = getattr(settings[other], "name", None)
    line = f"Each series is {own}"
    if name is not None:
        line += f", and {other} is {table.clipped(str(name), 24)}"
    if settings.get("given"):
        line += f"; given {table.listing(settings['given'], 5)}"
    return [line]


def _replicates(result: TestResult) -> str:
    parameters = result.settings["null_parameters"]
    if result.null == "function":
        return f"replicates from {parameters['function']}()"
    if result.null in nulls.BY_NAME:
        model = nulls.BY_NAME[result.null].label or result.null.replace("_", " ")
    else:
        model = _UNLISTED_NULLS.get(result.null) or result.null.replace("_", "-")
    for choice, process in (("ar_order", "an AR"), ("var_order", "a VAR")):
        if choice in parameters:
            return f"{model} replicates of {process}({parameters[choice]})"
    return f"{model} replicates"


def calibration(result: TestResult) -> str:
    """Where the p-values come from."""
    if result.null_distribution is not None:
        return f"{result.n_resamples} {_replicates(result)}, seed {result.seed}"
    if "convention" in result.settings:
        return f"asymptotic ({result.settings['convention']})"
    return "asymptotic"
