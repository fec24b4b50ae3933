"""Tests of dependence and nonlinearity in time series.

Is there dependence that a correlogram misses, at which lags, is it nonlinear, and does one series
help to predict another? Start with `independence_test`, `innovation_test` and `granger_test`.
`granger_network` finds the links of a whole panel, `explain` the shape and strength of an effect,
and `change_test` its breaks. `check_model` says what a fitted model leaves, `surrogate_test` takes
a statistic of your own, `screen` runs a test over many series and `rolling` over moving windows,
and `compat` has the functions of R's tseriesEntropy.
"""

from . import _display as _display  # Gives the results their printouts.
from . import compat, datasets, exceptions, nulls
from ._core import VERSION
from ._input import Segments
from ._methods.arch_copula_test import arch_copula_test
from ._methods.bds_test import bds_test
from ._methods.change_test import change_test
from ._methods.check_model import check_model
from ._methods.conditional_test import conditional_test
from ._methods.correlation_integral import correlation_integral
from ._methods.delta_linearity_test import delta_linearity_test
from ._methods.delta_test import delta_test
from ._methods.explain import explain
from ._methods.fit_ar import fit_ar
from ._methods.gaussian_srho import gaussian_srho
from ._methods.granger_network import granger_network
from ._methods.granger_test import granger_test
from ._methods.independence_test import independence_test
from ._methods.innovation_test import innovation_test
from ._methods.nonlinearity_test import nonlinearity_test
from ._methods.partial_test import partial_test
from ._methods.plot import plot
from ._methods.rank_bds_test import rank_bds_test
from ._methods.redundancy_test import redundancy_test
from ._methods.rolling import rolling
from ._methods.screen import screen
from ._methods.select_bandwidth import select_bandwidth
from ._methods.srho import srho
from ._methods.surrogate_test import surrogate_test
from ._methods.surrogates import surrogates
from ._results import (
    ARFit,
    Bandwidth,
    Change,
    ChangeResult,
    Curve,
    Effect,
    Explanation,
    Link,
    NetworkResult,
    Parts,
    RollingResult,
    ScreenResult,
    ScreenRow,
    SrhoResult,
    Surface,
    TestResult,
    Threshold,
)

__version__ = VERSION

__all__ = [
    "ARFit",
    "Bandwidth",
    "Change",
    "ChangeResult",
    "Curve",
    "Effect",
    "Explanation",
    "Link",
    "NetworkResult",
    "Parts",
    "RollingResult",
    "ScreenResult",
    "ScreenRow",
    "Segments",
    "SrhoResult",
    "Surface",
    "TestResult",
    "Threshold",
    "arch_copula_test",
    "bds_test",
    "change_test",
    "check_model",
    "compat",
    "conditional_test",
    "correlation_integral",
    "datasets",
    "delta_linearity_test",
    "delta_test",
    "exceptions",
    "explain",
    "fit_ar",
    "gaussian_srho",
    "granger_network",
    "granger_test",
    "independence_test",
    "innovation_test",
    "nonlinearity_test",
    "nulls",
    "partial_test",
    "plot",
    "rank_bds_test",
    "redundancy_test",
    "rolling",
    "screen",
    "select_bandwidth",
    "srho",
    "surrogate_test",
    "surrogates",
]
