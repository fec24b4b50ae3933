"""One time axis for one series or several: which rows are used, and the time of each."""

from typing import NamedTuple

import numpy as np

from .._base.types import Integers, Rows
from . import by_row, clocks
from .column import taken
from .row_order import RowOrder
from .times import Stamps, grid
from .times.grid import Grid

_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
# The most days between two rows in trading time that a holiday explains.
_LONGEST_HOLIDAY = 21
_ONLY_SOME_DATED = (
    "the rows were taken as consecutive, as only some of the series or segments have times; give "
    "times to all, or pass .to_numpy()"
)
_IRREGULAR = (
    "the times of {role} lie on no regular step, so its rows were taken as consecutive, and a lag "
    "is no fixed time; resample it to the step that it should have, as by .resample('D').mean() "
    "for days, or convert UTC to the zone of its midnights, or pass .to_numpy() to count lags in "
    "events"
)


class Placed(NamedTuple):
    """The rows of one trial of one series, in order of time."""

    rows: Rows
    # In steps. None if the rows are consecutive, and are paired with those of the others.
    times: Integers | None = None


class TimeAxis(NamedTuple):
    # By series, and then by trial.
    placed: list[list[Placed]]
    # The periods that its calendar suggests; None if it has no stamps.
    seasons: tuple[float, ...] | None = None
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def _stamps(trials: list[RowOrder]) -> list[Stamps]:
    return [trial.stamps for trial in trials if trial.stamps is not None]


def _trading_note(closed_days: tuple[int, ...]) -> str:
    *others, last = (_WEEKDAYS[day] for day in closed_days)
    closed = f"{', '.join(others)} or {last}" if others else last
    closed = "weekend" if closed_days == (5, 6) else closed
    return f"No row falls on a {closed}, so lags count trading days, and a holiday is no gap."


def _long_closure(trading: Grid) -> tuple[str, ...]:
    """A warning if more days lie between two rows than any holiday has."""
    for days in trading.counts:
        distances = np.diff(days)
        if distances.max(initial=0) > _LONGEST_HOLIDAY:
            after = np.datetime64(int(days[distances.argmax()]), "D")
            return (
                f"no row falls in the {distances.max() - 1} days after {after}, and in trading "
                "time that is one step; to make it a gap, add its days as by .asfreq('B')",
            )
    return ()


def _on_grids(orders: list[list[RowOrder]], grids: list[Grid]) -> TimeAxis:
    first = grids[0]
    if first.closed_days:
        placed = [[Placed(trial.rows) for trial in trials] for trials in orders]
        return TimeAxis(placed, (), (_trading_note(first.closed_days),), _long_closure(first))
    placed = []
    for trials, own in zip(orders, grids, strict=True):
        with_times = zip(trials, own.times(first.origin), strict=True)
        placed.append([Placed(trial.rows, times) for trial, times in with_times])
    return TimeAxis(placed, first.seasons)


def _on_shared_stamps(orders: list[list[RowOrder]]) -> TimeAxis:
    """For one series, or several that have the same stamps."""
    placed = [[Placed(trial.rows) for trial in trials] for trials in orders]
    stamps = _stamps(orders[0])
    seasons = grid.seasons_if_even(stamps[0]) if len(stamps) == 1 else None
    if seasons is not None:
        return TimeAxis(placed, seasons)
    found = grid.find(stamps)
    if found is not None:
        return _on_grids(orders, [found] * len(orders))
    role = {1: "x", 2: "the pair"}.get(len(orders), "the data")
    return TimeAxis(placed, (), warnings=(_IRREGULAR.format(role=role),))


def _at_common_times(trial: list[RowOrder], by_day: bool) -> list[RowOrder]:
    """One trial of each series, cut to the times that all have."""
    stamps = _stamps(trial)
    kept = clocks.common_times(stamps, by_day)
    common = stamps[0].take(kept[0])
    return [RowOrder(taken(one.rows, rows), common) for one, rows in zip(trial, kept, strict=True)]


def paired_by_date(orders: list[list[RowOrder]]) -> list[list[RowOrder]] | None:
    """With bare dates, if the series have the midnights of different zones."""
    by_trial = [list(trial) for trial in zip(*orders, strict=True)]
    if not all(clocks.are_midnights_of_different_zones(_stamps(trial)) for trial in by_trial):
        return None
    for trial in by_trial:
        dates = clocks.by_date(_stamps(trial))
        trial[:] = [one._replace(stamps=own) for one, own in zip(trial, dates, strict=True)]
    return [list(trials) for trials in zip(*by_trial, strict=True)]


def _of_dated_series(orders: list[list[RowOrder]]) -> TimeAxis:
    stamps = [_stamps(trials) for trials in orders]
    first_trial = [trials[0] for trials in stamps]
    clocks.require_alike(first_trial)
    with_first = (pair for trials in stamps[1:] for pair in zip(stamps[0], trials, strict=True))
    if all(np.array_equal(first.instants, other.instants) for first, other in with_first):
        return _on_shared_stamps(orders)
    by_date = paired_by_date(orders)
    if by_date is not None:
        axis = _of_dated_series(by_date)
        return axis._replace(notes=(clocks.BY_DATE, *axis.notes))

    by_day = False
    warnings: tuple[str, ...] = ()
    grids = [found for found in map(grid.find, stamps) if found is not None]
    if len(grids) == len(orders) and len({one.zone for one in first_trial}) == 1:
        if all(found.unit in ("D", "M") for found in grids):
            warnings = clocks.midnights_in_utc(first_trial)
        if all(grids[0].matches(other) for other in grids[1:]):
            return _on_grids(orders, grids)._replace(warnings=warnings)
        by_day = all(found.unit == "D" for found in grids)

    # In trading time, or on different steps, only the times that all have can be steps.
    by_trial = [_at_common_times(list(trial), by_day) for trial in zip(*orders, strict=True)]
    if not any(len(trial[0].rows) for trial in by_trial):
        raise clocks.differing_zones(first_trial) or clocks.no_common_time(len(orders))
    axis = _on_shared_stamps([list(trials) for trials in zip(*by_trial, strict=True)])
    return axis._replace(warnings=(*warnings, *axis.warnings))


def _on_common_labels(trial: list[RowOrder]) -> list[Placed]:
    """One trial of each series. Either all have labels, or none has."""
    if any(one.stamps is not None and one.labels is None for one in trial):
        raise by_row.nothing_in_common(len(trial))
    kept = by_row.common_rows([one.labels for one in trial if one.labels is not None])
    if kept is None:
        return [Placed(one.rows) for one in trial]
    return [Placed(taken(one.rows, rows)) for one, rows in zip(trial, kept, strict=True)]


def _of_orders(orders: list[list[RowOrder]]) -> TimeAxis:
    every = [trial for trials in orders for trial in trials]
    dated = [one for one in every if one.needs_stamps]
    if dated and len(_stamps(every)) == len(every):
        return _on_shared_stamps(orders) if len(orders) == 1 else _of_dated_series(orders)
    if len(orders) == 1 and any(one.labels is None for one in dated):
        raise ValueError("only some segments have a time index; give one to all, or to none")
    by_trial = [_on_common_labels(list(trial)) for trial in zip(*orders, strict=True)]
    placed = [list(trials) for trials in zip(*by_trial, strict=True)]
    if not dated:
        return TimeAxis(placed)
    return TimeAxis(placed, warnings=(_ONLY_SOME_DATED,))


def of(orders: list[list[RowOrder]]) -> TimeAxis:
    """`orders` has the trials of each series."""
    axis = _of_orders(orders)
    notes, warnings = list(axis.notes), list(axis.warnings)
    if any(trial.is_reversed for trials in orders for trial in trials):
        notes.insert(0, "The index ran newest first, so the rows were put in order of time.")
    found = [trial.warning for trials in orders for trial in trials if trial.warning is not None]
    if found:
        warnings.append(found[0])
    return TimeAxis(axis.placed, axis.seasons, tuple(notes), tuple(warnings))
