"""One column of data, as numbers or as categories."""

import datetime
import decimal
import numbers
import re
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._base.types import Booleans, Floats, SeriesLike
from ..exceptions import DataTypeError
from . import containers

Content: TypeAlias = Literal["numbers", "booleans", "strings", "labels"]

# 1.5, "1,5", "1 234.5", "-2e-3", "$3", "4%".
_SPELLED_NUMBER = re.compile(
    r"\s*[-+(\u2212]?[$€£]?\s?[.,]?\d[\d.,'\s]*([eE][-+]?\d+)?\s?[%$€£)]?\s*"
)
_TIME_TYPES = (datetime.date, datetime.time, datetime.timedelta, np.datetime64, np.timedelta64)


def refuse(found: Booleans, offset: int, role: str, what: str, remedy: str) -> None:
    """Raise an error with the count and first position of the values that are `found`, if any."""
    if found.any():
        raise ValueError(
            f"{role} has {int(found.sum())} {what}, the first at position "
            f"{offset + int(found.argmax())}; {remedy}"
        )


@dataclass(frozen=True)
class Column:
    # What messages call it.
    role: str
    values: NDArray[np.generic]
    missing: Booleans
    content: Content
    # The container says that these are categories.
    declared: bool

    @property
    def is_categorical(self) -> bool:
        return self.declared or self.content != "numbers"

    @property
    def has_no_numbers(self) -> bool:
        return self.content in ("strings", "labels")

    def refuse_spelled_numbers(self) -> None:
        if self.content != "strings" or self.declared:
            return
        present = self.values[~self.missing][:1000].tolist()
        texts = [
            value.decode("latin-1") if isinstance(value, bytes) else str(value) for value in present
        ]
        spelled = [text for text in texts if _SPELLED_NUMBER.fullmatch(text)]
        if spelled and 2 * len(spelled) >= len(texts):
            raise DataTypeError(
                f"{self.role} holds strings that spell numbers, such as {spelled[0]!r}; convert "
                "them with float() or pandas.to_numeric "
                "(decimal=',' in read_csv reads a decimal comma), or pass categorical=True if "
                "they are labels"
            )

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

    def converted(self, categorical: bool) -> Floats:
        """The codes or the numbers. Infinity is refused either way."""
        if self.content != "numbers":
            return self.codes() if categorical else self.numbers()
        numbers = self.numbers()
        remedy = "replace them, or use a stretch without them"
        refuse(np.isinf(numbers), 0, self.role, "infinite value(s)", remedy)
        return self.codes() if categorical else numbers


def _is_missing(value: object) -> bool:
    if isinstance(value, float | np.floating | decimal.Decimal):
        return bool(value != value)
    return value is None or value is np.ma.masked or type(value).__name__ in ("NAType", "NaTType")


def _refuse_unusable(kind: type, role: str) -> None:
    if issubclass(kind, _TIME_TYPES) or kind.__name__ == "Period":
        raise DataTypeError(
            f"{role} holds dates or times; pass the values observed at them, or convert durations "
            "to numbers"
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


def read(data: SeriesLike, role: str) -> Column:
    contents = containers.unwrap(data)
    shape = contents.values.shape
    if shape == ():
        raise DataTypeError(
            f"{role} must be a sequence, array or Series, got {type(data).__name__}"
        )
    containers.require_one_column(shape, role)
    values = contents.values.reshape(-1)
    missing = np.broadcast_to(contents.masked, shape).reshape(-1)

    kinds: set[type] = {values.dtype.type}
    if values.dtype.kind in "OT":
        values = values.astype(object, copy=False)
        missing = missing | np.fromiter(map(_is_missing, values), bool, len(values))
        kinds = set(map(type, values[~missing]))
    elif values.dtype.kind == "f":
        missing = missing | np.isnan(values)
    for kind in kinds:
        _refuse_unusable(kind, role)
    return Column(role, values, missing, _content(kinds), contents.declared)
