"""Between the positions of a series' values and the labels of its index."""

import datetime
import numbers
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._base.types import Integers, Roles
from ..exceptions import ArgumentError
from . import arguments, containers, libraries, times
from .segments import Segments
from .times import texts
from .times.stamps import EPOCH, YEAR_LENGTHS, Stamps

if TYPE_CHECKING:
    import pandas

_DAY = 86_400
# A number that spells a date has five digits or more.
_FIRST_SPELLED_DATE = 10_000


def _only_counts_rows(index: object) -> bool:
    return libraries.is_range_index(index) and (index.start, index.step) == (0, 1)


def _with_dates(values: object, index: Any, every: list[tuple[object, Any]]) -> Any:
    """The index or, for a bare column of a frame, the dates that came with another column."""
    if libraries.is_pandas_series(values) and values.index is index:
        for other, dates in every:
            if not libraries.is_pandas_series(other) or other.index is dates:
                continue
            if index.equals(other.index):
                return dates
    return index


def indexes_of(roles: Roles) -> tuple[Any, ...]:
    """What labels the rows of each series, or None. One without an index has that of another."""
    if any(isinstance(series, Segments) for series in roles.values()):
        return (None,) * len(roles)
    own = [containers.values_and_index(series, role) for role, series in roles.items()]
    shared = next((index for _, index in own if index is not None), None)
    indexes = [
        shared if index is None else _with_dates(values, index, own) for values, index in own
    ]
    return tuple(None if _only_counts_rows(index) else index for index in indexes)


def label(index: Any, row: int) -> Hashable:
    """The row itself if there is no index."""
    found = row if index is None else index[row]
    if isinstance(found, tuple):
        return tuple(part.item() if isinstance(part, np.generic) else part for part in found)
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
    found = times.of_index(index)
    has_numbers = libraries.is_pandas_index(index) and index.dtype.kind in "iuf"
    # Years read better as the numbers that they are.
    if has_numbers and (found is None or index.max() < _FIRST_SPELLED_DATE):
        return np.asarray(index)[rows]
    if found is None or found.calendar == "standard":
        return found and found.local[rows]
    seconds: NDArray[np.float64] = (found.local[rows] - EPOCH) / np.timedelta64(1, "s")
    if found.calendar is None:
        return seconds
    return 1970 + seconds / (_DAY * YEAR_LENGTHS[found.calendar])


def _is_label(at: object, index: Any) -> bool:
    """A whole number is one only if the index has numbers on both sides of it."""
    if not isinstance(at, numbers.Integral):
        return True
    has_numbers = libraries.is_pandas_index(index) and index.dtype.kind in "iuf"
    return bool(has_numbers and index.min() <= at <= index.max())


def _searches_itself(index: "pandas.Index", at: object) -> bool:
    """Spelled dates have no order that pandas knows, so it finds only one that is among them."""
    kinds = ("DatetimeIndex", "PeriodIndex", "TimedeltaIndex")
    is_parsed = any(libraries.is_instance(index, "pandas", kind) for kind in kinds)
    if is_parsed or libraries.is_cftime(index[0]) or times.of_index(index) is None:
        return True
    if index.dtype.kind in "iuf":
        return isinstance(at, numbers.Real)
    return isinstance(at, type(index[0])) and at in index


def _first_from_time(at: Any, found: Stamps) -> int:
    """`at` is a date of any library, a duration, or a string or number that spells a date."""
    if found.calendar is None:
        return int(np.searchsorted(found.local, EPOCH + np.timedelta64(at)))
    if getattr(at, "tzinfo", None) is not None:
        in_utc = at.astimezone(datetime.timezone.utc).replace(tzinfo=None)
        return int(np.searchsorted(found.instants, np.datetime64(in_utc)))
    if isinstance(at, datetime.date | np.datetime64):
        return int(np.searchsorted(found.local, np.datetime64(at)))
    spelled = texts.stamps_of([text(at)])
    if spelled is None:
        raise ValueError(at)
    return int(np.searchsorted(found.local, spelled.local[0]))


def _first_from_label(at: Any, index: Any, rows: Integers) -> int:
    try:
        if libraries.is_pandas_index(index) and _searches_itself(index, at):
            return int(index[rows].slice_locs(start=at)[0])
        found = times.of_index(index)
        if found is None:
            return [label(index, int(row)) for row in rows].index(at)
        return _first_from_time(at, found.take(rows))
    except (KeyError, TypeError, ValueError):
        raise ArgumentError(
            f"at must be a position, an ISO date or a label like {label(index, int(rows[0]))!r}; "
            f"got {at!r}"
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
