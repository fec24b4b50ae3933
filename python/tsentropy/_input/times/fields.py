"""Times from their years, months and other fields."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np

from ..._base.types import Integers
from .stamps import Times

Fields: TypeAlias = Mapping[str, Integers]

# Bare numbers are taken for years only in this range.
YEARS = range(1000, 2201)
# Nearly every record ends in these years, and few row numbers or identifiers do.
RECENT_YEARS = range(1900, 2101)
# NumPy's day 0 is a Thursday.
DAYS_FROM_MONDAY = 3

_RANGES = {
    "half": (1, 2),
    "quarter": (1, 4),
    "month": (1, 12),
    "week": (1, 53),
    "day_of_year": (1, 366),
    "day": (1, 31),
    "hour": (0, 24),
    "minute": (0, 59),
    "second": (0, 59),
}
_MONTHS_IN = {"half": 6, "quarter": 3, "month": 1}
_CLOCK_UNITS = {"hour": "h", "minute": "m", "second": "s", "microsecond": "us"}
# The years that NumPy can hold in nanoseconds.
_NANOSECOND_YEARS = range(1678, 2262)


def within_years(numbers: np.ndarray) -> bool:
    return bool(YEARS.start <= numbers.min() and numbers.max() < YEARS.stop)


def ends_recently(years: np.ndarray) -> bool:
    return within_years(years) and int(years.max()) in RECENT_YEARS


def part_of_year(year: Integers, part: Integers, is_padded: bool) -> Fields | None:
    """What an unmarked number after the year counts.

    It is a month, unless every year stops at the same number short of 12. Then 1 to 4 are quarters,
    and anything else, such as 01 to 04 or 1 to 6, is ambiguous.
    """
    seen = np.unique(part).tolist()
    stops_short = 1 < len(seen) < 12 and seen == list(range(1, len(seen) + 1))
    if not stops_short or year.min() == year.max():
        return {"year": year, "month": part}
    return {"year": year, "quarter": part} if len(seen) == 4 and not is_padded else None


def _days(fields: Fields) -> Times | None:
    """The first day of each period; None if one runs over the end of its month or year."""
    years = (fields["year"] - 1970).astype("datetime64[Y]")
    days: Times
    if "week" in fields:
        # ISO 8601: the first week holds 4 January, and a week is of the year of its Thursday.
        fourth = years.astype("datetime64[D]") + 3
        days = fourth - (fourth.view(np.int64) + DAYS_FROM_MONDAY) % 7 + 7 * (fields["week"] - 1)
        return days if ((days + 3).astype(years.dtype) == years).all() else None
    if "day_of_year" in fields:
        days = years.astype("datetime64[D]") + (fields["day_of_year"] - 1)
        return days if (days.astype(years.dtype) == years).all() else None

    months = years.astype("datetime64[M]")
    for name in fields.keys() & _MONTHS_IN:
        months = months + (fields[name] - 1) * _MONTHS_IN[name]
    days = months.astype("datetime64[D]") + (fields.get("day", 1) - 1)
    return days if (days.astype(months.dtype) == months).all() else None


def times_of(fields: Fields | None) -> Times | None:
    """None unless every row is a valid time."""
    if fields is None:
        return None
    for name in fields.keys() & _RANGES:
        lowest, highest = _RANGES[name]
        if fields[name].min() < lowest or fields[name].max() > highest:
            return None
    times = _days(fields)
    if times is None:
        return None
    units = dict(_CLOCK_UNITS)
    if np.isin(fields["year"], _NANOSECOND_YEARS).all():
        units["nanosecond"] = "ns"
    for name, unit in units.items():
        if name in fields and fields[name].any():
            times = times + np.timedelta64(0, "s") + fields[name].astype(f"timedelta64[{unit}]")
    return times
