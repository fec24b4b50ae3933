"""The speed and memory of the conditional tests, beside tigramite's CMIknn. All on one thread."""

from functools import partial

import numpy as np

import causal_peers
import checkout  # noqa: F401
import tsentropy as te
from measure import alone, duration, ratio, seconds, table
from studies import pairs, shapes
from studies.processes import generator

ONE = {"workers": 1, "rng": 1, "progress": False}
# CMIknn takes the same time for each replicate, and gets few.
PEER_REPLICATES = 19


def granger_rows(n):
    x, y = (series[0] for series in pairs.NO_CAUSE["independent AR"](generator("speed", n), 1, n))
    jobs = [(1, 999), (5, 999), (1, 99)]
    calls = [partial(te.granger_test, x, y, max_lag=k, n_resamples=b, **ONE) for k, b in jobs]
    if causal_peers.has_tigramite():
        calls.append(partial(causal_peers.cmi_knn, x, y, PEER_REPLICATES, 1))
        # Its first call compiles.
        calls[-1]()
    times = seconds(*calls)
    peer = times[-1] / (PEER_REPLICATES + 1) if len(calls) > len(jobs) else np.nan
    for (lags, replicates), whole in zip(jobs, times, strict=False):
        each = whole / (lags * replicates)
        yield f"{n:,}", lags, replicates, *map(duration, (whole, each, peer)), ratio(peer / each)


def granger():
    if not causal_peers.has_tigramite():
        print("tigramite: not installed, so skipped")
    columns = ["n", "Lags", "Replicates", "Time", "Per replicate and lag", "CMIknn", "Ratio"]
    table("Granger test", columns, (row for n in (200, 2000) for row in granger_rows(n)))


def explain_row(name, n):
    """For one series, the Granger test gets noise as its source."""
    rng = generator("speed", name, n)
    series = shapes.PROCESSES[name].draw(rng, n, "normal").series
    pair = series if len(series) == 2 else (rng.normal(size=n), *series)
    calls = partial(te.explain, *series, **ONE), partial(te.granger_test, *pair, **ONE)
    own, test = seconds(*calls, rounds=3)
    return name, f"{n:,}", duration(own), duration(own / n), ratio(own / test)


def explain():
    names = "falling line", "AR(2)", "drop", "slope switched by lag 2"
    lengths = 200, 2000, 20_000
    rows = (explain_row(name, n) for name in names for n in lengths)
    table("Explanation", ["Process", "n", "Time", "Per value", "Over `granger_test`"], rows)


def conditional_call(n, shape):
    """x and y each depend on the one column that is given."""
    z, a, b = np.random.default_rng(1).normal(size=(3, n))
    x, y = (z + a, z + b) if shape == "line" else (z**2 + a, np.abs(z) + b)
    return partial(te.conditional_test, x, y, z, **ONE)


def run_conditional(n, shape):
    conditional_call(n, shape)()


def conditional_rows(shape):
    lengths = [2000, 20_000, 200_000]
    times = seconds(*(conditional_call(n, shape) for n in lengths), rounds=5)
    growth = [np.nan, *(times[1:] / times[:-1])]
    for n, time, factor in zip(lengths, times, growth, strict=True):
        peak = alone(run_conditional, n, shape)[1]
        yield shape, f"{n:,}", duration(time), ratio(factor), f"{peak:.0f} MB"


def conditional():
    rows = (row for shape in ("line", "kink") for row in conditional_rows(shape))
    columns = ["Its effect", "n", "Time", "Growth", "Peak memory"]
    table("Conditional test, one given column", columns, rows)
