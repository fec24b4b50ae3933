"""The odd corners of polars, pyarrow, pandas and NumPy."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_array_equal

import tsentropy as te
from support import ar1, noise

# Early versions of polars have no Int128.
WIDEST = getattr(pl, "Int128", pl.Int64)
COUNTS = [*np.round(20 * ar1(60)).astype(int).tolist(), None, 3, -7]


def statistic(x, **options):
    return te.srho(x, max_lag=2, **options).statistic


@pytest.mark.parametrize(
    "column",
    [pl.Series(COUNTS, dtype=WIDEST), pa.array(COUNTS), pa.table({"counts": COUNTS})],
    ids=["Int128", "arrow array", "arrow table"],
)
def test_whole_numbers_with_a_null(column):
    assert_array_equal(statistic(column), statistic(COUNTS))


def test_codes_too_large_for_a_float_stay_apart():
    codes = (np.arange(60) % 3).tolist()
    expected = statistic([*codes, None, 1], categorical=True)
    large = 2**60 if pl.Int64 == WIDEST else 2**100
    wide = pl.Series([*(large + code for code in codes), None, large + 1], dtype=WIDEST)
    arrow = pa.array([*(2**60 + code for code in codes), None, 2**60 + 1])
    for column in (wide, arrow):
        assert_array_equal(statistic(column, categorical=True), expected)


@pytest.mark.parametrize(
    "form",
    [lambda column: column, lambda column: column.to_pandas(types_mapper=pd.ArrowDtype)],
    ids=["alone", "in pandas"],
)
@pytest.mark.parametrize("fourth", [None, 5])
def test_an_arrow_dictionary_holds_categories(form, fourth):
    labels = [5, 7, 7, fourth, 9] * 12
    found = te.srho(form(pa.chunked_array([pa.array(labels).dictionary_encode()])), max_lag=2)
    assert found.settings["categorical"]
    assert_array_equal(found.statistic, statistic(labels, categorical=True))


def test_an_arrow_table_can_be_given():
    x, y, u, v = noise((4, 80))
    expected = te.conditional_test(x, y, {"u": u, "v": v}, n_resamples=19, rng=1)
    assert te.conditional_test(x, y, pa.table({"u": u, "v": v}), n_resamples=19, rng=1) == expected


def test_a_polars_struct_is_named_and_both_remedies_work():
    struct = pl.DataFrame({"a": ar1(60), "b": noise(60)}).to_struct()
    with pytest.raises(te.exceptions.DataTypeError, match=r"struct.*\.field.*\.unnest"):
        te.srho(struct)
    assert_array_equal(statistic(struct.struct.field("a")), statistic(ar1(60)))
    assert len(te.screen(struct.struct.unnest(), te.bds_test, n_resamples=39, rng=1)) == 2


@pytest.mark.filterwarnings("ignore:the matrix subclass")
def test_surrogates_in_a_matrix():
    x = ar1(60)
    drawn = te.surrogates(x, "permutation", n_resamples=19, rng=1)
    expected = te.independence_test(x, null=drawn, rng=1)
    assert te.independence_test(x, null=np.asmatrix(drawn), rng=1) == expected


@pytest.mark.parametrize(
    "call",
    [
        te.srho,
        te.compat.Srho_ts,
        lambda x, y: te.select_bandwidth(x, y, method="pi"),
        lambda x, y: te.conditional_test(y, y**2, x, n_resamples=19, rng=1),
    ],
)
@pytest.mark.parametrize("naive_first", [True, False])
def test_one_naive_and_one_zone_aware_index(call, naive_first):
    naive = pd.Series(ar1(60), pd.date_range("2020", periods=60))
    aware = pd.Series(noise(60, seed=1), naive.index.tz_localize("UTC"))
    order = 1 if naive_first else -1
    with pytest.raises(ValueError, match=r"have a time zone; .* tz_localize"):
        call(*[naive, aware][::order])
    assert call(*[naive.tz_localize("UTC"), aware][::order]) is not None
