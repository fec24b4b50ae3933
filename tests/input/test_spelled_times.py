"""Times as publishers write them, against the DatetimeIndex that they stand for."""

import datetime

import cftime
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

import tsentropy as te
from support import noise
from support.calls import SMALL, X, Y
from tsentropy._input import times
from tsentropy.exceptions import SeasonWarning, TimeAxisWarning

KEPT = ~np.isin(np.arange(80), [7, 20, 21, 22, 50, 66])
GAPPY = np.where(KEPT, X, np.nan)
YEARS, HALVES, QUARTERS, MONTHS, WEEKS, DAYS, HOURS = (
    pd.date_range(start, periods=80, freq=freq)
    for start, freq in [
        *(("1926-07-01", freq) for freq in ("YS", "6MS", "QS", "MS")),
        *(("2020-12-21", freq) for freq in ("W-MON", "D", "h")),
    ]
)


def each(form, dates):
    return [form.format(one=one, half=(one.month + 5) // 6) for one in dates]


def levels(dates, *parts, names=None):
    arrays = [dates.strftime(part) if "%" in part else getattr(dates, part) for part in parts]
    return pd.MultiIndex.from_arrays(arrays, names=names)


def decimal(dates, days_later=0.0):
    return dates.year + (dates.day_of_year - 1 + days_later) / (365 + dates.is_leap_year)


TEXT_FORMS = [
    (YEARS, ["%Y", "YR%Y", "%Y [YR%Y]"]),
    (MONTHS, ["%YMM%m", "%Y年%m月"]),
    (MONTHS, ["%YM%m", "%Y-M%m", "%Y M%m", "%Y/%m", "%Y:%m", "%Y.%m", "%m/%Y", "%Y%m"]),
    (MONTHS, ["%Y %b", "%b %Y", "%b-%Y", "%B %Y", "%Y-%b"]),
    (WEEKS, ["%G-W%V", "%GW%V"]),
    (DAYS, ["%Y/%m/%d", "%Y.%m.%d", "%Y%m%d", "%YM%mD%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y"]),
    (DAYS, ["%d %b %Y", "%d-%b-%Y", "%d%b%Y", "%B %d, %Y", "%Y %b %d"]),
    (HOURS, ["%Y/%m/%d %H:%M", "%d.%m.%Y %H:%M:%S", "%m/%d/%Y %I:%M %p", "%Y%m%dT%H%M"]),
]
QUARTER_FORMS = [
    "{}-T{}",
    "{}K{}",
    "{}KW0{}",
    "{}Q{}",
    "{}-Q{}",
    "{} Q{}",
    "{}q{}",
    "Q{1} {0}",
    "{1}Q{0}",
    "{}:{}",
    "{}.{}",
]
NUMBER_FORMS = [
    (YEARS, "%Y"),
    (MONTHS, "%Y%m"),
    (DAYS, "%Y%m%d"),
    (DAYS, "%Y%j"),
    (HOURS, "%Y%m%d%H"),
    (HOURS, "%Y%m%d%H%M"),
]
SPELLED = {
    **{form: (dates, dates.strftime(form)) for dates, forms in TEXT_FORMS for form in forms},
    **{
        form: (QUARTERS, [form.format(one.year, one.quarter) for one in QUARTERS])
        for form in QUARTER_FORMS
    },
    **{
        f"{form} as {kind}": (dates, dates.strftime(form).astype(kind))
        for dates, form in NUMBER_FORMS
        for kind in ("int64", "float64")
    },
    "nullable integers": (MONTHS, MONTHS.strftime("%Y%m").astype(int).astype("Int64")),
    "Stata's months": (MONTHS, each("{one.year}m{one.month}", MONTHS)),
    "semesters": (HALVES, each("{one.year}-S{half}", HALVES)),
    "19263": (QUARTERS, 10 * QUARTERS.year + QUARTERS.quarter),
    "1926.3": (QUARTERS, QUARTERS.year + QUARTERS.quarter / 10),
    "1926.07": (MONTHS, MONTHS.year + MONTHS.month / 100),
    "decimal quarters": (QUARTERS, QUARTERS.year + (QUARTERS.quarter - 1) / 4),
    "decimal months": (MONTHS, MONTHS.year + (MONTHS.month - 1) / 12),
    "decimal months, rounded": (MONTHS, np.round(MONTHS.year + (MONTHS.month - 1) / 12, 2)),
    "decimal middles of months": (MONTHS, np.round(decimal(MONTHS, 14.5), 3)),
    "decimal middles of years": (YEARS, YEARS.year + 0.5),
    "decimal weeks": (WEEKS, np.round(decimal(WEEKS, 0.5), 4)),
    "decimal days": (DAYS, np.round(decimal(DAYS, 0.5), 3)),
    "(year, month)": (MONTHS, levels(MONTHS, "year", "month")),
    "(year, quarter)": (QUARTERS, levels(QUARTERS, "year", "quarter")),
    "(year, name of month)": (MONTHS, levels(MONTHS, "year", "%b", names=["Year", None])),
    "(year, M01)": (MONTHS, levels(MONTHS, "year", "M%m", names=["year", "period"])),
    "(month, year)": (MONTHS, levels(MONTHS, "month", "year", names=["Month", "YR"])),
    "(date, date)": (MONTHS, levels(MONTHS, "year", "month", names=["date", "date"])),
    "(year, month, day)": (DAYS, levels(DAYS, "year", "month", "day")),
    "(year, month, day, hour)": (HOURS, levels(HOURS, "year", "month", "day", "hour")),
    "(year, doy)": (DAYS, levels(DAYS, "year", "day_of_year", names=["year", "doy"])),
    "(one unit, year, month)": (MONTHS, levels(MONTHS, "a%%", "year", "month")),
}


def srho(*series):
    return te.srho(*series, max_lag=4).statistic


@pytest.mark.parametrize("form", SPELLED)
def test_each_spelling_is_read_as_its_dates(form):
    dates, index = SPELLED[form]
    x = pd.Series(X, index)
    assert_array_equal(srho(x), srho(X))
    assert_array_equal(srho(x[KEPT]), srho(GAPPY))
    assert_array_equal(srho(x[KEPT][::-1]), srho(GAPPY))
    # Only the right dates pair it with the right rows.
    assert_array_equal(srho(x[KEPT][::-1], pd.Series(Y, dates)[3:]), srho(GAPPY[3:], Y[3:]))


@given(
    st.lists(st.datetimes(datetime.datetime(1000, 1, 1)), min_size=1, max_size=5),
    st.sampled_from(["T", " "]),
    st.none() | st.integers(-12 * 60, 14 * 60),
)
def test_iso_strings_are_read_as_python_reads_them(dates, separator, minutes):
    zone = None if minutes is None else datetime.timezone(datetime.timedelta(minutes=minutes))
    texts = [date.replace(tzinfo=zone).isoformat(separator) for date in dates]
    found = times.of_index(pd.Index(texts))
    local = np.array(dates, "datetime64[us]")
    assert_array_equal(found.local.astype(local.dtype), local)
    assert_array_equal(
        found.instants.astype(local.dtype), local - np.timedelta64(minutes or 0, "m")
    )


@given(st.lists(st.text("0123456789-/.:QMW ", max_size=11) | st.none(), min_size=1, max_size=4))
def test_no_labels_make_the_reader_fail(labels):
    found = times.of_index(pd.Index(labels))
    assert found is None or len(found.instants) == len(labels)


@pytest.mark.parametrize("text", ["2021-02-29", "2021-W53", "2021M13", "2021Q5", "31 Foo 2021"])
def test_a_date_that_does_not_exist_is_not_read(text):
    assert times.of_index(pd.Index([text])) is None


@pytest.mark.parametrize("frequency", [24, 52, 260, 365.25 / 9.9156])
def test_equal_parts_of_a_year_are_steps(frequency):
    years = np.round(1991.5 + np.arange(80) / frequency, 4)
    assert_array_equal(srho(pd.Series(X, years)[KEPT][::-1]), srho(GAPPY))
    assert_array_equal(srho(pd.Series(X, years), pd.Series(Y[3:], years[3:])), srho(X[3:], Y[3:]))


def test_numbers_that_are_called_years_may_be_of_any_age():
    x = pd.Series(X, pd.Index(np.arange(-40, 40), name="Year"))
    assert_array_equal(srho(x[KEPT][::-1]), srho(GAPPY))


def test_row_numbers_in_the_range_of_years_change_nothing():
    whole = pd.Series(noise(1500))
    trials = [whole[1000:1100], whole[1205:1305]]
    options = {"period": 12, **SMALL}
    expected = te.independence_test(te.Segments([one.to_numpy() for one in trials]), **options)
    assert te.independence_test(te.Segments(trials), **options) == expected
    assert_array_equal(
        srho(whole[950:1100], whole[1000:1100] ** 2), srho(trials[0], trials[0] ** 2)
    )


def test_falling_numbers_that_may_not_be_years_get_a_warning():
    x = pd.Series(X, range(1300, 1380))[::-1]
    with pytest.warns(TimeAxisWarning, match="taken for years.*name it 'year'.*reset_index"):
        assert_array_equal(srho(x, Y[::-1]), srho(X, Y))
    assert_array_equal(srho(x.rename_axis("year"), Y[::-1]), srho(X, Y))
    assert_array_equal(srho(x.reset_index(drop=True), Y), srho(X[::-1], Y))


def test_early_decimal_years_need_their_name():
    x = pd.Series(X, np.round(850 + np.arange(80) / 12, 3))[KEPT]
    for unnamed, words in ((x, "holes.*name it 'year'"), (x[::-1], "falls")):
        with pytest.warns(TimeAxisWarning, match=words):
            srho(unnamed)
    assert_array_equal(srho(x[::-1].rename_axis("year")), srho(GAPPY))


def counting(form, parts):
    return [form(1990 + row // parts, row % parts + 1) for row in range(80)]


@pytest.mark.parametrize(
    "index",
    [
        counting(lambda year, week: year + week / 100, 52),
        counting(lambda year, half: year + half / 10, 2),
        counting(lambda year, half: 10 * year + half, 2),
        counting(lambda year, third: 10 * year + third, 3),
        counting(lambda year, week: 100 * year + week, 52),
        pd.MultiIndex.from_tuples(counting(lambda *both: both, 6), names=["year", "period"]),
        counting(lambda year, quarter: f"Quarter {quarter} {year}", 4),
        counting(lambda year, quarter: f"{quarter}Q{year % 100:02}", 4),
        counting(lambda year, month: f"{year}-{month:02} (p)", 12),
        np.roll(np.arange(1900, 1980), 7),
    ],
    ids=lambda index: str(index[0]),
)
def test_an_unknown_numbering_invents_no_gap_and_warns(index):
    with pytest.warns(TimeAxisWarning):
        assert_array_equal(srho(pd.Series(X, index)), srho(X))


def test_segments_of_which_only_some_spell_their_times():
    with pytest.warns(TimeAxisWarning, match="only some"):
        found = srho(te.Segments([pd.Series(X, MONTHS.strftime("%YM%m")), Y]))
    assert_array_equal(found, srho(te.Segments([X, Y])))


@pytest.mark.parametrize("names", [["firm", "wave"], [None, None], [None, "time"]])
def test_units_that_are_numbered_like_years_stay_units(names):
    index = pd.MultiIndex.from_product([range(1001, 1009), range(1, 13)], names=names)[:80]
    with pytest.warns(TimeAxisWarning, match="several units.*name its levels"):
        srho(pd.Series(X, index))


@pytest.mark.parametrize("form", ["%YM%m", "%Y%m as int64", "%b %Y", "1926.07", "(year, month)"])
def test_a_break_can_be_named_by_its_label_or_by_a_date(form):
    dates, index = SPELLED[form]
    x = pd.Series(X + 300 * (np.arange(80) >= 40), index)
    for at in (x.index[40], "1929-11", dates[40], datetime.date(1929, 10, 20)):
        result = te.change_test(x[::-1], at=at, rng=1)
        assert {change.label for change in result.changes} == {x.index[40]}


def modelled(values, calendar, freq, start="0850"):
    time = xr.date_range(start, periods=len(values), freq=freq, calendar=calendar, use_cftime=True)
    return xr.DataArray(values, coords={"time": time})


@pytest.mark.parametrize("calendar", ["noleap", "360_day", "all_leap", "julian", "standard"])
@pytest.mark.parametrize("freq", ["6h", "D", "5D", "MS", "ME", "YS"])
def test_the_calendars_of_climate_models_have_gaps_and_an_order(calendar, freq):
    x, y = modelled(X, calendar, freq), modelled(Y, calendar, freq)
    assert_array_equal(srho(x[KEPT][::-1]), srho(GAPPY))
    assert_array_equal(srho(x[KEPT][::-1].to_series(), y[3:]), srho(GAPPY[3:], Y[3:]))


def test_a_model_s_months_are_everyone_s_but_its_days_are_not():
    months = modelled(X, "360_day", "ME", "1926-07")
    assert_array_equal(srho(months, pd.Series(Y, MONTHS)[3:]), srho(X[3:], Y[3:]))
    days, observed = modelled(X, "noleap", "D", "2020-12-21"), pd.Series(Y, DAYS)[3:]
    with pytest.raises(ValueError, match=r"noleap and standard.*convert_calendar"):
        srho(days, observed)
    assert_array_equal(srho(days.convert_calendar("standard"), observed), srho(X[3:], Y[3:]))


def test_a_model_s_year_has_its_own_length():
    x = modelled(3 * np.sin(2 * np.pi * np.arange(1440) / 360) + noise(1440), "360_day", "D")
    with pytest.warns(SeasonWarning, match=r"period=360\b"):
        te.independence_test(x, max_lag=1, **SMALL)


def test_a_break_in_a_model_s_calendar_has_its_date():
    x = modelled(X + 300 * (np.arange(80) >= 40), "360_day", "D")
    for result in (te.change_test(x, rng=1), te.change_test(x, at="0850-02-11", rng=1)):
        assert result.changes[0].label == cftime.Datetime360Day(850, 2, 11)
