"""Series whose rows are consecutive whatever their index says, as in R."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .._base.types import Integers, Roles
from . import clocks, containers, labels, row_order, times
from .column import Column, read
from .libraries import is_pandas_series
from .wrappers import Dated

if TYPE_CHECKING:
    import pandas

_TIME_INDEXES = ("datetime64", "datetime", "date", "period", "timedelta64")


def nothing_in_common(count: int) -> ValueError:
    """Of `count` series."""
    return ValueError(
        f"the indexes of {'x and y' if count == 2 else 'x, y and given'} have nothing in common; "
        "give them the same index, or pass .to_numpy() to pair by position"
    )


def require_same_length(found: list[Column]) -> None:
    first = found[0]
    for other in found:
        if len(other.values) != len(first.values):
            raise ValueError(
                f"{first.role} has {len(first.values)} values and {other.role} has "
                f"{len(other.values)}; cut them to the same length and period"
            )


def common_rows(indexes: list[pandas.Index]) -> list[Integers] | None:
    """The positions in each index of the labels that all have, in the order of the first.

    None if the indexes are the same.
    """
    if all(index.equals(indexes[0]) for index in indexes[1:]):
        return None
    if not all(index.is_unique for index in indexes):
        raise ValueError(
            f"the series cannot be aligned, as an index repeats labels; {labels.POOL_OR_SCREEN}; "
            "or pass .to_numpy() to pair by position"
        )
    if all(index.dtype.kind == "M" for index in indexes):
        clocks.require_zones_alike(
            [getattr(index.dtype, "tz", None) is not None for index in indexes]
        )
    if {"M", "m"} <= {index.dtype.kind for index in indexes}:
        # pandas 2 cannot compare dates with durations.
        raise nothing_in_common(len(indexes))
    shared = indexes[0]
    for index in indexes[1:]:
        shared = shared[shared.isin(index)]
    if len(shared) == 0:
        raise nothing_in_common(len(indexes))
    return [index.get_indexer(shared) for index in indexes]


def _require_time_order(series: object, role: str) -> None:
    if not is_pandas_series(series):
        return
    index = series.index
    holds_times = index.dtype.kind in "Mm" or index.inferred_type in _TIME_INDEXES
    if holds_times and not index.is_monotonic_increasing:
        raise row_order.out_of_order(role, has_repeats=not index.dropna().is_unique)


def have_different_times(roles: Roles) -> bool:
    indexes = [containers.values_and_index(data, role)[1] for role, data in roles.items()]
    stamps = [found for found in map(times.of_index, indexes) if found is not None]
    instants = [one.instants for one in stamps]
    return not all(np.array_equal(instants[0], own, equal_nan=True) for own in instants[1:])


def _labelled(roles: Roles) -> Roles:
    """The values alone. Those of pandas have their column of times as an index, if all can."""
    parts = {role: containers.values_and_index(data, role) for role, data in roles.items()}
    of_pandas = [(values, index) for values, index in parts.values() if is_pandas_series(values)]
    has_column = any(values.index is not index for values, index in of_pandas)
    by_time = has_column and all(times.of_index(index) is not None for _, index in of_pandas)
    return {
        role: values.set_axis(index) if by_time and is_pandas_series(values) else values
        for role, (values, index) in parts.items()
    }


def aligned(roles: Roles) -> list[Column]:
    """Each series as a column. Those of pandas are cut to the labels that they share."""
    roles = _labelled(roles)
    found = [read(one, role) for role, one in roles.items()]
    indexes = [one.index for one in roles.values() if is_pandas_series(one)]
    if len(indexes) < len(found):
        require_same_length(found)
    rows = common_rows(indexes)
    if rows is None:
        return found
    # A series without an index has the rows of the first that has one.
    own = iter(rows)
    kept = [next(own) if is_pandas_series(one) else rows[0] for one in roles.values()]
    return [column.take(positions) for column, positions in zip(found, kept, strict=True)]


def paired_by_label(roles: Roles) -> list[Column]:
    """As `aligned`, for series whose times differ, and which must not be paired by position."""
    if not all(map(is_pandas_series, _labelled(roles).values())):
        raise nothing_in_common(len(roles))
    return aligned(roles)


def columns(roles: Roles, *, align: bool = True) -> list[Column]:
    """The series, which are in order of time."""
    if any(isinstance(data, Dated) for data in roles.values()) and have_different_times(roles):
        raise nothing_in_common(len(roles))
    series = {
        role: data if isinstance(data, Dated) else containers.only_column(data, role)
        for role, data in roles.items()
    }
    for role, one in series.items():
        _require_time_order(one, role)
    return aligned(series) if align else [read(one, role) for role, one in series.items()]


def stretch(found: list[Column]) -> slice:
    """What is left of all columns once the missing values at their ends are trimmed."""
    length = len(found[0].values)
    require_same_length(found)
    start = 0
    stop = length
    for column in found:
        column.require_a_value()
        start = max(start, int(column.missing.argmin()))
        stop = min(stop, length - int(column.missing[::-1].argmin()))

    remedy = (
        "R's functions take none, but tsentropy.srho, independence_test and innovation_test keep "
        "each value's place"
    )
    for column in found:
        inside = column.take(range(start, max(start, stop)))
        inside.refuse(inside.missing, "missing value(s) (NaN, None or masked) inside it", remedy)
    return slice(start, stop)
