"""What each option and each kind of data costs, over the default call. All on one thread."""

from functools import partial

import numpy as np

import checkout  # noqa: F401
import tsentropy as te
from measure import duration, table, timings
from peers import LAGS, ONE, series
from studies import processes


def rows():
    x, rng = series(347), processes.generator("options")
    common = {"max_lag": LAGS, "n_resamples": 199, **ONE}
    sieve = partial(te.nonlinearity_test, x, **common)
    # A sieve's replicates have no ties, so it is the permutation test that meets them.
    shuffled = partial(te.independence_test, categorical=False, **common)
    pairs = {
        "`tol=1e-4`": (partial(sieve, tol=1e-4), sieve),
        "`tol=1e-6`": (partial(sieve, tol=1e-6), sieve),
        "`tol=1e-8`": (partial(sieve, tol=1e-8), sieve),
        "A full H, `diagonal=False`": (partial(sieve, diagonal=False), sieve),
        '`method="summation"`': (partial(sieve, method="summation"), sieve),
    }
    tied = {
        "Poisson(3) counts": rng.poisson(3, len(x)),
        "Poisson(1) counts": rng.poisson(1, len(x)),
        "Binary data": rng.integers(2, size=len(x)),
        "Rounded to halves": np.round(2 * x) / 2,
        "Rounded to tenths": np.round(x, 1),
    }
    for name, values in tied.items():
        pairs[name] = (partial(shuffled, values.astype(float)), partial(shuffled, x))
    for name, calls in pairs.items():
        own, default = timings(*calls, rounds=31).T
        # The machine's speed drifts, so each time is compared with the one just after it.
        yield name, duration(np.median(own) / 200), f"{np.median(own / default):.1f}"


def options():
    columns = ["Option or data", "Per replicate", "Over the default's"]
    table("Options and tied data, n = 347, 13 lags", columns, rows())
