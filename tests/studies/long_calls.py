"""A call that stays in each long loop for seconds at least. Each entry builds its data first."""

import time
from functools import partial

import numpy as np

import tsentropy as te


def on_noise(n, function, pairs=False, **options):
    def prepare():
        series = np.random.default_rng(1).normal(size=(1 + pairs, n))
        return partial(function, *series, workers=1, **options)

    return prepare


def fit_ar(x, workers, **options):
    return te.fit_ar(x, **options)


def screen(x, **options):
    return te.screen(x.reshape(-1, 4), te.independence_test, n_resamples=10**5, **options)


def network(x, **options):
    return te.granger_network(x.reshape(-1, 1000), **options)


def own_statistic(x, **options):
    def slow(x):
        time.sleep(0.3)
        return x[0]

    return te.surrogate_test(x, slow, null="permutation", **options)


def null_function(x, **options):
    return te.bds_test(x, null=lambda rng: rng.permutation(x), **options)


SLOW_COOLING = te.nulls.Annealing(nlag=500, eps=1e-9, factor=0.999)
LONG_CALLS = {
    "replicates": on_noise(347, te.independence_test, n_resamples=10**6),
    "one long series": on_noise(10**7, te.srho, max_lag=1000),
    "innovations of a long series": on_noise(5 * 10**6, te.innovation_test, n_resamples=9),
    "innovations of a long pair": on_noise(2 * 10**6, te.innovation_test, True, n_resamples=9),
    "a conditional fit": on_noise(10**6, te.granger_test, pairs=True),
    "a fine tolerance": on_noise(3 * 10**6, te.srho, tol=1e-8, max_lag=1000),
    "the finest tolerance": on_noise(3 * 10**6, te.srho, tol=1e-10),
    "summation": on_noise(200_000, te.srho, method="summation"),
    "bandwidth search": on_noise(5 * 10**6, te.select_bandwidth, pairs=True, method="mlcv"),
    "annealing": on_noise(20_000, te.surrogates, null=SLOW_COOLING, n_resamples=1),
    "IAAFT": on_noise(499_979, te.surrogates, null="iaaft", n_resamples=9),
    "likelihood": on_noise(10**7, fit_ar, method="mle", max_order=100),
    "pair counts": on_noise(2 * 10**6, te.bds_test, null="asymptotic"),
    "redundancy": on_noise(200_000, te.redundancy_test, dim=9, n_resamples=1),
    "redundancy by low rank": on_noise(200_000, te.redundancy_test),
    "T": on_noise(1500, te.rank_bds_test, dim=4, statistic="T", n_resamples=9),
    "T*": on_noise(200_000, te.rank_bds_test, dim=3, statistic="T*", n_resamples=1),
    "a slow statistic of the user's": on_noise(100, own_statistic),
    "a null function, quickly used": on_noise(100, null_function, n_resamples=10**6),
    "a null function, slowly used": on_noise(50_000, null_function),
    "an explanation": on_noise(10**6, te.explain, pairs=True),
    "a network": on_noise(10**6, network),
    "screen": on_noise(4000, screen),
}
