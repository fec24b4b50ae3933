"""One column of data, as numbers or as categories."""

import datetime
import decimal
import numbers
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._base.types import Booleans, Floats, Integers, Rows
from ..exceptions import DataTypeError
from . import containers, libraries, misread

Content: TypeAlias = Literal["numbers", "booleans", "strings", "labels"]

_TIME_TYPES = (datetime.date, datetime.time, datetime.timedelta, np.datetime64, np.timedelta64)


def taken(rows: Rows, positions: Rows) -> Rows:
    """The `rows` at `positions`."""
    if not isinstance(rows, range):
        return rows[_selector(positions)]
    if isinstance(positions, range):
        return rows[_slice(positions)]
    return rows.start + rows.step * positions


def as_array(rows: Rows) -> Integers:
    return np.arange(rows.start, rows.stop, rows.step) if isinstance(rows, range) else rows


def _selector(positions: Rows) -> slice | Integers:
    return _slice(positions) if isinstance(positions, range) else positions


def _slice(positions: range) -> slice:
    if len(positions) == 0:
        return slice(0)
    return slice(positions.start, None if positions.stop < 0 else positions.stop, positions.step)


@dataclass(frozen=True)
class Column:
    # What messages call it.
    role: str
    values: NDArray[np.generic]
    missing: Booleans
    content: Content
    # The container says that these are categories.
    declared: bool
    # The caller's row of each value.
    rows: Rows
    name: str | None
    # The number of values that the caller passed, less the missing ones.
    n_passed: int

    def take(self, positions: Rows) -> "Column":
        if isinstance(positions, range) and positions == range(len(self.values)):
            return self
        selector = _selector(positions)
        values, missing = self.values[selector], self.missing[selector]
        return replace(self, values=values, missing=missing, rows=taken(self.rows, positions))

    def counted(self, found: Booleans, what: str) -> str | None:
        """Describes the count and the first position of the values that are `found`, if any are."""
        if not found.any():
            return None
        first = self.rows[int(found.argmax())]
        return f"{self.role} has {int(found.sum())} {what}, the first at position {first}"

    def refuse(self, found: Booleans, what: str, remedy: str) -> None:
        description = self.counted(found, what)
        if description is not None:
            raise ValueError(f"{description}; {remedy}")

    def require_a_value(self) -> None:
        if self.missing.all():
            raise ValueError(
                f"{self.role} is too short: it is empty, or all its values are missing"
            )

    @property
    def subject(self) -> str:
        """What a message calls it if its name will do."""
        return self.name or self.role

    @property
    def is_categorical(self) -> bool:
        return self.declared or self.content != "numbers"

    @property
    def has_no_numbers(self) -> bool:
        return self.content in ("strings", "labels")

    def _first_texts(self) -> list[str]:
        if self.content != "strings":
            return []
        present = self.values[~self.missing][:1000].tolist()
        return [
            value.decode("latin-1") if isinstance(value, bytes) else str(value) for value in present
        ]

    @property
    def first_text(self) -> str | None:
        """None unless it holds strings."""
        return next(iter(self._first_texts()), None)

    def refuse_spelled_numbers(self, *, has_option: bool = False) -> None:
        """`has_option` says that the function takes `categorical`."""
        found = None if self.declared else misread.spelled_numbers(self._first_texts())
        if found is not None:
            remedy = ", or pass categorical=True if they are labels" if has_option else ""
            raise DataTypeError(f"{self.role} holds {found}{remedy}")

    def numbers(self) -> Floats:
        """A new float64 array, with NaN where a value is missing."""
        values = self.values
        if values.dtype == object:
            values = np.where(self.missing, np.nan, values)
        try:
            with np.errstate(over="ignore"):
                converted = np.array(values, dtype=np.float64, order="C")
        except OverflowError:
            raise ValueError(
                f"{self.role} holds a number too large for a float; rescale it"
            ) from None
        converted[self.missing] = np.nan
        return converted

    def codes(self) -> Floats:
        """Equal labels get equal whole numbers; NaN where one is missing."""
        present = self.values[~self.missing]
        codes = np.full(len(self.values), np.nan)
        if present.dtype == object:
            seen: dict[object, int] = {}
            codes[~self.missing] = [seen.setdefault(label, len(seen)) for label in present]
        else:
            codes[~self.missing] = np.unique(present, return_inverse=True)[1]
        return codes

    def finite_numbers(self) -> Floats:
        """The numbers, with infinity refused."""
        numbers = self.numbers()
        self.refuse(np.isinf(numbers), "infinite value(s)", "set them to NaN, which is a gap")
        return numbers

    def converted(self, categorical: bool) -> Floats:
        """The codes or the numbers, with float noise merged. Infinity is refused either way."""
        if self.content != "numbers":
            return self.codes() if categorical else self.numbers()
        numbers = self.finite_numbers()
        # A float may not tell large whole numbers apart.
        if self.values.dtype.kind in "iu" or (categorical and not (numbers % 1 > 0).any()):
            return self.codes() if categorical else numbers
        _core.merge_float_noise(numbers)
        return replace(self, values=numbers).codes() if categorical else numbers


def _refuse_unusable(kind: type, role: str) -> None:
    if issubclass(kind, _TIME_TYPES) or kind.__name__ == "Period":
        raise DataTypeError(
            f"{role} holds dates or times; pass the values observed at them, in a frame that has "
            "no other column of dates, or convert durations to numbers"
        )
    if issubclass(kind, complex | np.complexfloating):
        raise DataTypeError(
            f"{role} holds complex numbers; pass their real part, imaginary part or modulus"
        )
    if kind.__hash__ is None or issubclass(kind, np.void):
        raise DataTypeError(
            f"{role} holds {kind.__name__} objects; pass one value per time, or several "
            "series to tsentropy.screen"
        )


def _content(kinds: set[type]) -> Content:
    if kinds and all(issubclass(kind, bool | np.bool_) for kind in kinds):
        return "booleans"
    if all(issubclass(kind, numbers.Real | decimal.Decimal | np.bool_) for kind in kinds):
        return "numbers"
    if any(issubclass(kind, str | bytes) for kind in kinds):
        return "strings"
    return "labels"


def _classified(role: str, contents: containers.Contents, name: str | None) -> Column:
    """Of one-dimensional contents."""
    values = contents.values
    missing = np.zeros(len(values), bool) | contents.masked
    kinds: set[type] = {values.dtype.type}
    if values.dtype.kind in "OT":
        values = values.astype(object, copy=False)
        missing |= np.fromiter(map(libraries.is_missing, values), bool, len(values))
        kinds = set(map(type, values[~missing]))
    elif values.dtype.kind == "f":
        missing |= np.isnan(values)
    for kind in kinds:
        _refuse_unusable(kind, role)
    rows = range(len(values))
    n_passed = len(values) - int(np.count_nonzero(missing))
    return Column(role, values, missing, _content(kinds), contents.declared, rows, name, n_passed)


def read(data: object, role: str) -> Column:
    values, masked, declared = containers.unwrap(data, role)
    if values.shape == ():
        raise DataTypeError(
            f"{role} must be a sequence, array or Series, got {type(data).__name__}"
        )
    containers.require_one_column(values.shape, role)
    if isinstance(masked, np.ndarray):
        masked = masked.reshape(-1)
    name = getattr(data, "name", None)
    name = None if name is None else str(name) or None
    return _classified(role, containers.Contents(values.reshape(-1), masked, declared), name)


def concatenated(trials: list[Column], kept: list[Rows]) -> Column:
    """The rows that are `kept` of each trial, end to end. It has a name if they all have that."""
    pieces = [trial.take(rows) for trial, rows in zip(trials, kept, strict=True)]
    if len(pieces) == 1:
        return pieces[0]

    are_alike = len({piece.values.dtype for piece in pieces}) == 1
    values = [piece.values if are_alike else piece.values.astype(object) for piece in pieces]
    missing = np.concatenate([piece.missing for piece in pieces])
    declared = any(piece.declared for piece in pieces)
    names = {piece.name for piece in pieces}
    contents = containers.Contents(np.concatenate(values), missing, declared)
    whole = _classified(pieces[0].role, contents, names.pop() if len(names) == 1 else None)

    starts = np.cumsum([0, *(len(trial.values) for trial in trials[:-1])])
    rows = [start + as_array(piece.rows) for start, piece in zip(starts, pieces, strict=True)]
    n_passed = sum(trial.n_passed for trial in trials)
    return replace(whole, rows=np.concatenate(rows), n_passed=n_passed)
