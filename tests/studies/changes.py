"""The level and the power of `change_test`, and the coverage of its dates."""

import warnings
from typing import NamedTuple

import numpy as np
from scipy.signal import lfilter

import tsentropy as te
from studies import catalogue as c
from studies.processes import garch, generator, normal

N_RESAMPLES = 199


def lognormal(rng, shape):
    return (rng.lognormal(0, 0.8, shape) - np.exp(0.32)) / 1.3


def student_5(rng, shape):
    return rng.standard_t(5, shape) / 1.29


def skewed(rng, shape):
    return rng.exponential(size=shape) - 1


# The constants were chosen on these series.
STEADY_TUNING = {
    name: (c.LINEAR | c.TEXTBOOK)[name]
    for name in (
        *("iid normal", "iid exponential", "rain", "AR normal", "AR 0.95", "AR exponential"),
        *("AR t3", "AR2 cycle", "MA normal", "threshold", "step", "bilinear", "ARCH", "GARCH"),
    )
} | {"ARMA 0.8, -0.5": c.arma([0.8], [-0.5]), "GARCH 0.05, 0.9": garch(1, 0.05, 0.9)}
STEADY = {
    "iid lognormal": c.arma(noise=lognormal),
    "counts": c.LINEAR["counts"],
    "AR 0.3, t5": c.arma([0.3], noise=student_5),
    "AR -0.6": c.arma([-0.6]),
    "AR 0.8, lognormal": c.arma([0.8], noise=lognormal),
    "AR 0.9": c.arma([0.9]),
    "AR 0.97, skewed": c.arma([0.97], noise=skewed),
    "AR2 0.5, 0.3": c.arma([0.5, 0.3]),
    "MA -0.7": c.arma(ma=[-0.7]),
    "ARMA 0.7, 0.3, skewed": c.arma([0.7], [0.3], skewed),
} | {
    name: c.HELD_OUT[name]
    for name in (
        *("three regimes", "threshold AR2, t3", "larger of two", "lag 2 step", "Ricker"),
        *("slope set by lag 4", "EGARCH", "switching variance", "Poisson autoregression"),
    )
}
LONG_SWINGS = {
    "GARCH 0.1, 0.85": garch(1, 0.1, 0.85),
    "GARCH 0.08, 0.91": garch(1, 0.08, 0.91),
    "stochastic volatility": c.stochastic_volatility,
}


def path(n, *values, at=None):
    """A value for each regime. They begin `at` these shares of the record, or else evenly."""
    starts = np.arange(1, len(values)) / len(values) if at is None else np.array(at)
    return np.array(values, float)[np.searchsorted(np.round(starts * n), np.arange(n), "right")]


def autoregression(slopes, shocks):
    """With a slope for each time."""
    x = np.array(shocks)
    for t in range(1, len(x)):
        x[t] += slopes[t] * x[t - 1]
    return x


def ar(rng, n, slope=0.5, noise=normal, sd=1.0):
    shocks = np.r_[noise(rng, 100) * np.ravel(sd)[0], noise(rng, n) * sd]
    return lfilter([1], [1, -slope], shocks)[100:]


def link(effect, *, lag=1, source=0.5, target=0.5, noise=normal, sds=(1, 1), means=(0, 0)):
    """y is an AR(1) plus `effect`(x at the lag, n). Each of `sds` and `means` may be a path."""

    def simulate(rng, n):
        sd_x, sd_y, mean_x, mean_y = (path(n, *np.ravel(one)) for one in (*sds, *means))
        x = mean_x + ar(rng, n, source, noise, sd_x)
        lagged = np.r_[np.full(lag, x[0]), x[:-lag]]
        return x, mean_y + lfilter([1], [1, -target], effect(lagged, n) + sd_y * noise(rng, n))

    return simulate


def line(*slopes, at=None):
    return lambda x, n: path(n, *slopes, at=at) * x


def bowl(*sizes, at=None):
    return lambda x, n: path(n, *sizes, at=at) * np.abs(x)


def feedback(rng, n):
    """Each drives the other, and their shocks are correlated."""
    shocks = rng.normal(size=(n + 100, 2)) @ [[1, 0.6], [0, 0.8]]
    for t in range(1, n + 100):
        shocks[t] += shocks[t - 1] @ [[0.5, 0.3], [0.2, 0.4]]
    return tuple(shocks[100:].T)


def own_slope_changes(*lags):
    def simulate(rng, n):
        x = ar(rng, n)
        effect = 0.4 * sum(np.roll(x, lag) for lag in lags)
        return x, autoregression(path(n, 0.1, 0.7), effect + rng.normal(size=n))

    return simulate


STEADY_LINKS_TUNING = {
    "none": link(line(0)),
    "line": link(line(0.4)),
    "bowl, skewed": link(bowl(0.5), noise=skewed),
    "line, sd of y falls": link(line(0.4), sds=(1, (3, 1))),
    "bowl, sd of x triples": link(bowl(0.5), sds=((1, 3), 1)),
    "line, persistent": link(line(0.2), source=0.9, target=0.9),
}
STEADY_LINKS = {
    "none, lognormal": link(line(0), noise=lognormal),
    "line at lag 3, t5": link(line(0.5), lag=3, noise=student_5),
    "wave": link(lambda x, n: np.sin(2 * x)),
    "jump, skewed": link(lambda x, n: 1.0 * (x > 0.5), noise=skewed),
    "persistent source": link(line(0.3), source=0.95, target=0.3),
    "feedback": feedback,
    "line, both sds halve": link(line(0.3), sds=((2, 1), (2, 1))),
    "none, sd of y is 1, 3, 1": link(line(0), sds=(1, (1, 3, 1))),
    "square, opposite sds, skewed": link(
        lambda x, n: 0.2 * x**2, noise=skewed, sds=((1, 2), (2, 1))
    ),
    "line, both means shift": link(line(0.4), means=((0, 2), (0, 2))),
    "line, own slope changes": own_slope_changes(1),
    "lags 1 and 4, own slope changes": own_slope_changes(1, 4),
}


class Changing(NamedTuple):
    simulate: object
    part: str
    # The shares of the record at which it changes.
    dates: tuple


def series(mean=(0,), sd=(1,), slope=(0.3,), noise=normal, at=None):
    def simulate(rng, n):
        paths = [
            path(n, *values, at=at if len(values) > 1 else None) for values in (mean, sd, slope)
        ]
        return (paths[0] + autoregression(paths[2], paths[1] * noise(rng, n)),)

    return simulate


HALF, THIRDS = (0.5,), (1 / 3, 2 / 3)
CHANGING_TUNING = {
    "mean": Changing(series(mean=(0, 0.7)), "mean", HALF),
    "mean, up and down": Changing(series(mean=(0, 1.5, 0)), "mean", THIRDS),
    "sd": Changing(series(sd=(1, 1.5)), "variance", HALF),
    "slope 0 to 0.8": Changing(series(slope=(0, 0.8)), "dependence", HALF),
    "link": Changing(link(line(0, 0.3), source=0), "linear", HALF),
}
CHANGING = {
    "a slope of 0.4 begins": Changing(link(line(0, 0.4)), "linear", HALF),
    "a bowl of 0.5 begins": Changing(link(bowl(0, 0.5)), "nonlinear", HALF),
    "the slope, of white noise": Changing(link(line(0, 0.4), source=0), "linear", HALF),
    "the bowl, of white noise": Changing(link(bowl(0, 0.5), source=0), "nonlinear", HALF),
    "the slope, at lag 3": Changing(link(line(0, 0.4), lag=3), "linear", HALF),
    "a slope of 0.25 begins": Changing(link(line(0, 0.25)), "linear", HALF),
    "a slope falls from 0.6 to 0.2 at 70%": Changing(
        link(line(0.6, 0.2, at=[0.7])), "linear", (0.7,)
    ),
    "a slope of 0.2 turns": Changing(link(line(0.2, -0.2)), "linear", HALF),
    "a slope of 0.7 comes and goes": Changing(link(line(0, 0.7, 0)), "linear", THIRDS),
    "a slope of 0.3 begins, persistent source": Changing(
        link(line(0, 0.3), source=0.9), "linear", HALF
    ),
    "the mean rises by 0.5": Changing(series(mean=(0, 0.5)), "mean", HALF),
    "the mean falls by 1 at 30%, skewed": Changing(
        series(mean=(1, 0), noise=skewed, at=[0.3]), "mean", (0.3,)
    ),
    "the mean of an AR 0.8 rises by 3": Changing(series(mean=(0, 3), slope=(0.8,)), "mean", HALF),
    "the mean is 0, 2, 0, 2": Changing(series(mean=(0, 2, 0, 2)), "mean", (0.25, 0.5, 0.75)),
    "the sd halves at 60%, t5": Changing(
        series(sd=(2, 1), noise=student_5, at=[0.6]), "variance", (0.6,)
    ),
    "the sd is 1, 2.5, 1": Changing(series(sd=(1, 2.5, 1)), "variance", THIRDS),
    "the own slope rises from 0.2 to 0.6": Changing(series(slope=(0.2, 0.6)), "dependence", HALF),
}
ALL_SERIES = STEADY_TUNING | STEADY | LONG_SWINGS
ALL_LINKS = STEADY_LINKS_TUNING | STEADY_LINKS
ALL_CHANGING = CHANGING_TUNING | CHANGING


def simulated(name, n, runs):
    """The arguments of each run."""
    rng = generator("change", name, n)
    if name in ALL_SERIES:
        return [(x,) for x in ALL_SERIES[name](rng, runs, n)]
    simulate = ALL_LINKS[name] if name in ALL_LINKS else ALL_CHANGING[name].simulate
    return [simulate(rng, n) for _ in range(runs)]


def results(name, n, runs, **options):
    """Each result, and whether it came with a warning."""
    for run, arguments in enumerate(simulated(name, n, runs)):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            result = te.change_test(
                *arguments, n_resamples=N_RESAMPLES, rng=run, workers=1, **options
            )
        yield result, bool(caught)


def level(name, n, is_dated, runs):
    """The shares rejected: overall, with no warning, and by each part before adjustment."""
    found = list(results(name, n, runs, **({"at": n // 3} if is_dated else {})))
    rejected = np.array([result.overall_pvalue <= 0.05 for result, _ in found])
    by_part = np.mean([result.pvalue <= 0.05 for result, _ in found], axis=0)
    unwarned = rejected & ~np.array([is_warned for _, is_warned in found])
    return {"overall": rejected.mean(), "unwarned": unwarned.mean(), "parts": by_part.tolist()}


def _covers(changes, date):
    nearest = min(changes, key=lambda change: abs(change.position - date))
    return nearest.interval[0] <= date <= nearest.interval[1]


def power(name, n, runs):
    """The share rejected. Of those, the shares that name the right part alone, and have its breaks.

    The coverage is that of each true date by the interval of the nearest, where the count is right.
    """
    _, part, shares = ALL_CHANGING[name]
    found = [result.changes for result, _ in results(name, n, runs) if result.changes]
    own = [[change for change in changes if change.part == part] for changes in found]
    counted = [changes for changes in own if len(changes) == len(shares)]
    covered = [_covers(changes, round(share * n)) for changes in counted for share in shares]
    return {
        "power": len(found) / runs,
        "part": float(
            np.mean([{change.part for change in changes} == {part} for changes in found])
        ),
        "count": len(counted) / len(found),
        "coverage": float(np.mean(covered)),
    }
