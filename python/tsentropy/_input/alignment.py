"""From what the caller passed to columns on one time axis."""

from collections.abc import Sequence
from typing import NamedTuple

from .._base.types import Roles
from . import by_row, containers, frequencies, row_order, time_axis
from .column import Column, concatenated, read
from .panels import Group
from .row_order import RowOrder
from .segments import Segments, paired_trials
from .time_axis import Placed, TimeAxis


class Aligned(NamedTuple):
    # One for each series: its trials end to end, each in order of time.
    columns: list[Column]
    axis: TimeAxis


def _trials(roles: Roles) -> list[Sequence[object]]:
    """Those of each series."""
    x = roles["x"]
    trials: list[Sequence[object]] = []
    for role, series in roles.items():
        if isinstance(x, Segments) and isinstance(series, Segments):
            trials.append(paired_trials(x, series, role))
        elif isinstance(x, Segments) or isinstance(series, Segments):
            raise ValueError(
                f"only one of x and {role} is in Segments; split the other in the same way"
            )
        else:
            trials.append([series])
    if isinstance(x, Segments) and x._is_grouped:
        return [[Group(trial) for trial in of_series] for of_series in trials]
    return trials


def _read_trial(roles: Roles) -> list[tuple[Column, RowOrder]]:
    """One trial of each series."""
    columns, orders = [], []
    for role, data in roles.items():
        values, index = containers.values_and_index(data, role)
        columns.append(read(values, role))
        orders.append(row_order.read(index, columns[-1].missing, role, isinstance(data, Group)))

    # A series without an index has the rows of the first that has one.
    first = next((place for place, order in enumerate(orders) if order.is_indexed), 0)
    for place, order in enumerate(orders):
        if not order.is_indexed:
            by_row.require_same_length([columns[one] for one in sorted((first, place))])
            orders[place] = orders[first]
    return list(zip(columns, orders, strict=True))


def on_time_axis(roles: Roles) -> Aligned:
    by_trial = [
        _read_trial(dict(zip(roles, series, strict=True)))
        for series in zip(*_trials(roles), strict=True)
    ]
    by_series = list(zip(*by_trial, strict=True))
    axis = time_axis.of([[order for _, order in trials] for trials in by_series])
    columns = [
        concatenated([column for column, _ in trials], [trial.rows for trial in placed])
        for trials, placed in zip(by_series, axis.placed, strict=True)
    ]
    dropped = frequencies.dropped_rows([column.subject for column in columns], axis.placed)
    return Aligned(columns, axis._replace(warnings=(*axis.warnings, *dropped)))


def as_they_are(roles: Roles) -> Aligned:
    """Rows that are paired by label or by position, in any order."""
    series = {role: containers.values_and_index(data, role)[0] for role, data in roles.items()}
    columns = by_row.aligned(series)
    return Aligned(columns, TimeAxis([[Placed(range(len(one.values)))] for one in columns]))


def consecutive(columns: list[Column]) -> Aligned:
    """The columns less their missing ends. One with missing values inside is refused."""
    rows = range(len(columns[0].values))[by_row.stretch(columns)]
    trimmed = [column.take(rows) for column in columns]
    return Aligned(trimmed, TimeAxis([[Placed(rows)] for _ in columns]))
