"""One time axis for a series or a pair: which rows are used, and the time of each."""

from typing import NamedTuple

import numpy as np

from .._base.types import Integers, Rows
from . import by_row, grid
from .column import taken
from .grid import Grid
from .row_order import RowOrder
from .stamps import Stamps

_TRADING = "No row falls on a weekend, so lags count trading days, and a holiday is no gap."
_IRREGULAR = (
    "the times of {role} lie on no regular step, so its rows were taken as consecutive, and a lag "
    "is no fixed time; resample it to a regular step, as by .resample('D').mean(), or pass "
    ".to_numpy() to count lags in events"
)


class Placed(NamedTuple):
    """The rows of one trial of one series, in order of time."""

    rows: Rows
    # In steps. None if the rows are consecutive, and are paired with those of the other series.
    times: Integers | None = None


class TimeAxis(NamedTuple):
    # By series, and then by trial.
    placed: list[list[Placed]]
    # The periods that its calendar suggests; None if it has no stamps.
    seasons: tuple[float, ...] | None = None
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()


def _stamps(trials: list[RowOrder]) -> list[Stamps]:
    return [trial.stamps for trial in trials if trial.stamps is not None]


def _on_grids(orders: list[list[RowOrder]], grids: list[Grid]) -> TimeAxis:
    first = grids[0]
    if first.counts_rows:
        placed = [[Placed(trial.rows) for trial in trials] for trials in orders]
        return TimeAxis(placed, (), (_TRADING,) if first.kind == "trading" else ())
    placed = []
    for trials, own in zip(orders, grids, strict=True):
        with_times = zip(trials, own.times(first.origin), strict=True)
        placed.append([Placed(trial.rows, times) for trial, times in with_times])
    return TimeAxis(placed, first.seasons())


def _on_shared_stamps(orders: list[list[RowOrder]]) -> TimeAxis:
    """For one series, or two that have the same stamps."""
    placed = [[Placed(trial.rows) for trial in trials] for trials in orders]
    stamps = _stamps(orders[0])
    seasons = grid.seasons_if_even(stamps[0]) if len(stamps) == 1 else None
    if seasons is not None:
        return TimeAxis(placed, seasons)
    found = grid.find(stamps)
    if found is not None:
        return _on_grids(orders, [found] * len(orders))
    role = "x" if len(orders) == 1 else "the pair"
    return TimeAxis(placed, (), doubts=(_IRREGULAR.format(role=role),))


def _at_common_times(x: RowOrder, y: RowOrder, by_day: bool) -> tuple[RowOrder, RowOrder]:
    x_stamps, y_stamps = _stamps([x, y])
    keys = [
        stamps.local.astype("datetime64[D]") if by_day else stamps.instants
        for stamps in (x_stamps, y_stamps)
    ]
    _, in_x, in_y = np.intersect1d(keys[0], keys[1], assume_unique=True, return_indices=True)
    common = x_stamps if len(in_x) == len(x.rows) else x_stamps.take(in_x)
    return RowOrder(taken(x.rows, in_x), common), RowOrder(taken(y.rows, in_y), common)


def _of_dated_pair(x: list[RowOrder], y: list[RowOrder]) -> TimeAxis:
    x_stamps, y_stamps = _stamps(x), _stamps(y)
    if (x_stamps[0].zone is None) != (y_stamps[0].zone is None):
        raise ValueError(
            "the times of only one of x and y have a time zone; give the other one with tz_localize"
        )
    both = zip(x_stamps, y_stamps, strict=True)
    if all(np.array_equal(in_x.instants, in_y.instants) for in_x, in_y in both):
        return _on_shared_stamps([x, y])

    by_day = False
    x_grid, y_grid = grid.find(x_stamps), grid.find(y_stamps)
    if x_grid is not None and y_grid is not None and x_stamps[0].zone == y_stamps[0].zone:
        if x_grid.matches(y_grid):
            return _on_grids([x, y], [x_grid, y_grid])
        by_day = x_grid.unit == y_grid.unit == "D"

    # In trading time, or on different steps, only the times that both have can be steps.
    pairs = [_at_common_times(*trial, by_day) for trial in zip(x, y, strict=True)]
    if not any(len(in_x.rows) for in_x, _ in pairs):
        raise by_row.nothing_in_common()
    x, y = [in_x for in_x, _ in pairs], [in_y for _, in_y in pairs]
    return _on_shared_stamps([x, y])


def _on_common_labels(x: RowOrder, y: RowOrder) -> tuple[Placed, Placed]:
    if x.stamps is not None or y.stamps is not None:
        raise by_row.nothing_in_common()
    if x.labels is None or y.labels is None or x.labels.equals(y.labels):
        return Placed(x.rows), Placed(y.rows)
    in_x, in_y = by_row.common_rows(x.labels, y.labels)
    if len(in_x) == 0:
        raise by_row.nothing_in_common()
    return Placed(taken(x.rows, in_x)), Placed(taken(y.rows, in_y))


def _of_orders(orders: list[list[RowOrder]]) -> TimeAxis:
    if all(len(_stamps(trials)) == len(trials) for trials in orders):
        if len(orders) == 2:
            return _of_dated_pair(*orders)
        return _on_shared_stamps(orders)
    if len(orders) == 1 and _stamps(orders[0]):
        raise ValueError("only some segments have a time index; give one to all, or to none")
    if len(orders) == 1:
        return TimeAxis([[Placed(trial.rows) for trial in orders[0]]])
    pairs = [_on_common_labels(*trial) for trial in zip(*orders, strict=True)]
    return TimeAxis([[x for x, _ in pairs], [y for _, y in pairs]])


def of(orders: list[list[RowOrder]]) -> TimeAxis:
    """`orders` has the trials of x, and those of y if there is one."""
    axis = _of_orders(orders)
    notes, doubts = list(axis.notes), list(axis.doubts)
    if any(trial.is_reversed for trials in orders for trial in trials):
        notes.insert(0, "The index ran newest first, so the rows were put in order of time.")
    found = [trial.doubt for trials in orders for trial in trials if trial.doubt is not None]
    if found:
        doubts.append(f"the rows were taken as consecutive and in order, but {found[0]}")
    return TimeAxis(axis.placed, axis.seasons, tuple(notes), tuple(doubts))
