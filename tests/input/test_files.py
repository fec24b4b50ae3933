"""One record, saved as people save it and read as they read it: the clean result, or the cause."""

import io

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose

import tsentropy as te
from support import ar1
from tsentropy.exceptions import TsentropyWarning

DAYS = pd.date_range("2020", periods=90, name="date")
VALUES = (1000 + 200 * ar1(90)).round(2)
VALUES[[10, 11, 30, 50]] = np.nan
# One value is missing from its row, and the rows of the others are absent.
RECORD = pd.Series(VALUES, DAYS, name="flow").drop(DAYS[[10, 11, 50]])
CLEAN = RECORD.to_csv()
LINES = CLEAN.splitlines(keepends=True)

FILES = {
    "clean": CLEAN,
    "newest first": RECORD[::-1].to_csv(),
    "blank lines": "\n".join(LINES) + "\n\n",
    "empty rows": "".join([*LINES[:20], ",\n", *LINES[20:], ",\n,\n"]),
    "semicolons": RECORD.to_csv(sep=";"),
    "decimal commas": RECORD.to_csv(sep=";", decimal=","),
    "day first": RECORD.to_csv(date_format="%d/%m/%Y"),
    "short years": RECORD.to_csv(date_format="%d/%m/%y"),
    "month names": RECORD.to_csv(date_format="%d %b %Y"),
    "title": "River flow,\n" + CLEAN,
    "error cell": RECORD.to_csv(na_rep="#DIV/0!"),
    "total": CLEAN + "Total,1000.5\n",
}


def by_pandas(file, **options):
    return pd.read_csv(io.StringIO(FILES[file]), **{"index_col": 0} | options)


def by_polars(file, **options):
    return pl.read_csv(io.StringIO(FILES[file]), **{"try_parse_dates": True} | options)


@pytest.mark.parametrize(
    ("reader", "file", "options"),
    [
        *(
            (reader, file, {})
            for reader in (by_pandas, by_polars)
            for file in ("clean", "newest first", "blank lines", "empty rows")
        ),
        *(
            (reader, file, options)
            for reader, options in [
                (by_pandas, {}),
                (by_pandas, {"index_col": None}),
                (by_polars, {"try_parse_dates": False}),
            ]
            for file in ("newest first", "empty rows", "day first", "month names")
        ),
        (by_pandas, "empty rows", {"parse_dates": True}),
        (by_pandas, "clean", {"index_col": None, "parse_dates": ["date"]}),
        (by_pandas, "decimal commas", {"sep": ";", "decimal": ","}),
        (by_polars, "decimal commas", {"separator": ";", "decimal_comma": True}),
        (by_pandas, "day first", {"parse_dates": True, "date_format": "%d/%m/%Y"}),
        (by_polars, "day first", {}),
        (by_pandas, "month names", {"parse_dates": True}),
        (by_pandas, "title", {"skiprows": 1}),
        (by_polars, "title", {"skip_rows": 1}),
        (by_pandas, "error cell", {"na_values": "#DIV/0!"}),
        (by_polars, "error cell", {"null_values": "#DIV/0!"}),
    ],
)
def test_what_arrives_whole_gives_the_clean_result(reader, file, options):
    assert_allclose(te.srho(reader(file, **options)).statistic, te.srho(VALUES).statistic, 1e-6)


@pytest.mark.parametrize(
    ("reader", "file", "options", "cause"),
    [
        (by_pandas, "semicolons", {}, "separator"),
        (by_pandas, "semicolons", {"index_col": None}, "wrong separator.*';'"),
        (by_polars, "semicolons", {}, "wrong separator.*';'"),
        (by_pandas, "decimal commas", {}, "wrong separator.*decimal commas"),
        (by_pandas, "decimal commas", {"sep": ";"}, "decimal comma"),
        (by_polars, "decimal commas", {"separator": ";"}, "decimal comma"),
        (by_pandas, "short years", {}, r"'01/01/20'.*pd\.to_datetime"),
        (by_polars, "short years", {"try_parse_dates": False}, r"'01/01/20'.*str\.to_datetime"),
        (by_pandas, "title", {}, "'flow', which may be a title or header row"),
        (by_polars, "title", {}, "title rows"),
        (by_pandas, "error cell", {}, "'#DIV/0!'.*missing value"),
        (by_polars, "error cell", {}, "'#DIV/0!'.*missing value"),
        (by_pandas, "total", {}, "drop the rows.*'Total'"),
    ],
)
@pytest.mark.parametrize("function", [te.srho, te.fit_ar])
def test_what_does_not_gets_its_cause(reader, file, options, cause, function):
    # The warnings of this package are errors here.
    with pytest.raises((ValueError, TsentropyWarning), match=cause):
        function(reader(file, **options))


def test_a_blank_line_after_every_row_of_a_bare_column_is_named():
    column = by_polars("blank lines")["flow"]
    with pytest.warns(te.exceptions.UndefinedStatisticWarning, match="every other row is empty"):
        te.srho(column)
    with pytest.raises(ValueError, match="every other row is empty"):
        te.innovation_test(column)
