"""From what the caller passed to columns on one time axis."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._base.types import Roles
from . import by_row, clocks, containers, frequencies, libraries, row_order, time_axis
from .column import Column, as_array, concatenated, read
from .row_order import RowOrder
from .segments import Segments, paired_trials
from .time_axis import Placed, TimeAxis
from .wrappers import Group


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


def _share_labels(series: object, other: object) -> bool:
    if not (libraries.is_pandas_series(series) and libraries.is_pandas_series(other)):
        return False
    return series.index.equals(other.index)


def _read_trial(roles: Roles) -> list[tuple[Column, RowOrder]]:
    """One trial of each series."""
    series, columns, orders = [], [], []
    for role, data in roles.items():
        values, index = containers.values_and_index(data, role)
        series.append(values)
        columns.append(read(values, role))
        is_group = isinstance(data, Group)
        orders.append(row_order.read(values, index, columns[-1].missing, role, is_group))

    # A series without an index has the rows of the first that has one. So has another column of
    # the frame in which that stood beside its times.
    indexed = [place for place, order in enumerate(orders) if order.is_indexed]
    dated = [place for place in indexed if orders[place].is_dated]
    first = (dated or indexed or [0])[0]
    leading = orders[first]
    for place, order in enumerate(orders):
        if not order.is_indexed:
            by_row.require_same_length([columns[one] for one in sorted((first, place))])
            orders[place] = leading._replace(warning=order.warning or leading.warning)
        elif dated and not order.is_dated and _share_labels(series[place], series[first]):
            orders[place] = leading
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
    names = [column.subject for column in columns]
    notes, warnings = frequencies.dropped_rows(names, axis.placed)
    axis = axis._replace(notes=(*axis.notes, *notes), warnings=(*axis.warnings, *warnings))
    return Aligned(columns, axis)


def at_shared_times(aligned: Aligned) -> list[Column]:
    """The columns of one trial, cut to the times at which all have a row."""
    columns, axis = aligned
    times = [trials[0].times for trials in axis.placed if trials[0].times is not None]
    if not times:
        return columns
    places = clocks.shared_places(times)
    if len(places[0]) == 0:
        raise clocks.no_common_time(len(columns))
    return [column.take(own) for column, own in zip(columns, places, strict=True)]


def _paired_in_any_order(roles: Roles) -> list[Column]:
    if not by_row.have_different_times(roles):
        return by_row.aligned(roles)
    try:
        columns = at_shared_times(on_time_axis(roles))
    except ValueError as error:
        # Labels can pair times that are in no order.
        try:
            return by_row.paired_by_label(roles)
        except ValueError:
            raise error from None
    as_passed = np.argsort(as_array(columns[0].rows))
    return [column.take(as_passed) for column in columns]


def as_they_are(roles: Roles) -> Aligned:
    """Rows that are paired by time, by label or by position, in any order."""
    columns = _paired_in_any_order(roles)
    return Aligned(columns, TimeAxis([[Placed(range(len(one.values)))] for one in columns]))


def consecutive(columns: list[Column]) -> Aligned:
    """The columns less their missing ends. One with missing values inside is refused."""
    rows = range(len(columns[0].values))[by_row.stretch(columns)]
    trimmed = [column.take(rows) for column in columns]
    return Aligned(trimmed, TimeAxis([[Placed(rows)] for _ in columns]))
