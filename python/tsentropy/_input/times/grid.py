"""The regular step that time stamps lie on, if there is one."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._base.types import Integers
from .fields import DAYS_FROM_MONDAY
from .stamps import YEAR_LENGTHS, Stamps, Times

# At least this fraction of the stamps are one step apart. With fewer, they are event times.
_LEAST_FRACTION_OF_STEPS = 0.4
# A distance may miss a whole number of steps by this fraction of one, as a logger's clock does.
JITTER = 0.01
_DAY = 86_400.0
_SECONDS = {"W": 7 * _DAY, "D": _DAY, "s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}
# A working week other than Monday to Friday must show over this many days,
_SHORTEST_TRADING_SPAN = 28
# with rows on this fraction of its working days. Random gaps seldom spare a weekday so long.
_LEAST_FRACTION_OF_WORKING_DAYS = 0.8
# Twice or three times a month, stamps are at least this many days apart.
_SHORTEST_PART_OF_MONTH = 7


class Grid(NamedTuple):
    """Each trial's stamps, as counts of a unit, and the step in that unit."""

    # Months, parts of months, weeks, days, or a unit of NumPy's below a day.
    unit: str
    step: int
    counts: list[Integers]
    # The periods that its calendar suggests, in steps.
    seasons: tuple[float, ...] = ()
    # In trading time, the days of the week without a row, from Monday as 0.
    closed_days: tuple[int, ...] = ()

    def times(self, origin: int) -> list[Integers]:
        """The steps from `origin`. A month counts as its quarter or year, whatever its place."""
        if self.unit == "M":
            return [counts // self.step for counts in self.counts]
        return [_steps(counts, origin, self.step) for counts in self.counts]

    @property
    def origin(self) -> int:
        return next((int(counts[0]) for counts in self.counts if len(counts)), 0)

    def matches(self, other: "Grid") -> bool:
        """Whether the two have the same steps. In trading time only rows are steps."""
        same_step = (self.unit, self.step) == (other.unit, other.step)
        in_phase = self.unit == "M" or (self.origin - other.origin) % self.step == 0
        return same_step and in_phase and not (self.closed_days or other.closed_days)


def _with_two_steps(periods: list[float]) -> tuple[float, ...]:
    return tuple(float(f"{period:.6g}") for period in periods if period >= 2)


def _seasons(step_in_seconds: float, calendar: str | None) -> tuple[float, ...]:
    """The day, the week and the year in steps, as far as each has two steps or more."""
    if calendar is None:
        return ()
    days = (1, 7, YEAR_LENGTHS[calendar]) if calendar == "standard" else (1, YEAR_LENGTHS[calendar])
    return _with_two_steps([cycle * _DAY / step_in_seconds for cycle in days])


def seasons_if_even(stamps: Stamps) -> tuple[float, ...] | None:
    """The quick way for the usual series, whose stamps are all the same time apart; else None."""
    counts = stamps.instants.view(np.int64)
    if len(counts) < 2:
        return ()
    step = int(counts[1] - counts[0])
    if counts[-1] - counts[0] != step * (len(counts) - 1):
        return None
    if not (counts[1:] - counts[:-1] == step).all():
        return None
    unit, _ = np.datetime_data(stamps.instants.dtype)
    return _seasons(step * _SECONDS[unit], stamps.calendar)


def _steps(counts: Integers, origin: int, step: int) -> Integers:
    """Each distance is rounded by itself, so that a step which is not quite whole cannot drift."""
    if step == 1:
        return counts - origin
    distances = np.diff(counts, prepend=origin)
    return np.cumsum((distances + step // 2) // step)


def _step_of(counts: list[Integers], jitter: float) -> int | None:
    distances = np.concatenate([trial[1:] - trial[:-1] for trial in counts])
    if len(distances) == 0:
        return 1
    shortest = int(distances.min())
    if shortest <= 0:
        return None
    if shortest == distances.max():
        return shortest

    single = distances[distances <= shortest * (1 + 2 * jitter)]
    if len(single) < _LEAST_FRACTION_OF_STEPS * len(distances):
        return None
    step = int(np.median(single))
    misses = np.abs((distances + step // 2) % step - step // 2)
    return step if misses.max() <= jitter * step else None


def _in_unit(times: list[Times], unit: str) -> list[Integers]:
    return [trial.astype(f"datetime64[{unit}]", copy=False).view(np.int64) for trial in times]


def _closed_days(days: list[Integers]) -> tuple[int, ...]:
    """The days of the week without a row, if the rows follow a working week."""
    weeks_and_days = [np.divmod(trial + DAYS_FROM_MONDAY, 7) for trial in days if len(trial)]
    worked = np.unique(np.concatenate([weekdays for _, weekdays in weeks_and_days])).tolist()
    passes_a_weekend = any(weeks[0] != weeks[-1] for weeks, _ in weeks_and_days)
    if max(worked) < 5 and passes_a_weekend and _step_of(days, 0) == 1:
        return (5, 6)

    spans = [int(trial[-1] - trial[0]) + 1 for trial in days if len(trial)]
    working_days = sum(spans) * len(worked) / 7
    is_full = sum(map(len, days)) >= _LEAST_FRACTION_OF_WORKING_DAYS * working_days
    if len(worked) > 1 and is_full and max(spans) >= _SHORTEST_TRADING_SPAN:
        return tuple(day for day in range(7) if day not in worked)
    return ()


def _on_parts_of_months(local: list[Times]) -> Grid | None:
    """For stamps on the same two or three days of each month, of which one may be its end."""
    months = [trial.astype("datetime64[M]") for trial in local]
    days = [
        np.minimum((trial.astype("datetime64[D]") - month).view(np.int64), 27)
        for trial, month in zip(local, months, strict=True)
    ]
    stamped = np.unique(np.concatenate(days))
    if len(stamped) not in (2, 3) or np.diff(stamped).min() < _SHORTEST_PART_OF_MONTH:
        return None
    counts = [
        len(stamped) * month.view(np.int64) + np.searchsorted(stamped, day)
        for month, day in zip(months, days, strict=True)
    ]
    if _step_of(counts, 0) != 1:
        return None
    return Grid(f"days {stamped + 1} of a month", 1, counts, (12.0 * len(stamped),))


def _on_step(unit: str, counts: list[Integers], jitter: float, calendar: str | None) -> Grid | None:
    step = _step_of(counts, jitter)
    if step is None:
        return None
    if unit == "M":
        return Grid(unit, step, counts, _with_two_steps([12 / step]))
    return Grid(unit, step, counts, _seasons(step * _SECONDS[unit], calendar))


def _has_step_of_broken_days(local: list[Times], unit: str) -> bool:
    """A step of 36 hours, or of 9.9 days, has days or weeks of its own, and would skip some."""
    for jitter in (0, JITTER):
        step = _step_of(_in_unit(local, unit), jitter)
        if step is not None:
            days = step * _SECONDS[unit] / _DAY
            return abs(days - round(days)) > jitter + 1e-12
    return False


def _candidates(trials: list[Stamps]) -> Iterator[Grid | None]:
    """The grid in each unit that is worth a try, or None where the stamps have no step in it."""
    local, calendar = [trial.local for trial in trials], trials[0].calendar
    finest = np.datetime_data(np.result_type(*(times.dtype for times in local)))[0]
    shortest = min((np.diff(times).min() for times in local if len(times) > 1), default=None)
    # A day with a clock change has 23 hours.
    if calendar == "standard" and shortest is not None and shortest > np.timedelta64(12, "h"):
        days = _in_unit(local, "D")
        # Months differ in length. A fixed step, as of four weeks, is counted in days.
        if shortest >= np.timedelta64(20, "D") and _step_of(days, 0) is None:
            yield _on_step("M", _in_unit(local, "M"), 0, calendar)
        if not _has_step_of_broken_days(local, finest):
            closed = _closed_days(days)
            yield Grid("D", 1, days, (), closed) if closed else _on_step("D", days, 0, calendar)
            yield _on_parts_of_months(local)
            yield _on_step("W", [(trial + DAYS_FROM_MONDAY) // 7 for trial in days], 0, calendar)
    yield _on_step(finest, _in_unit([trial.instants for trial in trials], finest), JITTER, calendar)
    yield _on_step(finest, _in_unit(local, finest), JITTER, calendar)


def find(trials: list[Stamps]) -> Grid | None:
    """The grid of increasing stamps; None if they lie on no regular step."""
    return next((grid for grid in _candidates(trials) if grid is not None), None)
