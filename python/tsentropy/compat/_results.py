"""R's three result classes, and its list of surrogates."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from .. import _results, _table
from .._record import Record
from .._types import Floats, Integers


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SrhoResult(Record, _table.Tabular, NDArrayOperatorsMixin):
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

    def __len__(self) -> int:
        return len(self.lags)

    def __iter__(self) -> Iterator[float]:
        return map(float, self.result.statistic)

    def __getitem__(self, index: Any) -> Any:
        return self.result.statistic[index]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Floats:
        return np.array(self.result.statistic, dtype=dtype)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        arrays = [np.asarray(value) if isinstance(value, SrhoResult) else value for value in inputs]
        return getattr(ufunc, method)(*arrays, **options)

    def _table(self) -> _table.Table:
        return self.result._table()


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
        The plain share of the replicates at or above the statistic. It can be 0.
    quant, quantiles
        The two levels, and the replicates' quantiles at them (lags by 2).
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

    def _table(self) -> _table.Table:
        columns = {"lag": [str(lag) for lag in self.lags], "statistic": _table.numbers(list(self))}
        columns |= {
            name: _table.numbers(values.tolist())
            for name, values in zip(self.significant_lags, self.quantiles.T, strict=True)
        }
        columns["p-value"] = [f"{p:.4f}" for p in self.p_value]
        notes = [
            f"Significant lags at {name}: {_table.listing(lags) or 'none'}"
            for name, lags in self.significant_lags.items()
        ]
        return _table.Table(
            f"Entropy test: {self.test_type}", [f"Call: {self.call}"], columns, notes
        )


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
