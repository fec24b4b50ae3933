"""The table that each kind of result prints as."""

from .._base.types import Floats, Label
from .._results import ARFit, ScreenResult, ScreenRow, SrhoResult, TestResult
from . import leading, table, wording
from .table import Table

_LEVEL = 0.05
# The failed series that the printout of a screen names.
_MOST_FAILURES = 3


def of_fit(fit: ARFit) -> Table:
    columns = {
        "lag": [str(lag + 1) for lag in range(fit.order)],
        "coefficient": table.numbers(fit.coefficients.tolist()),
    }
    mean = table.number(fit.mean)
    facts = f"{wording.size(fit)}, mean {mean}, innovation variance {table.number(fit.variance)}"
    notes = [*fit.notes] if fit.converged else ["The search did not converge.", *fit.notes]
    return Table(f"AR({fit.order}) by {fit.method}, order by AIC", [facts], columns, notes)


def of_srho(result: SrhoResult) -> Table:
    columns = {
        "lag": [str(lag) for lag in result.lags],
        "S_rho": table.numbers(result.statistic.tolist()),
    }
    title = wording.titled("Entropy metric", result.name)
    notes = [*leading.sentences(result, _LEVEL), *result.notes]
    return Table(title, [wording.options(result)], columns, notes)


def _critical_columns(result: TestResult) -> dict[str, Floats]:
    if "two-sided" in result.tails:
        lower, upper = result.critical_bounds(1 - _LEVEL)
        return {"2.5%": lower, "97.5%": upper}
    heading = "|5% critical|" if result.two_sided.all() else "5% critical"
    return {heading: result.critical_values(1 - _LEVEL)}


def _number_columns(result: TestResult) -> dict[str, list[str]]:
    columns = {}
    on_its_scale = {wording.heading(result): result.statistic} | _critical_columns(result)
    for heading, array in on_its_scale.items():
        values = array.ravel().tolist()
        if result.statistic_names is None:
            columns[heading] = table.numbers(values)
        else:
            # Each named statistic has a scale of its own.
            columns[heading] = [table.number(value) for value in values]

    pvalues = result.pvalue.ravel()
    columns["p-value"] = [table.pvalue(p) for p in pvalues]
    if len(pvalues) > 1:
        columns["adjusted p"] = [table.pvalue(p) for p in result.adjusted_pvalue().ravel()]
    if result.n_usable is not None and (result.n_usable < result.n_resamples).any():
        columns["usable"] = [str(usable) for usable in result.n_usable.ravel()]
    columns[""] = ["*" if p <= _LEVEL else "" for p in pvalues]
    return columns


def _label(label: Label, width: int) -> str:
    if isinstance(label, str):
        return table.clipped(label, width)
    return f"{label:.4g}" if isinstance(label, float) else str(label)


def _verdict(result: TestResult) -> list[str]:
    verdict = "rejected" if result.overall_pvalue <= _LEVEL else "not rejected"
    notes = [
        f"Overall p-value {table.pvalue(result.overall_pvalue)}: the null hypothesis is "
        f"{verdict} at the 5% level."
    ]
    if not (result.pvalue <= _LEVEL).any():
        return notes
    if result.lags is not None:
        alone = table.listing(result.lags[result.pvalue <= _LEVEL])
        jointly = table.listing(result.lags[result.adjusted_pvalue() <= _LEVEL]) or "none"
        notes.append(f"* Lags rejected one by one: {alone}. After adjustment: {jointly}.")
    elif result.pvalue.size > 1:
        notes.append("* Rejected at the 5% level, before adjustment.")
    return notes


def _reading(result: TestResult) -> list[str]:
    notes = [*leading.sentences(result, _LEVEL), *result.notes]
    if result.parts is None:
        return notes
    listed = ", ".join(f"{name} {table.pvalue(p)}" for name, p in result.parts.pvalue.items())
    return [f"P-value of each part: {listed}.", *notes]


def of_test(result: TestResult) -> Table:
    numbers = _number_columns(result)
    room = table.room_beside(numbers)
    labels = {
        heading: [_label(label, room) for label in column]
        for heading, column in result.labels().items()
    }
    preface = [
        f"Null hypothesis: {result.null_hypothesis}.",
        wording.options(result),
        wording.calibration(result),
    ]
    title = wording.titled(result.title, result.name)
    return Table(title, preface, labels | numbers, _verdict(result) + _reading(result))


def _screen_notes(result: ScreenResult) -> list[str]:
    failed = [row for row in result if row.error]
    rejected = sum(row.adjusted_pvalue <= result.alpha for row in result)
    notes = [
        f"* {rejected} of {len(result) - len(failed)} series rejected at a false discovery rate of "
        f"{100 * result.alpha:g}%."
    ]
    if result.stopped.any():
        notes.append(
            f"{result.stopped.sum()} stopped early; their p-values rest on few replicates."
        )
    for row in failed[:_MOST_FAILURES]:
        notes.append(f"{table.clipped(str(row.name), 20)} failed. {row.error}")
    if len(failed) > _MOST_FAILURES:
        notes.append(f"{len(failed) - _MOST_FAILURES} more failed; see to_frame().")
    return notes


def _adjusted(row: ScreenRow) -> str:
    return "stopped" if row.stopped else table.pvalue(row.adjusted_pvalue)


def of_screen(result: ScreenResult) -> Table:
    rows = sorted(result, key=lambda row: 2 if row.error else row.overall_pvalue)
    columns = {
        "series": [table.clipped(str(row.name), 20) for row in rows],
        "n": ["-" if row.error else str(row.n) for row in rows],
        "overall p": [table.pvalue(row.overall_pvalue) for row in rows],
        "BH-adjusted": [_adjusted(row) for row in rows],
    }
    if any("lag" in row.labels for row in rows):
        lags = [", ".join(map(str, row.significant_lags)) for row in rows]
        columns["significant lags"] = [table.clipped(text, 21) for text in lags]
    columns[""] = ["*" if row.adjusted_pvalue <= result.alpha else "" for row in rows]
    preface = [*wording.against(result.settings), f"Smallest p-values first; seed {result.seed}"]
    return Table(f"{result.title} on {len(rows)} series", preface, columns, _screen_notes(result))
