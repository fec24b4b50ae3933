"""Reading one column of data, whatever holds it, as numbers or as categories."""

import datetime
import decimal
import numbers
import re
import sys
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._types import Floats, SeriesLike
from .exceptions import DataTypeError

# 1.5, "1,5", "1 234.5", "-2e-3", "$3", "4%".
_SPELLED_NUMBER = re.compile(
    r"\s*[-+(\u2212]?[$€£]?\s?[.,]?\d[\d.,'\s]*([eE][-+]?\d+)?\s?[%$€£)]?\s*"
)
_DATES = "dates or times; pass the values observed at them, or convert durations to numbers"
_COMPLEX = "complex numbers; pass their real part, imaginary part or modulus"


def is_instance(value: object, library: str, name: str) -> bool:
    """A library that has not been imported cannot have made the value."""
    return isinstance(value, getattr(sys.modules.get(library), name, ()))


@dataclass(frozen=True)
class Column:
    role: str
    values: NDArray[Any]
    missing: NDArray[np.bool_]
    # "numbers", "booleans", "strings" or "labels".
    content: str
    # The container says that these are categories.
    declared: bool

    @property
    def is_categorical(self) -> bool:
        return self.declared or self.content != "numbers"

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
        values = (
            np.where(self.missing, np.nan, self.values)
            if self.values.dtype == object
            else self.values
        )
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
        present, codes = self.values[~self.missing], np.full(len(self.values), np.nan)
        if present.dtype != object:
            codes[~self.missing] = np.unique(present, return_inverse=True)[1]
            return codes
        seen: dict[object, int] = {}
        codes[~self.missing] = [seen.setdefault(label, len(seen)) for label in present]
        return codes


def only_column(data: SeriesLike, role: str) -> SeriesLike:
    """The column of a one-column frame; anything else as it is."""
    is_pandas = is_instance(data, "pandas", "DataFrame")
    if not is_pandas and not is_instance(data, "polars", "DataFrame"):
        return data
    _require_one_column(data.shape, role)
    return data.iloc[:, 0] if is_pandas else data.to_series()


def _require_one_column(shape: tuple[int, ...], role: str) -> None:
    if shape[1:] not in [(), (1,)]:
        raise ValueError(
            f"{role} has several columns or none (its shape is {shape}); pick one, or test them "
            "all with tsentropy.screen"
        )


def _unwrap(data: SeriesLike) -> tuple[NDArray[Any], Any, bool]:
    """The values, the container's own mask of missing ones, and whether it declares categories."""
    if any(is_instance(data, "pandas", name) for name in ("Series", "Index")):
        data = data.array
    if is_instance(data, "pandas.api.extensions", "ExtensionArray"):
        return np.asarray(data), np.asarray(data.isna()), data.dtype.name == "category"
    if is_instance(data, "polars", "Series"):
        declared = str(data.dtype).startswith(("Categorical", "Enum"))
        return data.to_numpy(), data.is_null().to_numpy(), declared
    if isinstance(data, np.ma.MaskedArray):
        return np.asarray(data.data), np.ma.getmaskarray(data), False
    if not isinstance(data, list | tuple):
        return np.asarray(data), False, False
    # NumPy would turn a NaN among strings into the string "nan".
    plain = set(map(type, data)) <= {float, int, np.float64}
    return (np.array(data) if plain else np.array(data, dtype=object)), False, False


def _is_missing(value: object) -> bool:
    if isinstance(value, float | np.floating | decimal.Decimal):
        return bool(value != value)
    return value is None or value is np.ma.masked or type(value).__name__ in ("NAType", "NaTType")


def _content(kinds: set[type], role: str) -> str:
    def all_are(*bases: type) -> bool:
        return all(issubclass(kind, bases) for kind in kinds)

    for kind in kinds:
        if (
            issubclass(
                kind,
                datetime.date | datetime.time | datetime.timedelta | np.datetime64 | np.timedelta64,
            )
            or kind.__name__ == "Period"
        ):
            raise DataTypeError(f"{role} holds {_DATES}")
        if issubclass(kind, complex | np.complexfloating):
            raise DataTypeError(f"{role} holds {_COMPLEX}")
        if kind.__hash__ is None or issubclass(kind, np.void):
            raise DataTypeError(
                f"{role} holds {kind.__name__} objects; pass one value per time, or several "
                "series to tsentropy.screen"
            )
    if kinds and all_are(bool, np.bool_):
        return "booleans"
    if all_are(numbers.Real, decimal.Decimal, np.bool_):
        return "numbers"
    return "strings" if any(issubclass(kind, str | bytes) for kind in kinds) else "labels"


def read(data: SeriesLike, role: str) -> Column:
    values, masked, declared = _unwrap(data)
    if values.ndim == 0:
        raise DataTypeError(
            f"{role} must be a sequence, array or Series, got {type(data).__name__}"
        )
    _require_one_column(values.shape, role)
    missing = np.broadcast_to(masked, values.shape).reshape(-1)
    values = values.reshape(-1)
    if values.dtype.kind in "OT":
        values = values.astype(object, copy=False)
        missing = missing | np.fromiter(map(_is_missing, values), bool, len(values))
        kinds = set(map(type, values[~missing]))
    else:
        missing = missing | np.isnan(values) if values.dtype.kind == "f" else missing
        kinds = {values.dtype.type}
    return Column(role, values, missing, _content(kinds, role), declared)
