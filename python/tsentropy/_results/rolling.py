"""The result of `rolling`."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from .._base.optional import require
from .._base.types import Floats, Settings
from .printable import Printable
from .record import DERIVED, Record
from .screen import ScreenRow, entries_of

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class RollingResult(Record, Printable):
    """One test over moving windows. Iterate over it for its rows.

    Attributes
    ----------
    rows
        A `ScreenRow` per window, in order of time. Its ``name`` is the label of the window's last
        row. It has no adjusted p-value, as windows that overlap are not separate evidence.
    starts
        The label of each window's first row.
    window, step
        The length of a window and the distance between two, in steps.
    test, settings, seed
        The test, the options passed to it, and the ``rng`` that repeats the run. A series or a
        function among the options is recorded by its name.
    title, times
        The name of the test and the end of each window, for printouts and plots.

    Examples
    --------
    >>> result = te.rolling(te.datasets.lynx(), te.independence_test, window=60, step=27, rng=1)
    >>> result.starts, result.ends
    ((0, 27, 54), (59, 86, 113))
    """

    rows: tuple[ScreenRow, ...]
    starts: tuple[Hashable, ...]
    window: int
    step: int
    test: str
    settings: Settings
    seed: int
    title: str = field(metadata=DERIVED)
    times: NDArray[np.generic] = field(metadata=DERIVED)

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[ScreenRow]:
        return iter(self.rows)

    @property
    def ends(self) -> tuple[Hashable, ...]:
        """The label of each window's last row."""
        return tuple(row.name for row in self.rows)

    @property
    def overall_pvalue(self) -> Floats:
        """Each window's own p-value; NaN if it failed."""
        return np.array([row.overall_pvalue for row in self.rows])

    def to_frame(self, *, by_lag: bool = False) -> "pandas.DataFrame":
        """A pandas DataFrame by the end of each window, with a row per entry if ``by_lag``."""
        require("pandas", "to_frame")
        import pandas

        if by_lag:
            entries = [entry for row in self.rows for entry in entries_of(row, "end")]
            return pandas.DataFrame(entries or {"end": []}).set_index("end")
        names = ["n", "overall_pvalue", "significant_lags", "seed", "error"]
        columns = {name: [getattr(row, name) for row in self.rows] for name in names}
        index = pandas.Index(list(self.ends), name="end", tupleize_cols=False)
        return pandas.DataFrame({"start": list(self.starts), **columns}, index=index)
