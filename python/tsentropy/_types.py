"""Type aliases."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
# A sequence, array, or pandas or polars Series. Those libraries are optional, so cannot be named.
SeriesLike: TypeAlias = Any
Rng: TypeAlias = (
    int
    | np.integer[Any]
    | np.random.Generator
    | np.random.SeedSequence
    | np.random.BitGenerator
    | np.random.RandomState
    | None
)
Progress: TypeAlias = bool | Callable[[int, int], object] | None
