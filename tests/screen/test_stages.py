"""Stopping the series of a screen early."""

import os
import pickle
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy.stats import binom
from statsmodels.stats.multitest import multipletests

import tsentropy as te
from studies import screens
from support import TESTS, ar1, noise, other_series, unwarned
from tsentropy._screen import stages

PANEL = np.c_[noise((100, 38)), ar1(100, 0.8), ar1(100, 0.8, seed=1)]
OPTIONS = {"max_lag": 2, "n_resamples": 4999, "rng": 1}


@pytest.fixture(scope="module")
def early():
    return te.screen(PANEL, te.delta_test, stop_early=True, **OPTIONS)


def test_a_survivor_has_the_row_of_the_full_run(early):
    full = te.screen(PANEL, te.delta_test, **OPTIONS)
    assert not full.stopped.any()
    assert early.stopped.sum() >= 34
    assert_array_equal(early.adjusted_pvalue <= 0.05, full.adjusted_pvalue <= 0.05)
    assert early.adjusted_pvalue[38:].max() <= 0.05
    assert early.rows[38:] == full.rows[38:]
    survived = ~early.stopped
    assert_array_equal(early.overall_pvalue[survived], full.overall_pvalue[survived])


def test_a_stopped_series_has_the_test_of_its_stage_and_enters_as_one(early):
    assert {row.stopped_after for row in early} == {99, 999, None}
    for row, x in zip(early, PANEL.T, strict=True):
        if row.stopped:
            single = te.delta_test(x, max_lag=2, n_resamples=row.stopped_after, rng=row.seed)
            assert_array_equal(row.pvalue, single.pvalue)
    entering = np.where(early.stopped, 1, early.overall_pvalue)
    expected = multipletests(entering, method="fdr_bh")[1]
    assert early.adjusted_pvalue == pytest.approx(expected)


def test_the_mark_shows_everywhere(early):
    count = early.stopped.sum()
    assert early.to_frame().stopped.sum() == count
    assert early.to_frame(by_lag=True).stopped.sum() == 2 * count
    assert f"{count} stopped early" in str(early)
    assert sum("stopped_after" in row for row in early.to_dict()["rows"]) == count
    assert pickle.loads(pickle.dumps(early)) == early


def test_any_threads_or_executor(early):
    options = {"stop_early": True, **OPTIONS}
    for workers in (1, 3):
        assert te.screen(PANEL, te.delta_test, workers=workers, **options) == early
    for executor in (ThreadPoolExecutor(2), ProcessPoolExecutor(1, get_context("spawn"))):
        with executor:
            assert te.screen(PANEL, te.delta_test, executor=executor, **options) == early


@unwarned
@pytest.mark.parametrize("test", TESTS)
def test_every_test_makes_the_same_discoveries(test):
    panel = np.c_[noise((60, 5)), ar1(60, 0.9) ** 2]
    options = other_series(test, 60) | {"n_resamples": 499, "rng": 1}
    full, early = (te.screen(panel, test, stop_early=stop, **options) for stop in (False, True))
    assert early.stopped.any()
    assert_array_equal(early.adjusted_pvalue <= 0.05, full.adjusted_pvalue <= 0.05)


@pytest.mark.parametrize("test", screens.TESTS)
def test_marginal_signals_are_kept(test):
    """Half the series are weak signals, so that many p-values lie near the threshold."""
    found = screens.compare(test, series=60, share=0.5, strength=0.4, n_resamples=999, seed=1)
    assert 5 <= found.full.sum() <= 28
    assert found.stopped >= 10
    assert_array_equal(found.early, found.full)


def test_a_screen_without_survivors_ends_quietly():
    reports = []
    options = {**OPTIONS, "progress": lambda *report: reports.append(report)}
    result = te.screen(PANEL[:, :8], te.delta_test, stop_early=True, **options)
    assert result.stopped.all()
    assert reports == sorted(reports)
    assert reports[-1] == (8, 8)


def test_a_test_that_takes_no_more_replicates_is_not_stopped():
    asymptotic = {"null": "asymptotic", "rng": 1}
    panel = noise((3000, 3))
    result = te.screen(panel, te.bds_test, stop_early=True, **asymptotic)
    assert result.rows == te.screen(panel, te.bds_test, **asymptotic).rows

    shifted = {"y": noise(40, seed=5), "null": "circular_shift", "max_lag": 1, "rng": 1}
    panel = noise((40, 3))
    result = te.screen(panel, te.independence_test, stop_early=True, **shifted)
    assert result.rows == te.screen(panel, te.independence_test, **shifted).rows


def test_a_failure_stays_in_its_row_and_out_of_the_count():
    panel = {"flat": np.ones(100), "noise": PANEL[:, 0], "signal": PANEL[:, 39]}
    with pytest.warns(te.exceptions.FailedSeriesWarning, match="1 of 3"):
        result = te.screen(panel, te.delta_test, stop_early=True, **OPTIONS)
    assert result.stopped.tolist() == [False, True, False]
    assert result["signal"].adjusted_pvalue == 2 * result["signal"].overall_pvalue


def test_mistaken_arguments_are_raised():
    with pytest.raises(TypeError, match="stop_early"):
        te.screen(PANEL, te.delta_test, stop_early="yes")
    with pytest.raises(TypeError, match="n_resamples"):
        te.screen(PANEL, te.delta_test, stop_early=True, n_resamples="many")
    # No series of these would reach the last stage.
    with pytest.raises(te.exceptions.ArgumentError) as early:
        te.screen(PANEL[:, :3], te.delta_test, stop_early=True, n_resamples=10**7 + 1, rng=1)
    with pytest.raises(te.exceptions.ArgumentError) as alone:
        te.delta_test(PANEL[:, 0], n_resamples=10**7 + 1)
    assert str(early.value) == str(alone.value)
    with pytest.raises(te.exceptions.ArgumentError, match="x=driver or y=target"):
        te.screen(PANEL, te.granger_test, x=PANEL[:, 0], y=PANEL[:, 1])


class DiesWhenLoaded:
    def __reduce__(self):
        return os._exit, (1,)


def test_a_dead_worker_leaves_the_series_that_were_done():
    # So many that the pool has returned the first ones before it meets the end.
    panel = {"signal": PANEL[:, 39], **dict(enumerate(PANEL.T[:38])), "fatal": DiesWhenLoaded()}
    with (
        ProcessPoolExecutor(1, get_context("spawn")) as pool,
        pytest.warns(te.exceptions.FailedSeriesWarning, match="BrokenProcessPool"),
    ):
        result = te.screen(panel, te.delta_test, executor=pool, stop_early=True, **OPTIONS)
    assert result.stopped.sum() >= 25
    assert "BrokenProcessPool" in result["signal"].error


def test_the_stages():
    assert stages.early_stages(498) == []
    assert stages.early_stages(999) == [99]
    assert stages.early_stages(19_999) == [99, 999]


@pytest.mark.parametrize("replicates", [99, 999])
def test_the_lower_bound_has_its_risk(replicates):
    assert stages.lower_bound(1 / (replicates + 1), replicates) == 0
    for reaching in (1, 2, 5, 30, replicates):
        bound = stages.lower_bound((reaching + 1) / (replicates + 1), replicates)
        chance = binom.sf(reaching - 1, replicates, bound)
        assert chance <= 1.000001e-5
        assert chance > 5e-6 or reaching == 30
