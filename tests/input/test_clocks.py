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
    assert ".tz_localize(None).resample('D').last()" in str(caught.value)
    x, y = (one.tz_localize(None).resample("D").last() for one in (x, y))
    assert_array_equal(srho(x, y), srho(X, Y))


def test_dates_and_durations_are_not_paired():
    with pytest.raises(ValueError, match="dates and others durations"):
        srho(pd.Series(X, stamps("D")), pd.Series(Y, stamps("D") - pd.Timestamp("2020")))
