"""The tests of one moment, and the printed reading that rests on them."""

from functools import partial

import numpy as np
import pandas as pd
import pytest

import tsentropy as te
from studies import processes
from support import ar1, noise, unwarned

MOMENTS = ("mean", "variance")
SEEDED = {"n_resamples": 199, "rng": 1}


def words(result):
    return " ".join(str(result).split())


def skewed(n, seed):
    return np.random.default_rng(seed).exponential(size=n) - 1


def link(moments, n=600, seed=0, errors=noise):
    """x, and a y of which these moments depend on the x before."""
    x = noise(n + 1, 2 * seed)
    mean = np.sqrt(1 + x**2) if "mean" in moments else 0 * x
    sd = np.sqrt(0.3 + 0.7 * x**2) if "variance" in moments else 1 + 0 * x
    return x[1:], mean[:-1] + sd[:-1] * errors(n, 2 * seed + 1)


def series(moments, n=600, seed=0, errors=noise):
    """With a threshold in its mean, ARCH in its variance, or both."""
    values, shock = [0.0], 0.0
    for e in errors(n + 100, seed):
        shock = e * np.sqrt(0.6 + 0.4 * shock**2) if "variance" in moments else e
        values.append((-0.7 * abs(values[-1]) if "mean" in moments else 0) + shock)
    return np.array(values[-n:])


def conditional(x, y, **options):
    return te.conditional_test(x[:-1], y[1:], y[:-1], **options)


# Each test, and what draws its data.
CALLS = {
    "granger": (partial(te.granger_test, max_lag=2), link),
    "conditional": (conditional, link),
    "pair": (partial(te.innovation_test, max_lag=2), link),
    "partial": (partial(te.partial_test, max_lag=1), lambda *a, **k: [series(*a, **k)]),
    "innovation": (partial(te.innovation_test, max_lag=2), lambda *a, **k: [series(*a, **k)]),
}
CLAIMS = {
    "granger": ("the mean of y depends on x", "the variance of y depends on x"),
    "conditional": ("the mean of y depends on x", "the variance of y depends on x"),
    "pair": (
        "the mean of y is a nonlinear function of the past of x",
        "the variance of y depends on the past of x",
    ),
    "partial": ("the mean of x depends on its past", "the variance of x depends on its past"),
    "innovation": (
        "the mean is a nonlinear function of the past",
        "the variance is not constant, as under volatility clustering or a structural break",
    ),
}
each_call = pytest.mark.parametrize("call", CALLS)


def pvalues_apart(test, data):
    return [test(*data, moment=moment, **SEEDED).overall_pvalue for moment in MOMENTS]


@unwarned
@each_call
@pytest.mark.parametrize("moments", [("mean",), ("variance",), MOMENTS], ids="+".join)
def test_the_reading_is_that_of_the_two_tests_with_the_same_seed(call, moments):
    test, draw = CALLS[call]
    data = draw(moments)
    pvalues = pvalues_apart(test, data)
    assert [p <= 0.05 for p in pvalues] == [moment in moments for moment in MOMENTS]

    place = "" if call in ("conditional", "partial") else ", strongest at lag 1"
    pairs = zip(CLAIMS[call], pvalues, strict=True)
    mean, variance = (f"{claim} (p = {p:.3f}{place})" for claim, p in pairs)
    reading = {
        ("mean",): f"{mean}. The test of the variance does not reject (p = {pvalues[1]:.3f}).",
        ("variance",): f"{variance}. The test of the mean does not reject (p = {pvalues[0]:.3f}).",
        MOMENTS: f"{mean}, and {variance}.",
    }
    assert f"Tested separately, {reading[moments]}" in words(test(*data, **SEEDED))


def test_the_reading_is_the_same_where_the_fits_are_too_large_to_keep():
    x, e = noise((2, 30_001))
    data = x[1:], 0.03 * x[:-1] + e[1:]
    mean, variance = pvalues_apart(te.granger_test, data)
    shown = words(te.granger_test(*data, **SEEDED))
    assert f"(p = {mean:.3f}, strongest at lag 1)" in shown
    assert f"The test of the variance does not reject (p = {variance:.3f})" in shown


def test_the_reading_says_so_when_neither_moment_rejects():
    # Only the skewness of y depends on x.
    x = noise(3001)
    data = x[1:], np.sign(x[:-1]) * skewed(3000, 1)
    test = CALLS["granger"][0]
    mean, variance = pvalues_apart(test, data)
    assert (
        f"Tested separately, neither the mean (p = {mean:.3f}) nor the variance "
        f"(p = {variance:.3f}) rejects, so the data does not say where the dependence lies."
    ) in words(test(*data, **SEEDED))


@each_call
def test_only_a_rejection_of_any_dependence_has_a_reading(call):
    test, draw = CALLS[call]
    accepted = test(*draw(()), **SEEDED)
    assert accepted.overall_pvalue > 0.05
    assert "Tested separately" not in words(accepted)
    of_mean = test(*draw(("mean",)), moment="mean", **SEEDED)
    assert of_mean.overall_pvalue <= 0.05
    assert "Tested separately" not in words(of_mean)


def test_the_reading_of_a_pair_follows_the_direction():
    x, y = link(("mean",))
    result = te.innovation_test(pd.Series(y, name="flow"), pd.Series(x, name="rain"), **SEEDED)
    claim = "the mean of flow is a nonlinear function of the past of rain"
    assert f"{claim} (p = 0.005, strongest at lag -1)" in words(result)


@unwarned
@each_call
@pytest.mark.parametrize(("tested", "at_work"), [MOMENTS, MOMENTS[::-1]])
def test_each_moment_holds_its_level_under_the_other_with_skewed_errors(call, tested, at_work):
    test, draw = CALLS[call]
    samples = (draw((at_work,), 300, seed, errors=skewed) for seed in range(100))
    pvalues = [test(*data, moment=tested, **SEEDED).overall_pvalue for data in samples]
    # At a level of 0.05, more than 12 has a probability of 0.0015.
    assert np.sum(np.array(pvalues) <= 0.05) <= 12


@unwarned
@pytest.mark.parametrize("moment", MOMENTS)
def test_a_pair_does_not_take_a_series_own_nonlinearity_for_a_link(moment):
    rejections = 0
    for seed in range(30):
        y = series((moment,), 500, seed)
        x = noise(600, seed)[-500:] + noise(500, seed + 100)
        result = te.innovation_test(x, y, max_lag=1, moment=moment, **SEEDED)
        rejections += result.overall_pvalue <= 0.05
    assert rejections <= 5


def test_the_reading_of_such_a_pair_points_to_its_own_past():
    y = series(("mean",), 1000, seed=1)
    x = noise(1100, 1)[-1000:] + 0.7 * noise(1000, 100)
    result = te.innovation_test(x, y, max_lag=1, **SEEDED)
    assert "so the nonlinearity may be that of a series in its own past." in words(result)


@pytest.mark.parametrize("call", ["granger", "conditional", "partial"])
def test_a_binary_target_has_one_test_for_both_moments(call):
    test = CALLS[call][0]
    x = ar1(300)
    events = np.roll(x, 1) + noise(300, 5) > 1.5
    data = [x > 1] if call == "partial" else [x, events]
    plain = test(*data, **SEEDED)
    assert plain.overall_pvalue <= 0.05
    assert "has two values, its mean sets its variance" in words(plain)
    assert "Tested separately" not in words(plain)
    assert pvalues_apart(test, data) == [plain.overall_pvalue] * 2


@each_call
def test_the_title_names_the_moment(call):
    test, draw = CALLS[call]
    result = test(*draw(()), moment="variance", **SEEDED)
    assert " in variance" in str(result).splitlines()[0]
    assert " in variance" in te.plot(result).get_title(loc="left")


def test_a_screen_names_the_moment_and_the_target():
    frame = pd.DataFrame(noise((100, 3)), columns=["rain", "heat", "flow"])
    options = {"y": frame.pop("flow"), "max_lag": 1, "moment": "mean", **SEEDED}
    result = te.screen(frame, te.granger_test, **options)
    assert str(result).startswith("Granger test in mean on 2 series")
    title = te.plot(result).get_title(loc="left")
    assert title.startswith("Granger test in mean")
    assert title.endswith("Each series is x, and y is flow")


def test_a_linear_link_does_not_reject_in_the_variance_part():
    rejections = 0
    for seed in range(40):
        x, e = noise((2, 1001), seed)
        result = te.granger_test(x[1:], 0.5 * x[:-1] + e[1:], max_lag=1, **SEEDED)
        assert "Tested separately, the mean of y depends on x" in words(result)
        rejections += result.parts.pvalue["variance"] <= 0.05
    assert rejections <= 6


@unwarned
def test_a_threshold_autoregression_is_not_said_to_have_a_changing_variance():
    said = in_part = 0
    for x in processes.threshold(-0.7, 0.6, 0)(np.random.default_rng(0), 40, 1000):
        result = te.innovation_test(x, max_lag=2, n_resamples=99, rng=1)
        assert "the mean is a nonlinear function of the past" in words(result)
        said += "the variance is not constant" in words(result)
        in_part += result.parts.pvalue["variance"] <= 0.05
    assert max(said, in_part) <= 6


@pytest.mark.parametrize(
    ("call", "mean", "variance"),
    [
        ("granger", "slope bend fine product", "variance leverage"),
        ("conditional", "slope bend fine product", "variance leverage"),
        ("partial", "slope bend fine product", "variance leverage"),
        ("pair", "fine coarse product", "variance leverage"),
        ("innovation", "fine coarse product", "variance leverage volatility"),
    ],
)
def test_each_moment_has_its_own_parts_and_is_among_the_settings(call, mean, variance):
    test, draw = CALLS[call]
    for moment, parts in zip(MOMENTS, (mean, variance), strict=True):
        result = test(*draw(()), moment=moment, **SEEDED)
        assert list(result.parts.pvalue) == parts.split()
        assert result.settings["moment"] == moment


def with_gaps(values, seed):
    return np.where(np.random.default_rng(seed).random(len(values)) < 0.05, np.nan, values)


def in_segments(values, seed):
    return te.Segments(values.reshape(4, -1) + 10 * noise((4, 1), seed))


@unwarned
@each_call
@pytest.mark.parametrize("broken", [with_gaps, in_segments])
@pytest.mark.parametrize("at_work", MOMENTS)
def test_gaps_and_segments_keep_the_moments_apart(call, broken, at_work):
    test, draw = CALLS[call]
    data = draw((at_work,), 800)
    if call == "conditional":
        test, data = te.conditional_test, (np.roll(data[0], 1), data[1], noise(800, 9))
    pvalues = pvalues_apart(test, [broken(one, seed) for seed, one in enumerate(data)])
    assert [p <= 0.01 for p in pvalues] == [moment == at_work for moment in MOMENTS]


@each_call
def test_a_bad_moment_is_refused(call):
    test, draw = CALLS[call]
    with pytest.raises(ValueError, match='moment "skewness"; choose one of mean, variance'):
        test(*draw(()), moment="skewness")
    with pytest.raises(TypeError, match="moment"):
        test(*draw(()), moment=2)


@pytest.mark.parametrize("moment", MOMENTS)
def test_a_moment_takes_no_null_model(moment):
    x = ar1(100)
    for null in ([x[::-1]], lambda rng: rng.permutation(x)):
        with pytest.raises(ValueError, match="leave out null or moment"):
            te.innovation_test(x, moment=moment, null=null)


def test_the_callers_own_null_model_gets_no_reading():
    x = series(("mean",))
    result = te.innovation_test(x, max_lag=2, null=lambda rng: rng.permutation(x), **SEEDED)
    assert result.overall_pvalue <= 0.05
    assert "Tested separately" not in words(result)


@pytest.mark.parametrize(
    ("call", "moment", "hypothesis"),
    [
        ("granger", None, "the past of rain does not help to predict flow"),
        ("granger", "mean", "the past of rain does not help to predict the mean of flow"),
        ("granger", "variance", "the past of rain does not help to predict the variance of flow"),
        ("conditional", None, "rain and flow are independent once"),
        ("conditional", "mean", "the mean of flow does not depend on rain once"),
        ("conditional", "variance", "the variance of flow does not depend on rain once"),
        ("pair", "mean", "the means of rain and flow are linear in each other's past"),
        ("pair", "variance", "the variances of rain and flow do not depend on each other's past"),
    ],
)
def test_the_hypothesis_names_the_series(call, moment, hypothesis):
    frame = pd.DataFrame(noise((200, 3)), columns=["rain", "flow", "heat"])
    test = partial(te.conditional_test, given=frame.heat) if call == "conditional" else None
    result = (test or CALLS[call][0])(frame.rain, frame.flow, moment=moment, **SEEDED)
    assert f"Null hypothesis: {hypothesis}" in words(result)
