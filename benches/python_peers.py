"""The permutation tests that a Python user would otherwise write, on one thread."""

from functools import partial
from importlib.util import find_spec

import numpy as np

import tsentropy as te
from measure import duration, ratio, seconds, table
from peers import LAGS, ONE, series


def distance_covariance(a, b):
    import dcor

    return dcor.distance_covariance_sqr(a, b)


def mutual_information(a, b):
    from sklearn.feature_selection import mutual_info_regression

    return mutual_info_regression(a[:, None], b, random_state=1)[0]


PEERS = {
    "dcor": ("dcor's distance covariance", distance_covariance),
    "sklearn": ("scikit-learn's mutual information", mutual_information),
}


def permutation_test(x, measure, n_resamples):
    """P-values by lag."""

    def by_lag(values):
        return np.array([measure(values[:-lag], values[lag:]) for lag in range(1, LAGS + 1)])

    rng, observed = np.random.default_rng(1), by_lag(x)
    reaching = sum(by_lag(rng.permutation(x)) >= observed for _ in range(n_resamples))
    return (1 + reaching) / (n_resamples + 1)


def row(name, measure, n):
    x = series(n)
    ours = partial(te.independence_test, x, max_lag=LAGS, n_resamples=199, **ONE)
    theirs = partial(permutation_test, x, measure, 3)
    # The first call may compile.
    theirs()
    own, peer = seconds(ours, theirs) / [200, 4]
    return name, f"{n:,}", duration(own), duration(peer), ratio(peer / own)


def python_peers():
    installed = [peer for package, peer in PEERS.items() if find_spec(package)]
    for package in PEERS:
        if not find_spec(package):
            print(f"\n{package}: not installed, so skipped")
    rows = (row(*peer, n) for peer in installed for n in (347, 10_000))
    columns = ["Statistic", "n", "`independence_test`", "Peer", "Ratio"]
    table("Permutation tests in Python, 13 lags, per replicate", columns, rows)
