"""What a user learns from one call: whether it rejects, and whether it warns against that."""

import warnings
from typing import NamedTuple

import numpy as np

import tsentropy as te
from tsentropy import exceptions

# The warnings that say that a rejection may be false. Those of ties or few values do not.
FALSE_REJECTION_WARNINGS = (
    exceptions.LevelWarning,
    exceptions.OutlierWarning,
    exceptions.PairingWarning,
    exceptions.ProcessedDataWarning,
    exceptions.RoundingWarning,
    exceptions.StationarityWarning,
    exceptions.UnitRootWarning,
)
QUIET = {"workers": 1, "progress": False}


class Verdict(NamedTuple):
    result: te.TestResult
    warnings: frozenset[type]

    @property
    def rejects(self):
        return self.result.overall_pvalue <= 0.05

    @property
    def rejects_some_lag(self):
        return bool((self.result.adjusted_pvalue() <= 0.05).any())


def verdict(test, *series, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = test(*series, **QUIET, **options)
    categories = frozenset(warning.category for warning in caught)
    return Verdict(result, categories.intersection(FALSE_REJECTION_WARNINGS))


def verdicts(test, rows, **options):
    """One per row, each with a seed of its own."""
    return [verdict(test, x, rng=seed, **options) for seed, x in enumerate(rows)]


def share(flags):
    flags = list(flags)
    return float(np.mean(flags)) if flags else float("nan")
