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
    # Why the rows may not be in the right places.
    warning: str | None = None
    # The stamps come from whole numbers in the range of years, which may be row numbers.
    has_bare_years: bool = False

    @property
    def is_indexed(self) -> bool:
        return self.stamps is not None or self.labels is not None

    @property
    def is_dated(self) -> bool:
        return self.stamps is not None and not self.has_bare_years

    @property
    def needs_stamps(self) -> bool:
        """Whether its labels alone would misplace its rows. Evenly spaced years do not."""
        if self.has_bare_years and self.labels is not None:
            return len(np.unique(np.diff(self.labels))) > 1
        return self.stamps is not None


def out_of_order(role: str, has_repeats: bool) -> ValueError:
    """Sorting stacked units would interleave them, so it is never advised for repeated times."""
    if has_repeats:
        return ValueError(
            f"the time index of {role} repeats times, as that of several units does; "
            f"{labels.POOL_OR_SCREEN}; if it is one series, keep one row for each time"
        )
    return ValueError(
        f"the time index of {role} is not increasing; put it in order with sort_index(), or sort "
        "by its column of dates, and drop rows that have no time"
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


def _unsure(doubt: str) -> str:
    return f"the rows were taken as consecutive and in order, but {doubt}"


def _of_labels(index: pandas.Index, missing: Booleans, role: str, is_group: bool) -> RowOrder:
    rows: Rows = range(len(missing))
    if libraries.is_range_index(index) and index.step > 0:
        return RowOrder(rows, labels=index)
    if index.nlevels == 1 and index.hasnans:
        rows = np.flatnonzero(~(index.isna() & missing))
        index = index[rows]
    doubt = labels.order_warning(index, role, is_group)
    return RowOrder(rows, labels=index, warning=doubt and _unsure(doubt))


def _with_labels(order: RowOrder, index: pandas.Index) -> RowOrder:
    is_whole = isinstance(order.rows, range) and not order.is_reversed
    return order._replace(labels=index if is_whole else index[as_array(order.rows)])


def _of_pandas(index: pandas.Index, missing: Booleans, role: str, is_group: bool) -> RowOrder:
    index = times.without_constant_levels(index)
    found = times.of_index(index)
    years = labels.whole_years(index) if found is not None and index.dtype.kind in "iuf" else None
    # The unnamed labels of a long frame number its rows.
    are_row_numbers = is_group and years is not None and index.name is None and years[0] < years[-1]
    if found is None or are_row_numbers:
        return _of_labels(index, missing, role, is_group)
    order = _of_stamps(found, missing, role)._replace(has_bare_years=years is not None)
    if years is not None and order.is_reversed and index.name is None:
        order = order._replace(warning=labels.warning_for_falling_years(years, role))
    is_parsed = index.dtype.kind in "Mm" or index.inferred_type == "period"
    return order if is_parsed else _with_labels(order, index)


def read(series: object, index: object, missing: Booleans, role: str, is_group: bool) -> RowOrder:
    """`index` is a pandas index, a `TimeColumn` or None. It may be from beside the `series`."""
    if isinstance(index, TimeColumn) and index.stamps is not None:
        return _of_stamps(index.stamps, missing, role)
    if isinstance(index, TimeColumn) and index.texts is not None:
        return RowOrder(
            range(len(missing)), warning=_unsure(labels.warning_for_dates(index.texts, role))
        )
    if not libraries.is_pandas_index(index):
        return RowOrder(range(len(missing)))
    order = _of_pandas(index, missing, role, is_group)
    if libraries.is_pandas_series(series) and series.index is not index and order.stamps:
        return _with_labels(order._replace(has_bare_years=False), series.index)
    return order
