"""Codes, outliers, float noise and labels that are none."""

import re
import sys
from functools import partial

import numpy as np
import pandas as pd
import polars as pl
import pytest
from arch.data import nasdaq, sp500, wti
from numpy.testing import assert_allclose, assert_array_equal
from statsmodels.tsa.arima.model import ARIMA

import tsentropy as te
from support import LINEAR_NULLS, ar1, noise, unwarned
from support.calls import DAYS, FUNCTIONS, SMALL, WITH_GIVEN, Y, numbers, outcome
from tsentropy.exceptions import ManyCategoriesWarning, OutlierWarning


@pytest.mark.parametrize("name", sorted(set(FUNCTIONS) - {"Srho", "Srho_test"}))
@unwarned
def test_codes_are_named_with_their_count_and_the_callers_position(name):
    x = np.r_[np.nan, Y]
    x[[17, 40, 41]] = -999
    with pytest.warns(OutlierWarning, match=r"3 value\(s\) far .* -999 at position 17\."):
        FUNCTIONS[name](x)


LARGEST = sys.float_info.max
HUGE = [[1e160], [-1e200], [1e308], [-1e308], [-LARGEST] * 3, [LARGEST, -LARGEST]]
CALLS = FUNCTIONS | WITH_GIVEN
# The usual statistic would overflow by itself.
CALLS["surrogate_test"] = partial(CALLS["surrogate_test"], statistic=np.argmax)


def with_values(huge, start=17):
    x = noise(80)
    x[start : start + len(huge)] = huge
    return x


@pytest.mark.parametrize("name", sorted(CALLS.keys() - {"Srho", "Srho_test", "fit_ar"}))
@pytest.mark.parametrize("huge", HUGE, ids=str)
@unwarned
def test_an_outlier_of_any_size_is_named_and_leaves_no_nan(name, huge):
    value = re.escape(f"{huge[0]:.10g}")
    text = rf"{len(huge)} value\(s\) .* {value} at position 17\. .* sd by [\d.]+e\+\d+,"
    with pytest.warns(OutlierWarning, match=text):
        result = CALLS[name](with_values(huge))
    assert np.isfinite(numbers(result)).all()


@pytest.mark.parametrize("null", LINEAR_NULLS)
@unwarned
def test_surrogates_of_the_largest_floats_do_not_overflow(null):
    x = with_values([LARGEST, -LARGEST])
    assert np.isfinite(te.surrogates(x, null, **SMALL)).all()


@pytest.mark.parametrize("test", [te.innovation_test, te.partial_test, te.nonlinearity_test])
@unwarned
def test_nor_does_the_mean_of_a_segment(test):
    segments = te.Segments(np.split(with_values([1e308] * 2), 2))
    with pytest.warns(OutlierWarning, match="position 17"):
        assert np.isfinite(numbers(test(segments, **SMALL))).all()


@pytest.mark.parametrize("huge", HUGE, ids=str)
def test_an_outlier_is_named_before_the_error_that_it_causes(huge):
    with pytest.warns(OutlierWarning), pytest.raises(ValueError, match="beyond the range"):
        te.fit_ar(with_values(huge))
    with pytest.warns(OutlierWarning), pytest.raises(ValueError, match="units of the data"):
        te.srho(with_values(huge), bandwidth=te.Bandwidth(0.5))


@unwarned
def test_so_it_is_in_a_screen():
    panel = {"clean": Y, "coded": with_values([1e200], start=79)}
    with pytest.warns(OutlierWarning, match="'coded'.* at position 79"):
        row = te.screen(panel, te.independence_test, **SMALL)["coded"]
    assert "constant" in row.error
    assert "1e+200" in row.warnings[0]


def test_other_values_beyond_the_limit_are_refused():
    with pytest.raises(ValueError, match="rescaled to lie within 1e300"):
        te.srho(1e305 * Y)


def test_positions_are_those_of_the_callers_rows():
    x = pd.Series(np.where(np.arange(80) == 30, 1e20, Y), DAYS, name="level").drop(DAYS[3])
    with pytest.warns(OutlierWarning, match=r"y \(level\) has 1 .* 1e\+20 at position 49"):
        te.srho(pd.Series(Y[::-1], DAYS), x[::-1])

    x = ar1(300, 0.8)
    x[[0, 1, 50, 51]] = np.nan
    x[[100, 170, 250]] += 12
    with pytest.warns(OutlierWarning, match=r"misrecorded.*\[(100|170|250)(, (100|170|250)){2}\]"):
        te.innovation_test(x, max_lag=3, n_resamples=99, rng=1)


def test_setting_codes_to_nan_brings_the_power_back():
    found = []
    for seed in range(10):
        x = ar1(300, 0.5, seed)
        x[[40, 150, 222]] = -999
        options = {"max_lag": 2, "n_resamples": 99, "rng": seed}
        with pytest.warns(OutlierWarning, match="set them to NaN"):
            coded = te.independence_test(x, **options)
        mended = te.independence_test(np.where(x == -999, np.nan, x), **options)
        found.append([result.overall_pvalue <= 0.05 for result in (coded, mended)])
    coded, mended = np.sum(found, axis=0)
    assert (coded <= 4, mended) == (True, 10)


def test_the_first_residual_of_an_integrated_model_is_named():
    rejected = 0
    for seed in range(10):
        residuals = ARIMA(1000 + ar1(300, 0.5, seed).cumsum(), order=(1, 1, 0)).fit().resid
        with pytest.warns(OutlierWarning, match=r"1 value.*position 0.*first residuals"):
            te.independence_test(residuals, **SMALL)
        residuals[0] = np.nan
        rejected += te.independence_test(residuals, n_resamples=99, rng=seed).overall_pvalue <= 0.05
    assert rejected <= 2


def test_daily_returns_with_their_crashes_draw_no_warning():
    for prices in (sp500.load()["Adj Close"], nasdaq.load()["Adj Close"], wti.load()["DCOILWTICO"]):
        returns = np.log(prices).diff()
        assert te.independence_test(returns, max_lag=1, **SMALL).n > 5000
        for _, year in returns.groupby(returns.index.year):
            if year.count() > 20:
                te.srho(year, max_lag=1)
    crash = np.r_[noise(125), -23, 2 * noise(125, 1)]
    assert te.srho(crash).n == 251


@pytest.mark.parametrize("start", [3, 100, 40_000])
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("independence_test", {"categorical": True}),
        ("independence_test", {"categorical": False}),
        ("bds_test", {"marginal": "uniform"}),
        ("rank_bds_test", {}),
        ("redundancy_test", {}),
        ("arch_copula_test", {}),
    ],
)
@pytest.mark.filterwarnings("ignore::tsentropy.exceptions.TiesWarning")
def test_changes_of_prices_give_the_result_for_exact_ticks(name, options, start):
    ticks = np.random.default_rng(start).integers(-3, 4, size=400)
    for prices in (start + np.cumsum(ticks * 0.01), (100 * start + ticks.cumsum()) / 100):
        changes = np.diff(prices)
        assert len(np.unique(changes)) > 7
        assert_allclose(
            outcome(name, changes, **options), outcome(name, ticks[1:], **options), 1e-6
        )


def test_so_do_prices_in_single_precision():
    ticks = np.random.default_rng(1).integers(-3, 4, size=400)
    changes = np.diff(((10_000 + ticks.cumsum()) / 100).astype("f4"))
    expected = outcome("independence_test", ticks[1:], categorical=True)
    assert_array_equal(outcome("independence_test", changes, categorical=True), expected)
    with pytest.warns(te.exceptions.FewValuesWarning, match="only 7 distinct"):
        te.srho(changes)


def test_a_users_statistic_gets_the_merged_values_and_the_callers_array_is_untouched():
    ticks = np.random.default_rng(1).integers(-3, 4, size=400)
    changes = np.diff((10_000 + ticks.cumsum()) / 100)
    result = te.surrogate_test(changes, lambda x: len(set(x)), null="permutation", n_resamples=9)
    assert result.statistic[0] == 7 < len(set(changes))


def test_a_column_of_dates_is_no_series_of_categories():
    frame = pd.DataFrame({"date": DAYS.strftime("%d %b %Y"), "value": Y})
    with pytest.warns(ManyCategoriesWarning, match="80 different labels among 80"):
        te.srho(frame["date"])
    assert te.screen(frame, te.independence_test, n_resamples=39, rng=1).names == ["value"]


def test_large_whole_labels_stay_distinct_beside_a_missing_one():
    codes = np.random.default_rng(1).integers(3, size=60)
    labels = [None, *(2**60 + codes[:30]).tolist(), None, *(2**60 + codes[30:]).tolist()]
    expected = outcome("srho", np.insert(codes.astype(float), 30, np.nan), categorical=True)
    for data in (
        labels,
        [np.nan if label is None else label for label in labels],
        pd.Series(labels, dtype="Int64"),
        pd.Series(labels, dtype="Int64").astype("category"),
        pl.Series(labels),
    ):
        assert_array_equal(outcome("srho", data, categorical=True), expected)


@pytest.mark.parametrize("options", [{}, {"null": "asymptotic", "convention": "statsmodels"}])
@pytest.mark.filterwarnings("ignore::tsentropy.exceptions.LevelWarning")
def test_an_epsilon_on_the_grid_counts_alike_in_any_units(options):
    whole = np.round(4 * noise(300))

    def found(unit, origin):
        x = origin + whole * unit
        test = te.bds_test(x, epsilon=3 * unit, relative=False, **options, **SMALL)
        return [te.correlation_integral(x, 2, 3 * unit, relative=False), *test.statistic.ravel()]

    for unit, origin in [(0.1, 0), (0.01, 0), (1 / 3, 0), (0.1, 273.15), (0.01, 1e7)]:
        assert_array_equal(found(unit, origin), found(1, 0))


@pytest.mark.parametrize("name", sorted(set(FUNCTIONS) - {"Srho", "Srho_test"}))
def test_only_a_function_that_has_the_option_advises_categorical(name):
    with pytest.raises(te.exceptions.DataTypeError, match="spell numbers") as caught:
        FUNCTIONS[name](Y.astype(str))
    assert ("categorical" in str(caught.value)) == (name in ("srho", "independence_test"))
