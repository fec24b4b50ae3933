"""R's three result classes, and its list of surrogates."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias, overload

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from numpy.typing import DTypeLike

from .. import _results
from .._base.types import Booleans, Floats, Integers
from .._display import table
from .._results.printable import Printable, Printout, printout
from .._results.record import Record

if TYPE_CHECKING:
    import pandas

_Several: TypeAlias = slice | list[int] | Integers | Booleans


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SrhoResult(Record, Printable, NDArrayOperatorsMixin):
    """R's class ``Srho``. It indexes, iterates and computes like the vector of statistics.

    Attributes
    ----------
    lags, stationary, data_type, notes
        R's slots.
    result
        The result of the main API behind it.

    Examples
    --------
    >>> s = te.compat.Srho([1, 2, 1, 2, 1, 2, 1, 2], lag_max=2)
    >>> len(s), s.data_type
    (2, 'integer-categorical')
    """

    result: _results.SrhoResult | _results.TestResult
    lags: Integers
    stationary: bool
    data_type: str
    notes: str

    def to_frame(self) -> "pandas.DataFrame":
        """A pandas DataFrame of the statistic, indexed by lag."""
        return self.result.to_frame()[["statistic"]]

    def __len__(self) -> int:
        return len(self.lags)

    def __iter__(self) -> Iterator[float]:
        return map(float, self.result.statistic)

    @overload
    def __getitem__(self, index: _Several) -> Floats: ...
    @overload
    def __getitem__(self, index: "int | np.integer[Any]") -> float: ...
    def __getitem__(self, index: "_Several | int | np.integer[Any]") -> Floats | float:
        return self.result.statistic[index]

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Floats:
        return np.array(self.result.statistic, dtype=dtype)

    def __array_ufunc__(
        self, ufunc: np.ufunc, method: str, *inputs: object, **options: object
    ) -> Any:
        arrays = [np.asarray(value) if isinstance(value, SrhoResult) else value for value in inputs]
        return getattr(ufunc, method)(*arrays, **options)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SrhoTsResult(SrhoResult):
    """R's class ``Srho.ts``: a `SrhoResult` with the slots ``method`` and ``bandwidth``.

    Examples
    --------
    >>> te.compat.Srho_ts(te.datasets.lynx(), lag_max=2).bandwidth
    'reference'
    """

    method: str
    bandwidth: str


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SrhoTestResult(SrhoResult):
    """R's class ``Srho.test``: a `SrhoResult` with the outcome of a test, by R's rules.

    Attributes
    ----------
    p_value
        The proportion of the replicates at or above the statistic. It can be 0.
    quant, quantiles
        The two probabilities, and the replicates' quantiles at them (lags by 2).
    significant_lags
        For "Q95%" and "Q99%", the lags whose statistic is at or above the quantile.
    call, call_h, test_type
        The call, that of the surrogates, and the kind of test.

    Examples
    --------
    >>> te.compat.Srho_test_ts(te.datasets.lynx(), lag_max=1, rng=1).significant_lags
    {'Q95%': array([1]), 'Q99%': array([1])}
    """

    call: str
    call_h: str
    test_type: str
    quant: tuple[float, float]
    quantiles: Floats
    significant_lags: Mapping[str, Integers]
    p_value: Floats

    def to_frame(self) -> "pandas.DataFrame":
        """A pandas DataFrame by lag, with the statistic, its quantiles and R's ``p_value``."""
        quantiles = dict(zip(self.significant_lags, self.quantiles.T, strict=True))
        return super().to_frame().assign(**quantiles, p_value=self.p_value)


@dataclass(frozen=True, eq=False)
class Surrogates(Record, Mapping[str, Any]):
    """R's list of ``surr`` (n by nsurr) and ``call``, by attribute or by key.

    Examples
    --------
    >>> te.compat.surrogate_AR(te.datasets.lynx(), nsurr=3)["surr"].shape
    (114, 3)
    """

    surr: Floats
    call: str

    def __getitem__(self, key: str) -> Any:
        return vars(self)[key]

    def __iter__(self) -> Iterator[str]:
        return iter(vars(self))

    def __len__(self) -> int:
        return len(vars(self))


@printout.register
def _of_estimate(estimate: SrhoResult) -> Printout:
    return printout(estimate.result)


@printout.register
def _of_test(test: SrhoTestResult) -> Printout:
    columns = {"lag": [str(lag) for lag in test.lags], "statistic": table.numbers(list(test))}
    for name, values in zip(test.significant_lags, test.quantiles.T, strict=True):
        columns[name] = table.numbers(values.tolist())
    columns["p-value"] = [f"{p:.4f}" for p in test.p_value]
    notes = [
        f"Significant lags at {name}: {table.listing(lags) or 'none'}"
        for name, lags in test.significant_lags.items()
    ]
    if isinstance(test.result, _results.TestResult):
        notes.extend(test.result.notes)
    return table.Table(f"Entropy test: {test.test_type}", [f"Call: {test.call}"], columns, notes)
