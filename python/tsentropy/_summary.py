"""The wording of printed results and plot titles."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from . import _table

if TYPE_CHECKING:
    from ._results import SrhoResult, TestResult

LEVEL = 0.05

TITLES = {
    "independence_test": "Entropy test of independence",
    "nonlinearity_test": "Entropy test of linearity",
    "bds_test": "BDS test of independence",
    "delta_test": "Delta test of independence",
    "delta_linearity_test": "Delta test of linearity",
    "redundancy_test": "Redundancy test of independence",
    "arch_copula_test": "ARCH copula test of independence",
    "rank_bds_test": "Rank BDS test of independence",
}
_SYMBOLS = {
    "bds_test": "z",
    "delta_test": "delta",
    "delta_linearity_test": "mu",
    "redundancy_test": "R",
    "arch_copula_test": "statistic",
    "rank_bds_test": "statistic",
}
_NULLS = {"gaussian_ar": "Gaussian AR", "fourier": "Fourier", "iaaft": "IAAFT", "iid": "simulated"}


def titled(title: str, name: str | None) -> str:
    return title if name is None else f"{title}: {_table.clipped(name, 44)}"


def symbol(result: TestResult) -> str:
    entropy = {"trho": "T_rho", "excess": "excess"}.get(
        result.settings.get("statistic", ""), "S_rho"
    )
    return _SYMBOLS.get(result.test, entropy)


def _estimator(settings: Mapping[str, Any]) -> list[str]:
    if settings.get("categorical"):
        return ["categorical"] + ["normalized"] * settings["normalize"]
    if "bandwidth" in settings:
        selector = settings["bandwidth"] if isinstance(settings["bandwidth"], str) else "fixed"
        bandwidth = f"{selector} bandwidth" + " (full)" * (not settings["diagonal"])
        return [bandwidth] + ["summation"] * (settings["method"] == "summation")
    notes = [f"{name} = {settings[name]:g}" for name in ("dim", "exponent") if name in settings]
    if "epsilon" in settings:
        unit = "sd" if settings["relative"] else "data units"
        several = isinstance(settings["epsilon"], list)
        notes.append(
            f"epsilon in {unit}" if several else f"epsilon = {settings['epsilon']:g} {unit}"
        )
    laws = [name for name in ("marginal", "distribution") if settings.get(name)]
    return notes + [f"{settings[name]} {name}" for name in laws]


def _calibration(result: TestResult) -> str:
    if result.null_distribution is None:
        return "asymptotic" + (
            f" ({result.settings['convention']})" if "convention" in result.settings else ""
        )
    model = _NULLS.get(result.null, result.null.replace("_", " "))
    order = result.settings["null_parameters"].get("ar_order")
    fitted = "" if order is None else f" of an AR({order})"
    return f"{result.n_resamples} {model} replicates{fitted}, seed {result.seed}"


def of_srho(result: SrhoResult) -> _table.Table:
    columns = {
        "lag": [str(lag) for lag in result.lags],
        "S_rho": _table.numbers(result.statistic.tolist()),
    }
    return _table.Table(
        titled("Entropy metric", result.name),
        [", ".join([f"n = {result.n}", *_estimator(result.settings)])],
        columns,
    )


def of_test(result: TestResult) -> _table.Table:
    pvalues, adjusted = result.pvalue.ravel(), result.adjusted_pvalue().ravel()
    columns = {
        name: [f"{label:.4g}" if isinstance(label, float) else str(label) for label in labels]
        for name, labels in result.labels().items()
    }
    magnitude = "|{}|" if result.two_sided.all() else "{}"
    for name, values in (
        (symbol(result), result.statistic),
        (magnitude.format("5% critical"), result.critical_values(1 - LEVEL)),
    ):
        mixed = result.statistic_names is not None
        columns[name] = (
            list(map(_table.number, values.ravel()))
            if mixed
            else _table.numbers(values.ravel().tolist())
        )
    columns["p-value"] = [_table.pvalue(p) for p in pvalues]
    if len(pvalues) > 1:
        columns["adjusted p"] = [_table.pvalue(p) for p in adjusted]
    if result.n_usable is not None and (result.n_usable < result.n_resamples).any():
        columns["usable"] = [str(usable) for usable in result.n_usable.ravel()]
    columns[""] = ["*" if p <= LEVEL else "" for p in pvalues]

    verdict = "rejected" if result.overall_pvalue <= LEVEL else "not rejected"
    notes = [
        f"Overall p-value {_table.pvalue(result.overall_pvalue)}: the null hypothesis is "
        f"{verdict} at the 5% level."
    ]
    if result.lags is not None and (pvalues <= LEVEL).any():
        alone, jointly = (
            _table.listing(result.lags[p <= LEVEL]) or "none" for p in (pvalues, adjusted)
        )
        notes.append(f"* Lags rejected one by one: {alone}. After adjustment: {jointly}.")
    elif (pvalues <= LEVEL).any() and len(pvalues) > 1:
        notes.append("* Rejected at the 5% level, before adjustment.")
    preface = [
        f"Null hypothesis: {result.null_hypothesis}.",
        ", ".join([f"n = {result.n}", *_estimator(result.settings)]),
        _calibration(result),
    ]
    return _table.Table(titled(TITLES[result.test], result.name), preface, columns, notes)
