"""A lag is a distance in time: every kind of index, against the array that it stands for."""

import datetime
import tracemalloc
import warnings

import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

import tsentropy as te
from support import ar1, noise
from support.calls import DAYS, FUNCTIONS, MAIN, R_NAMES, SMALL, TAKE_GAPS, X, Y, numbers, outcome
from tsentropy.exceptions import GapError, TimeAxisWarning

KEPT = ~np.isin(np.arange(80), [7, 20, 21, 22, 50, 66])
GAPPY = np.where(KEPT, X, np.nan)
DECADE = pd.date_range("2010", "2020")
BUSINESS_DAYS = pd.bdate_range("2020", periods=83).delete([9, 30, 31])


# pandas 2.2 renamed these.
OFFSETS = {
    "ME": pd.offsets.MonthEnd(),
    "BME": pd.offsets.BMonthEnd(),
    "SME": pd.offsets.SemiMonthEnd(),
    "QE": pd.offsets.QuarterEnd(),
    "YE": pd.offsets.YearEnd(),
}


def stamps(freq, start="2019-03-20", **options):
    return pd.date_range(start, periods=80, freq=OFFSETS.get(freq, freq), **options)


def srho(*series):
    return te.srho(*series, max_lag=4).statistic


REGULAR = {
    **{freq: stamps(freq) for freq in ["ms", "5min", "h", "36h", "D", "3D", "W", "4W"]},
    **{freq: stamps(freq) for freq in ["MS", "ME", "BME", "2MS", "QE", "BQS", "YS", "YE"]},
    **{f"period {freq}": pd.period_range("2001", periods=80, freq=freq) for freq in "hDWMQY"},
    "the 15th": stamps("MS") + pd.Timedelta(days=14),
    "third Fridays": stamps("WOM-3FRI"),
    "a week, on varying days": stamps("W-MON") + pd.to_timedelta(np.arange(80) ** 2 % 3, "D"),
    "a day, at varying hours": stamps("D") + pd.to_timedelta(np.arange(80) ** 2 % 5, "h"),
    "local days": stamps("D", tz="Europe/Berlin"),
    "local hours in spring": stamps("h", "2019-03-30", tz="Europe/Berlin"),
    "local hours in autumn": stamps("h", "2019-10-26", tz="Europe/Berlin"),
    "six hours on the clock": stamps("6h").tz_localize("Europe/Berlin"),
    "durations": pd.to_timedelta(np.arange(80), "s"),
    "thirds of a second": pd.to_timedelta(np.arange(80) / 3, "s"),
    "before 1677": pd.period_range("1200", periods=80, freq="Y"),
    "a satellite's orbit": stamps("14278min") + pd.to_timedelta(np.arange(80) ** 2 % 5, "s"),
    "twice a month": stamps("SMS"),
    "the 15th and the last": stamps("SME"),
    "dekads": pd.DatetimeIndex([day for day in DECADE if day.day in (1, 11, 21)][:80]),
    "Arrow durations": pd.Index(pd.to_timedelta(np.arange(80), "s"), dtype="duration[s][pyarrow]"),
    "Arrow dates": pd.Index(stamps("D").date, dtype="date32[pyarrow]"),
    "Arrow local days": pd.Index(
        stamps("D", tz="Europe/Berlin"), dtype="timestamp[s, tz=Europe/Berlin][pyarrow]"
    ),
    "dates before 1677": pd.Index([datetime.date(1500 + year, 7, 1) for year in range(80)]),
    "ISO days": stamps("D").strftime("%Y-%m-%d"),
    "ISO months": stamps("MS").strftime("%Y-%m"),
    "ISO in UTC": stamps("h").strftime("%Y-%m-%dT%H:%M:%SZ"),
    "ISO local days": pd.Index([day.isoformat() for day in stamps("D", tz="Europe/Berlin")]),
    "ISO local hours": stamps("h", "2019-10-26", tz="Europe/Berlin").astype(str),
    "dates": pd.Index(stamps("D").date),
    "datetimes": pd.Index(stamps("h").to_pydatetime(), dtype=object),
    "one unit of a MultiIndex": pd.MultiIndex.from_product([["a"], stamps("D")]),
}


@pytest.mark.parametrize("kind", REGULAR)
def test_absent_rows_are_gaps_and_newest_first_is_put_in_order(kind):
    x = pd.Series(X, REGULAR[kind])
    assert_array_equal(srho(x), srho(X))
    assert_array_equal(srho(x[::-1]), srho(X))
    assert_array_equal(srho(x[KEPT]), srho(GAPPY))
    assert_array_equal(srho(x[KEPT][::-1]), srho(GAPPY))
    assert (te.srho(x[KEPT]).n, te.srho(x[KEPT]).n_missing) == (74, 6)


@given(st.lists(st.booleans(), min_size=80, max_size=80), st.sampled_from(sorted(REGULAR)))
def test_any_rows_may_be_absent(lost, kind):
    kept = ~(np.array(lost) & (np.arange(80) % 4 == 1))
    x = pd.Series(X, REGULAR[kind])
    assert_array_equal(srho(x[kept]), srho(np.where(kept, X, np.nan)))


@pytest.mark.parametrize("name", MAIN)
def test_every_function_reads_absent_rows_or_keeps_its_answer_and_warns(name):
    x = pd.Series(X, DAYS)
    assert_array_equal(outcome(name, x[::-1]), outcome(name, X))
    if name in TAKE_GAPS:
        expected = outcome(name, GAPPY)
        assert_array_equal(outcome(name, x[KEPT]), expected[~np.isnan(expected)])
        return
    with pytest.warns(TimeAxisWarning, match=r"6 row\(s\) are absent.*independence_test"):
        assert_array_equal(outcome(name, x[KEPT]), outcome(name, X[KEPT]))


@pytest.mark.parametrize(
    ("test", "null"),
    [(te.nonlinearity_test, null) for null in ("fourier", "iaaft", "annealing")]
    + [(te.bds_test, "asymptotic"), (te.delta_test, "asymptotic")],
)
@pytest.mark.filterwarnings("ignore::tsentropy.exceptions.LevelWarning")
@pytest.mark.filterwarnings("ignore::tsentropy.exceptions.PairingWarning")
def test_so_does_every_null_without_a_form_for_gaps(test, null):
    def run(x):
        return numbers(test(x, null=null, n_resamples=9, rng=np.random.default_rng(1)))

    with pytest.warns(TimeAxisWarning, match="absent"):
        assert_array_equal(run(pd.Series(X, DAYS)[KEPT]), run(X[KEPT]))
    with pytest.raises(GapError, match=r"6 missing.*position 7.*no form for gaps"):
        run(GAPPY)


def test_absent_rows_that_leave_no_answer_are_closed_up():
    days = DAYS[np.arange(80) % 4 < 2]
    with pytest.warns(TimeAxisWarning, match="complete pair"):
        found = te.innovation_test(pd.Series(Y[:40], days), max_lag=3, **SMALL)
    assert found == te.innovation_test(Y[:40], max_lag=3, **SMALL)


@pytest.mark.parametrize("name", R_NAMES)
def test_compat_keeps_rows_consecutive(name):
    assert_array_equal(outcome(name, pd.Series(X, DAYS)[KEPT]), outcome(name, X[KEPT]))
    with pytest.raises(ValueError, match="sort_index"):
        FUNCTIONS[name](pd.Series(X, DAYS)[::-1])


def test_the_result_says_what_was_missing_and_how_the_rows_were_read():
    result = te.independence_test(pd.Series(X, DAYS)[KEPT][::-1], **SMALL)
    assert "n = 74, 6 missing" in str(result)
    assert "newest first" in str(result)
    assert result.to_dict()["n_missing"] == 6
    assert "n_missing" not in te.independence_test(X, **SMALL).to_dict()


def test_a_seasonal_lag_keeps_its_place_among_absent_months():
    peaks = []
    for seed in range(20):
        x = noise(360, seed)
        for t in range(12, 360):
            x[t] += 0.6 * x[t - 12]
        months = pd.Series(x, pd.date_range("1990", periods=360, freq="MS"))
        found = te.srho(months[np.random.default_rng(seed).random(360) > 0.15], max_lag=15)
        peaks.append(found.lags[found.statistic.argmax()])
    assert peaks == [12] * 20


def test_the_default_lags_stop_before_the_night():
    hours = pd.date_range("2020", periods=240, freq="h")
    assert te.srho(pd.Series(Y, hours[np.arange(240) % 24 < 8])).lags.tolist() == list(range(1, 8))


def test_a_holiday_is_no_gap_in_trading_time():
    for index in (BUSINESS_DAYS, BUSINESS_DAYS.strftime("%Y-%m-%d"), stamps("B")):
        result = te.srho(pd.Series(X, index), max_lag=4)
        assert_array_equal(result.statistic, srho(X))
        assert "trading days" in str(result)
    assert_array_equal(srho(pd.Series(GAPPY, BUSINESS_DAYS)), srho(GAPPY))


def working(weekmask, **options):
    return stamps(pd.offsets.CustomBusinessDay(weekmask=weekmask, **options))


@pytest.mark.parametrize(
    ("weekmask", "closed"),
    [
        ("Sun Mon Tue Wed Thu", "Friday or Saturday"),
        ("Mon Tue Wed Thu Fri Sat", "Sunday"),
        ("Mon Wed Fri", "Tuesday, Thursday, Saturday or Sunday"),
    ],
)
def test_any_working_week_is_trading_time(weekmask, closed):
    days = pd.DatetimeIndex(working(weekmask, holidays=["2019-04-22", "2019-05-01"]), freq=None)
    result = te.srho(pd.Series(X, days), max_lag=4)
    assert_array_equal(result.statistic, srho(X))
    assert f"No row falls on a {closed}, so" in " ".join(str(result).split())


def test_random_gaps_are_seldom_taken_for_a_working_week():
    rng = np.random.default_rng(1)
    records = (pd.Series(X[:42], DAYS[:42])[rng.random(42) > 0.3] for _ in range(300))
    assert sum("trading" in str(te.srho(one, max_lag=1)) for one in records) <= 3


@pytest.mark.parametrize(
    "index",
    [
        *(stamps(freq) for freq in ["B", "2B", "bh", "SMS", "BMS"]),
        working("Sun Mon Tue Wed Thu"),
        working("1111111", holidays=["2019-04-22"]),
    ],
    ids=lambda index: index.freqstr,
)
def test_only_the_stamps_count_and_not_the_frequency_that_pandas_keeps(index):
    bare = pd.DatetimeIndex(index.to_numpy())
    assert bare.freq is None
    assert te.srho(pd.Series(X, index), max_lag=4) == te.srho(pd.Series(X, bare), max_lag=4)


def test_falling_years_are_put_in_order_and_other_falling_numbers_are_not():
    years = np.arange(1900, 1980)
    for index in (years, years.astype(float), years.astype(str), 1900 + np.arange(80) / 12):
        assert_array_equal(srho(pd.Series(X, index)[::-1], pd.Series(Y, index)), srho(X, Y))
    assert_array_equal(srho(pd.Series(X)[::-1], Y), srho(X[::-1], Y))


EVENTS = pd.Timestamp("2020") + pd.to_timedelta(np.exp(noise(80)).cumsum().round(3), "min")
SUSPECT = {
    "no regular step.*resample": [EVENTS],
    r"pd\.to_datetime": [
        *(stamps("MS").strftime(form) for form in ["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y"]),
        *(DAYS.strftime(form) for form in ["%m/%d/%y", "%d-%b-%y"]),
        [f"{1990 + quarter // 4}:0{quarter % 4 + 1}" for quarter in range(80)],
        [199001 + 100 * (quarter // 4) + quarter % 4 for quarter in range(80)],
        [f"{1990 + month // 13}M{month % 13 + 1:02}" for month in range(80)],
    ],
    "holes.*to_timedelta": [np.delete(np.arange(82), [5, 9]) / 250],
    "holes.*reindex.*reset_index": [np.delete(np.arange(82), [5, 9])],
    "Segments.*screen": [
        DAYS[:40].repeat(2),
        np.tile(np.arange(40), 2),
        pd.MultiIndex.from_product([["a", "b"], DAYS[:40]]),
        np.tile(DAYS[:40].strftime("%Y-%m-%d"), 2),
    ],
    "sort_index": [np.roll(DAYS.strftime("%Y-%m-%d"), 5), 1_700_000_000 - 60 * np.arange(80)],
}


@pytest.mark.parametrize(
    ("words", "index"), [(words, index) for words, indexes in SUSPECT.items() for index in indexes]
)
def test_a_suspect_index_keeps_its_rows_and_warns(words, index):
    with pytest.warns(TimeAxisWarning, match=words) as caught:
        assert_array_equal(srho(pd.Series(X, index)), srho(X))
    assert caught[0].filename == __file__
    assert "Segments" not in words or "sort" not in str(caught[0].message)


def test_the_remedies_of_those_warnings_work():
    holes = pd.Series(X)[KEPT]
    assert_array_equal(srho(holes.reindex(range(80))), srho(GAPPY))
    assert_array_equal(srho(holes.reset_index(drop=True)), srho(X[KEPT]))
    seconds = pd.Series(X, np.arange(80) / 250)[KEPT]
    assert_array_equal(srho(seconds.set_axis(pd.to_timedelta(seconds.index, "s"))), srho(GAPPY))
    spelled = pd.Series(X, stamps("MS").strftime("%d/%m/%Y"))[KEPT]
    parsed = spelled.set_axis(pd.to_datetime(spelled.index, format="%d/%m/%Y"))
    assert_array_equal(srho(parsed), srho(GAPPY))
    resampled = pd.Series(X, EVENTS).resample("2min").mean()
    assert_array_equal(srho(resampled), srho(resampled.to_numpy()))


def test_labels_that_are_no_times_draw_no_warning():
    for index in (np.arange(0, 160, 2), noise(80), [f"row {t}" for t in range(80)], X.astype(int)):
        assert_array_equal(srho(pd.Series(X, index)), srho(X))


@pytest.mark.parametrize("name", FUNCTIONS)
def test_stacked_dates_are_never_to_be_sorted(name):
    with pytest.raises(ValueError, match=r"Segments.*screen") as caught:
        FUNCTIONS[name](pd.Series(X, np.tile(DAYS[:40], 2)))
    assert "sort" not in str(caught.value)


def data_array(series):
    return xr.DataArray(series.to_numpy(), coords={"time": series.index.to_numpy()})


def polars_frame(series):
    return pl.DataFrame({"time": series.index.to_numpy(), "value": series.to_numpy()})


@pytest.mark.parametrize("form", [pd.Series, data_array, polars_frame, pd.Series.reset_index])
def test_a_time_in_only_one_series_is_a_gap_in_the_other(form):
    x, y = pd.Series(X, DAYS)[KEPT], pd.Series(Y, DAYS).drop(DAYS[40])[3:]
    expected = srho(GAPPY[3:], np.where(np.arange(80) == 40, np.nan, Y)[3:])
    assert_array_equal(srho(form(x), form(y)), expected)
    assert_array_equal(srho(form(x[::-1]), form(y)), expected)


def test_a_series_without_an_index_has_the_rows_of_the_other():
    x = pd.Series(X, DAYS)[KEPT][::-1]
    assert_array_equal(srho(x, Y[KEPT][::-1]), srho(GAPPY, np.where(KEPT, Y, np.nan)))


def test_two_calendars_meet_on_their_common_steps():
    starts, ends = stamps("MS", "2001"), stamps("ME", "2001")
    assert_array_equal(srho(pd.Series(X, starts), pd.Series(Y, ends)), srho(X, Y))
    local = stamps("D", tz="Asia/Tokyo")
    assert_array_equal(srho(pd.Series(X, local), pd.Series(Y, local.tz_convert("UTC"))), srho(X, Y))
    daily, weekly = pd.Series(ar1(560), pd.date_range("2020", periods=560)), stamps("7D", "2020")
    with pytest.warns(te.exceptions.TimeAxisWarning, match="keeps only 80 of 554 rows of x"):
        assert_array_equal(srho(daily, pd.Series(Y, weekly)), srho(daily.to_numpy()[::7], Y))

    x, y = pd.Series(X, BUSINESS_DAYS), pd.Series(Y, BUSINESS_DAYS)
    assert_array_equal(srho(x[KEPT], y), srho(X[KEPT], Y[KEPT]))
    assert "Rows without a partner were dropped: 6 of y." in te.srho(x[KEPT], y).notes
    assert_array_equal(srho(x, daily), srho(X, daily[BUSINESS_DAYS].to_numpy()))
    with pytest.raises(ValueError, match="tz_localize"):
        srho(pd.Series(X, local), pd.Series(Y, stamps("D")))


def test_data_arrays_that_cannot_be_aligned_keep_their_positions_and_warn():
    x = data_array(pd.Series(X, DAYS))
    for index, words in [(stamps("D", "1990"), "nothing in common"), (np.roll(DAYS, 5), "order")]:
        with pytest.warns(TimeAxisWarning, match=words):
            assert_array_equal(srho(x, data_array(pd.Series(Y, index))), srho(X, Y))
    assert_array_equal(srho(xr.DataArray(X), xr.DataArray(Y)), srho(X, Y))


def test_the_right_series_leads_when_the_newest_row_is_first():
    values = noise(302)
    days = pd.date_range("2020", periods=300).strftime("%Y-%m-%d")
    rain, flow = pd.Series(values[2:], days, name="rain"), pd.Series(values[:-2], days, name="flow")
    result = te.independence_test(rain[::-1], flow[::-1], max_lag=3, n_resamples=99, rng=1)
    assert "lag 2, where rain leads flow by 2 steps" in " ".join(str(result).split())


@pytest.mark.parametrize("name", TAKE_GAPS)
def test_a_century_between_seconds_costs_no_memory(name):
    def record(years):
        later = pd.Timestamp(f"{1900 + years}") + pd.to_timedelta(np.arange(10), "s")
        return pd.Series(Y, pd.date_range("1900", periods=70, freq="s").append(later))

    tracemalloc.start()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", te.exceptions.LevelWarning)
        found = outcome(name, record(100))
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert_array_equal(found, outcome(name, record(1)))
    assert peak < 1e6
