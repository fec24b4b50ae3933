"""Series whose rows are consecutive whatever their index says, as in R."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .._base.types import Integers
from . import containers, labels, row_order
from .column import Column, read
from .libraries import is_pandas_series

if TYPE_CHECKING:
    import pandas

_TIME_INDEXES = ("datetime64", "datetime", "date", "period", "timedelta64")


def nothing_in_common() -> ValueError:
    return ValueError(
        "the indexes of x and y have nothing in common; give them the same index, or pass "
        ".to_numpy() to pair by position"
    )


def require_same_length(in_x: int, in_y: int) -> None:
    if in_x != in_y:
        raise ValueError(
            f"x has {in_x} values and y has {in_y}; cut them to the same length and period"
        )


def common_rows(x: pandas.Index, y: pandas.Index) -> tuple[Integers, Integers]:
    """The positions in each index of the labels that both have, in the order of x."""
    if not (x.is_unique and y.is_unique):
        raise ValueError(
            f"x and y cannot be aligned, as an index repeats labels; {labels.POOL_OR_SCREEN}; or "
            "pass .to_numpy() to pair by position"
        )
    in_x = np.flatnonzero(x.isin(y))
    return in_x, y.get_indexer(x[in_x])


def _require_time_order(series: object, role: str) -> None:
    if not is_pandas_series(series):
        return
    index = series.index
    if index.inferred_type in _TIME_INDEXES and not index.is_monotonic_increasing:
        raise row_order.out_of_order(role, has_repeats=not index.dropna().is_unique)


def columns(x: object, y: object | None, *, align: bool = True) -> list[Column]:
    """One column or two. Two pandas Series are cut to the labels that they share."""
    roles = {"x": x} if y is None else {"x": x, "y": y}
    series = [containers.only_column(data, role) for role, data in roles.items()]
    for one, role in zip(series, roles, strict=True):
        _require_time_order(one, role)
    found = [read(one, role) for one, role in zip(series, roles, strict=True)]

    first, last = series[0], series[-1]
    are_labelled = align and is_pandas_series(first) and is_pandas_series(last)
    if are_labelled and not first.index.equals(last.index):  # type: ignore[attr-defined]
        in_x, in_y = common_rows(first.index, last.index)  # type: ignore[attr-defined]
        if len(in_x) == 0:
            raise nothing_in_common()
        return [found[0].take(in_x), found[1].take(in_y)]
    return found


def stretch(found: list[Column]) -> slice:
    """What is left of all columns once the missing values at their ends are trimmed."""
    length = len(found[0].values)
    require_same_length(length, len(found[-1].values))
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
