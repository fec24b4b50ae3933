"""Data and helpers that several test modules share."""

import json
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np
import pytest
from scipy.signal import lfilter

import tsentropy as te

ROOT = Path(__file__).parents[2]
MODULES = (te, te.compat, te.nulls, te.datasets)
PUBLIC = {name: getattr(module, name) for module in MODULES for name in module.__all__}
PUBLIC |= {"te.SrhoResult": te.SrhoResult}
# The contracts run on each of these, with its `other_series`.
TESTS = [
    te.independence_test,
    te.innovation_test,
    te.partial_test,
    te.granger_test,
    te.conditional_test,
    te.change_test,
    te.nonlinearity_test,
    te.bds_test,
    te.delta_test,
    te.delta_linearity_test,
    te.redundancy_test,
    te.arch_copula_test,
    te.rank_bds_test,
]
SELECTORS = ["reference", "mlcv", "lscv", "scv", "pi"]
LINEAR_NULLS = ["sieve", "smoothed_sieve", "gaussian_ar", "annealing", "fourier", "iaaft"]
unwarned = pytest.mark.filterwarnings("ignore::tsentropy.exceptions.TsentropyWarning")
# About one stationary series in a hundred seems to have a trend or a break.
many_series = pytest.mark.filterwarnings("ignore::tsentropy.exceptions.StationarityWarning")
# A persistent or very short series that is rejected cannot always be told from a random walk.
persistent = pytest.mark.filterwarnings("ignore::tsentropy.exceptions.UnitRootWarning")
heavy_tailed = pytest.mark.filterwarnings("ignore::tsentropy.exceptions.OutlierWarning")


def reference(name):
    return json.loads((ROOT / "tests" / "data" / f"{name}.json").read_text(encoding="utf-8"))


SERIES = {name: np.array(values) for name, values in reference("series").items()}


def noise(size, seed=0):
    return np.random.default_rng(seed).normal(size=size)


def ar1(n, phi=0.6, seed=0):
    return lfilter([1], [1, -phi], noise(n + 100, seed))[100:]


def other_series(test, n):
    """The arguments that a test needs beside an x of n values."""
    if test not in (te.granger_test, te.conditional_test):
        return {}
    return {"y": ar1(n, seed=11), "given": ar1(n, seed=12)}


def acf(x, max_lag):
    x = x - x.mean()
    return np.array([x[:-k] @ x[k:] for k in range(1, max_lag + 1)]) / (x @ x)


def run_python(code, timeout=120):
    """What the code prints in an interpreter of its own."""
    source = "import numpy as np, tsentropy as te\n" + textwrap.dedent(code)
    done = subprocess.run(
        [sys.executable, "-c", source], capture_output=True, text=True, timeout=timeout
    )
    assert done.returncode == 0, done.stderr
    return done.stdout
