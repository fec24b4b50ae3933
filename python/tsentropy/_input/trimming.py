"""From columns on a time axis to the values in use: trimming the ends, and counting the gaps."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .. import _core
from .._base.types import Booleans, Floats, Integers
from . import clocks, frequencies
from .alignment import Aligned
from .column import Column, as_array
from .data import Data, Observed
from .time_axis import Placed

# A test that keeps this proportion of its values loses little power.
_MOST = 0.8
# Later than any time.
_NEVER = np.iinfo(np.int64).max // 4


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
    """Each runs from the latest of the series' first values to the earliest of their last."""
    first = np.full(n_trials, -_NEVER)
    last = np.full(n_trials, _NEVER)
    for column, (trials, times) in zip(columns, timed, strict=True):
        column.require_a_value()
        trials, times = trials[~column.missing], times[~column.missing]
        bounds = np.searchsorted(trials, np.arange(n_trials + 1))
        has_values = bounds[1:] > bounds[:-1]
        first = np.maximum(
            first, np.where(has_values, times.take(bounds[:-1], mode="clip"), _NEVER)
        )
        last = np.minimum(last, np.where(has_values, times[bounds[1:] - 1], -_NEVER))
    return _Spans(first, last)


def _inside(timed: _Timed, spans: _Spans) -> Booleans:
    return (timed.times >= spans.first[timed.trials]) & (timed.times <= spans.last[timed.trials])


def _observed(column: Column, values: Floats, timed: _Timed, spans: _Spans) -> Observed:
    trials, times = timed
    inside = _inside(timed, spans)
    used = inside & ~column.missing
    if (~inside & ~column.missing).any():
        # Trimmed values help to identify float noise, and the crate will not see them.
        _core.merge_float_noise(values)
    lengths = np.bincount(trials[used], minlength=len(spans.first))
    present = used[inside]
    return Observed(
        values=values[used],
        rows=as_array(column.rows)[used],
        times=times[used],
        lengths=tuple(lengths[spans.last >= spans.first].tolist()),
        present=None if present.all() else present,
        gap=column.counted(inside & column.missing, "missing value(s) inside it"),
    )


def _n_values(column: Column, timed: _Timed, spans: _Spans) -> int:
    return int((_inside(timed, spans) & ~column.missing).sum())


def _shortened_by_given(aligned: Aligned) -> tuple[str, ...]:
    """A note if the ends of the given series cut off much of what x and y share."""
    columns, axis = aligned
    if len(columns) <= 2 or _is_contiguous(aligned):
        return ()
    timed = [_timed(placed) for placed in axis.placed]

    def left_of_y(given: Iterable[int]) -> int:
        places = [0, 1, *given]
        spans = _spans(
            [columns[k] for k in places], [timed[k] for k in places], len(axis.placed[0])
        )
        return _n_values(columns[1], timed[1], spans)

    given = range(2, len(columns))
    before, after = left_of_y([]), left_of_y(given)
    if after >= _MOST * before:
        return ()
    shortest = columns[min(given, key=lambda place: left_of_y([place]))]
    return (
        f"The given series share the times of only {after} of {before} values. The one that "
        f"leaves the fewest is {shortest.subject}; without it the test may have more "
        "power.",
    )


def _is_contiguous(aligned: Aligned) -> bool:
    """Whether there is one trial, without a gap or anything to trim."""
    placed = aligned.axis.placed
    if len(placed[0]) > 1 or any(column.missing.any() for column in aligned.columns):
        return False
    first, *others = (trials[0].times for trials in placed)
    if first is None:
        return True
    is_unbroken = len(first) > 0 and first[-1] - first[0] == len(first) - 1
    return is_unbroken and all(np.array_equal(first, np.asarray(other)) for other in others)


def _trimmed(aligned: Aligned, arrays: list[Floats]) -> tuple[list[Observed], list[int]]:
    """The series, and the steps that each trial spans, unless nothing is left of it."""
    columns, axis = aligned
    if _is_contiguous(aligned):
        columns[0].require_a_value()
        with_rows = zip(arrays, columns, strict=True)
        return [Observed(values, column.rows) for values, column in with_rows], [len(arrays[0])]

    timed = [_timed(placed) for placed in axis.placed]
    spans = _spans(columns, timed, len(axis.placed[0]))
    steps = (spans.last - spans.first + 1)[spans.last >= spans.first].tolist()
    if not steps and axis.seasons is not None:
        raise clocks.no_common_time(len(columns))
    if not steps:
        raise ValueError(
            "the data is too short: the series have values in no common stretch; pass series that "
            "overlap"
        )
    return [_observed(*found, spans) for found in zip(columns, arrays, timed, strict=True)], steps


def _data(aligned: Aligned, series: list[Observed], categorical: bool) -> Data:
    columns, axis = aligned
    mixed = frequencies.different_steps([column.subject for column in columns], series)
    return Data(
        series=tuple(series),
        categorical=categorical,
        roles=tuple(column.role for column in columns),
        names=tuple(column.name for column in columns),
        first_texts=tuple(column.first_text for column in columns),
        n_passed=tuple(column.n_passed for column in columns),
        seasons=axis.seasons,
        notes=axis.notes,
        warnings=(*axis.warnings, *mixed),
    )


def data_of(aligned: Aligned, categorical: bool) -> Data:
    # Float noise among numbers is merged when the crate loads them.
    columns = aligned.columns
    arrays = [one.converted(True) if categorical else one.finite_numbers() for one in columns]
    series, steps = _trimmed(aligned, arrays)
    return replace(
        _data(aligned, series, categorical),
        n_missing=sum(sum(steps) - len(one.values) for one in series),
        n_segments=len(steps),
        notes=(*aligned.axis.notes, *_shortened_by_given(aligned)),
    )


def untrimmed(aligned: Aligned) -> Data:
    """The numbers of every series, from its own first time to its own last."""
    columns, axis = aligned
    n_trials = len(axis.placed[0])
    if _is_contiguous(aligned):
        series = [Observed(column.finite_numbers(), column.rows) for column in columns]
    else:
        always = _Spans(np.full(n_trials, -_NEVER), np.full(n_trials, _NEVER))
        series = [
            _observed(column, column.finite_numbers(), _timed(placed), always)
            for column, placed in zip(columns, axis.placed, strict=True)
        ]
    return replace(_data(aligned, series, categorical=False), n_segments=n_trials)
