"""P-values, adjustments and critical values, from the replicates."""

import json
from inspect import signature

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import rankdata
from statsmodels.stats.multitest import multipletests

import tsentropy as te
from support import TESTS, ar1, many_series, noise

X = ar1(120, 0.3)


def with_data(result):
    """The observed statistic, then the replicates."""
    values = np.concatenate([[result.statistic], result.null_distribution])
    return values.reshape(len(values), -1)


@settings(max_examples=15)
@given(st.integers(0, 10**6), st.floats(0, 0.5))
def test_inference_by_lag_follows_its_definitions(seed, phi):
    result = te.independence_test(ar1(60, phi, seed), max_lag=4, n_resamples=49, rng=seed)
    values = with_data(result)
    assert_allclose(result.pvalue, (values >= values[0]).mean(0))
    sums = values.cumsum(1)
    assert_allclose(result.portmanteau_pvalue, (sums >= sums[0]).mean(0))
    assert_allclose(result.critical_values([0.9, 0.99]), np.quantile(values[1:], [0.9, 0.99], 0))

    z = (values - values.mean(0)) / values.std(0)
    order = np.argsort(-z[0])
    steps = [(z[:, order[i:]].max(1) >= z[0, lag]).mean() for i, lag in enumerate(order)]
    assert_allclose(result.adjusted_pvalue("maxt")[order], np.maximum.accumulate(steps))
    assert result.overall_pvalue == pytest.approx(steps[0])
    for ours, theirs in (("holm", "holm"), ("bh", "fdr_bh")):
        assert_allclose(result.adjusted_pvalue(ours), multipletests(result.pvalue, 0.1, theirs)[1])
    assert_array_equal(result.significant_lags(0.1), result.lags[result.pvalue <= 0.1])


@many_series
@given(st.integers(0, 10**6))
def test_minimum_p_follows_its_definition(seed):
    result = te.bds_test(noise(40, seed), n_resamples=49, rng=seed)
    ranks = np.sort(rankdata(-with_data(result).round(9), "max", axis=0)).tolist()
    assert result.overall_pvalue == pytest.approx(np.mean([row <= ranks[0] for row in ranks]))


def test_signed_rank_statistics_are_two_sided():
    result = te.rank_bds_test(noise(50), statistic="S+I*+M", rng=1)
    values = abs(with_data(result))
    assert_allclose(result.pvalue, (values >= values[0] - 1e-12).mean(0))
    assert result.two_sided.tolist() == [True, True, False]


@pytest.mark.parametrize("test", [test for test in TESTS if "null" in signature(test).parameters])
@pytest.mark.filterwarnings("ignore::tsentropy.exceptions.TsentropyWarning")
def test_replicates_that_all_tie_give_p_one(test):
    result = test(X, null=np.tile(X, (19, 1)))
    assert (result.pvalue == 1).all()
    assert result.overall_pvalue == 1


def test_undefined_replicates_are_dropped_and_counted():
    with pytest.warns(te.exceptions.UndefinedStatisticWarning, match="2 of 9"):
        result = te.nonlinearity_test(X, null=np.r_[noise((7, 120)), np.ones((2, 120))])
    assert (result.n_usable == 7).all()
    assert_allclose(result.pvalue, (1 + (with_data(result)[1:] >= result.statistic).sum(0)) / 8)


def test_empty_counts_at_high_lags_are_reported():
    with pytest.warns(te.exceptions.UndefinedStatisticWarning) as caught:
        result = te.delta_test(noise(60), max_lag=8, epsilon=0.3, rng=1)
    assert any("NaN" in str(warning.message) for warning in caught)
    assert np.isnan(result.pvalue[-1])
    assert 0 < result.pvalue[0] <= 1
    assert "usable" in str(result)
    assert not (result.adjusted_pvalue() < result.pvalue).any()
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["pvalue"][-1] is None
