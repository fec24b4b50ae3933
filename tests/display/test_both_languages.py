"""Python and Rust print the same table for the same test."""

from functools import partial

import numpy as np
import pytest

import tsentropy as te
from support import TESTS, ar1, noise, unwarned
from tsentropy import _bridge
from tsentropy._methods import _run

RUN_JOB = _bridge.run_job

X, Y, Z = ar1(150, 0.3), noise(150, 1), noise(150, 2)
CALLS = {test.__name__: partial(test, X) for test in TESTS} | {
    "absolute": partial(te.bds_test, X, null="asymptotic", epsilon=(0.5, 1.23456)),
    "lower": partial(te.delta_test, X, null="asymptotic", alternative="less", max_lag=2),
    "two-sided": partial(te.redundancy_test, X, alternative="two-sided"),
    "names": partial(te.rank_bds_test, X, statistic="S+T*"),
    "pair": partial(te.independence_test, X, Y, max_lag=2),
    "both marks": partial(te.independence_test, ar1(150, 0.7, 3), max_lag=12),
    "many marks": partial(te.independence_test, ar1(150, 0.9).cumsum(), max_lag=25),
    "granger_test": partial(te.granger_test, X, Y, max_lag=2),
    "conditional_test": partial(te.conditional_test, X, Y, Z),
    "a break": partial(te.change_test, X + 3 * (np.arange(150) > 80)),
    "a link that begins": partial(te.change_test, X, Y + np.roll(X, 1) * (np.arange(150) > 80)),
}
# How the sentence begins that only Python prints.
PYTHON_ONLY = "The dependence is strongest"


def printouts(call, monkeypatch):
    """Python's and Rust's, from one job on the same data and seed."""
    in_rust = []

    def run_job(job, loaded, resampling, **options):
        with _bridge.execution(workers=1) as run:
            in_rust.append(job.printout(loaded.series, resampling.in_crate(loaded.data), run))
        return RUN_JOB(job, loaded, resampling, **options)

    for module in (_run, _bridge):
        monkeypatch.setattr(module, "run_job", run_job)
    return str(call(n_resamples=39, rng=1)), in_rust[0]


def from_the_table_on(text):
    """The lines of the table and the notes, without rules and warnings."""
    lines = text.partition("\n--")[2].partition("\nWarning: ")[0].splitlines()
    return [line for line in lines if not line.startswith(("--", PYTHON_ONLY))]


@unwarned
@pytest.mark.parametrize("name", CALLS)
def test_the_table_and_its_notes_are_the_same(name, monkeypatch):
    in_python, in_rust = printouts(CALLS[name], monkeypatch)
    assert "p-value" in from_the_table_on(in_rust)[0]
    assert from_the_table_on(in_python) == from_the_table_on(in_rust)
