"""One time axis for series that start and end at different times, on which each keeps every row."""

from functools import reduce

import numpy as np

from .._base.types import Integers
from . import clocks, time_axis
from .row_order import RowOrder
from .time_axis import Placed, TimeAxis
from .times import Stamps


def _union_of_stamps(stamps: list[Stamps]) -> tuple[RowOrder, list[Integers]]:
    clocks.require_alike(stamps)
    clocks.require_zones_to_meet(stamps)
    instants = np.concatenate([one.instants for one in stamps])
    local = np.concatenate([one.local for one in stamps])
    _, first, places = np.unique(instants, return_index=True, return_inverse=True)
    union = stamps[0]._replace(instants=instants[first], local=local[first])
    ends = np.cumsum([len(one.instants) for one in stamps])
    return RowOrder(range(len(first)), union), np.split(places, ends[:-1])


def _union(trial: list[RowOrder]) -> tuple[RowOrder, list[Integers]]:
    """The rows that any series of one trial has, and the place of each one's own among them."""
    stamps = [one.stamps for one in trial if one.stamps is not None]
    if len(stamps) == len(trial):
        return _union_of_stamps(stamps)
    indexes = [one.labels for one in trial if one.labels is not None]
    if len(indexes) < len(trial) or not all(index.is_unique for index in indexes):
        raise ValueError(
            "the series cannot be aligned, as only some have a time index, or an index repeats "
            "labels; give each its times, or pass one frame with NaN where a series has no value"
        )
    labels = reduce(lambda union, index: union.union(index), indexes)
    return RowOrder(range(len(labels)), labels=labels), [labels.get_indexer(one) for one in indexes]


def _keeps_every_row(axis: TimeAxis, orders: list[list[RowOrder]]) -> bool:
    return all(
        len(placed.rows) == len(order.rows)
        for placed_trials, trials in zip(axis.placed, orders, strict=True)
        for placed, order in zip(placed_trials, trials, strict=True)
    )


def axis_of(orders: list[list[RowOrder]]) -> TimeAxis:
    """As `time_axis.of`, but with the union of the rows where that would keep the shared ones."""
    try:
        axis = time_axis.of(orders)
        if _keeps_every_row(axis, orders):
            return axis
    except ValueError:
        # They share no row, or else the union fails too, and says why.
        pass

    by_date = time_axis.paired_by_date(orders)
    orders = by_date or orders
    unions = [_union(list(trial)) for trial in zip(*orders, strict=True)]
    axis = time_axis.of([[union for union, _ in unions]])
    placed: list[list[Placed]] = [[] for _ in orders]
    for trial, (whole, (_, places)) in enumerate(zip(axis.placed[0], unions, strict=True)):
        for series, own in enumerate(places):
            times = own if whole.times is None else whole.times[own]
            placed[series].append(Placed(orders[series][trial].rows, times))
    notes = axis.notes if by_date is None else (clocks.BY_DATE, *axis.notes)
    return axis._replace(placed=placed, notes=notes)
