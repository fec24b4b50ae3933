"""From what the caller passed to columns on one time axis."""

from collections.abc import Sequence
from typing import NamedTuple

from . import by_row, containers, row_order, time_axis
from .column import Column, joined, read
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
