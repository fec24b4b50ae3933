"""A quick call of every public function, for the contracts on data and on options."""

from functools import partial

import numpy as np
import pandas as pd
import pytest

import tsentropy as te
from support import TESTS, ar1, other_series
from tsentropy import compat

# Distinct whole numbers, which every dtype holds exactly.
X = np.argsort(np.argsort(ar1(80))) * 3.0
Y = ar1(80, seed=1)
DAYS = pd.date_range("2020", periods=80)
SMALL = {"n_resamples": 9, "rng": 1}
FEW = {"lag_max": 2, "B": 9, "rng": 1}


def asymmetry(x):
    """The skewness of the changes, which no unit affects."""
    changes = np.diff(x) / np.ptp(x)
    return np.mean(changes**3) / np.mean(changes**2) ** 1.5


MAIN = {
    **{test.__name__: partial(test, **SMALL) for test in TESTS if not other_series(test, 1)},
    "delta_test": partial(te.delta_test, max_lag=2, **SMALL),
    "delta_linearity_test": partial(te.delta_linearity_test, max_lag=2, **SMALL),
    "surrogate_test": partial(te.surrogate_test, statistic=asymmetry, null="sieve", **SMALL),
    "explain": partial(te.explain, max_lag=2, n_resamples=39, rng=1),
    "srho": te.srho,
    "surrogates": partial(te.surrogates, null="sieve", **SMALL),
    "select_bandwidth": partial(te.select_bandwidth, method="lscv"),
    "fit_ar": te.fit_ar,
    "correlation_integral": partial(te.correlation_integral, dim=2, epsilon=1),
}
R_NAMES = {
    **{name: partial(getattr(compat, name), **FEW) for name in compat.__all__ if "_test" in name},
    **{n: partial(getattr(compat, n), nsurr=2, rng=1) for n in compat.__all__ if "surrogate_" in n},
    "Srho": compat.Srho,
    "Srho_ts": partial(compat.Srho_ts, lag_max=2),
}
# These need more than one series. `test_given.py` runs the contracts on data for each of those.
WITH_GIVEN = {
    test.__name__: partial(test, **other_series(test, len(X)), **SMALL)
    for test in TESTS
    if test.__name__ not in MAIN
}
FUNCTIONS = MAIN | R_NAMES
CATEGORICAL = ["srho", "independence_test", "Srho", "Srho_test"]
TAKE_GAPS = ["srho", "independence_test", "innovation_test", "nonlinearity_test", "bds_test"]
TAKE_GAPS += ["delta_test", "delta_linearity_test", "partial_test", "surrogates", "fit_ar"]
TAKE_GAPS += ["explain", "change_test"]
TAKE_BOOLEANS = ["innovation_test", "partial_test", "explain", "change_test"]
TWO_SERIES = ["srho", "independence_test", "select_bandwidth", "Srho_ts", "Srho_test_ts"]
TWO_SERIES += ["innovation_test"]
every_function = pytest.mark.parametrize("name", FUNCTIONS)


def numbers(result):
    if isinstance(result, te.TestResult):
        return np.r_[result.statistic.ravel(), result.pvalue.ravel(), result.overall_pvalue]
    if isinstance(result, te.Explanation):
        effects = (result.mean, result.variance)
        return np.ravel([(one.strength, *one.interval, one.pvalue) for one in effects])
    if isinstance(result, compat.SrhoResult):
        return numbers(result.result)
    held = (getattr(result, name, None) for name in ("statistic", "coefficients", "h_x", "surr"))
    return np.ravel(next((value for value in held if value is not None), result))


def outcome(name, *series, **options):
    return numbers(FUNCTIONS[name](*series, **options))
