"""The types of data and of the options that many functions share."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .choices import ChangePart

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Booleans: TypeAlias = NDArray[np.bool_]
# Positions among the caller's rows.
Rows: TypeAlias = range | Integers


class SupportsArray(Protocol):
    """An array, or a pandas or polars Series or frame."""

    def __array__(self) -> NDArray[np.generic]: ...


SeriesLike: TypeAlias = Sequence[object] | SupportsArray
# The series of a call, under what messages call them: x, then y, then any that are given.
Roles: TypeAlias = Mapping[str, object]
Rng: TypeAlias = (
    int
    | np.integer[Any]
    | Sequence[int]
    | NDArray[np.integer[Any]]
    | np.random.Generator
    | np.random.SeedSequence
    | np.random.BitGenerator
    | np.random.RandomState
    | None
)
Period: TypeAlias = float | Sequence[float] | None
Report: TypeAlias = Callable[[int, int], object]
Progress: TypeAlias = bool | Report | None
# Options by name. Each function has its own, so a value's type depends on its key.
Settings: TypeAlias = Mapping[str, Any]
Label: TypeAlias = int | float | str
# A link's moment, kind, sign and strength.
Shape: TypeAlias = tuple[str, str, int | None, float]
# Its source, target, lags, p-value, adjusted p-value and shape.
Pair: TypeAlias = tuple[int, int, list[int], float, float, Shape | None]
# The same by name, and without the first p-value.
NetworkRow: TypeAlias = tuple[str, str, Sequence[int], float, Shape | None]
# What one stage of a network hands to the next.
TargetTests: TypeAlias = tuple[object, ...]
# The kind, sign, strength, interval and p-value of an effect.
EffectRow: TypeAlias = tuple[str, int | None, float, tuple[float, float], float]
# The part, position, interval, lag and estimates of a change.
FoundChange: TypeAlias = tuple[
    ChangePart, int, tuple[int, int] | None, int | None, tuple[float, float] | None
]
