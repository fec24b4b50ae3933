"""The dates of cftime, whose calendars may have no leap years, or twelve months of 30 days."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from . import fields
from .stamps import YEAR_LENGTHS, Stamps, naive, of_durations

# The middle or the end of a month moves by this many days, as months differ in length.
_DRIFT = 3


def _of_months(dates: Sequence[Any]) -> Stamps | None:
    """Every calendar has the same months, so monthly data can be paired with any other."""
    year, month, day = np.array([(one.year, one.month, one.day) for one in dates]).T
    if len(dates) < 2 or np.ptp(day) > _DRIFT or not np.diff(12 * year + month).all():
        return None
    times = fields.times_of({"year": year, "month": month})
    return None if times is None else naive(times)


def stamps_of(dates: Sequence[Any]) -> Stamps | None:
    """None if they are not all of one calendar."""
    calendars = {getattr(one, "calendar", None) for one in dates}
    if len(calendars) > 1:
        return None
    monthly = _of_months(dates)
    if monthly is not None:
        return monthly
    origin = dates[0].replace(year=1970, month=1, day=1, hour=0, minute=0, second=0, microsecond=0)
    elapsed = np.array([one - origin for one in dates], dtype="timedelta64[us]")
    calendar = dates[0].calendar
    return of_durations(elapsed, calendar if calendar in YEAR_LENGTHS else "standard")
