"""Between the positions of a series' values and the labels of its index."""

import datetime
import numbers
from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.types import Integers, Roles
from ..exceptions import ArgumentError
from . import arguments, containers, libraries, stamps
from .segments import Segments


def _only_counts_rows(index: object) -> bool:
    return libraries.is_range_index(index) and (index.start, index.step) == (0, 1)


def indexes_of(roles: Roles) -> tuple[Any, ...]:
    """What labels the rows of each series, or None. One without an index has that of another."""
    if any(isinstance(series, Segments) for series in roles.values()):
        return (None,) * len(roles)
    own = [containers.values_and_index(series, role)[1] for role, series in roles.items()]
    shared = next((index for index in own if index is not None), None)
    indexes = [shared if index is None else index for index in own]
    return tuple(None if _only_counts_rows(index) else index for index in indexes)


def label(index: Any, row: int) -> Hashable:
    """The row itself if there is no index."""
    found = row if index is None else index[row]
    plain: Hashable = found.item() if isinstance(found, np.generic) else found
    return plain


def text(label: Hashable) -> str:
    """A label as a reader would write it."""
    if isinstance(label, datetime.datetime) and label.time() == datetime.time():
        return str(label.date())
    if isinstance(label, tuple):
        return "-".join(map(text, label))
    return f"{label:.10g}" if isinstance(label, float) else str(label)


def phrase(index: Any, row: int) -> str:
    return f"position {row}" if index is None else text(label(index, row))


def axis(index: Any, rows: Integers) -> NDArray[np.generic] | None:
    """The dates or the numbers of some rows, for a figure. None if the index has neither."""
    if index is None or getattr(index, "nlevels", 1) > 1:
        return None
    is_polars = libraries.is_polars_series(index)
    found = stamps.of_polars(index) if is_polars else stamps.of_index(index)
    if found is None:
        return np.asarray(index)[rows] if index.dtype.kind in "iuf" else None
    if found.is_calendar:
        return found.local[rows]
    seconds: NDArray[np.generic] = (found.local[rows] - np.datetime64(0, "s")) / np.timedelta64(
        1, "s"
    )
    return seconds


def _is_label(at: object, index: Any) -> bool:
    """A whole number is one only if the index has numbers on both sides of it."""
    if not isinstance(at, numbers.Integral):
        return True
    has_numbers = libraries.is_pandas_index(index) and index.dtype.kind in "iuf"
    return bool(has_numbers and index.min() <= at <= index.max())


def _first_from_label(at: Any, index: Any, rows: Integers) -> int:
    try:
        if libraries.is_polars_series(index):
            return int(np.searchsorted(stamps.of_polars(index).local[rows], np.datetime64(at)))
        return int(index[rows].slice_locs(start=at)[0])
    except (KeyError, TypeError, ValueError):
        raise ArgumentError(
            f"at must be a position, or a label like {label(index, int(rows[0]))!r}; got {at!r}"
        ) from None


def first_from(at: object, index: Any, rows: Integers) -> int:
    """The place among some `rows`, which are in order of time, of the first at or after a date."""
    if isinstance(at, bool | list | np.ndarray) or (index is None and _is_label(at, index)):
        wanted = "a position, as the data has no index" if index is None else "one date"
        raise arguments.wrong_type("at", wanted, at)
    if _is_label(at, index):
        place = _first_from_label(at, index, rows)
    else:
        direction = 1 if rows[0] < rows[-1] else -1
        place = int(np.searchsorted(direction * rows, direction * arguments.count("at", at)))
    if not 0 < place < len(rows):
        first, last = (phrase(index, int(row)) for row in (rows[0], rows[-1]))
        raise ArgumentError(f"at must lie within the data, from {first} to {last}; got {at!r}")
    return place
