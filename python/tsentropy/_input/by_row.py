"""Series whose rows are consecutive whatever their index says, as in R."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .._base.types import Integers, Roles
from . import containers, labels, row_order
from .column import Column, read
from .libraries import is_pandas_series

if TYPE_CHECKING:
    import pandas

_TIME_INDEXES = ("datetime64", "datetime", "date", "period", "timedelta64")


def nothing_in_common(count: int) -> ValueError:
    """Of `count` series."""
    return ValueError(
        f"the indexes of {'x and y' if count == 2 else 'x, y and given'} have nothing in common; "
        "give them the same index, or pass .to_numpy() to pair by position"
    )


def require_zones_alike(are_aware: list[bool]) -> None:
    """Of series that all have dates."""
    if len(set(are_aware)) > 1:
        which = "one of x and y" if len(are_aware) == 2 else "some of the series"
        raise ValueError(
            f"the times of only {which} have a time zone; give the other one with tz_localize"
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
        require_zones_alike([getattr(index.dtype, "tz", None) is not None for index in indexes])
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
    if index.inferred_type in _TIME_INDEXES and not index.is_monotonic_increasing:
        raise row_order.out_of_order(role, has_repeats=not index.dropna().is_unique)


def aligned(roles: Roles) -> list[Column]:
    """Each series as a column. Those of pandas are cut to the labels that they share."""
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


def columns(roles: Roles, *, align: bool = True) -> list[Column]:
    """The series, which are in order of time."""
    series = {role: containers.only_column(data, role) for role, data in roles.items()}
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
