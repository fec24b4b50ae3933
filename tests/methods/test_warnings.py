"""Where a test cannot hold its level it warns, and the remedy that it offers works."""

import numpy as np
import pytest

import tsentropy as te
from studies import catalogue, level
from studies.processes import generator, normal, uniform
from studies.verdicts import share, verdict, verdicts
from support import LINEAR_NULLS, SERIES, ar1, noise, unwarned
from tsentropy import compat
from tsentropy.exceptions import (
    LevelWarning,
    OutlierWarning,
    PairingWarning,
    RoundingWarning,
    UnitRootWarning,
)

QUICK = {"max_lag": 2, "n_resamples": 19}
SKEWED = np.random.default_rng(1).exponential(size=300)


def rows_of(process, n, runs):
    return process(generator("cautions", n, runs), runs, n)


def words(result):
    return " ".join(str(result).split())


@pytest.mark.parametrize(
    ("process", "category"),
    [
        (catalogue.SPOILED["AR 0.5, three errors of 6 sd"], OutlierWarning),
        (catalogue.SPOILED["AR 0.8, three errors of 4 sd"], OutlierWarning),
        (catalogue.rounded(catalogue.arma([0.9]), 3), RoundingWarning),
        (catalogue.rounded(catalogue.arma([0.4]), 3), RoundingWarning),
    ],
    ids=["errors of 6 sd", "errors of 4 sd", "AR 0.9, rounded", "AR 0.4, rounded"],
)
def test_most_rejections_of_a_spoiled_record_name_the_fault(process, category):
    found = verdicts(te.innovation_test, rows_of(process, 500, 60), **QUICK)
    rejections = [one for one in found if one.rejects]
    assert len(rejections) >= 30
    assert share(one.warnings == {category} for one in rejections) >= 0.8


@pytest.mark.parametrize("kind", ["AR t3", "AR 0.95", "rain", "counts", "AR-ARCH", "bilinear"])
def test_a_sound_record_is_seldom_blamed(kind):
    process = (catalogue.LINEAR | catalogue.TEXTBOOK)[kind]
    found = verdicts(te.innovation_test, rows_of(process, 300, 100), **QUICK)
    assert share(bool(one.warnings) for one in found) <= 0.1


@pytest.mark.parametrize("name", ["log_lynx", "sunspots", "dax", "ftse"])
def test_real_series_are_not_blamed(name):
    assert not verdict(te.innovation_test, SERIES[name], n_resamples=99, rng=1).warnings


def test_the_warning_points_to_the_misrecorded_values_and_correcting_them_works():
    clean = ar1(300, 0.7)
    recorded = clean.copy()
    recorded[[70, 201]] = [25.5, -12]
    with pytest.warns(OutlierWarning, match=r"2 misrecorded .* such as 25\.5, .* \[70, 201\]"):
        assert te.innovation_test(recorded, rng=1).overall_pvalue <= 0.05
    assert te.innovation_test(clean, rng=1).overall_pvalue > 0.05


def test_the_warning_of_rounding_gives_the_step_and_the_values_before_it_pass():
    x = ar1(1000, 0.9)
    with pytest.warns(RoundingWarning, match=r"step is 2\.1 times"):
        assert te.innovation_test(3 * np.round(x / 3), rng=1, **QUICK).overall_pvalue <= 0.05
    for finer in (x, x.round(1)):
        assert te.innovation_test(finer, rng=1, **QUICK).overall_pvalue > 0.05


@unwarned
def test_the_words_for_a_shift_in_variance_name_it():
    for x in rows_of(catalogue.SPOILED["AR 0.5, sd doubles"], 2000, 5):
        assert "as under volatility clustering or a structural break" in words(
            te.innovation_test(x, n_resamples=39, rng=1)
        )


def test_a_linear_lag_beyond_max_order_is_named_and_a_higher_order_mends_it():
    rows = rows_of(catalogue.SEASONAL["AR12"], 300, 20)
    options = {"max_lag": 12, "n_resamples": 39}
    for x in rows:
        with pytest.warns(LevelWarning, match="linear dependence at lag 12.*raise max_order"):
            te.innovation_test(x, max_order=4, rng=1, **options)
    mended = verdicts(te.innovation_test, rows, max_order=13, **options)
    assert share(one.rejects_some_lag for one in mended) <= 0.2


def test_a_runaway_series_gets_a_warning_and_its_differences_pass():
    prices = np.cumsum(0.5 + noise(300))
    with pytest.warns(UnitRootWarning, match="test its differences"):
        te.innovation_test(prices, rng=1, **QUICK)
    assert te.innovation_test(np.diff(prices), rng=1, **QUICK).overall_pvalue > 0.05


@pytest.mark.parametrize("kind", ["iid exponential", "iid uniform", "counts", "rain"])
def test_the_published_test_warns_where_it_rejects_linear_series(kind):
    found = verdicts(te.nonlinearity_test, rows_of(catalogue.LINEAR[kind], 1500, 20), **QUICK)
    assert share(one.rejects for one in found) >= 0.8
    assert all(LevelWarning in one.warnings for one in found)


def test_the_published_test_seldom_warns_on_gaussian_series():
    found = verdicts(te.nonlinearity_test, rows_of(catalogue.arma([0.6]), 200, 300), **QUICK)
    assert share(bool(one.warnings) for one in found) <= 0.01


@pytest.mark.parametrize(
    "call",
    [
        *[
            lambda x, null=null: te.nonlinearity_test(x, statistic="excess", null=null, **QUICK)
            for null in LINEAR_NULLS
        ],
        lambda x: te.delta_linearity_test(x, **QUICK),
        lambda x: compat.Srho_test_AR(x, lag_max=1, B=9),
        lambda x: compat.Trho_test_AR(x, lag_max=1, B=9),
        lambda x: compat.Trho_test_SA(x, lag_max=1, B=3),
    ],
)
def test_every_published_test_names_the_innovation_test_on_skewed_data(call):
    with pytest.warns(LevelWarning, match="use innovation_test"):
        call(SKEWED)


def test_own_surrogates_answer_for_themselves():
    rows = np.random.default_rng(2).exponential(size=(19, 300))
    assert not verdict(te.nonlinearity_test, SKEWED, null=rows).warnings


@pytest.mark.parametrize("null", ["fourier", "iaaft"])
def test_srho_with_a_spectral_null_is_a_bad_pairing(null):
    assert verdict(te.nonlinearity_test, ar1(99), null=null, **QUICK).warnings == {PairingWarning}


@unwarned
def test_the_published_test_owns_up_to_little_power_only_where_that_is_so():
    def says_so(x, **options):
        result = te.nonlinearity_test(x, rng=1, **QUICK, **options)
        return "this test has little power" in words(result), result.overall_pvalue <= 0.05

    assert says_so(ar1(200)) == (True, False)
    assert says_so(noise(200)) == (False, False)
    assert says_so(ar1(200), statistic="excess") == (False, False)
    assert says_so(ar1(200), null=noise((19, 200))) == (False, True)
    assert "this test has little power" in words(compat.Srho_test_AR(ar1(200), B=19, rng=1))


@pytest.mark.parametrize("null", ["sieve", "smoothed_sieve"])
@pytest.mark.parametrize("statistic", ["excess", "trho"])
def test_excess_and_trho_state_a_gaussian_hypothesis(statistic, null):
    options = {"statistic": statistic, "null": null, "bandwidth": "reference", **QUICK}
    result = te.nonlinearity_test(ar1(99), **options)
    assert result.null_hypothesis == "the series is a linear Gaussian process"


@pytest.mark.parametrize("test", [te.bds_test, te.delta_test])
@pytest.mark.parametrize(("distribution", "n"), [(normal, 100), (uniform, 1000)])
def test_an_asymptotic_test_warns_where_it_fails_and_permutation_holds(test, distribution, n):
    rows = distribution(generator("asymptotic", n), (100, n))
    found = verdicts(test, rows, null="asymptotic")
    assert share(one.rejects for one in found) > 0.2
    assert all(one.warnings == {LevelWarning} for one in found)
    assert share(one.rejects for one in verdicts(test, rows, n_resamples=19)) <= 0.11


@pytest.mark.parametrize("test", [te.bds_test, te.delta_test])
def test_an_asymptotic_test_does_not_warn_on_long_series_or_returns(test):
    for x in (noise(2000), np.random.default_rng(1).standard_t(4, 700)):
        assert not verdict(test, x, null="asymptotic").warnings


def test_the_warning_follows_the_marginal_that_is_tested():
    options = {"null": "asymptotic", "marginal": "uniform"}
    assert verdict(te.bds_test, noise(2000), **options).warnings == {LevelWarning}


@pytest.mark.parametrize("test", [level.srho_test, level.in_categories])
def test_persistent_pairs_get_a_warning_unless_they_are_shifted(test):
    def on_pairs(make, null):
        pairs = [make(generator("pairs", run), normal, 100) for run in range(100)]
        return [verdict(test, *pair, null=null, n_resamples=39, rng=1) for pair in pairs]

    shuffled = on_pairs(level.persistent_pair, "permutation")
    assert share(one.rejects for one in shuffled) > 0.15
    assert share(one.rejects and not one.warnings for one in shuffled) <= 0.05
    blocks = on_pairs(level.persistent_pair, "block_bootstrap")
    assert share(one.rejects and not one.warnings for one in blocks) <= 0.05
    assert any(one.warnings for one in blocks)

    shifted = on_pairs(level.persistent_pair, "circular_shift")
    assert share(one.rejects for one in shifted) <= 0.11
    independent = on_pairs(level.independent_pair, "permutation")
    assert not any(te.exceptions.LevelWarning in one.warnings for one in shifted + independent)
    # Only a rejection is checked for a unit root or a break.
    assert not any(one.warnings for one in shifted + independent if not one.rejects)
