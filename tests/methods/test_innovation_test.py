"""The innovation test: its statistic, its result and its words, and what it refuses."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import tsentropy as te
from studies import catalogue, processes
from support import SERIES, ar1, naive_innovation, noise, unwarned

KINDS = catalogue.LINEAR | catalogue.SEASONAL | catalogue.BORDERLINE | catalogue.TEXTBOOK
X = ar1(150)


def draw(process, n, seed=0):
    return process(np.random.default_rng(seed), 1, n)[0]


def order_of(result):
    return result.settings["null_parameters"]["ar_order"]


def words(result):
    return " ".join(str(result).split())


def assert_follows_the_definition(x, max_lag):
    # With the caller's own surrogates, the variance part has no ceiling.
    result = te.innovation_test(x, max_lag=max_lag, null=[x[::-1]], rng=1)
    order = order_of(te.innovation_test(x, max_lag=max_lag, n_resamples=1, rng=1))
    assert order == naive_innovation.best_order(x, max_lag)
    expected = naive_innovation.parts(x, order, max_lag)
    tolerance = 1e-3 * expected + 5e-5 * np.sqrt(expected)
    assert (abs(result.parts.statistic - expected) <= tolerance).all()


@unwarned
@pytest.mark.parametrize("name", ["log_lynx", "sunspots", "dax"])
def test_the_parts_of_a_real_series_follow_the_definition(name, each_kernel):
    assert_follows_the_definition(SERIES[name], max_lag=8)


@unwarned
@settings(max_examples=80)
@given(
    st.sampled_from(sorted(KINDS)), st.integers(60, 3000), st.integers(1, 7), st.integers(0, 10**6)
)
def test_the_parts_of_any_series_follow_the_definition(kind, n, max_lag, seed):
    assert_follows_the_definition(draw(KINDS[kind], n, seed), max_lag)


@unwarned
def test_the_variance_part_counts_only_as_far_as_a_flexible_mean_leaves_it():
    def with_and_without_ceiling(kind):
        x = draw(KINDS[kind], 1000)
        usual = te.innovation_test(x, max_lag=3, n_resamples=1, rng=1).parts.statistic
        plain = te.innovation_test(x, max_lag=3, null=[x[::-1]]).parts.statistic
        assert_array_equal(usual[:, :3], plain[:, :3])
        assert (usual[:, 3] <= plain[:, 3]).all()
        return usual[0, 3] / plain[0, 3]

    assert with_and_without_ceiling("AR-ARCH") > 0.8
    assert min(map(with_and_without_ceiling, ["sine", "bilinear 2"])) < 0.5


def test_a_lags_score_combines_its_parts_and_is_referred_to_the_replicates():
    result = te.innovation_test(X, max_lag=4, n_resamples=199, rng=1)
    combined = np.log(np.exp(2 * result.parts.score) @ [1, 1, 1, 2]) / 2
    assert_allclose(result.statistic, combined)

    scores = np.vstack([result.statistic, result.null_distribution])
    assert_allclose(result.pvalue, (scores >= scores[0]).mean(axis=0))
    overall = np.exp(2 * scores) @ result.lags**-1.5
    assert result.overall_pvalue == pytest.approx((overall >= overall[0]).mean())


def test_own_surrogates_are_refitted_at_the_datas_order_and_scored_like_it():
    rows = np.array([ar1(150, seed=seed) for seed in range(1, 20)])
    result = te.innovation_test(X, max_lag=2, null=rows, rng=1)
    usual = te.innovation_test(X, max_lag=2, n_resamples=1, rng=1)
    assert_array_equal(result.parts.statistic[:, :3], usual.parts.statistic[:, :3])

    parts = np.array([naive_innovation.parts(x, order_of(usual), 2) for x in (X, *rows)])
    assert_allclose(result.parts.pvalue_by_lag, (parts >= parts[0]).mean(axis=0))
    deviations = np.cbrt(parts) - np.cbrt(parts).mean(axis=0)
    expected = deviations[0] / (np.sqrt(np.pi / 2) * abs(deviations).mean(axis=(0, 1)))
    assert_allclose(result.parts.score, expected, atol=0.01)


def test_the_parts_reach_the_dictionary_and_the_frame():
    result = te.innovation_test(X, max_lag=3, n_resamples=19, rng=1)
    assert list(result.to_dict()["parts"]["pvalue"]) == ["fine", "coarse", "product", "variance"]
    assert_array_equal(result.to_frame()["variance_pvalue"], result.parts.pvalue_by_lag[:, 3])
    assert "parts" not in te.bds_test(X, n_resamples=1).to_dict()


@pytest.mark.parametrize(
    ("kind", "lag", "meaning"),
    [
        ("sine", 1, "the mean is a nonlinear function of the past"),
        ("bilinear 2", 2, "the mean is a nonlinear function of the past"),
        ("lag 3 bend", 3, "the mean is a nonlinear function of the past"),
        ("AR-ARCH", 1, "the variance is not constant, as under volatility clustering"),
    ],
)
def test_the_printout_names_the_model_the_lag_and_the_kind_of_evidence(kind, lag, meaning):
    result = te.innovation_test(draw(KINDS[kind], 1000), max_lag=4, n_resamples=99, rng=1)
    assert f"The evidence is strongest at lag {lag}." in words(result)
    assert f"Tested separately, {meaning}" in words(result)
    assert f"an autoregression of order {order_of(result)}, which AIC chose" in words(result)
    assert "Their own p-values: fine (local shape) 0." in words(result)


@unwarned
def test_the_printout_explains_verdicts_that_differ_and_only_those():
    explanations = {
        (True, False): "No one lag is significant after adjustment, yet the overall test rejects",
        (
            False,
            True,
        ): "A lag is significant after adjustment, yet the overall test does not reject",
    }
    seen = set()
    for process in (KINDS["root"], catalogue.LAG_12):
        for seed in range(15):
            result = te.innovation_test(draw(process, 150, seed), max_lag=12, n_resamples=99, rng=1)
            verdicts = result.overall_pvalue <= 0.05, bool(min(result.adjusted_pvalue()) <= 0.05)
            given_for = [case for case, text in explanations.items() if text in words(result)]
            assert given_for == ([verdicts] if verdicts in explanations else [])
            assert ("The evidence is" in words(result)) == any(verdicts)
            seen.add(verdicts)
    assert len(seen) == 4


@pytest.mark.parametrize("lag", [1, 2])
def test_a_strong_effect_at_one_lag_is_not_seen_at_the_others(lag):
    x = draw(processes.nonlinear_ma(0.8, lag), 2000)
    result = te.innovation_test(x, max_lag=6, n_resamples=199, rng=1)
    assert result.significant_lags(0.01, adjust="maxt").tolist() == [lag]


def test_units_and_location_change_nothing():
    baseline = te.innovation_test(X, n_resamples=99, rng=1)
    for other in (1e150 * X, 1e-150 * X, X + 1e6 * X.std()):
        result = te.innovation_test(other, n_resamples=99, rng=1)
        assert_array_equal(result.pvalue, baseline.pvalue)
        assert_allclose(result.null_distribution, baseline.null_distribution, rtol=0, atol=1e-4)


def test_max_order_bounds_the_fit():
    x = draw(catalogue.SEASONAL["AR12"], 300)
    assert order_of(te.innovation_test(x, max_lag=2, n_resamples=1, rng=1)) >= 12
    assert order_of(te.innovation_test(x, max_lag=2, max_order=3, n_resamples=1, rng=1)) <= 3


def test_progress_counts_the_replicates_alone():
    # A misrecorded value makes the test run once more, on the corrected series.
    x = ar1(300, 0.7) + 15 * (np.arange(300) == 70)
    reports = []
    with pytest.warns(te.exceptions.OutlierWarning):
        te.innovation_test(x, n_resamples=500, rng=1, progress=lambda *r: reports.append(r))
    assert reports == sorted(reports)
    assert {total for _, total in reports} == {500}
    assert reports[-1] == (500, 500)


@pytest.mark.parametrize(
    "x",
    [
        np.arange(100.0),
        np.sin(0.3 * np.arange(100)),
        1.05 ** np.arange(100),
        np.tile([0.0, 1], 50),
        np.r_[1, np.zeros(99)],
    ],
    ids=["line", "sine", "growth", "alternating", "spike at the start"],
)
def test_a_perfect_fit_is_refused(x):
    with pytest.raises(ValueError, match=r"predicts the series exactly.*remove its trend"):
        te.innovation_test(x)


def test_the_remedy_for_a_nearly_perfect_fit_works():
    time = np.arange(200)
    x = time + 1e-7 * noise(200)
    with pytest.raises(ValueError, match="remove its trend"):
        te.innovation_test(x)
    detrended = x - np.polyval(np.polyfit(time, x, 1), time)
    assert te.innovation_test(detrended, n_resamples=99, rng=1).overall_pvalue > 0.05


@unwarned
@pytest.mark.parametrize(
    "x",
    [
        ar1(300, 0.999),
        noise(300).cumsum().cumsum(),
        np.r_[np.zeros(50), 1, np.zeros(50)],
        np.r_[np.zeros(99), 1],
        np.r_[noise(50), 1e12, noise(50, 1)],
        (noise(200) > 0).astype(float),
        noise(15),
    ],
    ids=["near unit root", "I(2)", "spike", "last spike", "huge spike", "two values", "shortest"],
)
def test_an_awkward_linear_series_gets_a_result_and_passes(x):
    result = te.innovation_test(x, n_resamples=199, rng=1)
    assert np.isfinite(result.statistic).all()
    assert np.isfinite(result.parts.statistic).all()
    assert result.overall_pvalue > 0.05


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        (X[:14], {}, "innovation_test needs at least 15"),
        (X, {"max_lag": 0}, "max_lag must be from 1"),
        (X, {"max_lag": 98}, "max_lag = 98 needs at least 152"),
        (X, {"max_order": 0}, "max_order must be from 1"),
        (X, {"max_order": 51}, "max_order = 51 needs at least 153"),
        (X, {"null": "smoothed_sieve"}, "a null model of its own.*leave out null"),
        (np.where(X > 0, "wet", "dry"), {}, "innovation_test has no categorical form"),
    ],
)
def test_refusals(x, options, message):
    with pytest.raises(ValueError, match=message):
        te.innovation_test(x, **options)


@unwarned
def test_the_largest_lag_and_order_together_leave_enough_pairs():
    x = draw(catalogue.arma([0] * 9 + [0.99]), 30)
    result = te.innovation_test(x, max_lag=17, max_order=10, n_resamples=9, rng=1)
    assert order_of(result) == 10
    assert np.isfinite(result.statistic).all()
