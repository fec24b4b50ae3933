"""The result of `change_test`."""

from collections.abc import Hashable
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from .._base.choices import ChangePart
from .._base.optional import require
from .._base.types import Floats, Integers
from .record import DERIVED, Record
from .test import TestResult

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, eq=False, kw_only=True)
class Change(Record):
    """One break of a `ChangeResult`.

    Attributes
    ----------
    part
        What changed. For one series ``"mean"``, ``"variance"`` or ``"dependence"``, and for a link
        ``"linear"`` or ``"nonlinear"``.
    position, label
        The row at which the new regime begins, counted from 0, and its label in the index. Without
        an index the two are the same. For a link they are those of ``y``.
    interval, position_interval
        The first and the last label of the date's 95% confidence interval, and their positions.
        None if the date was given.
    lag
        The lag whose effect changed. None for a mean or a variance.
    before, after
        In the regimes on either side: the mean, the sd of the innovations, the partial
        autocorrelation or the slope. None for a nonlinear effect.

    Examples
    --------
    >>> (change,) = te.change_test(te.datasets.nile(), rng=1).changes
    >>> change.part, change.position, change.interval
    ('mean', 28, (26, 29))
    """

    part: ChangePart
    position: int
    label: Hashable
    interval: tuple[Hashable, Hashable] | None
    position_interval: tuple[int, int] | None
    lag: int | None
    before: float | None
    after: float | None


@dataclass(frozen=True, eq=False, kw_only=True)
class Trace(Record):
    """The series that a figure of the changes shows."""

    values: Floats
    # The caller's row of each value, and its date or number if it has one.
    rows: Integers
    times: NDArray[np.generic] | None
    # Whether the rows have labels of their own.
    is_labelled: bool


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ChangeResult(TestResult):
    """The outcome of `change_test`: a `TestResult` with an entry for each part, and the breaks.

    Attributes
    ----------
    changes
        Each `Change` of the parts that reject at 5% after adjustment, in order of time.
    trace
        The series, for `plot`.

    Examples
    --------
    >>> result = te.change_test(te.datasets.nile(), rng=1)
    >>> result.statistic_names, len(result.changes)
    (('mean', 'variance', 'dependence'), 1)
    """

    changes: tuple[Change, ...]
    trace: Trace = field(metadata=DERIVED)

    def to_frame(self, *, by_change: bool = False) -> "pandas.DataFrame":
        """A pandas DataFrame with a row per part or, with ``by_change``, per break."""
        if not by_change:
            return super().to_frame()
        require("pandas", "to_frame")
        import pandas

        names = [one.name for one in fields(Change)]
        columns = {name: [getattr(change, name) for change in self.changes] for name in names}
        return pandas.DataFrame(columns).set_index("label")
