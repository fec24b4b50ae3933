"""What each null model keeps, and which tests it suits."""

import numpy as np
import pytest
from arch.bootstrap import optimal_block_length
from numpy.testing import assert_allclose, assert_array_equal

import tsentropy as te
from support import LINEAR_NULLS, acf, ar1, noise

X = ar1(100)
LYNX = np.log10(te.datasets.lynx())


@pytest.mark.parametrize("null", LINEAR_NULLS)
def test_linear_nulls_keep_the_first_two_moments(null):
    x = 50 + 3 * ar1(400)
    drawn = te.surrogates(x, null, n_resamples=100, rng=1)
    assert drawn.mean() == pytest.approx(x.mean(), abs=0.15)
    assert drawn.std() == pytest.approx(x.std(), rel=0.06)
    assert_allclose(np.mean([acf(row, 1) for row in drawn], axis=0), acf(x, 1), atol=0.04)


@pytest.mark.parametrize("n", [4, 64, 99, 101, 347])
def test_fourier_and_iaaft_at_any_length(n):
    x = ar1(n)
    for row in te.surrogates(x, "fourier", n_resamples=3, rng=1):
        assert_allclose(abs(np.fft.rfft(row)), abs(np.fft.rfft(x)), rtol=1e-9)
    for row in te.surrogates(x, "iaaft", n_resamples=3, rng=1):
        assert_array_equal(np.sort(row), np.sort(x))
        gap = abs(np.fft.rfft(row)) - abs(np.fft.rfft(x))
        assert np.linalg.norm(gap) < 0.1 * np.linalg.norm(np.fft.rfft(x))


def test_annealing_reaches_its_target_or_says_how_near_it_came():
    for row in te.surrogates(X, te.nulls.Annealing(nlag=20, eps=0.02), n_resamples=9, rng=1):
        assert_array_equal(np.sort(row), np.sort(X))
        assert abs(acf(row, 20) - 1.05 * acf(X, 20)).max() < 0.02
    with pytest.raises(ValueError, match=r"best cost was 0\.0.*raise eps"):
        te.surrogates(np.arange(347), te.nulls.Annealing(eps=0.01), n_resamples=999, rng=1)


def test_circular_shifts_are_all_the_other_arrangements():
    x = np.arange(6.0)
    expected = {tuple(np.roll(way, k)) for way in (x, x[::-1]) for k in range(6)} - {tuple(x)}
    assert set(map(tuple, te.surrogates(x, "circular_shift", n_resamples=999))) == expected
    assert te.independence_test(X, ar1(100, seed=1)).n_resamples == 199


def test_blocks_that_do_not_divide_the_length():
    drawn = te.surrogates(np.arange(23), te.nulls.BlockBootstrap(5), n_resamples=300, rng=1)
    assert (np.delete(np.diff(drawn), np.s_[4::5], axis=1) == 1).all()
    assert set(drawn[:, 0]) == set(range(19))


def test_automatic_block_length_agrees_with_arch():
    x, y = ar1(2000, 0.8), ar1(2000, 0.4, 1)
    result = te.independence_test(x, y, null="block_bootstrap", n_resamples=1)
    chosen = [length for length in result.settings["null_parameters"].values() if length]
    assert_allclose(chosen, optimal_block_length(np.c_[x, y]).circular, rtol=0.15)


@pytest.mark.parametrize("method", ["yule-walker", "burg", "ols", "mle"])
def test_the_sieve_resamples_the_residuals_of_its_fit(method):
    fit = te.fit_ar(LYNX, method=method)
    row = te.surrogates(LYNX, te.nulls.Sieve(method), n_resamples=1, rng=1)[0]
    innovations = np.convolve(row - fit.mean, [1, *-fit.coefficients], "valid")
    gaps = np.subtract.outer(innovations, fit.residuals - fit.residuals.mean())
    assert abs(gaps).min(axis=1).max() < 1e-9


def test_an_explosive_fit_suggests_differencing():
    with pytest.raises(ValueError, match="difference the series"):
        te.nonlinearity_test(1.05 ** np.arange(100) + noise(100), null=te.nulls.Sieve("ols"))


def test_unsuitable_nulls_are_refused():
    for null in [*LINEAR_NULLS, "circular_shift", "block_bootstrap"]:
        for test in (te.independence_test, te.bds_test, te.rank_bds_test):
            with pytest.raises(ValueError, match="use permutation"):
                test(X, null=null)
    for test in (te.nonlinearity_test, te.delta_linearity_test):
        with pytest.raises(ValueError, match="use sieve"):
            test(X, null="permutation")
    with pytest.raises(ValueError, match="99"):
        te.nonlinearity_test(X, null=noise((5, 99)))
