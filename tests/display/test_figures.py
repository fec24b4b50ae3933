"""The figures."""

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from numpy.testing import assert_array_equal

import tsentropy as te
from support import ar1, run_python
from support.results import RESULTS, granger_at, with_pvalues

X = ar1(100)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


@pytest.mark.parametrize("result", RESULTS, ids=lambda result: type(result).__name__)
def test_every_result_draws(result):
    for kind in ["statistic"] + ["null"] * isinstance(result, te.TestResult):
        ax = te.plot(result, kind=kind)
        ax.figure.canvas.draw()
        assert ax.has_data()
        assert ax.get_title("left")
        assert ax.get_xlabel()


def test_statistic_and_bands_are_those_of_the_result():
    result, ax = te.independence_test(X, rng=1), pyplot.subplots()[1]
    assert te.plot(result, ax=ax, quantiles=0.9) is ax
    assert any(np.array_equal(line.get_ydata(), result.statistic) for line in ax.lines)
    assert_array_equal(ax.patches[0].get_data().values, result.critical_values(0.9))


@pytest.mark.parametrize(
    ("test", "options", "places"),
    [
        (te.independence_test, {}, [1, 2, 3]),
        (te.bds_test, {}, [0.5, 1, 1.5]),
        (te.rank_bds_test, {"statistic": "S+I+M+T"}, [0, 1, 2]),
    ],
)
def test_a_rejection_after_adjustment_has_a_marker_of_its_own(test, options, places):
    result = test(X, **options, n_resamples=99, rng=1)
    ax = te.plot(with_pvalues(result, [0.01, 0.01, 0.05, 0.051], [0.05, 0.051, 0.2, 0.2]))
    after, before = (line for line in ax.lines if "adjustment" in line.get_label())
    assert (list(after.get_xdata()), list(before.get_xdata())) == (places[:1], places[1:])
    assert after.get_marker() != before.get_marker()
    legend = [text.get_text() for text in ax.get_legend().get_texts()]
    assert legend[-2].endswith("after adjustment")
    assert legend[-1].endswith("only before adjustment")


@pytest.mark.parametrize("lags", [[1, 52], [24, 0, 12]])
def test_bands_and_ticks_leave_out_the_lags_that_were_not_tested(lags):
    result = granger_at(lags)
    ax = te.plot(result)
    heights, edges, _ = ax.patches[0].get_data()
    assert_array_equal(heights[np.searchsorted(edges, lags) - 1], result.critical_values())
    assert np.isnan(heights[np.searchsorted(edges, [6, 18]) - 1]).all()
    assert ax.get_xticks().tolist() == sorted(lags)


def test_ticks_that_would_read_as_one_number_are_thinned():
    assert te.plot(granger_at([1, 2, 52])).get_xticks().tolist() == [1, 52]


def test_a_null_distribution_shows_the_observed_value():
    result = te.bds_test(X, rng=1)
    ax = te.plot(result, at=(3, 1.0))
    assert ax.lines[-1].get_xdata()[0] == result.statistic[1, 1]
    assert sum(bar.get_height() for bar in ax.patches) == 999


def test_a_panel_is_a_map_of_pvalues():
    result = te.screen({"a": X, "$b$": X[:20]}, te.independence_test, rng=1)
    cells = te.plot(result).images[0].get_array()
    assert_array_equal(cells[0], result["a"].pvalue)
    assert cells.mask[1].tolist() == [False] * 5 + [True] * 5


def test_compat_draws_only_when_asked():
    te.compat.Srho_ts(X)
    assert not pyplot.get_fignums()
    te.compat.Srho_test_ts(X, plot=True)
    assert len(pyplot.get_fignums()) == 1


def test_a_test_imports_no_optional_library():
    loaded = run_python("""
        import sys
        repr(te.independence_test(te.datasets.lynx()))
        print(sys.modules.keys() & {"matplotlib", "pandas", "polars", "scipy", "tqdm"})
    """)
    assert loaded.strip() == "set()"


def test_changes_are_drawn_over_their_series_at_their_dates():
    nile = pd.Series(te.datasets.nile(), range(1871, 1971), name="flow")
    result = te.change_test(nile, n_resamples=99, rng=1)
    ax, (change,) = te.plot(result), result.changes
    series, before, after, date = ax.lines
    assert_array_equal(series.get_data(), [nile.index, nile])
    assert (before.get_ydata()[0], after.get_ydata()[0]) == pytest.approx(
        (change.before, change.after)
    )
    assert date.get_xdata()[0] == change.label
    band = ax.patches[0].get_window_extent().transformed(ax.transData.inverted())
    assert (band.x0, band.x1) == pytest.approx(change.interval)


def test_windows_are_drawn_at_their_ends():
    result = te.rolling(X, te.independence_test, window=60, n_resamples=39, rng=1)
    ax = te.plot(result)
    assert_array_equal(ax.lines[0].get_data(), [result.ends, result.overall_pvalue])
    assert "not separate evidence" in ax.get_title("left")
