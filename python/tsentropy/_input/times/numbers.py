"""Numbers that spell times: 1960, 192607, 19260731, 1871.01 and 1958.2027."""

import numpy as np

from ..._base.types import Floats, Integers
from . import fields
from .stamps import EPOCH, Times

# The fields that follow the year, and their digits, by the number of digits in all.
_LAYOUTS = {
    5: {"quarter": 1},
    6: {"month": 2},
    7: {"day_of_year": 3},
    8: {"month": 2, "day": 2},
    10: {"month": 2, "day": 2, "hour": 2},
    12: {"month": 2, "day": 2, "hour": 2, "minute": 2},
    14: {"month": 2, "day": 2, "hour": 2, "minute": 2, "second": 2},
}
# Numbers that are called years may lie this far from the year 0.
_FARTHEST_YEAR = 100_000
# A decimal year marks the start of its step or the middle, and is rounded. Either falls well
# inside the step once this fraction of one is added,
_SHIFT = 0.25
# and all fall within this fraction of a step of the same place.
_SPREAD = 0.45
_LAST_WEEK = 0.535
_MILLISECONDS_IN_YEAR = 31_557_600_000


def _of_digits(numbers: Integers) -> Times | None:
    layout = _LAYOUTS.get(len(str(numbers.max())))
    if layout is None:
        return None
    found = {}
    for name, digits in reversed(layout.items()):
        numbers, found[name] = np.divmod(numbers, 10**digits)
    if not fields.within_years(numbers):
        return None
    if list(found) == ["month"]:
        return fields.times_of(fields.part_of_year(numbers, found["month"], is_padded=True))
    if list(found) == ["quarter"] and found["quarter"].max() != 4:
        # These may be halves or thirds of a year.
        return None
    return fields.times_of({"year": numbers, **found})


def _of_year_and_part(years: Floats) -> Times | None:
    """1871.01 to 1871.12 are months, and 1960.1 to 1960.4 quarters."""
    hundredths = np.round(100 * years)
    year, part = np.divmod(hundredths.astype(np.int64), 100)
    if np.abs(100 * years - hundredths).max() > 0.05 or year.min() == year.max():
        return None
    if part.max() <= 12:
        return fields.times_of(fields.part_of_year(year, part, is_padded=True))
    is_quarterly = set(np.unique(part).tolist()) == {10, 20, 30, 40}
    return fields.times_of({"year": year, "quarter": part // 10}) if is_quarterly else None


def _may_count_within_years(years: Floats) -> bool:
    """As 2010.01 to 2010.52 count weeks. As decimal years they would leave half of each empty."""
    year, fraction = np.divmod(years, 1)
    varies = year.min() < year.max() and np.ptp(fraction) > 1e-3
    return bool(varies and fraction.min() > 0 and fraction.max() < _LAST_WEEK)


def _whole_steps(positions: Floats) -> Integers | None:
    """The step that each lies in, if all lie at one place in steps of their own."""
    steps, places = np.divmod(positions + _SHIFT, 1)
    return steps.astype(np.int64) if np.ptp(places) < _SPREAD and np.diff(steps).all() else None


def _in_days(years: Floats) -> Floats:
    """Since 1970, where a fraction is of the length of its own year."""
    year, fraction = np.divmod(years, 1)
    start = (year.astype(np.int64) - 1970).astype("datetime64[Y]")
    first, after = (
        (one.astype("datetime64[D]") - EPOCH).astype(float) for one in (start, start + 1)
    )
    days: Floats = first + fraction * (after - first)
    return days


def _of_decimal_years(years: Floats) -> Times:
    """As months, as days, as equal parts of a year like those of R's `ts`, or else as they are."""
    months = _whole_steps(12 * (years - 1970))
    if months is not None:
        return months.astype("datetime64[M]").astype("datetime64[D]")
    days = _whole_steps(_in_days(years))
    if days is not None:
        return days.astype("datetime64[D]")

    distances = np.abs(np.diff(years))
    frequency = max(round(1 / distances[distances < 1.5 * distances.min()].mean()), 1)
    parts = _whole_steps(frequency * (years - 1970))
    if parts is not None and frequency < _MILLISECONDS_IN_YEAR:
        return (parts * (_MILLISECONDS_IN_YEAR // frequency)).astype("datetime64[ms]")
    return np.round((years - 1970) * _MILLISECONDS_IN_YEAR).astype(np.int64).view("datetime64[ms]")


def times_of(numbers: np.ndarray, *, are_called_years: bool = False) -> Times | None:
    """Of integers or floats, none of which is missing."""
    largest = max(abs(float(numbers.min())), abs(float(numbers.max())))
    if not largest < 2**53:
        return None
    are_whole = numbers.dtype.kind != "f" or not (numbers % 1).any()
    if are_whole and (spelled := _of_digits(numbers.astype(np.int64))) is not None:
        return spelled
    if not (fields.within_years(numbers) or (are_called_years and largest < _FARTHEST_YEAR)):
        return None

    # Nothing but their range and their order says that these are times.
    years = numbers.astype(np.float64)
    distances = np.diff(years)
    if not ((distances > 0).all() or (distances < 0).all()):
        return None
    if are_whole:
        return fields.times_of({"year": years.astype(np.int64)})
    if len(years) < 2:
        return None
    spelled = _of_year_and_part(years)
    if spelled is not None or _may_count_within_years(years):
        return spelled
    return _of_decimal_years(years)
