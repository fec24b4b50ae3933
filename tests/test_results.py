"""Inference from the replicates, and the result objects."""

import dataclasses
import json
import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import rankdata
from statsmodels.stats.multitest import multipletests

import tsentropy as te
from support import TESTS, ar1, noise

X = pd.Series(ar1(120, 0.3), name="<b>gold</b> & a name that goes on and on " * 3)
RESULTS = [
    *[test(X, n_resamples=39, rng=1) for test in TESTS],
    te.bds_test(X, null="asymptotic"),
    te.delta_test(X, null="asymptotic"),
    te.rank_bds_test(X, statistic="S+T*", n_resamples=39),
    te.independence_test(X, X[::-1].to_numpy(), bandwidth=te.Bandwidth(0.4), n_resamples=9),
    te.srho(X, max_lag=100),
    te.fit_ar(X),
    te.select_bandwidth(X, X**2, method="pi"),
    te.screen({"a": X, ("b", 2): X**2}, te.independence_test, n_resamples=39),
    te.compat.Srho_test_AR(X, B=19),
]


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


def test_a_lag_pairs_x_with_later_y():
    x = noise(300)
    result = te.independence_test(x[2:], x[:-2] ** 2, max_lag=3, rng=1)
    assert result.lags.tolist() == [-3, -2, -1, 0, 1, 2, 3]
    assert result.significant_lags(adjust="maxt").tolist() == [2]


@pytest.mark.parametrize("test", TESTS)
def test_the_seed_repeats_a_test_on_any_number_of_threads(test):
    first = test(X, workers=1, rng=np.random.default_rng(1))
    assert test(X, workers=2, rng=first.seed) == first
    assert test(X, n_resamples=1).seed != test(X, n_resamples=1).seed
    shorter = test(X, n_resamples=99, rng=first.seed)
    assert_array_equal(shorter.null_distribution, first.null_distribution[:99])


@pytest.mark.parametrize("options", [{}, {"bandwidth": "lscv"}, {"method": "summation"}])
def test_one_long_series_gives_the_same_bits_on_any_number_of_threads(options):
    one, three = (te.srho(ar1(4000), max_lag=2, workers=k, **options) for k in (1, 3))
    assert one == three


@pytest.mark.parametrize("test", TESTS)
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


def test_bad_pairings_of_trho_warn():
    options = {"statistic": "trho", "max_lag": 1, "n_resamples": 3, "rng": 1}
    for x, pairing in (
        (X, {"bandwidth": "reference"}),
        (X, {"null": "sieve"}),
        (X[:50], {}),
    ):
        with pytest.warns(te.exceptions.PairingWarning):
            te.nonlinearity_test(x, **options, **pairing)
    result = te.nonlinearity_test(X, **options)
    assert (result.null, result.settings["bandwidth"]) == ("annealing", "mlcv")


def test_trho_and_excess_follow_their_formulas():
    x = X.to_numpy()
    s, centred = te.srho(x, max_lag=1).statistic[0], x - x.mean()
    rho = centred[1:] @ centred[:-1] / (centred @ centred)
    smoothed = np.corrcoef(x[1:], x[:-1])[0, 1] / (1 + 1.06**2 * 119 ** (-1 / 3))
    gaussian = 1 - 2 * (1 - np.array([rho, smoothed]) ** 2) ** 0.25 / np.sqrt(
        4 - np.array([rho, smoothed]) ** 2
    )
    assert_allclose(te.gaussian_srho([rho, smoothed]), gaussian)
    options = {"max_lag": 1, "null": "sieve", "bandwidth": "reference", "n_resamples": 1}
    trho, excess = (te.nonlinearity_test(x, statistic=k, **options) for k in ("trho", "excess"))
    assert_allclose([*trho.statistic, *excess.statistic], [(s - gaussian[0]) ** 2, s - gaussian[1]])
    with pytest.raises(ValueError, match='use method "integral"'):
        te.nonlinearity_test(x, statistic="excess", method="summation")


@pytest.mark.parametrize("result", RESULTS, ids=lambda result: type(result).__name__)
def test_results_are_frozen_plain_data(result):
    copy = pickle.loads(pickle.dumps(result))
    assert json.loads(json.dumps(copy.to_dict(), allow_nan=False)) == result.to_dict()
    with pytest.raises(dataclasses.FrozenInstanceError):
        setattr(copy, dataclasses.fields(copy)[0].name, None)
    assert not any(v.flags.writeable for v in vars(copy).values() if isinstance(v, np.ndarray))
    if not isinstance(result, te.Bandwidth):
        assert max(map(len, str(result).splitlines())) <= 80
        assert "<table>" in result._repr_html_()
        assert "<b>" not in result._repr_html_()
    if isinstance(result, te.TestResult):
        assert_array_equal(result.to_frame().pvalue, result.pvalue.ravel())
        assert "rejected at the 5% level" in " ".join(str(result).split())
