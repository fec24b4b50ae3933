"""How much the overall p-value of one data set varies between seeds, for every resampled test."""

from functools import partial

import numpy as np

import tsentropy as te
from studies.verdicts import verdict

DISTRIBUTIONS = {
    "Skewed": lambda rng, shape: rng.gamma(3, size=shape),
    "Counts": lambda rng, shape: rng.poisson(3, shape).astype(float),
}
# The overall p-values of interest. Nearer to 0 or 1, a few seeds say little about the sd.
LOWEST, HIGHEST = 0.04, 0.4
MOST_DATA_SETS = 100
# Those that choose the data set. They are not among the seeds that are measured.
PILOT_SEEDS = range(10_000, 10_003)


def squared_changes(x):
    return np.mean(np.diff(x) ** 2)


def given_last(test):
    return lambda x, y, given, **options: test(x, y, given=given, **options)


def by_lag(test, **options):
    return partial(test, max_lag=5, **options)


# Each call, and the number of series that it takes.
CALLS = {
    "independence_test": (by_lag(te.independence_test), 1),
    "independence_test, two series": (by_lag(te.independence_test), 2),
    "independence_test, blocks": (by_lag(te.independence_test, null="block_bootstrap"), 2),
    "nonlinearity_test": (by_lag(te.nonlinearity_test), 1),
    "bds_test": (te.bds_test, 1),
    "delta_test": (by_lag(te.delta_test), 1),
    "delta_linearity_test": (by_lag(te.delta_linearity_test), 1),
    "redundancy_test": (te.redundancy_test, 1),
    "arch_copula_test": (te.arch_copula_test, 1),
    "rank_bds_test": (te.rank_bds_test, 1),
    "surrogate_test": (partial(te.surrogate_test, statistic=squared_changes, null="sieve"), 1),
    "innovation_test": (by_lag(te.innovation_test), 1),
    "innovation_test, two series": (by_lag(te.innovation_test), 2),
    "partial_test": (by_lag(te.partial_test), 1),
    "granger_test": (given_last(by_lag(te.granger_test)), 3),
    "conditional_test": (given_last(te.conditional_test), 3),
    "change_test": (by_lag(te.change_test), 1),
    "change_test, two series": (by_lag(te.change_test), 2),
}


def overall_pvalues(call, series, n_resamples, seeds):
    test, _ = CALLS[call]
    found = (verdict(test, *series, n_resamples=n_resamples, rng=seed) for seed in seeds)
    return np.array([one.result.overall_pvalue for one in found])


def data_set(call, distribution, n):
    """The first draw of noise whose overall p-value lies within the range of interest."""
    _, n_series = CALLS[call]
    for number in range(MOST_DATA_SETS):
        series = DISTRIBUTIONS[distribution](np.random.default_rng(number), (n_series, n))
        if LOWEST <= overall_pvalues(call, series, 999, PILOT_SEEDS).mean() <= HIGHEST:
            return series
    raise ValueError(f"no data set gives {call} a p-value in the range; raise MOST_DATA_SETS")


def spread(call, distribution, n, n_resamples, runs):
    """The mean of the overall p-value over `runs` seeds, and its sd in binomial standard errors."""
    pvalues = overall_pvalues(call, data_set(call, distribution, n), n_resamples, range(runs))
    p = pvalues.mean()
    return {"pvalue": p, "ratio": pvalues.std(ddof=1) / np.sqrt(p * (1 - p) / n_resamples)}
