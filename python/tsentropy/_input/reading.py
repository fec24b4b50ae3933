"""From what the caller passed to columns on one time axis, and from those to the values in use."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._base.types import Floats, Integers
from . import by_row, containers, row_order, time_axis
from .column import Column, as_array, joined, read
from .data import Data, Observed
from .row_order import RowOrder
from .segments import Segments, paired_trials
from .time_axis import Placed, TimeAxis


class Reading(NamedTuple):
    # One for each series: its trials end to end, each in order of time.
    columns: list[Column]
    axis: TimeAxis


def _trials(x: object, y: object | None) -> list[Sequence[object]]:
    if y is None:
        return [x.trials if isinstance(x, Segments) else [x]]
    if isinstance(x, Segments) and isinstance(y, Segments):
        return [x.trials, paired_trials(x, y)]
    if isinstance(x, Segments) or isinstance(y, Segments):
        raise ValueError("only one of x and y is in Segments; split the other in the same way")
    return [[x], [y]]


def _read_trial(series: Sequence[object], is_group: bool) -> list[tuple[Column, RowOrder]]:
    """One trial of x, and of y if there is one."""
    columns, orders = [], []
    for data, role in zip(series, "xy", strict=False):
        values, index = containers.values_and_index(data, role)
        columns.append(read(values, role))
        orders.append(row_order.read(index, columns[-1].missing, role, is_group))

    # A series without an index has the rows of the other.
    if not (orders[0].is_indexed and orders[-1].is_indexed):
        by_row.require_same_length(len(columns[0].values), len(columns[-1].values))
        orders = [orders[0] if orders[0].is_indexed else orders[-1]] * len(orders)
    return list(zip(columns, orders, strict=True))


def on_time_axis(x: object, y: object | None) -> Reading:
    is_group = isinstance(x, Segments) and x._is_grouped
    by_trial = [_read_trial(series, is_group) for series in zip(*_trials(x, y), strict=True)]
    by_series = list(zip(*by_trial, strict=True))
    axis = time_axis.of([[order for _, order in trials] for trials in by_series])
    columns = [
        joined([column for column, _ in trials], [trial.rows for trial in placed])
        for trials, placed in zip(by_series, axis.placed, strict=True)
    ]
    return Reading(columns, axis)


def consecutive(columns: list[Column]) -> Reading:
    """The columns less their missing ends. One with missing values inside is refused."""
    rows = range(len(columns[0].values))[by_row.stretch(columns)]
    trimmed = [column.take(rows) for column in columns]
    return Reading(trimmed, TimeAxis([[Placed(rows)] for _ in columns]))


class _Spans(NamedTuple):
    """For each trial, the first and the last time that are used. The last may be the earlier."""

    first: Integers
    last: Integers


class _Timed(NamedTuple):
    """The trial and the time of each row of a column."""

    trials: Integers
    times: Integers


def _timed(placed: list[Placed]) -> _Timed:
    trials = np.repeat(np.arange(len(placed)), [len(trial.rows) for trial in placed])
    times = [np.arange(len(trial.rows)) if trial.times is None else trial.times for trial in placed]
    return _Timed(trials, np.concatenate(times))


def _spans(columns: list[Column], timed: list[_Timed], n_trials: int) -> _Spans:
    """Each runs from the later of the series' first values to the earlier of their last."""
    never = np.iinfo(np.int64).max // 4
    first = np.full(n_trials, -never)
    last = np.full(n_trials, never)
    for column, (trials, times) in zip(columns, timed, strict=True):
        column.require_a_value()
        trials, times = trials[~column.missing], times[~column.missing]
        bounds = np.searchsorted(trials, np.arange(n_trials + 1))
        has_values = bounds[1:] > bounds[:-1]
        first = np.maximum(first, np.where(has_values, times.take(bounds[:-1], mode="clip"), never))
        last = np.minimum(last, np.where(has_values, times[bounds[1:] - 1], -never))
    return _Spans(first, last)


def _observed(column: Column, values: Floats, timed: _Timed, spans: _Spans) -> Observed:
    trials, times = timed
    inside = (times >= spans.first[trials]) & (times <= spans.last[trials])
    used = inside & ~column.missing
    lengths = np.bincount(trials[used], minlength=len(spans.first))
    present = used[inside]
    return Observed(
        values=values[used],
        rows=as_array(column.rows)[used],
        times=times[used],
        lengths=tuple(lengths[spans.last >= spans.first].tolist()),
        present=None if present.all() else present,
    )


def _gap(column: Column, timed: _Timed, spans: _Spans) -> str | None:
    inside = (timed.times >= spans.first[timed.trials]) & (timed.times <= spans.last[timed.trials])
    return column.counted(inside & column.missing, "missing value(s) inside it")


def _is_plain(reading: Reading) -> bool:
    """Whether there is one trial, without a gap or anything to trim."""
    placed = reading.axis.placed
    if len(placed[0]) > 1 or any(column.missing.any() for column in reading.columns):
        return False
    first, last = placed[0][0].times, placed[-1][0].times
    if first is None or last is None:
        return True
    is_unbroken = len(first) > 0 and first[-1] - first[0] == len(first) - 1
    return is_unbroken and (first is last or np.array_equal(first, last))


def data_of(reading: Reading, categorical: bool) -> Data:
    columns, axis = reading
    arrays = [column.converted(categorical) for column in columns]
    if _is_plain(reading):
        columns[0].require_a_value()
        series = [Observed(*found) for found in zip(arrays, (c.rows for c in columns), strict=True)]
        n_missing, n_segments, gap = 0, 1, None
    else:
        timed = [_timed(placed) for placed in axis.placed]
        spans = _spans(columns, timed, len(axis.placed[0]))
        steps = np.maximum(spans.last - spans.first + 1, 0)
        if not steps.any():
            raise by_row.nothing_in_common() if axis.seasons is not None else _no_overlap()
        series = [_observed(*found, spans) for found in zip(columns, arrays, timed, strict=True)]
        n_missing = sum(sum(steps.tolist()) - len(one.values) for one in series)
        n_segments = int(np.count_nonzero(steps))
        gaps = (_gap(*found, spans) for found in zip(columns, timed, strict=True))
        gap = next(filter(None, gaps), None)
    return Data(
        series=tuple(series),
        categorical=categorical,
        names=tuple(column.name for column in columns),
        first_texts=tuple(column.first_text for column in columns),
        n_missing=n_missing,
        n_segments=n_segments,
        gap=gap,
        seasons=axis.seasons,
        notes=axis.notes,
        doubts=axis.doubts,
    )


def _no_overlap() -> ValueError:
    return ValueError(
        "the pair is too short: x and y have values in no common stretch; pass series that overlap"
    )
