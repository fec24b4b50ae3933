"""The time of each row of a series."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._base.types import Booleans, Integers

Times: TypeAlias = NDArray[np.datetime64]

EPOCH = np.datetime64("1970-01-01")
# The zone of times that each state their own offset from UTC.
OFFSET = "offset"
# The days in a year of each calendar. All but the first are those of climate models.
YEAR_LENGTHS = {"standard": 365.25, "noleap": 365.0, "all_leap": 366.0, "360_day": 360.0}
NANOSECONDS = {"s": 10**9, "ms": 10**6, "us": 10**3, "ns": 1}
# Stamps within this fraction of whole seconds, or milliseconds, differ by rounding error.
_ROUNDING_ERROR = 1e-3


class Stamps(NamedTuple):
    # In UTC if there is a zone.
    instants: Times
    # What the local clock showed.
    local: Times
    zone: str | None = None
    # One of `YEAR_LENGTHS`, or None for durations. Only the standard one has weekdays and months.
    calendar: str | None = "standard"

    def take(self, rows: slice | Integers | Booleans) -> Stamps:
        return self._replace(instants=self.instants[rows], local=self.local[rows])

    def in_rows(self, present: Booleans) -> Stamps:
        """With NaT in the rows that are not `present`."""
        if present.all():
            return self
        padded = np.full((2, len(present)), "NaT", self.instants.dtype)
        padded[:, present] = self.instants, self.local
        return self._replace(instants=padded[0], local=padded[1])

    def rounded(self) -> Stamps:
        """Of increasing stamps: without rounding error, and in the coarsest unit that fits."""
        tick = NANOSECONDS.get(np.datetime_data(self.instants.dtype)[0])
        counts = self.instants.view(np.int64)
        if tick is None or len(counts) == 0:
            return self
        for unit, length in NANOSECONDS.items():
            if length <= tick:
                break
            nearest = _nearest_multiples(counts, length // tick)
            if nearest is not None:
                instants = nearest.view(f"datetime64[{unit}]")
                offsets = (self.local - self.instants).astype(f"timedelta64[{unit}]")
                return self._replace(instants=instants, local=instants + offsets)
        return self


def _nearest_multiples(counts: Integers, ticks: int) -> Integers | None:
    """The counts in units of `ticks`, if no more than rounding error is lost."""
    nearest = (counts + ticks // 2) // ticks
    errors = counts - nearest * ticks
    if not errors.any():
        return nearest
    # 23:59:59.999 marks the end of a day, and is no midnight that came early.
    marks_ends = (errors == errors[0]).all() and errors[0] in (-1, -(10**3), -(10**6))
    is_small = np.abs(errors).max() <= _ROUNDING_ERROR * ticks
    return nearest if is_small and not marks_ends and np.diff(nearest).all() else None


def naive(times: Times) -> Stamps:
    return Stamps(times, times)


def of_durations(durations: NDArray[np.timedelta64], calendar: str | None = None) -> Stamps:
    """With a `calendar`, they are counted from its own start of 1970."""
    times = EPOCH + durations
    return Stamps(times, times, calendar=calendar)
