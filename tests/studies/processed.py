"""Records that change or were processed: how often a test misleads without a warning."""

import warnings
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import signal

import tsentropy as te
from studies import catalogue as c
from studies import changes
from studies.changes import ar, path, skewed
from studies.processes import garch, generator, normal

N_RESAMPLES = 99
NEW_WARNINGS = (
    te.exceptions.StationarityWarning,
    te.exceptions.ProcessedDataWarning,
    te.exceptions.UnitRootWarning,
)


class Case(NamedTuple):
    test: object
    # Takes a generator, and gives the test's arguments.
    simulate: object
    options: dict = {}  # noqa: RUF012
    # Whether the right answer is a rejection.
    is_linked: bool = False


def one(n, mean=lambda u: 0, sd=lambda u: 1, slope=0.0, noise=normal):
    """An AR(1) whose `mean` and `sd` are functions of the share of the record that has passed."""

    def simulate(rng):
        u = np.arange(n) / n
        return (mean(u) + ar(rng, n, slope, noise, sd(u)),)

    return simulate


def several(simulate, count=2):
    return lambda rng: tuple(simulate(rng)[0] for _ in range(count))


def panel(simulate):
    return lambda rng: (np.column_stack(several(simulate, 4)(rng)),)


def beside_noise(simulate):
    def with_given(rng):
        x, y = several(simulate)(rng)
        return x, y, rng.normal(size=len(x))

    return with_given


def ramp(height):
    return lambda u: height * u


def step(*values, at=None):
    return lambda u: path(len(u), *values, at=at)


def swell(u):
    return 1.5 * np.sin(3 * np.pi * u)


def driven(rng, n):
    cause = ar(rng, n + 1)
    return cause[1:], signal.lfilter([1], [1, -0.5], 0.5 * cause[:-1] + rng.normal(size=n))


def cointegrated(rng, n=300, speed=0.1, slope=1.0, drift=0.0):
    x = np.cumsum(rng.normal(drift, size=n + 100))
    pull = speed * slope * np.r_[0, x[:-1]]
    return x[100:], signal.lfilter([1], [1, speed - 1], pull + rng.normal(size=n + 100))[100:]


def differenced(simulate):
    return lambda rng: tuple(np.diff(series) for series in simulate(rng))


def daily(rng, slope):
    return pd.Series(ar(rng, 3648, slope), pd.date_range("2000", periods=3648), name="daily")


def daily_drives_monthly(rng):
    x = daily(rng, 0)
    mean = x.resample("MS").mean()
    return x, (5.5 * mean.shift(1) + rng.normal(size=len(mean))).rename("monthly")


def monthly_mean_and_daily(rng):
    y = daily(rng, 0.9)
    mean = y.resample("MS").mean()
    return (mean + 0.3 * rng.normal(size=len(mean))).rename("monthly"), y


def in_one_frame(rng):
    frame = pd.concat(monthly_mean_and_daily(rng), axis=1, sort=True)
    return frame.monthly, frame.daily


def interpolated(values, factor):
    return np.interp(
        np.arange((len(values) - 1) * factor + 1) / factor, np.arange(len(values)), values
    )


def interpolated_source(rng, n=238):
    y = rng.normal(size=n)
    return interpolated((0.7 * y + 0.71 * rng.normal(size=n))[::3], 3), y


def with_holes(method, share, n=600):
    def simulate(rng):
        x = pd.Series(ar(rng, n)).mask(rng.random(n) < share)
        return (getattr(x, method)().dropna().to_numpy(),)

    return simulate


def filtered(values, order, band):
    kind = "lowpass" if np.ndim(band) == 0 else "bandpass"
    sections = signal.butter(order, band, kind, fs=250, output="sos")
    return signal.sosfiltfilt(sections, values)[500:-500]


def filtered_noise(n, order, band, decimals=15):
    return lambda rng: (filtered(rng.normal(size=n + 1000), order, band).round(decimals),)


def filtered_pair(order, band, decimals=15):
    return lambda rng: tuple(filtered(v, order, band).round(decimals) for v in driven(rng, 2000))


def trials(count=40, n=50, height=2.0, width=3.0, in_sd=False):
    """Independent channels whose responses peak four steps apart."""

    def channel(rng, peak):
        bump = height * np.exp(-0.5 * ((np.arange(n) - peak) / width) ** 2)
        sd, mean = (1 + bump, 0) if in_sd else (1, bump)
        return te.Segments([mean + ar(rng, n, sd=sd) for _ in range(count)])

    return lambda rng: (channel(rng, 0.4 * n), channel(rng, 0.4 * n + 4))


def first(simulate):
    return lambda rng: simulate(rng)[:1]


def named(simulate):
    return lambda rng: (dict(enumerate(simulate(rng))),)


G, FEW = te.granger_test, {"max_lag": 3}
TUNING = {
    "ramp of 3": Case(G, several(one(200, ramp(3)))),
    "ramp of 3, long": Case(G, several(one(1000, ramp(3)))),
    "ramp of 1": Case(G, several(one(200, ramp(1)))),
    "ramp, conditional": Case(te.conditional_test, beside_noise(one(200, ramp(3)))),
    "step of 2": Case(G, several(one(200, step(0, 2)))),
    "step of 1, AR": Case(G, several(one(300, step(0, 1), slope=0.5))),
    "sd triples": Case(G, several(one(300, sd=step(1, 3), slope=0.5))),
    "sd times 1.6": Case(G, several(one(500, sd=step(1, 1.6), slope=0.5))),
    "step of 1, independence": Case(te.independence_test, one(200, step(0, 1))),
    "sd doubles, innovation": Case(te.innovation_test, one(200, sd=step(1, 2), slope=0.5)),
    "sd triples, innovation": Case(te.innovation_test, one(300, sd=step(1, 3), slope=0.5)),
    "cointegrated differences": Case(G, differenced(cointegrated), is_linked=True),
    "interpolated source": Case(G, interpolated_source, FEW),
    "interpolated": Case(te.innovation_test, lambda rng: (interpolated(ar(rng, 80), 3),)),
    "held": Case(te.innovation_test, lambda rng: (np.repeat(ar(rng, 60), 5),)),
    "low-pass": Case(te.innovation_test, filtered_noise(500, 4, 40)),
    "band-pass": Case(G, filtered_pair(4, [8, 12]), FEW, is_linked=True),
    "evoked": Case(G, trials(), {"max_lag": 5}),
    "evoked, weak": Case(G, trials(height=0.6), {"max_lag": 5}),
}
TRENDS = {
    "a ramp of 3 sd, n = 2,000": Case(G, several(one(2000, ramp(3)))),
    "a ramp of 1.5 sd, AR, skewed": Case(G, several(one(400, ramp(1.5), slope=0.4, noise=skewed))),
    "growth that speeds up": Case(G, several(one(500, lambda u: np.exp(2 * u)))),
    "a slow swell": Case(G, several(one(800, swell, slope=0.3))),
    "a step of 3 sd at 20%": Case(G, several(one(300, step(0, 3, at=[0.2]), slope=0.3))),
    "steps up and down": Case(G, several(one(600, step(0, 1.5, 0, 1)))),
    "a ramp and a step": Case(G, several(one(500, lambda u: 4 * u - 2 * (u > 0.6)))),
    "the sds halve": Case(G, several(one(1000, sd=step(2, 1), noise=skewed))),
    "the sds grow fivefold": Case(G, several(one(500, sd=lambda u: 5**u, slope=0.5))),
    "network, a ramp of 2 sd": Case(te.granger_network, panel(one(500, ramp(2)))),
    "network, the sds double": Case(te.granger_network, panel(one(500, sd=step(1, 2), slope=0.3))),
    "conditional, a step of 1.5 sd": Case(
        te.conditional_test, beside_noise(one(300, step(0, 1.5)))
    ),
    "partial, a ramp of 2 sd": Case(te.partial_test, one(400, ramp(2))),
    "independence, a step of 1.2 sd": Case(te.independence_test, one(150, step(0, 1.2, at=[0.3]))),
    "independence, a ramp, skewed": Case(te.independence_test, one(600, ramp(1.5), noise=skewed)),
    "independence of two, a swell": Case(te.independence_test, several(one(400, swell))),
    "independence, a random walk": Case(te.independence_test, one(300, slope=1.0)),
    "partial, a random walk": Case(te.partial_test, one(300, slope=1.0)),
    "innovation, the sd halves": Case(
        te.innovation_test, one(400, sd=step(2, 1, at=[0.6]), slope=0.4)
    ),
    "innovation, the sd grows fourfold": Case(
        te.innovation_test, one(600, sd=lambda u: 4**u, slope=0.4)
    ),
    "innovation, a step of 4 sd": Case(te.innovation_test, one(500, step(0, 4), slope=0.4)),
    "BDS, the sd is 1, 2.5, 1": Case(te.bds_test, one(450, sd=step(1, 2.5, 1))),
}
PROCESSED = {
    "cointegrated, differences": Case(
        G, differenced(lambda rng: cointegrated(rng, 400, 0.08, 2, 0.1)), is_linked=True
    ),
    "daily drives monthly": Case(G, daily_drives_monthly, FEW, is_linked=True),
    "a monthly mean and its days": Case(G, monthly_mean_and_daily, FEW),
    "the same in one frame": Case(G, in_one_frame, FEW),
    "interpolated 12-fold, two decimals": Case(
        te.innovation_test, lambda rng: (interpolated(5 * ar(rng, 40), 12).round(2),)
    ),
    "20% interpolated": Case(te.innovation_test, with_holes("interpolate", 0.2)),
    "10% carried forward": Case(te.innovation_test, with_holes("ffill", 0.1)),
    "held for 3 steps, one decimal": Case(
        te.innovation_test, lambda rng: (np.repeat((3 * ar(rng, 100)).round(1), 3),)
    ),
    "low-pass of order 6": Case(te.innovation_test, filtered_noise(2000, 6, 60)),
    "band-pass from 1 to 30 Hz": Case(te.innovation_test, filtered_noise(1000, 3, [1, 30])),
    "a link after a band-pass": Case(G, filtered_pair(2, [13, 20]), FEW, is_linked=True),
    "the same, to three decimals": Case(G, filtered_pair(4, [8, 12], 3), FEW, is_linked=True),
    "evoked, 100 trials of 30": Case(G, trials(100, 30, 1.5, 2), FEW),
    "evoked, 6 trials of 200": Case(G, trials(6, 200, 3, 10), FEW),
    "evoked in the sd": Case(G, trials(in_sd=True), FEW),
    "network, evoked": Case(te.granger_network, named(trials(30, 60, 1.5, 4))),
    "independence of two, evoked": Case(te.independence_test, trials(20, 60), FEW),
}
CASES = TUNING | TRENDS | PROCESSED

ORDINARY = {
    **{
        name: changes.STEADY[name]
        for name in ("iid lognormal", "counts", "AR 0.3, t5", "AR 0.9", "AR2 0.5, 0.3")
    },
    **{name: changes.STEADY[name] for name in ("MA -0.7", "three regimes", "Ricker", "EGARCH")},
    "rain": c.LINEAR["rain"],
    "AR 0.7, one decimal": c.rounded(c.arma([0.7]), 0.1),
    "GARCH 0.1, 0.85": garch(1, 0.1, 0.85),
}


def outcome(test, arguments, options, run):
    """Whether it rejects, and the classes of its warnings."""
    drawn = {} if test is te.granger_network else {"n_resamples": N_RESAMPLES, "rng": run}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = test(*arguments, workers=1, **drawn, **options)
    rejects = bool(result.links) if test is te.granger_network else result.overall_pvalue <= 0.05
    return rejects, [warning.category for warning in caught]


def rates(name, runs):
    """The shares with a wrong answer, and with a wrong answer and no warning."""
    case, rng = CASES[name], generator("processed", name)
    found = [outcome(case.test, case.simulate(rng), case.options, run) for run in range(runs)]
    wrong = [caught for rejects, caught in found if rejects != case.is_linked]
    return {"wrong": len(wrong) / runs, "unwarned": sum(not caught for caught in wrong) / runs}


def false_alarms(test_name, name, n, runs):
    """The share of ordinary series that get one of the warnings about the record."""
    test, rng = getattr(te, test_name), generator("ordinary", name, n)
    count = 2 if test is te.granger_test else 1
    arguments = ORDINARY[name](rng, count * runs, n).reshape(runs, count, n)
    found = [outcome(test, one, {}, run)[1] for run, one in enumerate(arguments)]
    return float(np.mean([any(kind in NEW_WARNINGS for kind in caught) for caught in found]))
