"""Series that were observed at different frequencies."""

from collections.abc import Sequence

import numpy as np

from .data import Observed
from .time_axis import Placed

# Alignment may drop this proportion of a series without a warning. Weekends and holidays are less.
_MOST_DROPPED = 1 / 3
# The distances between values that show their usual step.
_SAMPLE = 1000

_REMEDY = (
    "A link can then be missed, or found in the wrong direction. Resample {finer} to the step of "
    '{coarser} first, as by .resample("MS").mean() for months or "QS" for quarters'
)


def _dropped(kept: Placed) -> int:
    """The rows between the first and the last that are kept, less those."""
    if len(kept.rows) == 0:
        return 0
    return abs(int(kept.rows[-1]) - int(kept.rows[0])) + 1 - len(kept.rows)


def dropped_rows(
    names: Sequence[str], placed: Sequence[Sequence[Placed]]
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The notes and the warnings about rows that alignment has dropped between those it kept."""
    dropped = [sum(map(_dropped, trials)) for trials in placed]
    if len(placed) == 1 or not any(dropped):
        return (), ()
    kept, most = sum(len(trial.rows) for trial in placed[0]), max(dropped)
    if most <= _MOST_DROPPED * (most + kept):
        counts = [f"{count} of {name}" for name, count in zip(names, dropped, strict=True) if count]
        return (f"Rows without a partner were dropped: {', '.join(counts)}.",), ()
    finer, coarser = names[dropped.index(most)], names[dropped.index(min(dropped))]
    found = f"alignment keeps only {kept} of {most + kept} rows of {finer}"
    if min(dropped) > _MOST_DROPPED * (min(dropped) + kept):
        return (), (
            f"{found}, as the series have few times in common; give them the same stamps first, as "
            "by .resample() to one step",
        )
    remedy = _REMEDY.format(finer=finer, coarser=coarser)
    return (), (f"{found}, those at the times of {coarser}. {remedy}",)


def _usual_step(series: Observed) -> float:
    if series.times is None:
        return 1.0
    distances = np.diff(series.times[:_SAMPLE])
    # A new segment starts its times again. Random gaps leave many values a step apart.
    forward = distances[distances > 0]
    return float(np.quantile(forward, 0.1, method="lower")) if len(forward) else 1.0


def different_steps(names: Sequence[str], series: Sequence[Observed]) -> tuple[str, ...]:
    """A warning if, on one axis, a series has a value only every few steps of another."""
    if len(series) == 1 or all(one.times is None for one in series):
        return ()
    steps = [_usual_step(one) for one in series]
    if max(steps) < 2 * min(steps):
        return ()
    finer, coarser = names[steps.index(min(steps))], names[steps.index(max(steps))]
    remedy = _REMEDY.format(finer=finer, coarser=coarser)
    return (
        f"{coarser} has values at least {max(steps):g} steps apart, and {finer} has them more "
        f"often. {remedy}",
    )
