"""Arrow tables, DataArrays and groupbys as panels."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from numpy.testing import assert_array_equal

import tsentropy as te
from support import ar1, noise

VALUES = np.c_[noise((80, 2)), ar1(80, 0.8)]
VALUES[30, 1] = np.nan
COLUMNS = dict(zip("abc", VALUES.T, strict=True))
DAYS = pd.date_range("2020", periods=80)
# Sorted by day, so that the row numbers of each unit have holes.
LONG = pd.DataFrame({"unit": list("abc") * 80, "day": DAYS.repeat(3), "value": VALUES.ravel()})


def screened(panel, **options):
    return te.screen(panel, te.independence_test, max_lag=2, n_resamples=99, rng=1, **options)


def data_array(time="time", **coordinates):
    return xr.DataArray(VALUES, dims=(time, "unit"), coords={"unit": list("abc"), **coordinates})


PANELS = {
    "arrow table": lambda: pa.Table.from_pandas(pd.DataFrame(COLUMNS)),
    "arrow batch": lambda: pa.RecordBatch.from_pydict(COLUMNS),
    "arrow chunks": lambda: pa.concat_tables([pa.table(COLUMNS)[:7], pa.table(COLUMNS)[7:]]),
    "time first": lambda: data_array("step"),
    "time second, by name": lambda: data_array().T,
    "time second, by its dates": lambda: data_array("day", day=DAYS).T,
    "pandas column by unit": lambda: LONG.groupby("unit")["value"],
    "pandas frame by unit": lambda: LONG.groupby("unit"),
    "pandas by a list": lambda: LONG.groupby(["unit"]),
    "pandas by level": lambda: LONG.set_index(["unit", "day"])["value"].groupby("unit"),
    "pandas with a row absent": lambda: LONG.dropna().groupby("unit"),
    "polars by unit": lambda: pl.from_pandas(LONG).group_by("unit"),
    "pandas by a Grouper": lambda: LONG.groupby(pd.Grouper(key="unit")),
    "pandas by a column's values": lambda: LONG.groupby(LONG["unit"]),
    "pandas with numbered columns": lambda: LONG.set_axis([0, 1, 2], axis=1).groupby(0),
    "pandas with ISO dates": lambda: LONG.astype({"day": str})[::-1].groupby("unit"),
    "polars by a list": lambda: pl.from_pandas(LONG).group_by(["unit"]),
    "polars by an expression": lambda: pl.from_pandas(LONG).group_by(pl.col("unit")),
    "polars by a new name": lambda: pl.from_pandas(LONG).group_by(id=pl.col("unit")),
    "polars by a selector": lambda: pl.from_pandas(LONG).group_by(pl.selectors.string()),
    "xarray by unit": lambda: data_array().groupby("unit"),
}


@pytest.mark.parametrize("name", PANELS)
def test_each_form_gives_the_result_of_a_mapping(name):
    assert screened(PANELS[name]()) == screened(COLUMNS)


def test_groups_of_time_keep_their_dates():
    frame = LONG[LONG["unit"] == "a"].drop(columns="unit").drop(30)
    expected = screened({month: frame[frame["day"].dt.month == month] for month in (1, 2, 3)})
    for grouped in (
        frame.groupby(pd.Grouper(key="day", freq="MS")),
        pl.from_pandas(frame).group_by_dynamic("day", every="1mo"),
    ):
        assert_array_equal(screened(grouped).overall_pvalue, expected.overall_pvalue)


def test_a_data_array_keeps_its_dates_and_without_labels_is_numbered():
    with_a_day_absent = xr.DataArray(VALUES, coords={"day": DAYS}, dims=("day", "unit"))
    with_a_day_absent = with_a_day_absent.drop_isel(day=50)
    with_a_gap = np.where(np.arange(80)[:, None] == 50, np.nan, VALUES)
    assert screened(with_a_day_absent) == screened(with_a_gap)


def test_groups_meet_a_target_on_their_dates():
    target = pd.Series(noise(70, seed=3), DAYS[10:])
    expected = screened(pd.DataFrame(COLUMNS, index=DAYS), y=target)
    found = screened(LONG.groupby("unit"), y=target)
    assert_array_equal(found.overall_pvalue, expected.overall_pvalue)


@pytest.mark.parametrize("panel", [xr.DataArray(noise((9, 3, 2))), noise(9), "abc"])
def test_other_things_are_refused_with_what_is_taken(panel):
    with pytest.raises(TypeError, match="a series per column, a groupby"):
        screened(panel)
