"""Moving windows over series that share a time axis."""

from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base.types import Integers, Roles
from ..exceptions import ArgumentError, DataTypeError
from . import alignment, dates, libraries
from .column import as_array
from .segments import Segments
from .wrappers import Dated

# Each window is a test of its own, with a copy of its values.
_MOST_WINDOWS = 100_000


class Window(NamedTuple):
    # The labels of the first series at its first and its last row, and that row.
    start: Hashable
    end: Hashable
    last_row: int
    # Each series, in a container of its own kind.
    series: dict[str, object]


def _taken(series: Any, rows: Integers) -> object:
    """In the order in which they were passed."""
    ordered = np.sort(rows)
    if isinstance(series, Dated):
        return Dated(_taken(series.series, ordered), series.index.take(ordered))
    if libraries.is_pandas_series(series) or libraries.is_pandas_frame(series):
        return series.iloc[ordered]
    if libraries.is_arrow_column(series) or libraries.is_arrow_table(series):
        return series.take(ordered)
    if isinstance(series, list | tuple):
        return [series[row] for row in ordered]
    return (series if hasattr(series, "__getitem__") else np.asarray(series))[ordered]


class Windows:
    """They are `length` steps long and `step` apart, and the last ends with the data."""

    def __init__(self, roles: Roles, length: int, step: int) -> None:
        if any(isinstance(series, Segments) for series in roles.values()):
            raise DataTypeError(
                "rolling moves through one record, and segments have no common order in time; "
                "pass each by itself"
            )
        columns, axis = alignment.on_time_axis(roles)
        self.warnings = axis.warnings
        self._roles, self._length = roles, length
        self._index = dates.indexes_of(roles)[0]
        self._rows = [as_array(column.rows) for column in columns]
        self._times = [
            np.arange(len(one.rows)) if one.times is None else one.times for (one,) in axis.placed
        ]

        observed = []
        for column, times in zip(columns, self._times, strict=True):
            column.require_a_value()
            observed.append(times[~column.missing])
        first, last = max(one[0] for one in observed), min(one[-1] for one in observed)
        if not 1 <= length <= last - first + 1:
            raise ArgumentError(
                f"window must be from 1 to the {max(last - first + 1, 0)} steps that the data "
                f"spans, got {length}"
            )
        self._ends = range(int(last), int(first) + length - 2, -step)[::-1]
        if len(self._ends) > _MOST_WINDOWS:
            raise ArgumentError(
                f"there would be {len(self._ends)} windows, over the limit of {_MOST_WINDOWS}; "
                "raise step"
            )

    def __iter__(self) -> Iterator[Window]:
        """A window in which the first series has no row is left out, as is one that gains none."""
        previous = None
        for end in self._ends:
            bounds = [end - self._length, end]
            rows = [
                own[slice(*np.searchsorted(times, bounds, side="right"))]
                for own, times in zip(self._rows, self._times, strict=True)
            ]
            if len(rows[0]) == 0 or rows[0][-1] == previous:
                continue
            previous = rows[0][-1]
            first, last = int(rows[0][0]), int(rows[0][-1])
            with_rows = zip(self._roles.items(), rows, strict=True)
            series = {role: _taken(whole, own) for (role, whole), own in with_rows}
            yield Window(
                dates.label(self._index, first), dates.label(self._index, last), last, series
            )

    def axis(self, windows: list[Window]) -> NDArray[np.generic]:
        """Where each of these ends, for a figure."""
        rows = np.array([window.last_row for window in windows])
        found = dates.axis(self._index, rows)
        return rows if found is None else found
