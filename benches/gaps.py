"""What a time index, gaps and segments cost, as ratios to the time for a complete array."""

from functools import partial

import numpy as np
import pandas as pd

import tsentropy as te
from measure import duration, ratio, seconds, table

TEST = {"n_resamples": 199, "rng": 1, "workers": 1, "progress": False}
# Each with its number of series.
CALLS = {
    "`srho`": (partial(te.srho, workers=1), 1),
    "`independence_test`": (partial(te.independence_test, **TEST), 1),
    "The same, two series": (partial(te.independence_test, **TEST), 2),
    "The same, categories": (partial(te.independence_test, categorical=True, **TEST), 1),
    "`innovation_test`": (partial(te.innovation_test, **TEST), 1),
    "`nonlinearity_test`": (partial(te.nonlinearity_test, **TEST), 1),
    "`bds_test`": (partial(te.bds_test, **TEST), 1),
    "`delta_test`": (partial(te.delta_test, max_lag=3, **TEST), 1),
    "`fit_ar`": (te.fit_ar, 1),
}


def forms(x, rng):
    """Complete; on a calendar; 15% missing; one outage; in 20 trials."""
    days = pd.date_range("1990", periods=len(x))
    outage = (np.arange(len(x)) // (len(x) // 10)) == 4
    scattered = np.where(rng.random(len(x)) < 0.15, np.nan, x)
    trials = te.Segments(np.array_split(x, 20))
    return [x, pd.Series(x, days), scattered, np.where(outage, np.nan, x), trials]


def row(name, n):
    call, count = CALLS[name]
    rng = np.random.default_rng(1)
    noise = rng.normal(size=(count, n + 1))
    series = noise[:, 1:] + 0.5 * noise[:, :-1]
    if "categories" in name:
        series = np.digitize(series, [-1, -0.3, 0.3, 1]).astype(float)
    calls = [partial(call, *given) for given in zip(*(forms(x, rng) for x in series), strict=True)]
    complete, *others = seconds(*calls, rounds=51 if name in ("`srho`", "`fit_ar`") else 5)
    return [name, f"{n:,}", duration(complete), *(ratio(round(t / complete, 2)) for t in others)]


def main():
    columns = ["Call", "n", "Complete", "Dated", "15% missing", "Outage", "20 trials"]
    table("Gaps", columns, (row(name, n) for name in CALLS for n in (400, 5000)))


if __name__ == "__main__":
    main()
