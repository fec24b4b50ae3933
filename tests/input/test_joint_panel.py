"""The panels that a Granger network takes."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from numpy.testing import assert_array_equal

import tsentropy as te
from support import noise, unwarned
from support.networks import CHAIN, CHAIN_LINKS, links, words
from tsentropy import exceptions

DATED = CHAIN.set_index(pd.date_range("2020-01-01", periods=len(CHAIN), name="day"))
LONG = DATED.melt(ignore_index=False).reset_index()
INDEXES = {
    "days": DATED.index,
    "trading days": pd.bdate_range("2020-01-01", periods=len(CHAIN)),
    "months": pd.period_range("1950-01", periods=len(CHAIN), freq="M"),
    "years": pd.Index(range(1400, 2000)),
}


def network(panel, **options):
    return te.granger_network(panel, max_lag=3, **options)


def in_order_of_chain(result):
    order = [result.names.index(name) for name in CHAIN]
    return result.pvalue[np.ix_(order, order)]


def ragged(frame):
    frame = frame.copy()
    frame.iloc[:150, 0] = frame.iloc[500:, 2] = frame.iloc[40:, 3] = np.nan
    return frame


PANELS = {
    "dated frame": DATED,
    "frame with a date column": DATED.reset_index(),
    "newest first": DATED[::-1],
    "polars": pl.from_pandas(CHAIN),
    "polars with dates": pl.from_pandas(DATED.reset_index()),
    "arrow": pa.Table.from_pandas(CHAIN),
    "xarray": xr.DataArray(DATED).T,
    "mapping of lists": CHAIN.to_dict("list"),
    "groupby": LONG.groupby("variable").value,
    "groupby with dates": LONG.groupby("variable")[["day", "value"]],
    "groupby with a MultiIndex": LONG.set_index(["variable", "day"]).value.groupby(level=0),
    "polars groupby": pl.from_pandas(LONG).group_by("variable"),
}


@pytest.mark.parametrize("form", PANELS)
def test_every_container_gives_the_same_pvalues(form):
    usual = network(CHAIN.to_numpy()).pvalue
    np.testing.assert_allclose(in_order_of_chain(network(PANELS[form])), usual, rtol=1e-6)


def test_the_callers_data_is_not_changed():
    values = CHAIN.to_numpy().round(1) + 1e-15 * noise(CHAIN.shape)
    before = values.copy()
    network(values)
    assert_array_equal(values, before)


@unwarned
@pytest.mark.parametrize("index", INDEXES)
def test_series_that_start_and_end_apart_keep_all_their_values(index):
    frame = ragged(CHAIN.set_index(INDEXES[index]))
    padded = network(frame)
    assert (padded.n, links(padded)) == (600, CHAIN_LINKS)
    apart = network({name: series.dropna() for name, series in frame.items()})
    assert_array_equal(apart.pvalue, padded.pvalue)


@pytest.mark.filterwarnings("ignore:.*may be indirect")
def test_a_pair_that_never_overlaps_is_named_and_not_tested():
    with pytest.warns(exceptions.UndefinedStatisticWarning, match="wind -> rain, .* rain -> wind"):
        result = network(ragged(CHAIN))
    assert np.isnan(result.pvalue[[0, 3], [3, 0]]).all()
    assert "Links found: 2 of 9 pairs" in words(result)
    assert "fewer rows at which their predictors are known: flow (448)" in words(result)


def test_gaps_keep_each_value_in_its_place():
    gappy = DATED.mask(np.random.default_rng(0).random(DATED.shape) < 0.1)
    assert links(network(gappy)) == CHAIN_LINKS
    assert_array_equal(
        network(gappy.drop(DATED.index[50:60])).pvalue,
        network(gappy.drop(DATED.index[50:60]).reindex(DATED.index)).pvalue,
    )


def test_a_series_with_no_two_values_in_a_row_is_a_source_and_no_target():
    frame = CHAIN.copy()
    frame.iloc[::2, 0] = np.nan
    with (
        pytest.warns(exceptions.TimeAxisWarning, match="rain has values at least 2 steps apart"),
        pytest.warns(exceptions.UndefinedStatisticWarning, match="too few values of rain follow"),
    ):
        result = network(frame)
    assert np.isnan(result.pvalue[:, 0]).all()
    assert links(result)["rain", "flow"] == (2,)


def test_segments_in_any_form_have_their_own_means():
    trials = [CHAIN[start : start + 50] + 5 * noise(4, start) for start in range(0, 600, 50)]
    pooled = network(te.Segments(trials))
    assert links(pooled) == CHAIN_LINKS
    stacked = pd.concat(trials).assign(trial=np.arange(600) // 50)
    for form in (
        {name: te.Segments([trial[name] for trial in trials]) for name in CHAIN},
        te.Segments(stacked.groupby("trial")),
        te.Segments(np.array(trials)),
    ):
        assert_array_equal(network(form).pvalue, pooled.pvalue)


def test_many_short_segments_of_noise_have_no_link():
    assert not te.granger_network(te.Segments(noise((300, 6, 5)) + noise((300, 1, 5), 1))).links


@pytest.mark.parametrize(
    ("column", "reason"),
    [
        (1.0, "the series is constant"),
        (3 - 2 * CHAIN.rain, "it repeats rain"),
        (CHAIN.rain.astype("float32"), "it repeats rain"),
        (CHAIN.wind[:10], "it has 10 values, and needs 25"),
        (np.nan, "it has 0 values"),
        ("text", "it holds strings; if those are the times, parse them"),
        (CHAIN.wind.where(CHAIN.index != 7, np.inf), "odd has 1 infinite"),
    ],
)
def test_an_unusable_column_is_left_out_with_a_warning_that_names_it(column, reason):
    frame = CHAIN.copy()
    frame.insert(1, "odd", column)
    with pytest.warns(exceptions.FailedSeriesWarning, match=f"odd was left out: {reason}"):
        result = network(frame)
    assert result.names == tuple(frame)
    assert np.isnan(result.pvalue[1]).all()
    assert_array_equal(in_order_of_chain(result), network(CHAIN).pvalue)


def test_a_repeated_name_and_a_short_array_are_left_out_too():
    for panel in (CHAIN[[*CHAIN, "rain"]], {**CHAIN.to_dict("list"), "odd": [1.0, 2.0, 4.0]}):
        with pytest.warns(exceptions.FailedSeriesWarning):
            assert links(network(panel)) == CHAIN_LINKS


@pytest.mark.parametrize(
    ("panel", "message"),
    [
        (CHAIN[["rain"]], "at least two series, and only 1 can be used"),
        (CHAIN[:20], "no series of the panel can be used. Of rain: it has 20 values"),
        (CHAIN[["rain"]].assign(copy=CHAIN.rain), "only 1 can be used .*it repeats rain"),
        ({"a": noise(50), "b": noise(60)}, "a has 50 values and b has 60, and no time index"),
        ({"a": noise(50), "b": te.Segments(noise((2, 25)))}, "only some series are in Segments"),
        (te.Segments([CHAIN, CHAIN[["rain", "flow"]]]), "the segments have different columns"),
        (noise(100), "panel must be a table or 2-D array"),
        (np.broadcast_to(0.0, (30, 5001)), "5001 series, over the limit of 5000"),
        (np.broadcast_to(0.0, (10**6, 51)), "values, over the limit"),
    ],
)
def test_refusals(panel, message):
    with pytest.raises(ValueError, match=message):
        te.granger_network(panel)
