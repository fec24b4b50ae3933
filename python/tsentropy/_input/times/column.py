"""A column of times beside the values, in a polars frame or an Arrow table."""

from __future__ import annotations

import datetime
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..._base.types import Integers
from .. import libraries, misread
from . import texts
from .stamps import EPOCH, Stamps, naive, of_durations

if TYPE_CHECKING:
    import polars

# The first rows, which show whether a column of strings holds dates.
SAMPLE = 20


@dataclass(frozen=True)
class TimeColumn:
    """It takes the place of a pandas index, and holds only NumPy arrays."""

    # None if the texts have no certain reading.
    stamps: Stamps | None
    texts: NDArray[np.object_] | None = None

    def take(self, rows: slice | Integers) -> TimeColumn:
        return TimeColumn(
            self.stamps and self.stamps.take(rows), None if self.texts is None else self.texts[rows]
        )

    def __getitem__(self, row: int) -> Hashable:
        """The text, or else a date, datetime or timedelta."""
        if self.texts is not None or self.stamps is None:
            return None if self.texts is None else self.texts[row]
        local = self.stamps.local[row]
        if self.stamps.calendar is None:
            return _as_timedelta(local - EPOCH)
        # NumPy gives nanoseconds as a bare number.
        is_date = local.dtype == EPOCH.dtype
        label: datetime.datetime = (local if is_date else local.astype("datetime64[us]")).item()
        if self.stamps.zone is not None:
            offset = _as_timedelta(local - self.stamps.instants[row])
            label = label.replace(tzinfo=datetime.timezone(offset))
        return label


def _as_timedelta(duration: np.timedelta64) -> datetime.timedelta:
    return datetime.timedelta(microseconds=int(duration.astype("timedelta64[us]").astype(np.int64)))


def _of_texts(labels: Sequence[object]) -> TimeColumn:
    return TimeColumn(texts.stamps_of(labels), np.array(labels, dtype=object))


def _of_polars(column: polars.Series) -> Stamps:
    instants = column.to_numpy()
    if instants.dtype.kind == "m":
        return of_durations(instants)
    zone = getattr(column.dtype, "time_zone", None)
    if zone is None:
        return naive(instants)
    return Stamps(instants, column.dt.replace_time_zone(None).to_numpy(), zone)


def of_arrow(column: Any) -> Stamps:
    """Of an array of dates, timestamps or durations."""
    instants = np.asarray(column)
    if instants.dtype.kind == "m":
        return of_durations(instants)
    zone = getattr(column.type, "tz", None)
    if zone is None:
        return naive(instants)
    import pyarrow.compute

    return Stamps(instants, np.asarray(pyarrow.compute.local_timestamp(column)), zone)


def is_parsed(column: Any) -> bool:
    """Whether a column of a frame of any library has a type of dates or of durations."""
    if libraries.is_polars_series(column):
        return str(column.dtype).startswith(("Date", "Duration"))
    if libraries.is_arrow_column(column):
        return str(column.type).startswith(("date", "timestamp", "duration"))
    if column.dtype.kind != "O":
        return bool(column.dtype.kind in "Mm")
    first = next(iter(column.iloc[:SAMPLE].dropna()), None)
    is_period = libraries.is_instance(first, "pandas", "Period")
    return isinstance(first, datetime.date) or is_period or libraries.is_cftime(first)


def _as_list(column: Any) -> list[object]:
    return list(column.to_pylist() if libraries.is_arrow_column(column) else column.to_list())


def is_spelled(column: Any) -> bool:
    """Whether such a column has strings that look like dates."""
    if libraries.is_pandas_series(column):
        return column.dtype.kind in "OU" and misread.spell_dates(column.iloc[:SAMPLE].to_list())
    return misread.spell_dates(_as_list(column[:SAMPLE]))


def time_column(column: Any) -> object:
    """The index that a column makes which `is_parsed` or `is_spelled`."""
    if libraries.is_pandas_series(column):
        import pandas

        return pandas.Index(column)
    if not is_parsed(column):
        return _of_texts(_as_list(column))
    is_polars = libraries.is_polars_series(column)
    return TimeColumn(_of_polars(column) if is_polars else of_arrow(column))
