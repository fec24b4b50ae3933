"""Two series whose stamps are nearly the same, or in different time zones."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import tsentropy as te
from support import noise

X, Y = noise((2, 400))
KEPT = np.arange(400) % 17 != 5
GAPPY = np.where(KEPT, X, np.nan)


def stamps(freq, **options):
    return pd.date_range("2020", periods=400, freq=freq, **options)


def srho(*series):
    return te.srho(*series, max_lag=3).statistic


def jitter(largest, unit, seed):
    return pd.to_timedelta(np.random.default_rng(seed).integers(-largest, largest + 1, 400), unit)


@pytest.mark.parametrize("freq", ["10ms", "s", "h", "D", "B", "MS"])
def test_rounding_error_in_the_stamps_changes_nothing(freq):
    exact = stamps(freq)
    expected = te.srho(pd.Series(X, exact)[KEPT], pd.Series(Y, exact), max_lag=3)
    for first in (exact, exact + jitter(3, "ns", 1)):
        for second in (exact + jitter(3, "ns", 2), exact - pd.Timedelta(3, "ns")):
            assert te.srho(pd.Series(X, first)[KEPT], pd.Series(Y, second), max_lag=3) == expected


def test_two_loggers_whose_clocks_jitter_keep_every_row():
    first, second = (stamps("min") + jitter(100, "ms", seed) for seed in (1, 2))
    assert_array_equal(srho(pd.Series(X, first), pd.Series(Y, second)), srho(X, Y))


@pytest.mark.parametrize("freq", ["D", "M"])
def test_the_last_instant_of_a_period_stays_in_it(freq):
    periods = pd.period_range("1980", periods=400, freq=freq)
    ends = periods.to_timestamp(how="end")
    assert_array_equal(srho(pd.Series(X, ends)[KEPT], pd.Series(Y, periods)), srho(GAPPY, Y))


def test_the_midnights_of_london_and_of_utc_are_paired_by_date():
    x = pd.Series(X, stamps("D", tz="Europe/London"))[KEPT]
    y = pd.Series(Y, stamps("D", tz="UTC"))
    result = te.srho(x, y, max_lag=3)
    assert_array_equal(result.statistic, srho(GAPPY, Y))
    assert "paired by date" in result.notes[0]
    options = {"max_lag": 1}
    network = te.granger_network({"x": x, "y": y[:-30]}, **options)
    by_date = {"x": x.tz_localize(None), "y": y[:-30].tz_localize(None)}
    assert_array_equal(network.pvalue, te.granger_network(by_date, **options).pvalue)
    assert "paired by date" in " ".join(str(network).split())


@pytest.mark.parametrize("hour", [0, 16])
def test_other_zones_are_named_with_a_remedy_that_works(hour):
    def in_zone(values, zone):
        return pd.Series(values, (stamps("D") + pd.Timedelta(hours=hour)).tz_localize(zone))

    x, y = in_zone(X, "Asia/Tokyo"), in_zone(Y, "America/New_York")
    for run in (srho, lambda x, y: te.granger_network({"x": x, "y": y})):
        with pytest.raises(ValueError, match="Asia/Tokyo and America/New_York") as caught:
            run(x, y)
        assert "position" not in str(caught.value)
    assert "index.tz_localize(None).normalize()" in str(caught.value)
    x, y = (one.set_axis(one.index.tz_localize(None).normalize()) for one in (x, y))
    assert_array_equal(srho(x, y), srho(X, Y))


def test_dates_and_durations_are_not_paired():
    with pytest.raises(ValueError, match="dates and others durations"):
        srho(pd.Series(X, stamps("D")), pd.Series(Y, stamps("D") - pd.Timestamp("2020")))


@pytest.mark.parametrize("freq", ["D", "B", "MS"])
def test_local_midnights_that_were_stored_in_utc_get_a_warning(freq):
    x = pd.Series(X, stamps(freq, tz="UTC"))
    y = pd.Series(Y, stamps(freq, tz="Europe/Berlin").tz_convert("UTC"))
    with pytest.warns(te.exceptions.TimeAxisWarning, match="a day early.*tz_convert"):
        srho(x, y)
    local = x.tz_localize(None), y.tz_convert("Europe/Berlin").tz_localize(None)
    assert_array_equal(srho(*local), srho(X, Y))


def test_weeks_that_end_on_different_days_are_not_to_be_paired_by_position():
    x, y = pd.Series(X, stamps("W-FRI")), pd.Series(Y, stamps("W-SAT"))
    with pytest.raises(ValueError, match=r"nothing in common.*resample\('W'\)") as caught:
        srho(x, y)
    assert "position" not in str(caught.value)
    assert_array_equal(srho(x.resample("W").mean(), y.resample("W").mean()), srho(X, Y))


def test_a_long_closure_is_no_holiday():
    x = pd.Series(X, stamps("B")).drop(stamps("B")[100:160])
    with pytest.warns(te.exceptions.TimeAxisWarning, match=r"84 days after 2020-05-19.*asfreq"):
        srho(x)
    assert te.srho(x.asfreq("B")).n_missing == 60
