"""Putting the stamps of several series on one clock, or saying why they cannot be."""

from collections.abc import Sequence
from functools import partial, reduce

import numpy as np

from .._base.types import Integers
from .times import Stamps
from .times.grid import JITTER
from .times.stamps import OFFSET, Times, naive

BY_DATE = "The series are in different time zones, and were paired by date."
# In hours of UTC. Earlier ones are also the closing times of markets.
_EUROPEAN_MIDNIGHTS = (22, 23)


def require_zones_alike(are_aware: list[bool]) -> None:
    """Of series that all have dates."""
    if len(set(are_aware)) > 1:
        which = "one of x and y" if len(are_aware) == 2 else "some of the series"
        raise ValueError(
            f"the times of only {which} have a time zone; give the other one with tz_localize"
        )


def require_alike(stamps: list[Stamps]) -> None:
    """One from each series."""
    calendars = list(dict.fromkeys(one.calendar for one in stamps))
    if len(calendars) > 1 and None in calendars:
        raise ValueError(
            "some of the series have dates and others durations; subtract a start from the dates, "
            "or add it to the durations"
        )
    if len(calendars) > 1:
        raise ValueError(
            f"the series have the calendars {calendars[0]} and {calendars[1]}, whose days differ; "
            "give them the same one, as by xarray's convert_calendar"
        )
    require_zones_alike([one.zone is not None for one in stamps])


def _zone_name(stamps: Stamps) -> str:
    if stamps.zone != OFFSET or len(stamps.local) == 0:
        return str(stamps.zone)
    return f"UTC{(stamps.local[0] - stamps.instants[0]) / np.timedelta64(1, 'h'):+g}"


def differing_zones(stamps: list[Stamps]) -> ValueError | None:
    """The error for series without a common time, if their zones may be the cause."""
    zones = list(dict.fromkeys(map(_zone_name, stamps)))
    if len(zones) == 1 or not _meet(list(map(_dates, stamps))):
        return None
    return ValueError(
        f"the series are in the time zones {zones[0]} and {zones[1]}, and have no instant in "
        "common. To pair them by date, give each the index "
        "index.tz_localize(None).normalize(); the day in the east then comes first"
    )


def no_common_time(count: int) -> ValueError:
    """Of `count` series."""
    return ValueError(
        f"the times of {'x and y' if count == 2 else 'x, y and given'} have nothing in common; "
        "pass series that overlap or, if they stamp the same steps differently, resample them, as "
        "by .resample('W').mean()"
    )


def midnights_in_utc(stamps: list[Stamps]) -> tuple[str, ...]:
    """A warning for series that are paired by date, if only some are stamped late in UTC."""
    if stamps[0].zone != "UTC":
        return ()
    hours = [(one.local - _dates(one)) / np.timedelta64(1, "h") for one in stamps]
    are_late = [len(own) > 0 and np.isin(own, _EUROPEAN_MIDNIGHTS).all() for own in hours]
    if all(are_late) or not any(are_late):
        return ()
    return (
        "one series is stamped at 22:00 or 23:00 UTC, and was paired by its date in UTC; if those "
        "are local midnights that is a day early, so give all the series their local dates, as by "
        ".tz_convert(zone).tz_localize(None)",
    )


def _dates(stamps: Stamps) -> Times:
    return stamps.local.astype("datetime64[D]")


def shared_places(keys: Sequence[Times] | Sequence[Integers]) -> list[Integers]:
    """The places in each of some increasing `keys` of the values that all have."""
    shared = reduce(partial(np.intersect1d, assume_unique=True), keys)
    return [np.searchsorted(own, shared) for own in keys]


def _meet(keys: list[Times]) -> bool:
    return len(reduce(np.intersect1d, keys)) > 0


def are_midnights_of_different_zones(stamps: list[Stamps]) -> bool:
    zones = {one.zone for one in stamps}
    if len(zones) < 2 or None in zones:
        return False
    return all((one.local == _dates(one)).all() for one in stamps)


def require_zones_to_meet(stamps: list[Stamps]) -> None:
    """A series in another zone than the first must share an instant with it, if it shares dates."""
    first = stamps[0]
    for other in stamps[1:]:
        if other.zone != first.zone and not _meet([first.instants, other.instants]):
            error = differing_zones([first, other])
            if error is not None:
                raise error


def by_date(stamps: list[Stamps]) -> list[Stamps]:
    """Local midnights as bare dates, for zones that agree for part of the year."""
    require_zones_to_meet(stamps)
    return [naive(_dates(one)) for one in stamps]


def _moved_onto(reference: Times, times: Times) -> Times:
    """The times, of which those within a clock's jitter of a time of `reference` become it."""
    if min(len(reference), len(times)) < 2:
        return times
    shortest = min(np.diff(reference).min(), np.diff(times).min())
    # Both clocks may err.
    tolerance = 2 * JITTER * shortest.astype(np.diff(reference[:2] - times[:2]).dtype)
    nearest = reference.take(np.searchsorted(reference, times - tolerance), mode="clip")
    return np.where(np.abs(nearest - times) <= tolerance, nearest, times)


def common_times(stamps: list[Stamps], by_day: bool) -> list[Integers]:
    """The places in each of the times that all have."""
    if by_day:
        return shared_places(list(map(_dates, stamps)))
    return shared_places([_moved_onto(stamps[0].instants, one.instants) for one in stamps])
