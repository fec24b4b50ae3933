"""The result of `screen`."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import numpy.typing as npt

from .._base.optional import require
from .._base.types import Floats, Integers, Label, Settings
from . import version_1
from .printable import Printable
from .record import DERIVED, UNLESS_DEFAULT, Record

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, eq=False, kw_only=True)
class ScreenRow(Record):
    """One series of a `ScreenResult`, or one window of a `RollingResult`.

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
    stopped_after
        The replicates after which ``stop_early`` stopped it, or None. Its p-values then rest on
        those, and its adjusted one is 1.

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
    labels: Mapping[str, list[Label]] = field(default_factory=dict)
    statistic: Floats = field(default_factory=lambda: np.empty(0))
    pvalue: Floats = field(default_factory=lambda: np.empty(0))
    significant_lags: tuple[int, ...] = ()
    error: str | None = None
    warnings: tuple[str, ...] = ()
    stopped_after: int | None = field(default=None, repr=False, metadata=UNLESS_DEFAULT)

    @property
    def stopped(self) -> bool:
        """Whether ``stop_early`` stopped it."""
        return self.stopped_after is not None

    @property
    def lags(self) -> Integers:
        """Empty unless the test is by lag."""
        return np.array(self.labels.get("lag", []), dtype=np.int64)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ScreenResult(Record, Printable):
    """One test over many series. Iterate over it, or index it by a series' name, for its rows.

    Attributes
    ----------
    rows
        A `ScreenRow` per series, in the order of the panel.
    test, settings, alpha, seed
        The test, the options passed to it, the level, and the ``rng`` that repeats the screen.
        A function among the options is recorded by its name.
    stop_early
        Whether series could be stopped early.
    title
        The name of the test in printouts and plots.

    Examples
    --------
    >>> panel = {"lynx": te.datasets.lynx(), "sunspots": te.datasets.sunspots()}
    >>> te.screen(panel, te.independence_test, max_lag=2, rng=1)["lynx"].significant_lags
    (1, 2)
    """

    rows: tuple[ScreenRow, ...]
    test: str
    settings: Settings
    alpha: float
    seed: int
    stop_early: bool = field(default=False, metadata=UNLESS_DEFAULT)
    title: str = field(default="", metadata=DERIVED)

    def __post_init__(self) -> None:
        # A pickle of format version 1 has no title.
        if not self.title:
            object.__setattr__(self, "title", version_1.title(self.test))
        super().__post_init__()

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

    @property
    def stopped(self) -> npt.NDArray[np.bool_]:
        """Whether ``stop_early`` stopped each series."""
        return np.array([row.stopped for row in self.rows])

    def to_frame(self, *, by_lag: bool = False) -> "pandas.DataFrame":
        """A pandas DataFrame with a row per series or, with ``by_lag``, per series and entry."""
        require("pandas", "to_frame")
        import pandas

        marks = ["stopped"] if self.stop_early else []
        if by_lag:
            return pandas.DataFrame(
                [one for row in self for one in entries_of(row, "series", marks)]
            )
        names = ["n", "overall_pvalue", "adjusted_pvalue", "significant_lags", "seed", "error"]
        names += marks
        columns = {name: [getattr(row, name) for row in self.rows] for name in names}
        index = pandas.Index(self.names, name="series", tupleize_cols=False)
        return pandas.DataFrame(columns, index=index)


def entries_of(row: ScreenRow, key: str, marks: Sequence[str] = ()) -> Iterator[dict[str, object]]:
    """The lines of a frame, with the row's name under `key` and these of its attributes."""
    for entry in range(row.statistic.size):
        yield {
            key: row.name,
            **{name: labels[entry] for name, labels in row.labels.items()},
            "statistic": row.statistic.flat[entry],
            "pvalue": row.pvalue.flat[entry],
            **{name: getattr(row, name) for name in marks},
        }
