"""The ways to make `Segments`, and what pooling them means."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import tsentropy as te
from support import ar1, many_series, noise
from support.calls import FUNCTIONS, SMALL, TAKE_GAPS, outcome

TRIALS = ar1(120).reshape(4, 30) + np.arange(4)[:, None]
OTHERS = ar1(120, seed=1).reshape(4, 30)
LONG = pd.DataFrame(
    {
        "unit": np.repeat(list("abcd"), 30),
        "day": np.tile(pd.date_range("2020", periods=30), 4),
        "x": TRIALS.ravel(),
        "y": OTHERS.ravel(),
    }
)


def srho(*series):
    return te.srho(*series, max_lag=4).statistic


def end_to_end(trials):
    """With more missing values between them than any lag can cross."""
    return np.concatenate([np.r_[trial, np.full(4, np.nan)] for trial in trials])


def test_every_way_to_make_them_gives_the_pairs_within_each():
    by_day = LONG.sort_values(["day", "unit"]).reset_index(drop=True)
    in_polars = pl.DataFrame({name: column.to_list() for name, column in LONG.items()})
    for trials in (
        TRIALS,
        TRIALS.tolist(),
        iter(TRIALS),
        dict(enumerate(TRIALS)),
        pd.DataFrame(TRIALS.T),
        pl.DataFrame(TRIALS.T),
        LONG.groupby("unit")["x"],
        LONG[["unit", "day", "x"]].groupby("unit"),
        by_day.groupby("unit").x,
        by_day.set_index("day").groupby("unit").x,
        LONG.set_index(["unit", "day"]).x.groupby("unit"),
        in_polars.select("unit", "x").group_by("unit"),
        in_polars.select("unit", "day", "x").group_by("unit"),
    ):
        assert_array_equal(srho(te.Segments(trials)), srho(end_to_end(TRIALS)))


def test_each_has_its_own_length_ends_and_gaps():
    record = LONG.set_index("day").iloc[np.delete(np.arange(120), [0, 5, 6, 59, 100])]
    trials = TRIALS.copy()
    trials.flat[[0, 5, 6, 59, 100]] = np.nan
    result = te.srho(te.Segments(record.groupby("unit").x), max_lag=4)
    assert_array_equal(result.statistic, srho(end_to_end(trials)))
    assert "n = 115 in 4 segments, 3 missing" in str(result)
    assert te.srho(te.Segments([*trials, [], [np.nan]])).n_segments == 4


def test_two_are_paired_by_key_or_in_order():
    expected = srho(end_to_end(TRIALS), end_to_end(OTHERS))
    assert_array_equal(srho(te.Segments(TRIALS), te.Segments(OTHERS)), expected)
    x, y = dict(zip("abcd", TRIALS, strict=True)), dict(zip("dcba", OTHERS[::-1], strict=True))
    assert_array_equal(srho(te.Segments(x), te.Segments(y)), expected)


def test_labels_mean_the_same_in_every_trial():
    words = np.array(["low", "high"])[(TRIALS > 1.5).astype(int)]
    trials = [words[0].tolist(), pd.Series(words[1], dtype="category"), *words[2:]]
    expected = te.srho(end_to_end(TRIALS > 1.5), max_lag=4, categorical=True).statistic
    assert_allclose(srho(te.Segments(trials)), expected, rtol=1e-12)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_pools_them_or_names_one_that_does(name):
    if name == "change_test":
        with pytest.raises(ValueError, match="test each by itself"):
            FUNCTIONS[name](te.Segments(TRIALS))
        return
    if name not in TAKE_GAPS:
        with pytest.raises(te.exceptions.GapError, match="independence_test"):
            FUNCTIONS[name](te.Segments(TRIALS))
        return
    assert_array_equal(outcome(name, te.Segments(TRIALS[:1])), outcome(name, TRIALS[0]))
    assert not np.isnan(outcome(name, te.Segments(TRIALS))).all()


@pytest.mark.parametrize(
    ("series", "message"),
    [
        (lambda: [te.Segments([])], "empty"),
        (lambda: [te.Segments(3)], "list of series"),
        (lambda: [te.Segments(noise(50))], "must be a sequence"),
        (lambda: [te.Segments(LONG.groupby("unit"))], "several columns"),
        (lambda: [te.Segments(TRIALS), OTHERS.ravel()], "only one of x and y"),
        (lambda: [te.Segments(TRIALS), te.Segments(OTHERS[:3])], "4 segments and y has 3"),
        (lambda: [te.Segments(TRIALS), te.Segments(OTHERS[:, 1:])], "30 values and y has 29"),
        (lambda: [te.Segments({"a": TRIALS[0]}), te.Segments({"b": OTHERS[0]})], "has the segment"),
        (lambda: [te.Segments(noise((50, 1)))], "0 complete pair"),
    ],
)
def test_bad_segments_name_their_cause(series, message):
    with pytest.raises(ValueError, match=message):
        te.independence_test(*series(), **SMALL)


def test_the_default_lags_stay_within_short_trials():
    assert te.srho(te.Segments(noise((40, 10)))).lags.tolist() == [1, 2, 3, 4, 5]
    with pytest.warns(te.exceptions.UndefinedStatisticWarning, match="at lag 10; lower max_lag"):
        result = te.independence_test(te.Segments(noise((40, 10))), max_lag=10, **SMALL)
    assert np.isnan(result.pvalue).tolist() == [False] * 9 + [True]


@many_series
def test_stacked_units_reject_with_a_warning_and_its_remedies_hold():
    index = pd.MultiIndex.from_product([range(5), range(60)], names=["unit", "t"])
    rejected = []
    for seed in range(20):
        x = pd.Series((noise((5, 60), seed) + np.arange(5)[:, None]).ravel(), index)
        options = {"max_lag": 3, "n_resamples": 99, "rng": seed}
        with pytest.warns(te.exceptions.TimeAxisWarning, match="Segments"):
            stacked = te.independence_test(x, **options).overall_pvalue
        pooled = te.independence_test(te.Segments(x.groupby("unit")), **options).overall_pvalue
        screened = te.screen(x.unstack("unit"), te.independence_test, **options).adjusted_pvalue
        rejected.append([p <= 0.05 for p in (stacked, pooled, screened.min())])
    stacked, pooled, screened = np.sum(rejected, axis=0)
    assert stacked == 20
    assert max(pooled, screened) <= 3
