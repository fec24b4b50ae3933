"""The options that give the papers' other forms of a test or a null model."""

from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, stats

import tsentropy as te
from studies.verdicts import share
from support import acf, ar1, many_series, noise, reference, unwarned

X = ar1(150, 0.3)
EVERY_FORM = ["I", "M", "T", "I*", "M*", "T*"]


@unwarned
@pytest.mark.parametrize(
    "options",
    [
        {"marginal": "uniform", "n_resamples": 49, "rng": 1},
        {"null": "asymptotic"},
        {"null": "asymptotic", "convention": "statsmodels"},
    ],
)
def test_min_dim_leaves_out_the_lower_dimensions(options):
    whole, part = (te.bds_test(X, min_dim=low, max_dim=4, **options) for low in (2, 3))
    assert part.dimensions.tolist() == [3, 4]
    assert_array_equal(part.statistic, whole.statistic[1:])
    assert_array_equal(part.pvalue, whole.pvalue[1:])
    assert part.settings["min_dim"] == 3
    assert "min_dim" not in whole.settings


def test_min_dim_is_at_most_max_dim():
    with pytest.raises(ValueError, match="min_dim must be from 2 to max_dim, which is 3"):
        te.bds_test(X, min_dim=4)


@pytest.mark.parametrize("test", [te.delta_test, te.delta_linearity_test, te.redundancy_test])
def test_two_sided_is_twice_the_nearer_tail(test):
    greater, less, both = (
        test(X, alternative=side, n_resamples=199, rng=1)
        for side in ("greater", "less", "two-sided")
    )
    assert greater == test(X, n_resamples=199, rng=1)
    assert_allclose(less.pvalue, (1 + (less.null_distribution <= less.statistic).sum(0)) / 200)
    assert_allclose(both.pvalue, np.minimum(1, 2 * np.minimum(greater.pvalue, less.pvalue)))
    assert "two-sided" in str(both)
    assert "97.5%" in str(both)


@pytest.mark.parametrize("test", [partial(te.delta_test, max_lag=2), te.redundancy_test])
@many_series
def test_two_sided_holds_its_level(test):
    found = (
        test(x, alternative="two-sided", n_resamples=39, rng=seed)
        for seed, x in enumerate(noise((800, 60)))
    )
    assert 0.027 <= share(result.overall_pvalue <= 0.05 for result in found) <= 0.073


def test_the_asymptotic_delta_test_on_either_side():
    x = noise(3000)
    less, both = (te.delta_test(x, null="asymptotic", alternative=a) for a in ("less", "two-sided"))
    assert_allclose(less.pvalue, stats.norm.cdf(less.zscore))
    assert_allclose(both.pvalue, 2 * stats.norm.sf(abs(both.zscore)))
    assert_allclose(less.critical_values(), stats.norm.ppf(0.05) * less.standard_error)
    assert_allclose(both.critical_values(), stats.norm.ppf(0.975) * both.standard_error)


@pytest.mark.parametrize(("dim", "expected"), [(2, 1.852628), (3, 0.641376), (5, 0.848316)])
def test_the_studentised_s_on_the_airline_residuals(dim, expected):
    x = reference("rank_bds_values")["series"]["airline"]
    result = te.rank_bds_test(x, dim=dim, statistic="S_n", n_resamples=9)
    assert result.statistic[0] == pytest.approx(expected, abs=1e-6)
    assert result.tails == ("absolute",)


def test_the_studentised_s_has_its_known_critical_value():
    result = te.rank_bds_test(noise(100), statistic="S_n", n_resamples=9999, rng=1)
    assert result.critical_values()[0] == pytest.approx(2.39, abs=0.08)


@pytest.mark.parametrize(
    ("name", "distribution"),
    [("normal", stats.norm), ("normal", stats.norm()), ("uniform", stats.uniform())],
)
def test_a_scipy_distribution_gives_the_statistics_of_the_named_one(name, distribution):
    x = distribution.rvs(size=50, random_state=1)
    named, tabulated = (
        te.rank_bds_test(x, statistic=EVERY_FORM, distribution=given, n_resamples=1).statistic
        for given in (name, distribution)
    )
    assert_allclose(tabulated, named, atol=3e-5)


@pytest.mark.skipif(not hasattr(stats, "Normal"), reason="needs SciPy 1.15")
def test_scipys_newer_distributions():
    new, old = (
        te.rank_bds_test(X, distribution=distribution, n_resamples=9, rng=1)
        for distribution in (stats.Normal(mu=1, sigma=2), stats.norm(1, 2))
    )
    assert_allclose(new.null_distribution, old.null_distribution, atol=1e-6)


@pytest.mark.parametrize(
    "distribution", [stats.cauchy(), stats.gamma(0.5, scale=3), stats.t(4, loc=2)]
)
def test_i_for_other_distributions_against_quadrature(distribution):
    x = distribution.rvs(size=7, random_state=1)
    windows = np.column_stack([x[:-1], x[1:]])
    distances = abs(windows[:, None] - windows).max(axis=2)[np.triu_indices(6, 1)]
    shares = (np.arange(40_000) + 0.5) / 40_000
    within = [
        integrate.trapezoid(distribution.cdf(distribution.ppf(shares) + s), shares)
        for s in distances
    ]
    beyond = 2 - 2 * np.array(within) / (shares[-1] - shares[0])
    found = te.rank_bds_test(x, distribution=distribution, n_resamples=1).statistic[0]
    assert found == pytest.approx(6**0.5 * (beyond.mean() - 1 / 3), abs=1e-4)


def test_the_replicates_are_draws_from_the_distribution():
    distribution = stats.lognorm(1)
    null = te.rank_bds_test(distribution.rvs(40, random_state=1), distribution=distribution, rng=1)
    own = te.rank_bds_test(
        distribution.rvs(40, random_state=1),
        distribution=distribution,
        null=distribution.rvs((999, 40), random_state=2),
    )
    assert stats.ks_2samp(null.null_distribution[:, 0], own.null_distribution[:, 0]).pvalue > 0.01
    assert "lognorm(1) distribution" in str(null)


@pytest.mark.parametrize(
    ("distribution", "message"),
    [
        (stats.poisson(3), "must be continuous"),
        (stats.t, "one value for each of its parameters"),
        (stats.norm(0, -1), "check its parameters"),
        (stats.expon(), "needs values from 0 to inf"),
    ],
)
def test_a_distribution_that_will_not_do(distribution, message):
    with pytest.raises(te.exceptions.ArgumentError, match=message):
        te.rank_bds_test(X, distribution=distribution)


def test_the_root_mean_square_cost_bounds_that_and_not_the_largest_miss(monkeypatch):
    x, null = ar1(200, 0.7), te.nulls.Annealing(nlag=21, eps=0.02, cost="rms")
    drawn = te.surrogates(x, null, n_resamples=12, rng=1)
    misses = np.array([acf(row, 21) for row in drawn]) - 1.05 * acf(x, 21)
    assert np.sqrt((misses**2).mean(axis=1)).max() < 0.02 < abs(misses).max()
    assert_array_equal(np.sort(drawn), np.tile(np.sort(x), (12, 1)))
    monkeypatch.setenv("TSENTROPY_KERNEL", "portable")
    assert_array_equal(te.surrogates(x, null, n_resamples=12, rng=1), drawn)


@pytest.mark.parametrize("bandwidth", [0.1, 1.0])
def test_the_smoothed_sieves_bandwidth_is_in_sds_of_the_residuals(bandwidth):
    coin = 10.0 * (noise(400) > 0)
    null = te.nulls.SmoothedSieve(max_order=0, bandwidth=bandwidth)
    drawn = te.surrogates(coin, null, n_resamples=100, rng=1)
    assert drawn.var() == pytest.approx(coin.var() * (1 + bandwidth**2), rel=0.02)


def test_a_result_records_the_new_parameters_only_if_they_are_set():
    def recorded(null):
        result = te.surrogate_test(X, np.max, null=null, n_resamples=1)
        return result.settings["null_parameters"]

    assert recorded(te.nulls.SmoothedSieve(bandwidth=0.5))["bandwidth"] == 0.5
    assert recorded(te.nulls.Annealing(nlag=3, cost="rms"))["cost"] == "rms"
    assert not {"bandwidth", "cost"} & {*recorded("smoothed_sieve"), *recorded("annealing")}
