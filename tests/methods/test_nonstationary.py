"""Trends, breaks, unit roots and evoked responses: each warning, and that its remedy works."""

import re

import numpy as np
import pandas as pd
import pytest

import tsentropy as te
from studies import processed
from studies.changes import path
from support import ar1, noise, unwarned
from support.networks import words
from tsentropy import exceptions

QUICK = {"n_resamples": 99, "rng": 1}
NILE = pd.Series(te.datasets.nile(), range(1871, 1971), name="flow")
RAMP = np.linspace(0, 3, 1000)


def rejects(test, *series, **options):
    return test(*series, **QUICK, **options).overall_pvalue <= 0.05


@pytest.mark.parametrize("name", ["ramp of 3, long", "step of 2", "sd triples", "evoked"])
@unwarned
@pytest.mark.slow
def test_the_granger_test_holds_its_level(name):
    assert processed.rates(name, 40)["wrong"] <= 0.15


def test_a_link_is_still_found_on_a_trend_which_is_named():
    x, e = noise((2, 1000))
    result = te.granger_test(x + RAMP, 0.2 * np.roll(x, 2) + e + RAMP, max_lag=3, **QUICK)
    assert list(result.significant_lags(adjust="maxt")) == [2]
    assert result.conditioned_on[-2:] == ("a trend in the mean of y", "a trend in the mean of x")


def test_the_network_allows_for_trends_and_names_them():
    x, e, z = noise((3, 1000))
    result = te.granger_network({"x": x + RAMP, "y": 0.3 * np.roll(x, 1) + e, "z": z + RAMP})
    assert [(link.source, link.target) for link in result.links] == [("x", "y")]
    assert "allow for a trend or a break in: x and z" in words(result)


@unwarned
@pytest.mark.parametrize("effect", [1, 2, 8])
def test_the_steps_that_a_dummy_causes_are_not_allowed_for(effect):
    dummy = path(400, 0, 1, 0, 1, 0, 1)
    y = effect * np.roll(dummy, 1) + noise(400)
    assert rejects(te.granger_test, dummy, y)
    assert te.granger_network({"dummy": dummy, "y": y}).links[0].source == "dummy"


def test_explain_does_not_take_a_break_for_an_autoregression():
    found = te.explain(NILE, **QUICK)
    assert found.mean.kind == "none"
    assert "allows for a shift in the mean of flow" in words(found)


def test_the_break_of_the_nile_is_dated_and_each_regime_is_independent():
    message = "flow seems to have a shift in the mean, at 1899. That may explain the rejection"
    with pytest.warns(exceptions.StationarityWarning, match=message):
        assert rejects(te.independence_test, NILE)
    assert not rejects(te.independence_test, NILE.loc[:1898])
    assert not rejects(te.independence_test, NILE.loc[1899:])


@pytest.mark.parametrize(
    "test",
    [te.innovation_test, te.bds_test, te.delta_test, te.rank_bds_test, te.arch_copula_test],
)
def test_a_shift_in_the_variance_is_dated(test):
    x = noise(600) * path(600, 1, 4)
    with pytest.warns(exceptions.StationarityWarning, match=r"variance, at position (29|30)\d\."):
        assert rejects(test, x)
    assert not rejects(test, x[300:])


def test_a_trend_warns_until_it_is_subtracted_or_divided_by():
    t, e = np.arange(1000), noise(1000, seed=1)
    with pytest.warns(exceptions.StationarityWarning, match="trend in the mean.* subtract"):
        assert rejects(te.independence_test, e + RAMP)
    assert not rejects(te.independence_test, e + RAMP - np.polyval(np.polyfit(t, e + RAMP, 1), t))

    x = e * np.exp(RAMP)
    with pytest.warns(exceptions.StationarityWarning, match="trend in the variance"):
        assert rejects(te.innovation_test, x)
    trend = np.exp(np.polyval(np.polyfit(t, np.log(np.abs(x)), 1), t))
    assert not rejects(te.innovation_test, x / trend)


def test_a_break_that_does_not_explain_the_rejection_gets_no_warning():
    assert rejects(te.independence_test, ar1(400) + path(400, 0, 10))


def test_the_retest_is_no_part_of_the_progress():
    reports = []
    with pytest.warns(exceptions.StationarityWarning):
        te.independence_test(NILE, n_resamples=199, progress=lambda *done: reports.append(done))
    assert reports[-1] == (199, 199)


@unwarned
def test_explain_calls_a_break_a_shift_and_garch_not():
    found = te.explain(ar1(800, 0) * path(800, 1, 3), max_lag=2, **QUICK)
    assert found.variance.kind == "shift"
    assert found.variance.interval[0] < 3 < found.variance.interval[1]
    assert "change_test" in words(found)
    (returns,) = processed.garch(1, 0.2, 0.7)(np.random.default_rng(1), 1, 800)
    assert te.explain(returns, max_lag=2, **QUICK).variance.kind == "symmetric"


@pytest.mark.parametrize("test", [te.independence_test, te.partial_test])
def test_prices_warn_until_they_are_differenced(test):
    prices = 100 + noise(500, seed=1).cumsum()
    with pytest.warns(exceptions.UnitRootWarning, match="test the differences"):
        assert rejects(test, prices)
    assert not rejects(test, np.diff(prices))


def test_the_call_for_cointegrated_series_finds_their_link():
    rng, found = np.random.default_rng(1), []
    for _ in range(20):
        x, y = map(pd.Series, processed.cointegrated(rng, 400, 0.15, 2))
        with pytest.warns(exceptions.UnitRootWarning) as caught:
            te.granger_test(x, y, **QUICK)
        call = re.search(r"granger_test\(.*\)", str(caught[0].message))
        if call:
            names = {"granger_test": te.granger_test, "x": x, "y": y}
            found.append(eval(call.group(), names).overall_pvalue <= 0.05)
    assert sum(found) >= 18


def test_that_call_does_not_take_a_short_run_effect_for_a_correction():
    rejected = 0
    for seed in range(20):
        levels = noise((400, 2), seed)
        for t in range(2, 400):
            (x, y), change = levels[t - 1], levels[t - 1, 0] - levels[t - 2, 0]
            levels[t] += [x + 0.15 * (y - x), y + 0.4 * change]
        x, y = map(pd.Series, levels.T)
        rejected += rejects(te.granger_test, y - x, y.diff(), given=x.diff(), lags=[1])
    assert rejected <= 3


def test_differences_of_cointegrated_series_point_to_the_levels():
    rng = np.random.default_rng(1)
    pairs = [processed.cointegrated(rng, 400) for _ in range(20)]
    with pytest.warns(exceptions.UnitRootWarning, match="Differences hide that link") as caught:
        missed = [pair for pair in pairs if not rejects(te.granger_test, *np.diff(pair))]
    assert len(caught) >= 0.7 * len(missed) >= 7
    with pytest.warns(exceptions.UnitRootWarning):
        assert np.mean([rejects(te.granger_test, *pair) for pair in missed]) >= 0.8


def test_an_evoked_response_warns_until_the_trials_are_standardised():
    bump = 2 * np.exp(-0.5 * ((np.arange(50) - 20) / 3) ** 2)
    x, y = bump + noise((2, 40, 50), seed=1) * (1 + bump)
    with pytest.warns(exceptions.StationarityWarning, match="evoked response"):
        assert rejects(te.independence_test, te.Segments(list(x)), te.Segments(list(y)))
    rest = (te.Segments(list((one - one.mean(0)) / one.std(0))) for one in (x, y))
    assert not rejects(te.independence_test, *rest)


def test_a_link_within_trials_is_found_beside_an_evoked_response():
    x, e = noise((2, 40, 50))
    y, bump = 0.2 * np.roll(x, 1, axis=1) + e, 3 * np.sin(np.arange(50) / 4)
    result = te.granger_test(*(te.Segments(list(one + bump)) for one in (x, y)), max_lag=3, **QUICK)
    assert list(result.significant_lags(adjust="maxt")) == [1]
    assert "the mean of the segments at each time" in result.conditioned_on
