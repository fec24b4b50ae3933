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
from . import numbers, texts
from .stamps import EPOCH, Stamps, naive, of_durations

if TYPE_CHECKING:
    import polars

# The first rows, which show whether a column of strings holds dates.
SAMPLE = 20
_ARROW_PERIOD = "extension<pandas.period"
# Fewer whole numbers, or shorter ones such as years, could be values that spell dates by chance.
_FEWEST_NUMBERS = 8
_DIGITS_OF_DATES = (6, 8, 10, 12, 14)


@dataclass(frozen=True)
class TimeColumn:
    """It takes the place of a pandas index, and holds only NumPy arrays."""

    # None if the texts have no certain reading.
    stamps: Stamps | None
    # The strings or numbers that spell them.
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
    spelled = [str(label) if isinstance(label, int) else label for label in labels]
    return TimeColumn(texts.stamps_of(spelled), np.array(labels, dtype=object))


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
        return str(column.type).startswith(("date", "timestamp", "duration", _ARROW_PERIOD))
    if column.dtype.kind != "O":
        return bool(column.dtype.kind in "Mm")
    first = next(iter(column.iloc[:SAMPLE].dropna()), None)
    is_period = libraries.is_instance(first, "pandas", "Period")
    return isinstance(first, datetime.date) or is_period or libraries.is_cftime(first)


def _as_list(column: Any) -> list[object]:
    return list(column.to_pylist() if libraries.is_arrow_column(column) else column.to_list())


def _first_values(column: Any) -> list[object]:
    return _as_list(column.iloc[:SAMPLE] if libraries.is_pandas_series(column) else column[:SAMPLE])


def is_spelled(column: Any) -> bool:
    """Whether such a column has strings that are dates, or that look like them and all differ."""
    if libraries.is_pandas_series(column) and column.dtype.kind not in "OU":
        return False
    strings = (value.strip() for value in _first_values(column) if isinstance(value, str))
    sample = list(filter(None, strings))
    if not misread.look_like_dates(sample):
        return False
    return len(set(sample)) == len(sample) or texts.stamps_of(sample) is not None


def is_numbered(column: Any) -> bool:
    """Whether it has whole numbers such as 192607 or 19260731, which rise or fall throughout."""
    if libraries.is_pandas_series(column) and column.dtype.kind not in "iuOU":
        return False
    digits = [str(value) for value in _first_values(column)]
    could_be = all(one.isdecimal() and len(one) in _DIGITS_OF_DATES for one in digits)
    if not could_be or len(digits) < _FEWEST_NUMBERS:
        return False
    try:
        whole = np.array(_as_list(column), dtype=np.int64)
    except (TypeError, ValueError):
        return False
    is_ordered = (np.diff(whole) > 0).all() or (np.diff(whole) < 0).all()
    return bool(is_ordered) and numbers.times_of(whole) is not None


def time_column(column: Any) -> object:
    """The index that a column makes which `is_parsed`, `is_spelled` or `is_numbered`."""
    if libraries.is_arrow_column(column) and str(column.type).startswith(_ARROW_PERIOD):
        column = column.to_pandas()
    if libraries.is_pandas_series(column):
        import pandas

        return pandas.Index(column)
    if not is_parsed(column):
        return _of_texts(_as_list(column))
    is_polars = libraries.is_polars_series(column)
    return TimeColumn(_of_polars(column) if is_polars else of_arrow(column))
