"""A result of each kind."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

import tsentropy as te
from support import TESTS, acf, ar1, other_series

X = pd.Series(ar1(120, 0.3), name="<b>gold</b> & a name that goes on and on " * 3)
# Enough for the asymptotic tests.
LONG = pd.Series(ar1(2000, 0.05), name=X.name)
DATED = X.set_axis(pd.date_range("2000", periods=len(X), freq="MS"))
RESULTS = [
    *[test(X, **other_series(test, len(X)), n_resamples=39, rng=1) for test in TESTS],
    te.bds_test(LONG, null="asymptotic"),
    te.delta_test(LONG, null="asymptotic"),
    te.rank_bds_test(X, statistic="S+T*", n_resamples=39),
    te.independence_test(X, X[::-1].to_numpy(), bandwidth=te.Bandwidth(0.4), n_resamples=9),
    te.granger_test(
        X, X[::-1].to_numpy(), given={X.name: LONG[120:240].to_numpy()}, n_resamples=39, rng=1
    ),
    te.conditional_test(X, X**2 + LONG[:120], LONG[120:240].to_numpy(), n_resamples=39, rng=1),
    te.innovation_test(X, LONG[:120], max_lag=2, n_resamples=39, rng=1),
    te.delta_test(LONG, null="asymptotic", alternative="less"),
    te.redundancy_test(X, alternative="two-sided", n_resamples=39, rng=1),
    te.bds_test(X, null=lambda rng: rng.permutation(X), n_resamples=9),
    te.surrogate_test(X, np.max, null="sieve", alternative="two-sided", n_resamples=39),
    te.surrogate_test(X, partial(acf, max_lag=2), null="permutation", lags=[1, 2], rng=1),
    te.surrogate_test(X, lambda x: x[:2], null="iaaft", alternative="less", names=["<b>", "$"]),
    te.change_test(DATED + 9 * (DATED.index.year > 2004), n_resamples=39, rng=1),
    te.change_test(X, X.shift(1) * (X.index > 60) + 0.3 * LONG[120:240].to_numpy(), rng=1),
    te.rolling(DATED, te.partial_test, window=60, max_lag=2, n_resamples=39, rng=1),
    te.srho(X, max_lag=100),
    te.fit_ar(X),
    te.select_bandwidth(X, X**2, method="pi"),
    te.screen({"a": X, ("b", 2): X**2}, te.independence_test, n_resamples=39),
    te.compat.Srho_test_AR(X, B=19),
]


def with_pvalues(result, own, adjusted):
    """The result with these p-values at its first entries, and 0.5 at the rest."""

    def padded(first):
        rest = np.full(result.pvalue.size - len(first), 0.5)
        return np.r_[first, rest].reshape(result.pvalue.shape)

    return replace(result, pvalue=padded(own), maxt_pvalue=padded(adjusted))


def granger_at(lags):
    y = ar1(len(X), seed=1)
    # Near lags stand in for far ones, which the series is too short for.
    near = np.arange(len(lags)) + (0 not in lags)
    result = te.granger_test(X.to_numpy(), y, lags=near, n_resamples=39, rng=1)
    return replace(result, lags=np.array(lags))
