"""The table that each kind of result prints as."""

from collections.abc import Sequence

import numpy as np

from .. import _core
from .._base.types import NetworkRow
from .._input import dates
from .._results import (
    ARFit,
    Change,
    ChangeResult,
    Explanation,
    Link,
    NetworkResult,
    RollingResult,
    ScreenResult,
    ScreenRow,
    SrhoResult,
    TestResult,
)
from . import leading, table, wording
from .table import Table

_LEVEL = _core.PRINTOUT_LEVEL
# The failed series that the printout of a screen names.
_MOST_FAILURES = 3
# Of the crate's marks beside a test's entries.
_MEANINGS = {"*": "after adjustment", "+": "only before adjustment"}


def of_fit(fit: ARFit) -> Table:
    columns = {
        "lag": [str(lag + 1) for lag in range(fit.order)],
        "coefficient": table.numbers(fit.coefficients.tolist()),
    }
    mean = table.number(fit.mean)
    facts = (
        f"{wording.sample_size(fit)}, mean {mean}, innovation variance {table.number(fit.variance)}"
    )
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


def _labels_in_crate(result: TestResult) -> _core.Labels:
    return _core.Labels(
        lags=None if result.lags is None else result.lags.tolist(),
        dimensions=None if result.dimensions is None else result.dimensions.tolist(),
        epsilons=None if result.epsilons is None else result.epsilons.tolist(),
        bandwidths=None if result.bandwidths is None else result.bandwidths.tolist(),
        names=result.statistic_names,
    )


def _test_columns(result: TestResult) -> dict[str, list[str]]:
    """The crate's columns, with the usable replicates before its marks of rejection."""
    lower, upper = result.critical_bounds(1 - _LEVEL)
    columns = dict(
        _core.test_columns(
            labels=_labels_in_crate(result),
            symbol=wording.symbol(result),
            statistic=result.statistic.ravel(),
            tails=result.tails,
            bounds=list(zip(lower.flat, upper.flat, strict=True)),
            pvalues=result.pvalue.ravel(),
            adjusted=result.adjusted_pvalue().ravel(),
        )
    )
    marks = columns.pop("")
    if result.n_usable is not None and (result.n_usable < result.n_resamples).any():
        columns["usable"] = [str(usable) for usable in result.n_usable.flat]
    columns[""] = marks

    names = columns.pop("name", None)
    if names is None:
        return columns
    room = table.room_beside(columns)
    return {"name": [table.clipped(name, room) for name in names]} | columns


def _key_to_marks(result: TestResult, marks: Sequence[str]) -> list[str]:
    """A line for each mark in use. A single entry has no adjustment, and its verdict is the key."""
    lines = []
    for mark, meaning in _MEANINGS.items():
        if len(marks) == 1 or mark not in marks:
            continue
        line = f"{mark} Rejected at the 5% level {meaning}"
        if result.lags is not None:
            lags = [lag for lag, own in zip(result.lags, marks, strict=True) if own == mark]
            line += f": {'lag' if len(lags) == 1 else 'lags'} {table.listing(lags)}"
        lines.append(f"{line}.")
    return lines


def _test_notes(result: TestResult, marks: Sequence[str], findings: Sequence[str]) -> list[str]:
    notes = [_core.verdict(result.overall_pvalue), *_key_to_marks(result, marks)]
    if result.parts is not None:
        by_part = result.parts.pvalue
        notes.append(_core.part_pvalues(list(by_part), list(by_part.values())))
    return [*notes, *leading.sentences(result, _LEVEL), *findings, *result.notes]


def of_test(result: TestResult, findings: Sequence[str] = ()) -> Table:
    preface = [
        f"Null hypothesis: {result.null_hypothesis}.",
        wording.options(result),
        wording.calibration(result),
    ]
    title = wording.title_of(result)
    columns = _test_columns(result)
    return Table(title, preface, columns, _test_notes(result, columns[""], findings))


def _sentence(change: Change, is_labelled: bool) -> str:
    date, ends = dates.text(change.label), change.interval
    return _core.change_sentence(
        part=change.part,
        lag=change.lag,
        estimates=None
        if change.before is None or change.after is None
        else (change.before, change.after),
        date=date if is_labelled else f"position {date}",
        interval=ends and (dates.text(ends[0]), dates.text(ends[1])),
    )


def of_change(result: ChangeResult) -> Table:
    return of_test(result, [_sentence(one, result.trace.is_labelled) for one in result.changes])


def _failures(rows: Sequence[ScreenRow]) -> list[str]:
    failed = [row for row in rows if row.error]
    notes = [f"{_row_name(row)} failed. {row.error}" for row in failed[:_MOST_FAILURES]]
    if len(failed) > _MOST_FAILURES:
        notes.append(f"{len(failed) - _MOST_FAILURES} more failed; see to_frame().")
    return notes


def _row_name(row: ScreenRow) -> str:
    return table.clipped(str(row.name), 20)


def _lag_column(rows: Sequence[ScreenRow], width: int) -> dict[str, list[str]]:
    """It is empty unless the test is by lag."""
    if not any("lag" in row.labels for row in rows):
        return {}
    lags = [", ".join(map(str, row.significant_lags)) for row in rows]
    return {"significant lags": [table.clipped(text, width) for text in lags]}


def of_rolling(result: RollingResult) -> Table:
    columns = {
        "window ends": [table.clipped(dates.text(row.name), 25) for row in result],
        "n": ["-" if row.error else str(row.n) for row in result],
        "overall p": [table.pvalue(row.overall_pvalue) for row in result],
        **_lag_column(result.rows, 24),
        "": ["+" if row.overall_pvalue <= _LEVEL else "" for row in result],
    }
    rejected, tested = columns[""].count("+"), sum(not row.error for row in result)
    notes = [f"+ Rejected at the 5% level, with no adjustment: {rejected} of {tested} windows."]
    if result.step < result.window:
        notes.append("Windows that overlap share their data, and are not separate evidence.")
    notes.append(
        "A p-value that moves is no sign of change, as a steady effect is significant in some "
        "windows and not in others. change_test asks whether anything has changed."
    )
    preface = [f"Windows of {result.window} steps, {result.step} apart; seed {result.seed}"]
    title = f"{wording.with_moment(result.title, result.settings)} in {len(result)} windows"
    return Table(title, preface, columns, [*notes, *_failures(result.rows)])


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
    return [*notes, *_failures(result.rows)]


def _adjusted(row: ScreenRow) -> str:
    return "stopped" if row.stopped else table.pvalue(row.adjusted_pvalue)


def of_screen(result: ScreenResult) -> Table:
    rows = sorted(result, key=lambda row: 2 if row.error else row.overall_pvalue)
    columns = {
        "series": [_row_name(row) for row in rows],
        "n": ["-" if row.error else str(row.n) for row in rows],
        "overall p": [table.pvalue(row.overall_pvalue) for row in rows],
        "BH-adjusted": [_adjusted(row) for row in rows],
    }
    columns |= _lag_column(rows, 21)
    columns[""] = ["*" if row.adjusted_pvalue <= result.alpha else "" for row in rows]
    preface = [*wording.against(result.settings), f"Smallest p-values first; seed {result.seed}"]
    title = wording.with_moment(result.title, result.settings)
    return Table(f"{title} on {len(rows)} series", preface, columns, _screen_notes(result))


def _row(link: Link) -> NetworkRow:
    shape = None
    if link.moment and link.kind and link.strength is not None:
        shape = link.moment, link.kind, link.sign, link.strength
    source, target = wording.name(link.source), wording.name(link.target)
    return source, target, link.lags, link.adjusted_pvalue, shape


def of_network(result: NetworkResult) -> Table:
    (title, *preface), columns, notes = _core.network_table(
        series=len(result.names),
        n=result.n,
        max_lag=result.max_lag,
        alpha=result.alpha,
        moment=result.settings["moment"],
        pairs_tested=int(np.count_nonzero(~np.isnan(result.pvalue))),
        links=[_row(link) for link in result.links],
        same_time=[_row(pair) for pair in result.same_time],
        notes=result.notes,
    )
    preface[-1] = ", ".join([preface[-1], *wording.season(result.settings)])
    return Table(title, preface, dict(columns), notes)


def of_explanation(result: Explanation) -> Table:
    effects = (result.mean, result.variance)
    (title, *preface), columns, notes = _core.explanation_table(
        source=result.source,
        target=result.target,
        n=result.n,
        lags=result.lags,
        confidence_level=result.confidence_level,
        rows=[(one.kind, one.sign, one.strength, one.interval, one.pvalue) for one in effects],
        suggestion=result.suggestion,
        notes=result.notes,
    )
    preface[-1] = ", ".join([preface[-1], *wording.season(result.settings)])
    return Table(title, preface, dict(columns), notes)
