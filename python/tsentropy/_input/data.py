"""The series that a function is given, once they are read."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._base.types import Booleans, Floats, Integers, Rows


@dataclass(frozen=True)
class Observed:
    """A private copy of the values of one series that are there, as numbers or category codes."""

    values: Floats
    # The caller's row of each value, counting on from one segment to the next.
    rows: Rows
    # In steps. None if each value follows the last, and has a partner if there are two series.
    times: Integers | None = None
    # The number of values of each segment, if there are times.
    lengths: tuple[int, ...] = ()
    # Which of the rows between the trimmed ends have a value; None if all do.
    present: Booleans | None = None
    # A description of those that have none.
    gap: str | None = None

    def in_rows(self, values: Floats) -> Floats:
        """Expands the last axis from an entry per value to one per row, with NaN in the gaps."""
        if self.present is None:
            return values
        padded = np.full((*values.shape[:-1], len(self.present)), np.nan)
        padded[..., self.present] = values
        return padded


@dataclass(frozen=True)
class Data:
    # x, then y, then any that are given.
    series: tuple[Observed, ...]
    categorical: bool
    # What messages call each.
    roles: tuple[str, ...]
    # That of each series, if it has one.
    names: tuple[str | None, ...]
    # The first value of each that held strings.
    first_texts: tuple[str | None, ...]
    # The number of values of each before alignment.
    n_passed: tuple[int, ...]
    # What labels the caller's rows of each, or None. It is empty if none was kept.
    indexes: tuple[Any, ...] = ()
    n_missing: int = 0
    n_segments: int = 1
    # Whether the function has the option `period`.
    takes_period: bool = False
    # The seasons to remove, and those that a calendar suggests, if there is one.
    periods: tuple[float, ...] = ()
    seasons: tuple[float, ...] | None = None
    # What a result says of the time axis, and what is to be warned of.
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    # Reads the same series with consecutive rows, given why the time axis cannot be used.
    by_row: Callable[[str], "Data"] | None = None

    @property
    def x(self) -> Floats:
        return self.series[0].values

    @property
    def y(self) -> Floats | None:
        return self.series[1].values if len(self.series) > 1 else None

    @property
    def n(self) -> int:
        return min(len(series.values) for series in self.series)

    @property
    def name(self) -> str | None:
        """None unless x has a name, and so has y if there is one."""
        names = [name for name in self.names[:2] if name is not None]
        return " and ".join(names) if len(names) == len(self.names[:2]) else None

    @property
    def subjects(self) -> list[str]:
        """For messages: the role of each series, and its name, such as "y (flow)"."""
        named = zip(self.roles, self.names, strict=True)
        return [role if name in (None, role) else f"{role} ({name})" for role, name in named]

    def index(self, place: int) -> Any:
        """That of one of its series, or None."""
        return self.indexes[place] if self.indexes else None

    def only(self, places: Sequence[int]) -> "Data":
        """With these of its series."""
        by_series = ("series", "roles", "names", "first_texts", "n_passed")
        kept: dict[str, Any] = {
            field: tuple(getattr(self, field)[place] for place in places) for field in by_series
        }
        return replace(self, indexes=tuple(map(self.index, places)), **kept)

    def unnamed(self) -> "Data":
        return replace(self, names=(None,) * len(self.names))

    def __array__(self) -> Floats:
        """Lets a function take data that has been read already, in place of its series."""
        return self.x
