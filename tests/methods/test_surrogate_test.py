"""A test by the user's own statistic."""

from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import tsentropy as te
from support import acf, ar1, heavy_tailed, noise
from support.calls import asymmetry

X = ar1(100)
ALTERNATIVES = ["greater", "less", "two-sided"]
correlogram = partial(acf, max_lag=4)


def permuted(statistic, x=X, n_resamples=39, rng=1, **options):
    options = {"null": "permutation", **options}
    return te.surrogate_test(x, statistic, n_resamples=n_resamples, rng=rng, **options)


@pytest.mark.parametrize("null", te.nulls.BY_NAME)
def test_the_replicates_are_the_statistic_of_each_surrogate(null):
    result = permuted(correlogram, null=null)
    drawn = te.surrogates(X, null, n_resamples=39, rng=1)
    assert_array_equal(result.statistic, correlogram(X))
    assert_array_equal(result.null_distribution, [correlogram(row) for row in drawn])
    assert result.null == null


@given(st.integers(0, 10**6), st.sampled_from(ALTERNATIVES), st.sampled_from([1, 8]))
def test_the_pvalue_is_scipys(seed, alternative, decimals):
    def statistic(x, axis=-1):
        return np.mean(x[..., 1:] * x[..., :-1], axis=axis).round(decimals)

    x = noise(30, seed)
    drawn = te.surrogates(x, "permutation", n_resamples=49, rng=seed)
    options = {"alternative": alternative, "n_resamples": 49, "vectorized": True}
    expected = stats.monte_carlo_test(x, lambda size: drawn, statistic, **options)
    result = permuted(statistic, x, rng=seed, **options)
    assert result.pvalue == pytest.approx([expected.pvalue])
    assert result.overall_pvalue == pytest.approx(expected.pvalue)


def test_srho_as_ones_own_statistic_is_the_test_of_linearity():
    expected = te.nonlinearity_test(X, max_lag=3, n_resamples=99, rng=1)
    found = permuted(
        lambda x: te.srho(x, max_lag=3).statistic,
        null="smoothed_sieve",
        lags=[1, 2, 3],
        n_resamples=99,
    )
    assert_array_equal(found.pvalue, expected.pvalue)
    assert_array_equal(found.adjusted_pvalue(), expected.adjusted_pvalue())
    assert_array_equal(found.portmanteau_pvalue, expected.portmanteau_pvalue)
    assert found.overall_pvalue == expected.overall_pvalue


@pytest.mark.parametrize("alternative", ALTERNATIVES)
@heavy_tailed
def test_overall_level_with_skewed_entries_of_unlike_scale(alternative):
    def statistic(x):
        products = x[:, 1:] * x[:, :-1]
        ratios = x[:, 2:] / x[:, :-2]
        return np.c_[products.sum(1), 1e6 * (products**3).sum(1), 1e-6 * ratios.sum(1)]

    options = {"alternative": alternative, "vectorized": True, "workers": 1}
    rejections = []
    for seed, x in enumerate(np.random.default_rng(1).exponential(size=(2000, 30))):
        rejections.append(permuted(statistic, x, rng=seed, **options).overall_pvalue <= 0.05)
    # Three standard errors.
    assert 0.035 <= np.mean(rejections) <= 0.065


def test_a_block_gives_what_its_rows_give():
    shapes = []

    def in_blocks(rows):
        shapes.append(rows.shape)
        return [correlogram(row) for row in rows]

    found = permuted(in_blocks, vectorized=True, n_resamples=600)
    assert shapes == [(1, 100), (256, 100), (256, 100), (88, 100)]
    assert_array_equal(
        found.null_distribution, permuted(correlogram, n_resamples=600).null_distribution
    )


def test_a_vectorized_function_of_scipy_gets_its_axis():
    one_by_one, in_blocks = (
        permuted(stats.skew, null="sieve", vectorized=v) for v in (False, True)
    )
    assert_allclose(in_blocks.null_distribution, one_by_one.null_distribution, rtol=1e-12)


def test_the_entries_take_their_labels():
    assert permuted(asymmetry).statistic_names == ("asymmetry",)
    assert permuted(correlogram).statistic_names == ("0", "1", "2", "3")
    assert permuted(correlogram, names=list("abcd")).to_frame().index.tolist() == list("abcd")
    by_lag = permuted(lambda x: acf(x, 12)[[0, 11]], lags=[1, 12])
    assert by_lag.significant_lags(adjust="maxt").tolist() == [1]


@pytest.mark.parametrize("vectorized", [False, True])
def test_a_statistic_may_change_its_argument(vectorized):
    def spoiling(x):
        first = x[..., 0].copy()
        x[...] = 0
        return first

    x = X.copy()
    found = permuted(spoiling, x, vectorized=vectorized)
    assert_array_equal(x, X)
    assert_array_equal(found.null_distribution, permuted(lambda x: x[0]).null_distribution)


def test_nan_drops_a_replicate_with_a_warning():
    x = np.arange(1.0, 11)
    with pytest.warns(te.exceptions.UndefinedStatisticWarning):
        result = permuted(lambda x: x[0] if x[0] < 6 else np.nan, x)
    assert (
        result.n_usable == (te.surrogates(x, "permutation", n_resamples=39, rng=1)[:, 0] < 6).sum()
    )


@pytest.mark.parametrize(
    ("statistic", "options", "message"),
    [
        (lambda x: None, {}, "returned None; return a real number"),
        (lambda x: "1.5", {}, "return a real number"),
        (lambda x: 1j, {}, "return a real number"),
        (lambda x: [1, [2, 3]], {}, "return a real number"),
        (lambda x: [], {}, r"shape \(0,\)"),
        (lambda x: np.eye(2), {}, "ravel"),
        (lambda x: np.nan, {}, "NaN on the data"),
        (lambda x: np.inf, {}, "infinite"),
        (lambda x: 1 if x[0] == X[0] else np.inf, {}, "infinite"),
        (lambda x: x[: 1 + (x[0] != X[0])], {}, "1 value.* for the data and 2 for a surrogate"),
        (lambda x: x.sum(), {"vectorized": True}, "leave out vectorized"),
        (correlogram, {"lags": [1, 2]}, "4 value.*2 lags or names"),
        (correlogram, {"lags": [1, 2, 2, 3]}, "a label of its own"),
        (correlogram, {"lags": range(4), "names": list("abcd")}, "either lags or names"),
        (correlogram, {"null": None}, "tsentropy.nulls"),
        (correlogram, {"null": te.nulls.Sieve}, r"pass Sieve\(\)"),
    ],
)
def test_a_mistake_names_its_cause(statistic, options, message):
    with pytest.raises(ValueError, match=message):
        permuted(statistic, **options)
