"""The innovation test's level and power. Each bound is three standard errors from its target."""

import numpy as np
import pytest

import tsentropy as te
from studies import catalogue
from studies.processes import generator
from studies.verdicts import share, verdicts

pytestmark = pytest.mark.slow


def run(process, n, runs, **options):
    rows = process(generator("tests", n, runs), runs, n)
    return verdicts(te.innovation_test, rows, **{"max_lag": 2, "n_resamples": 19, **options})


def assert_level(found):
    margin = 3 * np.sqrt(0.05 * 0.95 / len(found))
    assert abs(share(one.rejects for one in found) - 0.05) <= margin


@pytest.mark.parametrize("kind", ["iid exponential", "iid uniform", "counts"])
def test_level_on_long_series_where_the_published_test_always_rejects(kind):
    found = run(catalogue.LINEAR[kind], 1500, 250)
    assert_level(found)
    assert share(bool(one.warnings) for one in found) <= 0.1


def test_level_on_rain_whose_atom_least_squares_blurs():
    assert_level(run(catalogue.BORDERLINE["rain, 90% dry"], 200, 1500))


def test_level_on_a_fair_coin_where_least_deviations_stray():
    assert_level(run(catalogue.BORDERLINE["fair coin"], 1500, 100))


@pytest.mark.parametrize("distribution", [catalogue.counts, catalogue.rain])
def test_level_with_discrete_innovations_where_the_tests_of_residuals_fail(distribution):
    assert_level(run(catalogue.arma([0.6], noise=distribution), 200, 250))


def test_a_seasonal_lag_is_not_taken_for_nonlinearity():
    found = run(catalogue.SEASONAL["AR12"], 200, 300, max_lag=13)
    assert_level(found)
    assert share(one.rejects_some_lag for one in found) <= 0.09


@pytest.mark.parametrize(
    ("kind", "least"), [("threshold", 0.5), ("sine", 0.9), ("bilinear 2", 0.9), ("AR-ARCH", 0.7)]
)
def test_power(kind, least):
    found = run(catalogue.TEXTBOOK[kind], 200, 150, max_lag=5, n_resamples=99)
    assert share(one.rejects for one in found) >= least


def test_the_adjusted_pvalues_find_lag_12():
    found = run(catalogue.LAG_12, 200, 60, max_lag=12, n_resamples=99)
    flagged = np.mean([one.result.adjusted_pvalue() <= 0.05 for one in found], axis=0)
    assert flagged[11] >= 0.8
    assert flagged[:11].sum() <= 0.2
