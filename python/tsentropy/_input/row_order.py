"""The rows of one series in order of time, from its index."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .._base.types import Booleans, Rows
from . import labels, libraries, times
from .column import as_array
from .times import Stamps, TimeColumn

if TYPE_CHECKING:
    import pandas


class RowOrder(NamedTuple):
    rows: Rows
    stamps: Stamps | None = None
    # Those of pandas, unless they are dates. They pair it with a series that has no stamps.
    labels: pandas.Index | None = None
    is_reversed: bool = False
    # Why the rows may not be consecutive.
    warning: str | None = None
    # The stamps are evenly spaced whole numbers, and so may be row numbers in the range of years.
    may_count_rows: bool = False

    @property
    def is_indexed(self) -> bool:
        return self.stamps is not None or self.labels is not None


def out_of_order(role: str, has_repeats: bool) -> ValueError:
    """Sorting stacked units would interleave them, so it is never advised for repeated times."""
    if has_repeats:
        return ValueError(
            f"the time index of {role} repeats times, as that of several units does; "
            f"{labels.POOL_OR_SCREEN}; if it is one series, keep one row for each time"
        )
    return ValueError(
        f"the time index of {role} is not increasing; put it in order with sort_index(), and "
        "drop rows that have no time"
    )


def _of_stamps(found: Stamps, missing: Booleans, role: str) -> RowOrder:
    rows: Rows = range(len(missing))
    counts = found.instants.view(np.int64)
    # A missing time counts as the earliest of all.
    if len(counts) > 0 and (counts[1:] > counts[:-1]).all() and not np.isnat(found.instants[0]):
        return RowOrder(rows, found.rounded())

    undated = np.isnat(found.instants)
    if undated.any():
        if (undated & ~missing).any():
            raise ValueError(
                f"the time index of {role} has no time at position "
                f"{(undated & ~missing).argmax()}, where there is a value; drop rows that have "
                "no time, such as notes and totals"
            )
        # A row with neither a time nor a value is a blank line of a file.
        rows = np.flatnonzero(~undated)
        found = found.take(~undated)

    instants = found.instants.view(np.int64)
    if (instants[1:] > instants[:-1]).all():
        return RowOrder(rows, found.rounded())
    if (instants[1:] < instants[:-1]).all():
        return RowOrder(rows[::-1], found.take(slice(None, None, -1)).rounded(), is_reversed=True)
    raise out_of_order(role, has_repeats=len(np.unique(instants)) < len(instants))


def _of_labels(index: pandas.Index, missing: Booleans, role: str, is_group: bool) -> RowOrder:
    rows: Rows = range(len(missing))
    if libraries.is_range_index(index) and index.step > 0:
        return RowOrder(rows, labels=index)
    if index.nlevels == 1 and index.hasnans:
        rows = np.flatnonzero(~(index.isna() & missing))
        index = index[rows]
    return RowOrder(rows, labels=index, warning=labels.order_warning(index, role, is_group))


def _with_labels(order: RowOrder, index: pandas.Index) -> RowOrder:
    is_whole = isinstance(order.rows, range) and not order.is_reversed
    return order._replace(labels=index if is_whole else index[as_array(order.rows)])


def _of_pandas(index: pandas.Index, missing: Booleans, role: str, is_group: bool) -> RowOrder:
    index = times.without_constant_levels(index)
    found = times.of_index(index)
    years = None if found is None else labels.whole_years(index)
    # The unnamed labels of a long frame number its rows.
    are_row_numbers = is_group and years is not None and index.name is None and years[0] < years[-1]
    if found is None or are_row_numbers:
        return _of_labels(index, missing, role, is_group)
    order = _of_stamps(found, missing, role)
    if years is not None:
        order = order._replace(may_count_rows=len(np.unique(np.diff(years))) <= 1)
    return _with_labels(order, index) if years is not None or index.dtype.kind in "iuf" else order


def read(series: object, index: object, missing: Booleans, role: str, is_group: bool) -> RowOrder:
    """`index` is a pandas index, a `TimeColumn` or None. It may be from beside the `series`."""
    if isinstance(index, TimeColumn) and index.stamps is not None:
        return _of_stamps(index.stamps, missing, role)
    if isinstance(index, TimeColumn) and index.texts is not None:
        return RowOrder(range(len(missing)), warning=labels.warning_for_dates(index.texts, role))
    if not libraries.is_pandas_index(index):
        return RowOrder(range(len(missing)))
    order = _of_pandas(index, missing, role, is_group)
    if libraries.is_pandas_series(series) and series.index is not index and order.stamps:
        return _with_labels(order, series.index)
    return order
