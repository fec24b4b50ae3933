"""The times that an index holds or spells."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, cast

import numpy as np

from .. import libraries
from . import fields, levels, model_calendars, numbers, texts
from .column import TimeColumn, of_arrow
from .stamps import OFFSET, Stamps, Times, naive, of_durations

if TYPE_CHECKING:
    import pandas


def _of_datetimes(index: pandas.DatetimeIndex) -> Stamps:
    if index.tz is None:
        return naive(index.values)
    return Stamps(index.tz_convert(None).values, index.tz_localize(None).values, str(index.tz))


def _of_periods(index: pandas.PeriodIndex) -> Stamps:
    try:
        starts: Times = index.to_timestamp().values
    except ValueError:
        # Older versions of pandas have no timestamps before 1677, but NumPy has days.
        starts = np.asarray(index.asfreq("D", "START").asi8).view("datetime64[D]")
    return naive(starts)


def _naive_times(dates: list[Any]) -> Times:
    import pandas

    try:
        return pandas.to_datetime(dates).values
    except ValueError:
        # NumPy reaches further back than pandas 2, but drops nanoseconds.
        return np.array(dates, dtype="datetime64[us]")


def _of_date_objects(dates: list[Any]) -> Stamps | None:
    """Their zones may differ, as offsets do across a clock change."""
    try:
        if all(getattr(date, "tzinfo", None) is None for date in dates):
            return naive(_naive_times(dates))
        local = _naive_times([date.replace(tzinfo=None) for date in dates])
        offsets = np.array([date.utcoffset() or 0 for date in dates], dtype="timedelta64[s]")
    except (ValueError, TypeError, AttributeError):
        return None
    return Stamps(local - offsets, local, OFFSET)


def _of_numbers(index: pandas.Index) -> Stamps | None:
    """Of an index without missing labels."""
    are_called_years = levels.field_called(index.name) == "year"
    if index.min() < fields.YEARS.start and not are_called_years:
        return None
    values = np.asarray(index)
    if values.dtype == object:
        values = np.array(index.tolist())
    times = numbers.times_of(values, are_called_years=are_called_years)
    return None if times is None else naive(times)


def _of_labels(index: pandas.Index) -> Stamps | None:
    """Of an index without missing labels."""
    import pandas

    if libraries.is_cftime(index[0]):
        return model_calendars.stamps_of(index.tolist())
    kind = pandas.api.types.infer_dtype(index)
    if kind in ("integer", "floating", "mixed-integer-float"):
        return _of_numbers(index)
    if kind == "string":
        return texts.stamps_of(index.tolist())
    if kind in ("date", "datetime", "datetime64"):
        return _of_date_objects(index.tolist())
    if kind in ("timedelta", "timedelta64"):
        return of_durations(pandas.to_timedelta(index).values)
    return None


def _of_pandas(index: pandas.Index) -> Stamps | None:
    import pandas

    if isinstance(index, pandas.DatetimeIndex):
        return _of_datetimes(index)
    if isinstance(index, pandas.PeriodIndex):
        return _of_periods(index)
    if isinstance(index, pandas.TimedeltaIndex):
        return of_durations(index.values)
    if isinstance(index, pandas.MultiIndex):
        return levels.stamps_of(index)
    if isinstance(index, pandas.CategoricalIndex):
        return _of_pandas(pandas.Index(np.asarray(index), name=index.name))
    if index.dtype.kind in "Mm" and hasattr(index.array, "__arrow_array__"):
        return of_arrow(index.array.__arrow_array__())

    if not index.hasnans:
        return _of_labels(index) if len(index) else None
    present = np.asarray(index.notna())
    found = _of_labels(index[present]) if present.any() else None
    return found and found.in_rows(present)


def without_constant_levels(index: pandas.Index) -> pandas.Index:
    """The times of one unit that was taken from a MultiIndex; any other index as it is."""
    if index.nlevels == 1:
        return index
    constant = [at for at in range(index.nlevels) if index.get_level_values(at).nunique() <= 1]
    # A year or a month may be constant too, so the levels go one by one.
    kept = index
    for dropped, level in enumerate(constant):
        if kept.nlevels == 1 or levels.stamps_of(kept) is not None:
            break
        kept = cast("pandas.MultiIndex", kept).droplevel(level - dropped)
    return kept


def of_index(index: object) -> Stamps | None:
    """None unless it is a pandas index or a `TimeColumn` whose times have one reading."""
    if isinstance(index, TimeColumn):
        return index.stamps
    return _of_pandas(without_constant_levels(index)) if libraries.is_pandas_index(index) else None
