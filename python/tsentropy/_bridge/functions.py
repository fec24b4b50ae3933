"""The user's own functions, as a statistic and as a null model."""

import inspect
import reprlib
import traceback
from collections.abc import Callable
from typing import TypeAlias, TypeVar

import numpy as np

from .._base.types import Floats, SeriesLike
from .._input import Data, drawn_series
from ..exceptions import ArgumentError, ArgumentTypeError

NullFunction: TypeAlias = Callable[[np.random.Generator], SeriesLike]
_Value = TypeVar("_Value")

# The surrogates that the crate hands over at a time. A function of one series needs no more.
_ROWS = 16
_VECTORIZED_ROWS = 256
# A block holds at most this many values, or else one series.
_BLOCK_VALUES = 2**18


def _call_user(function: Callable[..., _Value], argument: object, **keywords: int) -> _Value:
    return function(argument, **keywords)


def raised_by_user(error: BaseException) -> bool:
    """Whether the exception came out of one of the user's functions."""
    frames = traceback.walk_tb(error.__traceback__)
    return any(frame.f_code is _call_user.__code__ for frame, _ in frames)


def function_name(function: object) -> str:
    """What a result records in place of a function, which might not pickle."""
    name = getattr(getattr(function, "func", function), "__name__", None)
    return name if isinstance(name, str) and name.isidentifier() else "function"


def draw(function: NullFunction, seed: int, replicate: int, data: Data) -> Floats:
    """The null function's series for a replicate, whose generator depends on nothing else."""
    entropy = np.random.SeedSequence(seed, spawn_key=(replicate,))
    generator = np.random.Generator(np.random.PCG64(entropy))
    return drawn_series(_call_user(function, generator), replicate, data)


def _takes_axis(function: Callable[..., object]) -> bool:
    try:
        return "axis" in inspect.signature(function).parameters
    except (TypeError, ValueError):
        # A compiled function may have no signature.
        return False


def _numbers(returned: object) -> Floats:
    """What the statistic returned, with NaN where it is masked."""
    try:
        values = np.asanyarray(returned)
    except ValueError:
        values = None
    if values is None or values.dtype.kind not in "biuf":
        raise ArgumentTypeError(
            f"statistic returned {reprlib.repr(returned)}; return a real number or a vector of "
            "them, with NaN where one is undefined"
        )
    return np.asarray(np.ma.filled(values.astype(np.float64), np.nan))


class OwnStatistic:
    """A function of a series or of a block of series, with its value on the data."""

    def __init__(self, function: Callable[..., object], x: Floats, vectorized: bool) -> None:
        self._function = function
        self._vectorized = vectorized
        self._keywords = {"axis": -1} if vectorized and _takes_axis(function) else {}
        most_rows = _VECTORIZED_ROWS if vectorized else _ROWS
        self.block_size = max(1, min(most_rows, _BLOCK_VALUES // len(x)))

        # The function may change its argument.
        self.observed: Floats = self._apply(x.copy()[np.newaxis])[0, ...]
        if self.observed.ndim > 1 or self.observed.size == 0:
            raise ArgumentError(
                f"statistic returned an array of shape {self.observed.shape} for a series; return "
                "a number or a vector, flattening a table with ravel()"
            )

    def _apply(self, rows: Floats) -> Floats:
        """One call of the function. The first axis runs over the rows, as in its argument."""
        if not self._vectorized:
            return _numbers(_call_user(self._function, rows[0]))[np.newaxis]
        values = _numbers(_call_user(self._function, rows, **self._keywords))
        if values.shape[:1] != (len(rows),):
            raise ArgumentError(
                f"statistic returned shape {values.shape} for a block of shape {rows.shape}, which "
                "has a series in each row; return a number or a row of numbers for each, or leave "
                "out vectorized=True"
            )
        return values

    def evaluate(self, rows: Floats, between_calls: Callable[[], None]) -> Floats:
        """The entries of each row of surrogates, one row after another."""
        step = len(rows) if self._vectorized else 1
        found = []
        for start in range(0, len(rows), step):
            values = self._apply(rows[start : start + step])
            if values[0].size != self.observed.size:
                raise ArgumentError(
                    f"statistic returned {self.observed.size} value(s) for the data and "
                    f"{values[0].size} for a surrogate; return as many for every series, with NaN "
                    "where one is undefined"
                )
            found.append(values.ravel())
            between_calls()
        return np.concatenate(found)
