"""The test of structural change: what it finds, how it dates that, and what it says."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
from arch import arch_model
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.signal import lfilter
from statsmodels.datasets import macrodata

import tsentropy as te
from studies import changes
from studies.changes import path
from studies.processes import garch
from support import ar1, noise, unwarned
from support.networks import words
from tsentropy import exceptions

QUICK = {"n_resamples": 99, "rng": 1}
NILE = pd.Series(te.datasets.nile(), range(1871, 1971), name="flow")
MONTHS = pd.date_range("1990", periods=300, freq="MS")
STEP = ar1(300, 0.3) + path(300, 0, 8, at=[0.4])
SOURCE = ar1(600, 0.3, seed=1)


def target(effect):
    return effect(np.roll(SOURCE, 2), 600) + noise(600, 2)


BEGINS = target(changes.line(0, 0.8))


def found(result):
    return [(change.part, change.lag) for change in result.changes]


def covers(change, position):
    first, last = change.position_interval
    return first <= position <= last


def test_the_nile_falls_after_1898():
    result = te.change_test(NILE, rng=1)
    (change,) = result.changes
    assert (change.part, change.position, change.label) == ("mean", 28, 1899)
    assert_allclose([change.before, change.after], [NILE.loc[:1898].mean(), NILE.loc[1899:].mean()])
    assert "At 1899 (95% interval 1897 to 1900), the mean falls from 1098 to 850" in words(result)


@unwarned
def test_the_growth_of_us_gdp_calms_in_1984():
    gdp = macrodata.load_pandas().data.realgdp
    growth = np.log(gdp.set_axis(pd.period_range("1959Q1", periods=len(gdp), freq="Q"))).diff()
    (change,) = te.change_test(growth, rng=1).changes
    assert change.part == "variance"
    assert abs((change.label - pd.Period("1984Q1")).n) <= 4
    assert change.after < 0.6 * change.before


@pytest.mark.parametrize(
    ("regimes", "part", "lag", "estimates"),
    [
        ({"mean": (0, 2)}, "mean", None, (0, 2)),
        ({"sd": (3, 1)}, "variance", None, (3, 1)),
        ({"slope": (-0.4, 0.5)}, "dependence", 1, (-0.4, 0.5)),
    ],
)
def test_each_part_of_a_series_is_named_and_estimated(regimes, part, lag, estimates):
    (x,) = changes.series(**regimes, at=[0.6])(np.random.default_rng(2), 2000)
    result = te.change_test(x, **QUICK)
    assert found(result) == [(part, lag)]
    assert covers(result.changes[0], 1200)
    assert_allclose([result.changes[0].before, result.changes[0].after], estimates, atol=0.15)


def test_several_breaks_come_in_order_of_time():
    x = path(900, 0, 6, 0) + noise(900, 2) * path(900, 1, 2.5, at=[0.5])
    result = te.change_test(x, **QUICK)
    assert [change.part for change in result.changes] == ["mean", "variance", "mean"]
    assert all(map(covers, result.changes, [300, 450, 600]))
    frame = result.to_frame(by_change=True)
    assert list(frame.index) == [change.position for change in result.changes]
    assert list(result.to_frame().pvalue) == list(result.pvalue)


def test_a_link_changes_in_its_slope_or_in_its_shape():
    result = te.change_test(SOURCE, BEGINS, **QUICK)
    assert found(result) == [("linear", 2)]
    assert covers(result.changes[0], 300)
    assert_allclose([result.changes[0].before, result.changes[0].after], [0, 0.8], atol=0.15)
    assert "the slope at lag 2 rises" in words(result)

    result = te.change_test(SOURCE, target(changes.bowl(0, 1.2)), **QUICK)
    assert found(result) == [("nonlinear", 2)]
    assert "the nonlinear effect at lag 2 changes" in words(result)


@pytest.mark.filterwarnings("ignore::tsentropy.exceptions.UnitRootWarning")
@pytest.mark.parametrize(
    ("simulate", "part"),
    [
        (changes.link(changes.line(0, 5)), "linear"),
        (changes.link(changes.line(-5, 5)), "linear"),
        (changes.link(changes.line(0, 1), source=0.95), "linear"),
        (changes.link(changes.line(0, 1), means=(10, 0)), "linear"),
        (changes.link(changes.bowl(0, 5)), "nonlinear"),
        (changes.series(slope=(-0.8, 0.8)), "dependence"),
        (changes.series(mean=(0, 50)), "mean"),
        (changes.series(mean=(0, 50, 0, 50, 0)), "mean"),
        (changes.series(mean=np.linspace(0, 20, 400)), "mean"),
        (changes.series(sd=(1, 50, 1, 50)), "variance"),
        (changes.series(sd=(1, 10), at=[0.8]), "variance"),
    ],
)
def test_a_huge_change_is_not_absorbed_by_the_model(simulate, part):
    rng = np.random.default_rng(1)
    for _ in range(3):
        result = te.change_test(*simulate(rng, 400), max_lag=3, n_resamples=199, rng=1)
        assert part in {change.part for change in result.changes}


def test_a_steady_link_has_no_changes_although_its_variances_shift():
    result = te.change_test(
        SOURCE, 0.5 * np.roll(SOURCE, 1) + noise(600) * path(600, 3, 1), **QUICK
    )
    assert result.overall_pvalue > 0.05
    assert result.changes == ()
    assert result.to_frame(by_change=True).empty


def test_a_given_series_accounts_for_a_change_that_is_its_own():
    cause, e, u = noise((3, 800), seed=3)
    proxy = path(800, 0, 1) * cause + e
    y = np.roll(cause, 1) + u
    assert found(te.change_test(proxy, y, **QUICK)) == [("linear", 1)]
    assert not te.change_test(proxy, y, given=cause, **QUICK).changes


def test_a_trend_is_said_to_be_gradual_and_a_step_is_not():
    ramp = noise(400) + np.arange(400) / 80
    assert "A smooth trend in the mean" in words(te.change_test(ramp, **QUICK))
    assert "smooth trend" not in words(te.change_test(STEP, **QUICK))


def test_a_season_is_removed_first():
    x = pd.Series(STEP / 4 + 5 * np.sin(2 * np.pi * np.arange(300) / 12), MONTHS)
    with pytest.warns(exceptions.SeasonWarning):
        te.change_test(x, **QUICK)
    (change,) = te.change_test(x, period=12, **QUICK).changes
    assert change.position == 120
    assert_allclose([change.before, change.after], [x[:120].mean(), x[120:].mean()])


@pytest.mark.parametrize(
    ("x", "label"),
    [
        (STEP, 120),
        (pd.Series(STEP, MONTHS), pd.Timestamp("2000-01-01")),
        (pd.Series(STEP, MONTHS)[::-1], pd.Timestamp("2000-01-01")),
        (pd.Series(STEP, MONTHS.to_period()), pd.Period("2000-01")),
        (pd.Series(STEP, MONTHS).drop(MONTHS[30:50]), pd.Timestamp("2000-01-01")),
        (pd.Series(STEP, range(1700, 2000)), 1820),
        (np.r_[[np.nan] * 5, STEP], 125),
        (pl.DataFrame({"month": MONTHS.to_numpy(), "x": STEP}), pd.Timestamp("2000-01-01")),
    ],
)
def test_a_date_is_a_label_of_the_index_and_may_be_given_as_one(x, label):
    (change,) = te.change_test(x, **QUICK).changes
    assert (change.label, change.interval) == (label, (label, label))
    (dated,) = te.change_test(x, at=label, **QUICK).changes
    assert (dated.position, dated.interval) == (change.position, None)
    assert (dated.before, dated.after) == (change.before, change.after)


def test_a_given_date_may_be_a_string_or_a_position():
    x = pd.Series(STEP, MONTHS)
    by_string, by_position = (te.change_test(x, at=at, **QUICK) for at in ("2000", 120))
    assert_array_equal(by_string.statistic, by_position.statistic)
    assert "At 2000-01-01, the mean rises" in words(by_position)


def test_a_known_date_gains_power():
    series = [ar1(200, 0.3, seed) + path(200, 0, 0.55) for seed in range(40)]
    unknown, known = (
        sum(te.change_test(x, max_lag=2, at=at, **QUICK).overall_pvalue <= 0.05 for x in series)
        for at in (None, 100)
    )
    assert known >= unknown + 4


def test_a_given_date_is_shown_as_it_was_read_and_a_better_one_is_noted():
    x = pd.Series(STEP, MONTHS)
    assert "another date" not in words(te.change_test(x, at=120, **QUICK))
    late = words(te.change_test(pd.Series(noise(300) + path(300, 0, 1), MONTHS), at=190, **QUICK))
    assert "at = 2005-11-01" in late
    assert "A break in the mean at another date fits better" in late


def test_a_given_date_near_the_end_of_a_skewed_series_warns():
    series = np.exp(noise((60, 300)))
    with pytest.warns(exceptions.LevelWarning, match="too skewed for the 12 values") as caught:
        rejected = [x for x in series if te.change_test(x, at=288, max_lag=1, **QUICK).changes]
    assert sum("too skewed" in str(one.message) for one in caught) == len(rejected)


def test_the_interval_spans_a_gap_that_holds_the_break():
    x = STEP.copy()
    x[100:140] = np.nan
    (change,) = te.change_test(x, **QUICK).changes
    assert (change.position, change.interval) == (140, (99, 140))


@unwarned
def test_an_outlier_makes_no_regime():
    series = [ar1(300, 0.7, seed) + 20 * (np.arange(300) == 60 + 9 * seed) for seed in range(20)]
    results = [te.change_test(x, **QUICK) for x in series]
    assert sum(bool(result.changes) for result in results) <= 3
    assert "1 outlier(s) winsorised" in words(results[0])


def test_each_regime_has_a_partial_autocorrelation_of_its_own():
    e = noise(1200)
    x = np.r_[lfilter([1], [1, -0.9], e[:600]), lfilter([1], [1, 0, -0.9], e[600:])]
    (change,) = (one for one in te.change_test(x, **QUICK).changes if one.lag == 2)
    assert_allclose([change.before, change.after], [0, 0.9], atol=0.12)


def test_estimates_have_the_digits_that_tell_them_apart():
    assert "falls from 1000001.1 to 1000000.85" in words(te.change_test(1e6 + NILE / 1e3, **QUICK))


def test_garch_warns_and_its_standardised_residuals_have_no_change():
    returns = garch(1, 0.1, 0.88)(np.random.default_rng(2), 20, 2000)
    with pytest.warns(exceptions.LevelWarning, match="as under GARCH"):
        swinging = [x for x in returns if te.change_test(x, **QUICK).changes]
    residuals = [arch_model(x, rescale=False).fit(disp="off").std_resid for x in swinging]
    assert len(swinging) >= 2
    assert not any(te.change_test(e, **QUICK).changes for e in residuals)


def test_a_random_walk_warns_until_it_is_differenced():
    with pytest.warns(exceptions.UnitRootWarning, match="test the differences"):
        te.change_test(noise(300).cumsum(), **QUICK)
    assert not te.change_test(noise(300), **QUICK).changes


@pytest.mark.parametrize("series", [(STEP,), (SOURCE, BEGINS)], ids=["one", "link"])
def test_the_changes_ignore_the_seed_the_sign_and_the_unit(series):
    first = te.change_test(*series, **QUICK)
    rescaled = te.change_test(*(7 - 1e6 * one for one in series), **QUICK)
    assert_allclose(rescaled.statistic, first.statistic, rtol=1e-6)
    for other in (rescaled, te.change_test(*series, n_resamples=99, rng=2)):
        assert [one.interval for one in other.changes] == [one.interval for one in first.changes]


def test_the_order_of_given_is_immaterial():
    z, w = np.roll(BEGINS, -1) + noise(600, 5), noise(600, 6)
    first, second = (te.change_test(SOURCE, BEGINS, given=two, **QUICK) for two in ([z, w], [w, z]))
    assert_allclose(first.statistic, second.statistic, rtol=1e-6)


@unwarned
@settings(max_examples=40)
@given(
    n=st.integers(80, 700),
    jump=st.sampled_from([0, 1, 1e3, 1e9]),
    share=st.floats(0.01, 0.99),
    missing=st.sampled_from([0, 0.1]),
    is_link=st.booleans(),
)
def test_a_date_lies_in_its_interval_whatever_the_step(n, jump, share, missing, is_link):
    y = ar1(n, seed=n) + path(n, 0, jump, at=[share])
    y[np.random.default_rng(n).random(n) < missing] = np.nan
    result = te.change_test(*([noise(n), y] if is_link else [y]), n_resamples=39, rng=1)
    assert np.isfinite(result.statistic).all()
    assert bool(result.changes) == (result.overall_pvalue <= 0.05)
    assert all(covers(change, change.position) for change in result.changes)


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((STEP[:39],), {}, "40"),
        ((te.Segments([STEP, STEP]),), {}, "segments have no common order"),
        ((path(100, 0, 1),), {}, "constant but for its steps at position.* 50"),
        ((STEP,), {"given": STEP}, "given goes with a link"),
        ((STEP,), {"at": 300}, "at must lie within the data, from position 0 to position 299"),
        ((STEP,), {"at": 3}, "at least 10 complete rows on either side"),
        ((STEP,), {"at": "2000"}, "a position, as the data has no index"),
        ((pd.Series(STEP, MONTHS),), {"at": "soon"}, "a label like"),
        ((pd.Series(STEP, MONTHS),), {"at": "2050"}, "from 1990-01-01 to 2014-12-01"),
        ((STEP,), {"max_lag": 0}, "max_lag"),
    ],
)
def test_bad_input_is_named(arguments, options, message):
    with pytest.raises(ValueError, match=message):
        te.change_test(*arguments, **options)


@pytest.mark.parametrize(
    "name",
    [
        "AR 0.8, lognormal",
        "three regimes",
        "line, both sds halve",
        "lags 1 and 4, own slope changes",
    ],
)
@pytest.mark.slow
def test_level(name):
    assert changes.level(name, 200, False, 100)["overall"] <= 0.11


@pytest.mark.parametrize(("name", "least"), [("a slope of 0.4 begins", 0.8), ("sd", 0.75)])
def test_power_and_coverage(name, least):
    measured = changes.power(name, 400, 50)
    assert measured["power"] >= least
    assert min(measured["part"], measured["coverage"]) >= 0.85
