"""Filled, filtered and mixed-frequency data: the warning, and that its remedy works."""

import numpy as np
import pandas as pd
import pytest
from statsmodels.datasets import macrodata

import tsentropy as te
from studies import processed
from support import ar1, noise
from tsentropy import exceptions

QUICK = {"n_resamples": 99, "rng": 1}


def rejects(test, *series, **options):
    return test(*series, **QUICK, **options).overall_pvalue <= 0.05


@pytest.mark.parametrize(
    ("method", "message"), [("interpolate", "interpolated"), ("ffill", "forward-filled")]
)
def test_filled_values_warn_until_they_are_left_out(method, message):
    gappy = pd.Series(ar1(1000)).mask(np.random.default_rng(1).random(1000) < 0.5)
    with pytest.warns(exceptions.ProcessedDataWarning, match=f"^(4[7-9]|5[0-3])% .* {message}"):
        assert rejects(te.innovation_test, getattr(gappy, method)())
    assert not rejects(te.innovation_test, gappy)


def test_an_upsampled_source_warns_until_it_is_at_its_own_step():
    x, y = processed.interpolated_source(np.random.default_rng(1), 598)
    with pytest.warns(exceptions.ProcessedDataWarning, match="67% of the values of x"):
        assert rejects(te.granger_test, x, y, max_lag=3)
    assert not rejects(te.granger_test, x[::3], y[::3], max_lag=3)
    with pytest.warns(exceptions.ProcessedDataWarning, match="67% of the values of x"):
        te.granger_network({"x": x, "y": y}, max_lag=3)


@pytest.mark.filterwarnings("ignore::tsentropy.exceptions.SeasonWarning")
def test_interpolation_by_date_is_found_although_months_differ_in_length():
    quarters = pd.Series(ar1(100), pd.date_range("2000", periods=100, freq="QS"))
    with pytest.warns(exceptions.ProcessedDataWarning, match="interpolated"):
        te.innovation_test(quarters.resample("MS").asfreq().interpolate("time"), **QUICK)


def test_a_rounded_price_index_is_not_taken_for_a_filled_one():
    with pytest.warns(exceptions.UnitRootWarning):
        te.independence_test(macrodata.load_pandas().data.cpi, **QUICK)


def test_a_season_does_not_hide_the_filling():
    with pytest.warns(exceptions.ProcessedDataWarning, match="forward-filled"):
        te.innovation_test(np.repeat(ar1(100), 5), period=12, **QUICK)


@pytest.mark.filterwarnings("ignore::tsentropy.exceptions.LevelWarning")
def test_a_low_pass_filter_warns_until_the_series_is_decimated():
    rng = np.random.default_rng(1)
    # The cutoff is a third of the Nyquist frequency.
    series = [processed.filtered(rng.normal(size=3000), 4, 41.7) for _ in range(20)]
    with pytest.warns(exceptions.ProcessedDataWarning, match="keep every kth value"):
        assert sum(rejects(te.innovation_test, x, max_lag=3) for x in series) >= 5
    assert sum(rejects(te.innovation_test, x[::3], max_lag=3) for x in series) <= 3


@pytest.mark.filterwarnings("ignore::tsentropy.exceptions.LevelWarning")
def test_a_band_pass_filter_warns_whether_or_not_the_link_is_found():
    pair = processed.driven(np.random.default_rng(1), 2000)
    with pytest.warns(exceptions.ProcessedDataWarning, match="hides links"):
        te.granger_test(*(processed.filtered(one, 4, [8, 12]) for one in pair), **QUICK)
    assert rejects(te.granger_test, *pair)


def test_days_against_months_warn_until_they_are_resampled():
    daily, monthly = processed.daily_drives_monthly(np.random.default_rng(1))
    with pytest.warns(exceptions.TimeAxisWarning, match="Resample daily to the step of monthly"):
        assert not rejects(te.granger_test, daily, monthly, max_lag=3)
    assert rejects(te.granger_test, daily.resample("MS").mean(), monthly, max_lag=3)


def test_the_same_holds_for_the_columns_of_one_frame():
    monthly, daily = processed.in_one_frame(np.random.default_rng(1))
    with pytest.warns(exceptions.TimeAxisWarning, match="Resample daily to the step of monthly"):
        te.independence_test(monthly, daily, max_lag=3, **QUICK)


def test_weekends_and_random_gaps_are_no_mixed_frequency():
    days = pd.Series(noise(700), pd.date_range("2020", periods=700))
    other = pd.Series(noise(700, 1), days.index)
    for fewer in (other[other.index.dayofweek < 5], other.sample(frac=0.6, random_state=1)):
        assert not rejects(te.independence_test, days, fewer.sort_index(), max_lag=2)


@pytest.mark.parametrize("name", ["counts", "rain", "AR 0.7, one decimal", "Ricker"])
def test_ordinary_series_seldom_get_a_warning(name):
    assert processed.false_alarms("independence_test", name, 200, 60) <= 0.05
