"""The innovation test of two series."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from statsmodels.tsa.api import VAR

import tsentropy as te
from studies import pairs
from studies.processes import generator
from support import ar1, noise, unwarned
from support.naive_innovation import correlation, scores, shock, size, srho
from tsentropy import exceptions

X = ar1(300, 0.4)
Y = ar1(300, 0.4, seed=1) + 0.4 * np.roll(X, 2) ** 2


def views(values, residuals):
    return shock(residuals), size(residuals), scores(values)


def plain_parts(leader, follower, k):
    (own_s, _, own_past), (s, v, other_past) = leader, follower
    m = len(s)
    q = 1.06 * m ** (-1 / 6)
    products = []
    for own, other in ((own_past, other_past), (own_s, s)):
        successor = own[1 : m - k + 1] if k > 1 else own[:-1]
        products += [own[:-k] * near for near in (successor, other[:-k], other[k - 1 : -1])]
    return [
        srho(s[k:], own_past[:-k], 3 * q, 0.5 * q),
        srho(s[k:], own_past[:-k], 3 * q, 1.5 * q),
        te.gaussian_srho(max(abs(correlation(s[k:], u)) for u in products)),
        te.gaussian_srho(correlation(v[k:], abs(own_past[:-k]) / np.sqrt(1 - 2 / np.pi))),
    ]


@pytest.mark.usefixtures("each_kernel")
def test_the_parts_follow_the_definition_on_the_residuals_of_statsmodels():
    x, y = (series[0] for series in pairs.LINEAR["MA(1) y drives x"](generator("pair"), 1, 400))
    usual = te.innovation_test(x, y, max_lag=3, n_resamples=1)
    # With the caller's own surrogates, the variance part has no ceiling.
    result = te.innovation_test(x, y, max_lag=3, null=[y[::-1]])
    assert_array_equal(usual.parts.statistic[:, :3], result.parts.statistic[:, :3])
    assert (usual.parts.statistic <= result.parts.statistic).all()
    order = usual.settings["null_parameters"]["var_order"]
    model = VAR(np.column_stack([x, y]))
    assert order > 2
    of_x, of_y = map(views, (x[order:], y[order:]), model.fit(order).resid.T)
    expected = [plain_parts(of_y, of_x, k) for k in (3, 2, 1)]
    expected += [plain_parts(of_x, of_y, k) for k in (1, 2, 3)]
    assert result.lags.tolist() == [-3, -2, -1, 1, 2, 3]
    assert_allclose(result.parts.statistic, expected, rtol=3e-3)


def test_swapping_the_series_turns_the_lags_round():
    forward, back = (te.innovation_test(*pair, max_lag=3, rng=1) for pair in ((X, Y), (Y, X)))
    assert_allclose(forward.parts.statistic, back.parts.statistic[::-1], rtol=1e-4)
    assert forward.lags[forward.statistic.argmax()] == 2
    assert forward.overall_pvalue == back.overall_pvalue == 0.001


def test_the_printout_says_who_leads():
    result = te.innovation_test(pd.Series(X, name="rain"), pd.Series(Y, name="flow"), rng=1)
    text = " ".join(str(result).split())
    assert "strongest at lag 2, where rain leads flow" in text
    assert "At a positive lag rain leads flow" in text
    assert "replicates of a VAR(" in text


def test_a_seed_gives_the_same_bits_on_any_threads():
    first = te.innovation_test(X, Y, max_lag=2, workers=1, n_resamples=99)
    assert te.innovation_test(X, Y, max_lag=2, workers=2, n_resamples=99, rng=first.seed) == first


def test_gaps_and_segments_keep_the_lag():
    lost = np.random.default_rng(1).random((2, 300)) < 0.08
    gappy = np.where(lost, np.nan, [X, Y])
    means = np.array([[0], [9], [-9]])
    trials = [te.Segments(series.reshape(3, 100) + means) for series in (X, Y)]
    for pair in (gappy, trials):
        result = te.innovation_test(*pair, max_lag=3, rng=1)
        assert result.lags[result.statistic.argmax()] == 2
        assert result.overall_pvalue <= 0.01


def test_own_surrogates_replace_y():
    result = te.innovation_test(X, Y, max_lag=2, null=[Y, Y[::-1]])
    assert_array_equal(result.null_distribution[0], result.statistic)
    assert result.null_distribution[1, -1] < result.statistic[-1]


def test_misrecorded_values_are_named_in_the_callers_rows_and_gaps_mend_them():
    y = ar1(500, 0.9, seed=10)
    x = np.r_[np.nan, 0.8 * y[:-1] + 0.5 * noise(499, seed=1)]
    y[[100, 250, 400]] += [14, -14, 14]
    with pytest.warns(exceptions.OutlierWarning, match=r"value\(s\) of y.*\b250\b"):
        te.innovation_test(x, y, max_lag=2, rng=1)
    y[[100, 250, 400]] = np.nan
    assert te.innovation_test(x, y, max_lag=2, rng=1).overall_pvalue > 0.05


@unwarned
@pytest.mark.slow
def test_a_series_that_is_zero_but_for_its_last_value_keeps_the_level():
    x = np.r_[np.zeros(299), 1]
    results = (
        te.innovation_test(x, noise(300, seed), max_lag=3, n_resamples=99, rng=seed)
        for seed in range(300)
    )
    assert np.mean([result.overall_pvalue <= 0.05 for result in results]) <= 0.08


def test_an_exact_link_is_refused():
    with pytest.raises(ValueError, match="predicts y exactly"):
        te.innovation_test(X[1:], X[:-1])
