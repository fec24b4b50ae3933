"""Tests of dependence and nonlinearity in time series.

Is there dependence that a correlogram misses, at which lags, and is it nonlinear? Start with
`independence_test` and `nonlinearity_test`; `screen` runs a test over many series, and `compat`
has the functions of R's tseriesEntropy under their own names.
"""

from . import compat, datasets, exceptions, nulls
from ._autoregression import ARFit, fit_ar
from ._bandwidth import Bandwidth, select_bandwidth
from ._core import VERSION
from ._correlation import bds_test, correlation_integral, delta_linearity_test, delta_test
from ._entropy import gaussian_srho, independence_test, nonlinearity_test, srho
from ._panel import ScreenResult, ScreenRow
from ._plot import plot
from ._ranks import arch_copula_test, rank_bds_test, redundancy_test
from ._results import SrhoResult, TestResult
from ._screen import screen
from ._surrogates import surrogates

__version__ = VERSION

__all__ = [
    "ARFit",
    "Bandwidth",
    "ScreenResult",
    "ScreenRow",
    "SrhoResult",
    "TestResult",
    "arch_copula_test",
    "bds_test",
    "compat",
    "correlation_integral",
    "datasets",
    "delta_linearity_test",
    "delta_test",
    "exceptions",
    "fit_ar",
    "gaussian_srho",
    "independence_test",
    "nonlinearity_test",
    "nulls",
    "plot",
    "rank_bds_test",
    "redundancy_test",
    "screen",
    "select_bandwidth",
    "srho",
    "surrogates",
]
