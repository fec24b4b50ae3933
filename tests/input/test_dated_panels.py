"""Every function reads a frame with a column of dates as it reads one with a DatetimeIndex."""

import functools
import subprocess
import sys

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from numpy.testing import assert_array_equal

import tsentropy as te
from support import noise
from tsentropy.exceptions import TimeAxisWarning

DAYS = pd.date_range("2020", periods=160, name="date")
VALUES = noise((160, 4))
VALUES[2:, 1] += VALUES[:-2, 0]
# Newest first, and with rows absent.
INDEXED = pd.DataFrame(VALUES, DAYS, columns=list("abcd")).drop(DAYS[[9, 40, 41, 90]])[::-1]
QUICK = {"max_lag": 2, "n_resamples": 99, "rng": 1}

DATES = {
    "parsed": lambda dates: dates,
    "dates": lambda dates: dates.date,
    "ISO": lambda dates: dates.strftime("%Y-%m-%d"),
    "integers": lambda dates: dates.strftime("%Y%m%d").astype(int),
    "spelled": lambda dates: dates.strftime("%d %b %Y"),
}
LIBRARIES = {
    "pandas": lambda frame: frame,
    "pandas on Arrow": lambda frame: pa.table(frame).to_pandas(types_mapper=pd.ArrowDtype),
    "polars": pl.from_pandas,
    "Arrow": lambda frame: pa.Table.from_pandas(frame, preserve_index=False),
}


@pytest.fixture(params=[(library, dates) for library in LIBRARIES for dates in DATES], ids=" ".join)
def dated(request):
    """Turns a frame's index into its last column."""
    library, dates = request.param

    def convert(frame):
        with_column = frame.assign(date=DATES[dates](frame.index)).reset_index(drop=True)
        return LIBRARIES[library](with_column)

    return convert


def assert_same(found, expected):
    assert found.n == expected.n
    assert_array_equal(found.statistic, expected.statistic)
    assert_array_equal(found.pvalue, expected.pvalue)


def test_as_a_panel(dated):
    found, expected = (
        te.screen(one, te.independence_test, **QUICK) for one in (dated(INDEXED), INDEXED)
    )
    assert found == expected
    network = te.granger_network(dated(INDEXED), max_lag=2)
    assert_array_equal(network.pvalue, te.granger_network(INDEXED, max_lag=2).pvalue)
    assert [(link.source, link.target) for link in network.links] == [("a", "b")]


def test_as_segments_and_as_a_series(dated):
    for form in (te.Segments, lambda frame: frame):
        frame = INDEXED if form is te.Segments else INDEXED[["a"]]
        found, expected = (
            te.independence_test(form(one), **QUICK) for one in (dated(frame), frame)
        )
        assert_same(found, expected)


@pytest.mark.parametrize("test", [te.granger_test, te.conditional_test])
def test_as_given(dated, test):
    x, y, given = INDEXED["a"], INDEXED["b"], INDEXED[["c", "d"]][5:]
    options = QUICK if test is te.granger_test else {"n_resamples": 99, "rng": 1}
    expected = test(x, y, given=given, **options)
    assert expected.n <= len(given)
    assert_same(test(x, y, given=dated(given), **options), expected)
    assert_same(
        test(dated(x.to_frame()), dated(y.to_frame()), given=dated(given), **options), expected
    )


def test_in_windows(dated):
    def run(form):
        x, y, given = form(INDEXED[["a"]]), form(INDEXED[["b"]]), form(INDEXED[["c", "d"]])
        return te.rolling(x, te.granger_test, y=y, given=given, window=100, step=30, **QUICK)

    found, expected = run(dated), run(lambda frame: frame)
    assert_array_equal(found.overall_pvalue, expected.overall_pvalue)
    assert [pd.Timestamp(str(end)) for end in found.ends] == list(expected.ends)


def test_under_a_null_without_a_form_for_gaps(dated):
    x, y = dated(INDEXED[["a"]]), dated(INDEXED[["b"]])
    with pytest.warns(TimeAxisWarning, match="absent"):
        result = te.independence_test(x, y, null="block_bootstrap", **QUICK)
    assert result.lags[result.statistic.argmax()] == 2


def test_a_break_has_its_date(dated):
    frame = dated((INDEXED["c"] + 4 * (INDEXED.index >= "2020-04-10")).to_frame())
    for at in (None, "2020-04-10", DAYS[100]):
        result = te.change_test(frame, at=at, n_resamples=99, rng=1)
        assert pd.Timestamp(str(result.changes[0].label)) == DAYS[100]


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_a_bare_column_of_the_same_frame_has_its_dates(library):
    frame = LIBRARIES[library](INDEXED.assign(date=INDEXED.index).reset_index(drop=True))
    found = te.screen(frame[["a", "c", "date"]], te.granger_test, y=frame["b"], **QUICK)
    expected = te.screen(INDEXED[["a", "c"]], te.granger_test, y=INDEXED["b"], **QUICK)
    assert found.rows == expected.rows


def test_the_column_of_dates_keeps_its_place_among_the_seeds():
    frame = INDEXED.reset_index()
    found = te.screen(frame, te.independence_test, **QUICK)
    in_its_place = te.screen(frame.assign(date=noise(156)), te.independence_test, **QUICK)
    assert [row.seed for row in found] == [row.seed for row in in_its_place][1:]


@pytest.mark.parametrize("library", LIBRARIES)
def test_dates_that_repeat_leave_the_rows_as_they_are(library):
    frame = pd.DataFrame({"a": VALUES[:, 0], "date": DAYS[:80].repeat(2), "b": VALUES[:, 1]})
    with pytest.warns(TimeAxisWarning, match="for 2 series.*repeats times"):
        found = te.screen(LIBRARIES[library](frame), te.independence_test, **QUICK)
    assert_array_equal(found["b"].statistic, te.srho(VALUES[:, 1], max_lag=2).statistic)


def test_dates_that_do_not_meet_are_never_paired_by_position(dated):
    earlier = INDEXED[["c", "d"]].shift(-1000, freq="D")
    for test in (te.granger_test, te.conditional_test):
        with pytest.raises(ValueError, match="nothing in common"):
            test(INDEXED["a"], INDEXED["b"], given=dated(earlier))


def test_a_wrapper_of_a_test_gets_the_frame_s_own_columns():
    @functools.wraps(te.independence_test)
    def of_changes(x, **options):
        return te.independence_test(x.diff(), **options)

    frame = pl.from_pandas(INDEXED.reset_index())
    with pytest.warns(TimeAxisWarning, match="without their dates.*pandas index"):
        assert te.screen(frame, of_changes, **QUICK)["a"].n == len(frame) - 1
    assert te.screen(INDEXED, of_changes, **QUICK)["a"].n == len(frame) - 1


@pytest.mark.parametrize("column", [DAYS + pd.Timedelta(days=5), DAYS[0], DAYS - DAYS[0]])
def test_a_time_index_goes_before_a_column_of_dates(column):
    frame = pd.DataFrame(VALUES, DAYS, columns=list("abcd"))
    found, expected = (
        te.screen(one, te.granger_test, y=frame["b"][3:], **QUICK)
        for one in (frame[["a"]].assign(published=column), frame[["a"]])
    )
    assert found.rows == expected.rows


def test_row_numbers_in_the_range_of_years_give_way_to_the_dates_beside_them():
    frame = INDEXED[::-1].reset_index().set_axis(range(1500, 1344, -1))
    found = te.granger_test(frame["a"], frame["b"], given=frame[["date", "c"]], **QUICK)
    assert_same(found, te.granger_test(INDEXED["a"], INDEXED["b"], given=INDEXED[["c"]], **QUICK))
    windows = te.rolling(frame["a"], te.granger_test, y=frame[["date", "b"]], window=160, **QUICK)
    assert windows.ends == (DAYS[-1],)


def test_values_that_only_resemble_dates_stay_series():
    frame = pd.DataFrame(
        {
            "code": np.random.default_rng(1).choice(["1-2-3", "2-2-1"], 160),
            "year": np.arange(1840, 2000),
            "count": 190_001 + np.arange(160),
        }
    )
    with pytest.warns(te.exceptions.TsentropyWarning):
        assert te.screen(frame, te.independence_test, **QUICK).names == list(frame)


def test_periods_in_an_arrow_table():
    quarters = pd.DataFrame(VALUES[:, :1], pd.period_range("1960", periods=160, freq="Q"))
    quarters = quarters.drop(quarters.index[7])[::-1]
    expected = te.srho(quarters, max_lag=2)
    assert_array_equal(te.srho(pa.table(quarters), max_lag=2).statistic, expected.statistic)


def test_groups_without_dates_say_how_they_were_paired():
    long = INDEXED[::-1].reset_index().melt("date")
    for grouped, is_said in (
        (long.groupby("variable"), False),
        (long.groupby("variable")["value"], True),
    ):
        notes = " ".join(te.granger_network(grouped, max_lag=2).notes)
        assert ("paired by position" in notes) == is_said


def test_dates_in_polars_need_no_pandas():
    code = """
import sys
sys.modules["pandas"] = None
import numpy as np, polars as pl, tsentropy as te
months = [f"{1990 + t // 12}M{t % 12 + 1:02}" for t in range(90) if t != 40]
frame = pl.DataFrame({"month": months, "x": np.random.default_rng(1).normal(size=89)})
print(te.srho(frame.reverse()).n_missing)
"""
    found = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True)
    assert found.stdout.strip() == b"1"


def members(time):
    return xr.DataArray(VALUES, dims=("time" if time is None else "t", "member")).assign_coords(
        {} if time is None else {"t": time}
    )


@pytest.mark.parametrize(
    "time", [None, DAYS.to_numpy(), xr.date_range("2020", periods=160, calendar="noleap")]
)
def test_time_is_the_dimension_so_named_or_dated(time):
    x, y = noise((2, 160), seed=5)
    for array in (members(time), members(time).T):
        assert len(te.Segments(array)) == 4
        found = te.independence_test(te.Segments(array), **QUICK)
        assert_same(found, te.independence_test(te.Segments(VALUES.T), **QUICK))
        found = te.granger_test(x, y, given=array, **QUICK)
        assert_same(found, te.granger_test(x, y, given=VALUES, **QUICK))


def test_trials_of_a_network_may_be_any_dimension_but_time():
    array = xr.DataArray(np.stack([VALUES[:80], VALUES[80:]]), dims=("trial", "time", "series"))
    expected = te.granger_network(te.Segments(array.to_numpy()), max_lag=2)
    for order in [("time", "trial", "series"), ("trial", "series", "time")]:
        found = te.granger_network(te.Segments(array.transpose(*order)), max_lag=2)
        assert_array_equal(found.pvalue, expected.pvalue)
