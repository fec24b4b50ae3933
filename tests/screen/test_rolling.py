"""One test over moving windows."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import tsentropy as te
from support import TESTS, ar1, noise, other_series, unwarned
from support.networks import words
from tsentropy import exceptions

DAYS = pd.date_range("2020", periods=300)
X = pd.Series(ar1(300), DAYS, name="x")
QUICK = {"n_resamples": 39, "rng": 1}
independence = partial(te.independence_test, max_lag=2)


@unwarned
@pytest.mark.parametrize("test", TESTS)
def test_a_row_is_the_test_of_its_window(test):
    others = other_series(test, len(X))
    result = te.rolling(X, test, window=100, step=150, **others, **QUICK)
    assert (result.starts, result.ends) == (tuple(DAYS[[50, 200]]), tuple(DAYS[[149, 299]]))
    for row, rows in zip(result, (slice(50, 150), slice(200, 300)), strict=True):
        cut = {role: values[rows] for role, values in others.items()}
        assert_array_equal(row.pvalue, test(X[rows], **cut, n_resamples=39, rng=row.seed).pvalue)


def test_a_gap_counts_as_a_step_and_series_are_aligned_by_date():
    y = pd.Series(noise(300, 1), DAYS).drop(DAYS[210:230])[:279]
    result = te.rolling(X[20:], independence, y=y, window=100, step=100, **QUICK)
    assert result.ends == tuple(DAYS[[198, 298]])
    assert [row.n for row in result] == [100, 80]


def test_newest_first_gives_the_same_windows():
    first, second = (te.rolling(x, independence, window=120, **QUICK) for x in (X, X[::-1]))
    assert first.step == 12
    pd.testing.assert_frame_equal(first.to_frame(), second.to_frame())


def test_the_frames_are_by_the_end_of_each_window():
    result = te.rolling(X, independence, window=100, step=100, **QUICK)
    frame, by_lag = result.to_frame(), result.to_frame(by_lag=True)
    assert_array_equal(frame.index, DAYS[[99, 199, 299]])
    assert_array_equal(frame.overall_pvalue, result.overall_pvalue)
    assert_array_equal(by_lag.loc[DAYS[199]].pvalue, result.rows[1].pvalue)


def test_it_says_when_windows_overlap():
    for step, overlap in ((99, True), (100, False)):
        text = words(te.rolling(X, independence, window=100, step=step, **QUICK))
        assert ("not separate evidence" in text) == overlap
        assert "change_test asks whether anything has changed" in text


def test_an_executor_and_a_pickle_give_the_same():
    local = te.rolling(X, independence, window=100, **QUICK)
    with ThreadPoolExecutor(2) as pool:
        remote = te.rolling(X, independence, window=100, executor=pool, **QUICK)
    assert pickle.loads(pickle.dumps(remote)).to_dict() == local.to_dict()


def test_a_window_that_fails_does_not_stop_the_rest():
    x = np.r_[noise(100), np.ones(100), noise(100, 1)]
    with pytest.warns(exceptions.FailedSeriesWarning, match="1 of 3 windows.* first is 199"):
        result = te.rolling(x, independence, window=100, step=100, **QUICK)
    assert_array_equal(np.isnan(result.overall_pvalue), [False, True, False])
    assert "199 failed" in words(result)


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        (X, {"window": 301}, "window must be from 1 to the 300 steps"),
        (X, {"window": 0}, "window"),
        (X, {"window": 0.5}, "window"),
        (X, {"window": 100, "step": 0}, "step must be at least 1"),
        (X, {"window": 100, "max_lag": -1}, "max_lag"),
        (te.Segments([X, X]), {"window": 100}, "segments have no common order"),
    ],
)
def test_bad_input_is_named(x, options, message):
    with pytest.raises(ValueError, match=message):
        te.rolling(x, independence, **options)


def test_windows_that_end_in_a_gap_are_not_repeated():
    result = te.rolling(X.drop(DAYS[150:200]), independence, window=150, step=20, **QUICK)
    assert result.to_frame().index.is_unique
