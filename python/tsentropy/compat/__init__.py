"""R's tseriesEntropy under its own names, so that a script moves over line by line.

Dots in names become underscores; argument order and defaults are R's, and so is the p-value rule.
``plot`` defaults to False, and the keyword ``rng`` takes the place of ``set.seed``. Where R's
numbers are wrong these functions give the right ones; ``docs/from-r.md`` lists each case.

Source: Giannerini and Goracci (2023), Mathematics 11, 757.
"""

from ._dependence import Srho, Srho_test, Srho_test_ts, Srho_test_ts_p, Srho_ts
from ._linearity import (
    Srho_test_AR,
    Srho_test_AR_p,
    Trho_test_AR,
    Trho_test_AR_p,
    Trho_test_SA,
    Trho_test_SA_p,
)
from ._results import SrhoResult, SrhoTestResult, SrhoTsResult, Surrogates
from ._surrogates import surrogate_AR, surrogate_ARs, surrogate_SA

__all__ = [
    "Srho",
    "SrhoResult",
    "SrhoTestResult",
    "SrhoTsResult",
    "Srho_test",
    "Srho_test_AR",
    "Srho_test_AR_p",
    "Srho_test_ts",
    "Srho_test_ts_p",
    "Srho_ts",
    "Surrogates",
    "Trho_test_AR",
    "Trho_test_AR_p",
    "Trho_test_SA",
    "Trho_test_SA_p",
    "surrogate_AR",
    "surrogate_ARs",
    "surrogate_SA",
]
