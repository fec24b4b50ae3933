"""What `explain` finds, and what it says of it."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from numpy.testing import assert_allclose
from scipy.signal import lfilter

import tsentropy as te
from studies import shapes
from support import ar1, many_series, noise, unwarned
from support.networks import words

X, E, Z = noise((3, 1000), seed=4)
CAUSE = np.roll(X, 2)
LYNX = np.log10(te.datasets.lynx())
# A kink is often called a curve, and eight lags need more than the three that are tried.
CLEAR = [name for name in shapes.TUNING if name not in ("link: kink", "link: eight lags")]


def explain(*series, **options):
    return te.explain(*series, **{"max_lag": 3, "n_resamples": 199, "rng": 1} | options)


@pytest.mark.parametrize("name", CLEAR)
def test_the_kinds_of_a_clear_case(name):
    found = shapes.rates(name, 1000, "normal", shapes.MAX_LAG, 12)
    assert min(found["mean kind"], found["variance kind"]) >= 0.75


@pytest.mark.slow
def test_intervals_and_bands_cover_the_truth():
    names = ["falling line", "drop", "V-shaped sd", "ARCH(1)", "wave at lag 2", "jump at lag 2"]
    found = [shapes.rates(name, 300, "skewed", shapes.MAX_LAG, 30) for name in names]
    for key in shapes.COVERED:
        assert np.nanmean([one[key] for one in found]) >= 0.88, key


def test_every_lag_of_a_distributed_lag_counts():
    effect = 0.5 * sum(np.roll(X, lag) for lag in range(1, 9))
    mean = explain(X, effect + E, max_lag=10).mean
    assert (mean.kind, mean.lags, mean.sign) == ("linear", tuple(range(1, 9)), 1)
    lags = np.array([np.roll([effect + E, X], lag, axis=1) for lag in range(1, 11)])
    restricted, full = (
        shapes.residual_variance(effect + E, one) for one in (lags[:, 0], np.vstack(lags))
    )
    assert mean.interval[0] < 1 - full / restricted < mean.interval[1]


def test_a_lag_with_a_low_score_of_its_own_enters_beside_the_others():
    found = shapes.rates("link: change of x", 1000, "normal", None, 25)
    assert found["mean interval"] >= 0.9


def test_a_linear_lag_beyond_the_tested_ones_is_reported():
    found = explain(lfilter([1], [1, *[0] * 11, -0.7], E), max_lag=None)
    assert (found.mean.kind, found.mean.lags) == ("linear", (12,))
    assert found.suggestion == "Next, fit a linear autoregression with lag 12."
    explained = float(words(found).split("A linear model explains ")[1].split("%")[0])
    assert explained == pytest.approx(49, abs=6)


@many_series
@pytest.mark.slow
def test_white_noise_is_seldom_given_a_lag():
    kinds = [explain(x, max_lag=None, n_resamples=19).mean.kind for x in noise((150, 200), seed=5)]
    assert kinds.count("linear") <= 10


@unwarned
def test_one_outlier_decides_no_shape():
    spike = 40.0 * (np.arange(1000) == 300)
    link, own = explain(X + spike, CAUSE + E), explain(ar1(1000, 0.7, 1) - 25 * spike)
    assert (link.mean.kind, link.mean.strength) == ("linear", pytest.approx(0.5, abs=0.05))
    assert f"leave out an outlier of x: {X[300] + 40:.6g}." in words(link)
    assert (own.mean.lags[0], own.n) == (1, 1000)
    network = te.granger_network({"x": X + spike, "y": CAUSE + E - 25 * spike, "z": Z}, max_lag=2)
    assert "leave out outliers of: x and y." in words(network)
    first = network.links[0]
    assert (first.kind, first.sign, round(first.strength, 1)) == ("linear", 1, 0.5)


def test_the_interval_of_a_threshold_reaches_beyond_the_search():
    rare = np.sort(X[:200])[-9]
    low, high = explain(X[:200], 4.0 * (CAUSE[:200] >= rare) + E[:200]).threshold.interval
    assert low < rare < high


@unwarned
def test_a_rare_event_has_the_ratio_of_its_sd_to_the_usual_one():
    found = explain(X > 1.5, (1 + 4 * (CAUSE > 1.5)) * E)
    variance = found.variance
    assert (variance.kind, variance.sign, variance.alternatives) == ("asymmetric", 1, ())
    assert variance.strength == pytest.approx(5, rel=0.2)
    assert "between the usual value and the rare ones" in words(found)


@pytest.mark.parametrize(
    ("y", "options", "sentence"),
    [
        ((0.5 + np.exp(-(CAUSE**2))) * E, {}, "is smaller after extreme values on either side"),
        ((0.5 + abs(CAUSE)) * E, {}, "is larger after extreme values on either side"),
        (np.roll(X, 1) + CAUSE**2 + E, {}, "at lags 1 and 2, with a spline in lag 2."),
        (X + 2 * CAUSE + E, {"max_lag": None, "lags": [0, 2]}, "an effect at lag 0 too"),
        (CAUSE + 1e-3 * E, {}, "x explains 100% of"),
    ],
    ids=range(5),
)
def test_the_sentences_of_a_link(y, options, sentence):
    assert sentence in words(explain(X, y, **options))


def test_a_threshold_far_from_zero_is_printed_with_enough_digits():
    found = explain(1013 + 1.5 * X, 1.5 * (CAUSE > 0.5) + E)
    printed = float(found.suggestion.split(" = ")[1].rstrip("."))
    assert printed == pytest.approx(
        found.threshold.value, abs=np.ptp(found.threshold.interval) / 10
    )


def test_the_pvalues_are_those_of_the_tests_of_each_moment():
    y = 0.07 * CAUSE + E
    link, own = explain(X, y), te.explain(y, rng=1)
    for moment in ("mean", "variance"):
        pair = te.granger_test(X, y, max_lag=3, moment=moment, n_resamples=199, rng=1)
        assert getattr(link, moment).pvalue == pair.overall_pvalue
        alone = te.innovation_test(y, moment=moment, rng=1)
        assert getattr(own, moment).pvalue == alone.overall_pvalue


def test_a_line_is_given_in_the_units_of_the_data():
    found = explain(100 + 10 * X, 5 - 2 * CAUSE + 2 * E)
    assert (found.mean.kind, found.mean.lags, found.mean.sign) == ("linear", (2,), -1)
    r_squared = np.corrcoef(CAUSE, E - CAUSE)[0, 1] ** 2
    assert found.mean.strength == pytest.approx(r_squared, abs=0.01)
    # The normal theory of R² gives 1.96 standard errors of 0.022 on either side.
    assert np.ptp(found.mean.interval) == pytest.approx(0.087, abs=0.015)
    assert found.threshold is None
    (curve,) = found.mean.curves
    true = -0.2 * (curve.grid - curve.observed.mean())
    assert np.all((curve.lower <= true) & (true <= curve.upper))
    assert_allclose(curve.value, curve.line)
    assert np.polyfit(curve.observed, curve.partial_residuals, 1)[0] == pytest.approx(-0.2, 0.1)
    assert "at lag 2, linearly. Higher values lower it." in words(found)
    assert "(ARDL) of y on x at lag 2" in found.suggestion


def test_a_jump_has_its_threshold_in_the_units_of_the_source():
    found = explain(pd.Series(50 + 4 * X, name="rain"), 1.5 * (CAUSE > 0.5) + E)
    threshold = found.threshold
    assert (found.mean.kind, threshold.variable, threshold.lag) == ("threshold", "rain", 2)
    assert 51.5 < threshold.interval[0] <= 52 <= threshold.interval[1] < 52.5
    assert "threshold regression of y on rain at lag 2, split at rain[t-2] = 5" in found.suggestion


def test_a_kink_is_not_ruled_out_where_it_is_called_a_curve():
    assert shapes.rates("link: kink", 1000, "normal", None, 20)["mean named"] >= 0.8


def test_a_product_with_a_given_series_has_a_surface():
    found = explain(X, 0.6 * CAUSE * np.roll(Z, 2) + E, given={"z": Z})
    surface = found.mean.surface
    assert (found.mean.kind, found.mean.sign) == ("interaction", None)
    assert (surface.variables, surface.lags) == (("x", "z"), (2, 2))
    true = 0.6 * np.outer(surface.first_grid, surface.second_grid)
    assert_allclose(surface.value, true, atol=0.45)
    assert_allclose(surface.second_observed[-5:], Z[-7:-2])
    assert "interaction of x[t-2] and z[t-2]" in words(found)


@pytest.mark.parametrize(("sign", "side"), [(1, "high"), (-1, "low")])
def test_a_variance_that_grows_on_one_side(sign, side):
    found = explain(X, 3 * np.exp(0.3 * sign * CAUSE) * E)
    assert (found.mean.kind, found.variance.kind) == ("none", "asymmetric")
    assert found.variance.sign == sign
    (curve,) = found.variance.curves
    assert_allclose(curve.value, 3 * np.exp(0.3 * sign * curve.grid), rtol=0.2)
    assert found.variance.strength == pytest.approx(np.exp(0.3 * 2 * 1.2816), rel=0.12)
    assert f"is larger after {side} values" in words(found)


def test_garch_is_suggested_for_a_persistent_variance():
    x = shapes.TUNING["own: GARCH"].draw(np.random.default_rng(0), 3000, "normal").series[0]
    assert explain(x).suggestion.endswith("autoregression with lag 1, and with GARCH errors.")


def test_without_an_effect_the_strengths_have_upper_bounds():
    found = explain(X, E)
    assert (found.mean.kind, found.mean.curves, found.mean.strength) == ("none", (), 0)
    assert found.mean.interval[0] == 0 < found.mean.interval[1] < 0.05
    assert found.variance.interval[0] == 1 < found.variance.interval[1] < 1.6
    assert found.suggestion.startswith("Next, fit a model of y without x, unless")
    assert explain(Z).suggestion.startswith("Next, treat x as white noise, unless")


def test_the_threshold_of_the_lynx_has_delay_2_and_admits_tongs():
    for options in ({"max_lag": 2}, {"lags": [1, 2]}):
        found = te.explain(LYNX, rng=1, **options)
        assert found.threshold.lag == 2
        assert found.threshold.interval[0] < 3.25 < found.threshold.interval[1]
        assert "A linear model would take lags up to 11" in words(found)


@unwarned
def test_gaps_segments_and_indicators():
    y = 0.5 * CAUSE**2 + E
    gappy = np.where(Z > 1.3, np.nan, X)
    segments = [te.Segments(one.reshape(5, -1) + 3 * np.arange(5)[:, None]) for one in (X, y)]
    for x, target in ((gappy, y), segments):
        mean = explain(x, target).mean
        assert (mean.kind, mean.lags) == ("curve", (2,))
    found = explain(X > 0, CAUSE + E > 0)
    assert (found.mean.kind, found.variance.kind) == ("linear", "none")
    assert_allclose(found.mean.curves[0].grid, [0, 1], atol=1e-12)


@unwarned
@pytest.mark.parametrize("seed", range(12))
def test_short_odd_series_give_finite_numbers(seed):
    rng = np.random.default_rng(seed)
    n = rng.integers(25, 60)
    wave = np.sin(np.arange(n)).round(2)
    kinds = [rng.poisson(0.4, n), rng.standard_cauchy(n), wave, ar1(n, 0.95, seed)]
    x = 1.0 * kinds[seed % 4]
    for series in ((x,), (x, np.roll(x, 1) ** 2), (x, kinds[seed // 4] + np.roll(x, 1))):
        found = explain(*series)
        for effect in (found.mean, found.variance):
            assert effect.interval[0] <= effect.strength <= effect.interval[1]
            assert all(np.isfinite([one.lower, one.value]).all() for one in effect.curves)


@pytest.mark.parametrize(
    ("series", "options", "message"),
    [
        ((X,), {"given": Z}, "given goes with a link"),
        ((X,), {"max_lag": None, "lags": [0, 1]}, "at least 1"),
        ((X, E), {"lags": [1]}, "pass only one of them"),
        ((X, E), {"confidence_level": 0.05}, "at least 0.5"),
        ((X, E), {"confidence_level": 0.999}, "n_resamples must be at least 999"),
    ],
)
def test_refusals(series, options, message):
    with pytest.raises(ValueError, match=message):
        explain(*series, **options)


def test_the_result_as_data_and_as_a_figure():
    found = explain(X, 1.5 * (CAUSE > 0.5) + (1 + abs(CAUSE)) * E / 2)
    assert pickle.loads(pickle.dumps(found)) == found
    assert json.loads(json.dumps(found.to_dict()))["threshold"]["lag"] == 2
    assert found.to_frame().kind.to_dict() == {"mean": "threshold", "variance": "symmetric"}
    assert list(found.mean.curves[0].to_frame()) == ["value", "lower", "upper", "line"]
    assert max(map(len, str(found).splitlines())) <= 80

    figure = te.plot(found).figure
    figure.canvas.draw()
    assert [ax.get_ylabel() for ax in figure.axes] == ["Effect on the mean of y", "Sd of y"]
    assert "Threshold" in [text.get_text() for text in figure.legends[0].get_texts()]
    assert te.plot(explain(X, E)).texts[0].get_text() == "No effect was found"
    pyplot.close("all")
