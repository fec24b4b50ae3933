"""The results of `srho` and of the tests."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _core, _summary, _table
from ._optional import require
from ._record import Record
from ._types import Floats, Integers
from .exceptions import ArgumentError


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SrhoResult(Record, _table.Tabular):
    """S_rho by lag, as `srho` returns it.

    Attributes
    ----------
    lags, statistic
        The lags, and S_rho at each.
    n
        The number of observations used.
    name
        The name of the series, if it had one.
    settings
        The options of the estimator.

    Examples
    --------
    >>> te.srho(te.datasets.lynx(), max_lag=3).to_dict()["lags"]
    [1, 2, 3]
    """

    lags: Integers
    statistic: Floats
    n: int
    name: str | None
    settings: Mapping[str, Any]

    def to_frame(self) -> Any:
        """A pandas DataFrame indexed by lag."""
        pandas = require("pandas", "to_frame")
        return pandas.DataFrame({"lag": self.lags, "statistic": self.statistic}).set_index("lag")

    def _table(self) -> _table.Table:
        return _summary.of_srho(self)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class TestResult(Record, _table.Tabular):
    """The outcome of any test. Print it for a table.

    Attributes
    ----------
    statistic, pvalue
        Arrays with an entry per label. The p-values are not adjusted for one another.
    overall_pvalue
        One valid p-value for all entries together.
    lags, dimensions, epsilons, bandwidths, statistic_names
        The labels; None where they do not apply.
    portmanteau_pvalue
        For a resampled test by lag, the p-value of the statistic's sum over all lags that are no
        farther from zero.
    maxt_pvalue
        What ``adjusted_pvalue("maxt")`` gives.
    two_sided
        Where the test is of the statistic's magnitude; elsewhere it rejects for large values.
    null_distribution
        The statistic of each replicate, one per row; NaN where it was undefined. None if the test
        is asymptotic.
    n_resamples, n_usable
        The replicates drawn, and for each entry those on which it was defined.
    standard_error
        For an asymptotic test, the statistic's sd under the null hypothesis.
    test, null, null_hypothesis
        The function, the null model, and the hypothesis in words.
    n, name
        The number of observations used, and the name of the series if it had one.
    settings, seed
        The options, with what the null model chose from the data, and the ``rng`` that repeats
        the test.

    Examples
    --------
    >>> result = te.independence_test(np.log10(te.datasets.lynx()), max_lag=2, rng=1)
    >>> result.significant_lags(0.01), result.null_distribution.shape
    (array([1, 2]), (999, 2))
    """

    __test__ = False  # The name would make pytest collect it.

    test: str
    statistic: Floats
    pvalue: Floats
    overall_pvalue: float
    lags: Integers | None = None
    dimensions: Integers | None = None
    epsilons: Floats | None = None
    bandwidths: Floats | None = None
    statistic_names: tuple[str, ...] | None = None
    portmanteau_pvalue: Floats | None = None
    maxt_pvalue: Floats | None = None
    two_sided: NDArray[np.bool_]
    null: str = "asymptotic"
    null_hypothesis: str
    null_distribution: Floats | None = None
    n_resamples: int = 0
    n_usable: Integers | None = None
    standard_error: Floats | None = None
    n: int
    name: str | None
    settings: Mapping[str, Any]
    seed: int | None = None

    @property
    def zscore(self) -> Floats | None:
        """For an asymptotic test, the statistic over its standard error."""
        return None if self.standard_error is None else self.statistic / self.standard_error

    def critical_values(self, q: float | Sequence[float] = 0.95) -> Floats:
        """The ``q`` quantile of the statistic under the null hypothesis (R's type 7).

        For a two-sided entry it is that of the magnitude. Several ``q`` add a first axis.
        """
        levels = [_arguments.probability("q", level) for level in _arguments.reals("q", q)]
        shape = np.shape(q) + self.statistic.shape
        return np.reshape([self._critical_values(level) for level in levels], shape)

    def _critical_values(self, q: float) -> Floats:
        if self.null_distribution is not None:
            return _core.critical_values(
                self.null_distribution.ravel(), self.two_sided.ravel().tolist(), q
            )
        quantile = NormalDist().inv_cdf
        cuts = np.where(self.two_sided, -quantile((1 - q) / 2), quantile(q))
        return np.asarray(cuts * np.asarray(self.standard_error))

    def adjusted_pvalue(self, method: str | None = None) -> Floats:
        """The p-values adjusted for testing every entry.

        ``"maxt"`` (the default; step-down by the largest standardised statistic) and ``"holm"``
        (the default of an asymptotic test) control the chance of any false rejection. ``"bh"``
        controls their expected share.
        """
        if self.maxt_pvalue is not None and _arguments.optional_text("method", method) in (
            None,
            "maxt",
        ):
            return self.maxt_pvalue.copy()
        method = "holm" if method is None else _arguments.text("method", method)
        return _core.adjust_pvalues(self.pvalue.ravel(), method).reshape(self.pvalue.shape)

    def significant_lags(self, alpha: float = 0.05, *, adjust: str | None = None) -> Integers:
        """The lags whose p-value is at most ``alpha``.

        Each lag is judged alone, unless ``adjust`` names a method of `adjusted_pvalue`.
        """
        if self.lags is None:
            raise ArgumentError(f"{self.test} is not by lag; see its pvalue or to_frame()")
        pvalue = self.pvalue if adjust is None else self.adjusted_pvalue(adjust)
        return self.lags[pvalue <= _arguments.probability("alpha", alpha)]

    def labels(self) -> dict[str, list[Any]]:
        """What each entry of the flattened statistic stands for, by column."""
        if self.dimensions is not None and self.epsilons is not None:
            dimensions, epsilons = np.meshgrid(self.dimensions, self.epsilons, indexing="ij")
            return {"dimension": dimensions.ravel().tolist(), "epsilon": epsilons.ravel().tolist()}
        if self.lags is not None:
            return {"lag": self.lags.tolist()}
        if self.bandwidths is not None:
            return {"bandwidth": self.bandwidths.tolist()}
        return {"name": list(self.statistic_names or ["ARCH copula"])}

    def to_frame(self) -> Any:
        """A pandas DataFrame with a row per entry, indexed by the labels."""
        columns = {
            "statistic": self.statistic,
            "standard_error": self.standard_error,
            "pvalue": self.pvalue,
            "adjusted_pvalue": self.adjusted_pvalue(),
            "portmanteau_pvalue": self.portmanteau_pvalue,
            "n_usable": self.n_usable,
        }
        present = {name: values.ravel() for name, values in columns.items() if values is not None}
        return (
            require("pandas", "to_frame")
            .DataFrame(self.labels() | present)
            .set_index(list(self.labels()))
        )

    def _table(self) -> _table.Table:
        return _summary.of_test(self)
