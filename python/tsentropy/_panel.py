"""The result of `screen`."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from . import _summary, _table
from ._optional import require
from ._record import Record
from ._types import Floats, Integers


@dataclass(frozen=True, eq=False, kw_only=True)
class ScreenRow(Record):
    """One series of a `ScreenResult`.

    Attributes
    ----------
    name, n, seed
        The series' key in the panel, the observations used, and the ``rng`` that repeats its test.
    overall_pvalue, adjusted_pvalue
        Its own p-value, and that after Benjamini and Hochberg's adjustment across the series.
    labels, statistic, pvalue
        As in `TestResult`.
    significant_lags
        The lags whose own p-value is at most ``alpha``.
    error, warnings
        Why the series could not be tested (its p-values are then NaN), and its test's warnings.

    Examples
    --------
    >>> te.screen({"lynx": te.datasets.lynx()}, te.delta_test, max_lag=2, rng=1)["lynx"].lags
    array([1, 2])
    """

    name: Hashable
    n: int = 0
    seed: int
    overall_pvalue: float = float("nan")
    adjusted_pvalue: float = float("nan")
    labels: Mapping[str, list[Any]] = field(default_factory=dict)
    statistic: Floats = field(default_factory=lambda: np.empty(0))
    pvalue: Floats = field(default_factory=lambda: np.empty(0))
    significant_lags: tuple[int, ...] = ()
    error: str | None = None
    warnings: tuple[str, ...] = ()

    @property
    def lags(self) -> Integers:
        """Empty unless the test is by lag."""
        return np.array(self.labels.get("lag", []), dtype=np.int64)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ScreenResult(Record, _table.Tabular):
    """One test over many series. Iterate over it, or index it by a series' name, for its rows.

    Attributes
    ----------
    rows
        A `ScreenRow` per series, in the order of the panel.
    test, settings, alpha, seed
        The test, the options passed to it, the level, and the ``rng`` that repeats the screen.

    Examples
    --------
    >>> panel = {"lynx": te.datasets.lynx(), "sunspots": te.datasets.sunspots()}
    >>> te.screen(panel, te.independence_test, max_lag=2, rng=1)["lynx"].significant_lags
    (1, 2)
    """

    rows: tuple[ScreenRow, ...]
    test: str
    settings: Mapping[str, Any]
    alpha: float
    seed: int

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[ScreenRow]:
        return iter(self.rows)

    def __getitem__(self, name: Hashable) -> ScreenRow:
        for row in self.rows:
            if row.name == name:
                return row
        raise KeyError(name)

    @property
    def names(self) -> list[Hashable]:
        """The name of each series."""
        return [row.name for row in self.rows]

    @property
    def overall_pvalue(self) -> Floats:
        """Each series' own p-value; NaN if it failed."""
        return np.array([row.overall_pvalue for row in self.rows])

    @property
    def adjusted_pvalue(self) -> Floats:
        """The p-values after Benjamini and Hochberg's adjustment across the series."""
        return np.array([row.adjusted_pvalue for row in self.rows])

    def to_frame(self, *, by_lag: bool = False) -> Any:
        """A pandas DataFrame with a row per series or, with ``by_lag``, per series and entry."""
        pandas = require("pandas", "to_frame")
        if by_lag:
            records = [
                dict(
                    zip(
                        ["series", *row.labels, "statistic", "pvalue"],
                        (row.name, *entry),
                        strict=True,
                    )
                )
                for row in self.rows
                for entry in zip(
                    *row.labels.values(), row.statistic.flat, row.pvalue.flat, strict=True
                )
            ]
            return pandas.DataFrame(records)
        columns = ["n", "overall_pvalue", "adjusted_pvalue", "significant_lags", "seed", "error"]
        index = pandas.Index(self.names, name="series", tupleize_cols=False)
        return pandas.DataFrame(
            {name: [getattr(row, name) for row in self.rows] for name in columns}, index=index
        )

    def _table(self) -> _table.Table:
        rows = sorted(self.rows, key=lambda row: 2 if row.error else row.overall_pvalue)
        columns = {
            "series": [_table.clipped(str(row.name), 20) for row in rows],
            "n": ["-" if row.error else str(row.n) for row in rows],
            "overall p": [_table.pvalue(row.overall_pvalue) for row in rows],
            "BH-adjusted": [_table.pvalue(row.adjusted_pvalue) for row in rows],
        }
        if any("lag" in row.labels for row in rows):
            columns["significant lags"] = [
                _table.clipped(", ".join(map(str, row.significant_lags)), 21) for row in rows
            ]
        columns[""] = ["*" if row.adjusted_pvalue <= self.alpha else "" for row in rows]
        failed = [row for row in rows if row.error]
        notes = [
            f"* {columns[''].count('*')} of {len(rows) - len(failed)} series rejected at a false "
            f"discovery rate of {100 * self.alpha:g}%."
        ]
        notes += [f"{_table.clipped(str(row.name), 20)} failed. {row.error}" for row in failed[:3]]
        notes += [f"{len(failed) - 3} more failed; see to_frame()."] * (len(failed) > 3)
        return _table.Table(
            f"{_summary.TITLES[self.test]} on {len(rows)} series",
            [f"Smallest p-values first; seed {self.seed}"],
            columns,
            notes,
        )
