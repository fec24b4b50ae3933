"""R's conventions for arguments and results."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeAlias, TypeVar

import numpy as np

from .. import _arguments, _results, _warn, nulls
from .._plot import plot
from ..exceptions import ArgumentError, FewValuesWarning, PairingWarning
from ._results import SrhoResult, SrhoTestResult

Quant: TypeAlias = float | Sequence[float]
_Result = TypeVar("_Result", bound=SrhoResult)


def match(name: str, value: object, choices: Sequence[str]) -> str:
    """R's ``match.arg``: a name, or a prefix that only one has."""
    matches = [choice for choice in choices if choice.startswith(_arguments.text(name, value))]
    return matches[0] if len(matches) == 1 else _arguments.choice(name, value, choices)


def estimator(bw: str, bdiag: bool, method: str, tol: float) -> dict[str, Any]:
    bandwidth = match("bw", bw, ["reference", "mlcv", "lscv", "scv", "pi"])
    # R has no full matrix for the first two, and ignores bdiag there.
    diagonal = _arguments.flag("bdiag", bdiag) or bandwidth in ("reference", "mlcv")
    return {
        "bandwidth": bandwidth,
        "diagonal": diagonal,
        "method": match("method", method, ["integral", "summation"]),
        "tol": tol,
    }


def sieve(order_max: int | None, fit_method: str, smoothed: bool) -> nulls.NullModel:
    method = match("fit_method", fit_method, ["yule-walker", "burg", "ols", "mle", "yw"])
    model = nulls.SmoothedSieve if _arguments.flag("smoothed", smoothed) else nulls.Sieve
    return model(
        "yule-walker" if method == "yw" else method,
        _arguments.optional_count("order_max", order_max),
    )


def levels(quant: Quant) -> tuple[float, float]:
    given = [_arguments.probability("quant", q) for q in _arguments.reals("quant", quant)]
    if len(given) == 1:
        given = [0.95 if given[0] == 0.99 else given[0], 0.99]
    if len(given) != 2 or given[0] == given[1]:
        raise ArgumentError(f"quant must be one level or two different ones, got {quant!r}")
    return given[0], given[1]


def call(function: str, **arguments: object) -> str:
    keywords = "".join(f", {name}={value!r}" for name, value in arguments.items())
    return f"{function}(x{keywords})"


@contextmanager
def without_advice() -> Iterator[None]:
    """Drops the warnings that advise arguments of the main API, which R's functions lack."""
    with _warn.collected() as held:
        yield
    for warning in held:
        if not isinstance(warning, FewValuesWarning | PairingWarning):
            _warn.warn(warning)


def slots(result: _results.SrhoResult | _results.TestResult) -> dict[str, Any]:
    categorical = result.settings["categorical"]
    return {
        "result": result,
        "lags": result.lags,
        "stationary": categorical and result.settings["stationary"],
        "data_type": "integer-categorical" if categorical else "continuous",
        "notes": "normalized" if result.settings["normalize"] else "",
    }


def shown(result: _Result, wanted: bool) -> _Result:
    if _arguments.flag("plot", wanted):
        plot(result)
    return result


def as_in_r(
    result: _results.TestResult,
    function: str,
    test_type: str,
    quant: tuple[float, float],
    call_h: str = "",
) -> SrhoTestResult:
    usable, quantiles = np.asarray(result.n_usable), result.critical_values(quant)
    # The main API's p-value counts the data among the replicates; R's does not.
    reaching = np.rint(result.pvalue * (usable + 1)) - 1
    reached = result.statistic >= quantiles - 1e-9 * np.abs(quantiles)
    shown_settings = {
        "lag_max": result.settings["max_lag"],
        "B": result.n_resamples,
        "rng": result.seed,
    }
    return SrhoTestResult(
        **slots(result),
        call=call(function, **shown_settings),
        call_h=call_h,
        test_type=test_type,
        quant=quant,
        quantiles=quantiles.T,
        significant_lags={
            f"Q{100 * q:g}%": np.asarray(result.lags)[row]
            for q, row in zip(quant, reached, strict=True)
        },
        p_value=reaching / np.maximum(usable, 1) + (usable == 0),
    )
