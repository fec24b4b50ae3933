"""Taking the values out of whatever holds them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base.types import Booleans, SeriesLike
from . import libraries


class Contents(NamedTuple):
    values: NDArray[np.generic]
    # The container's own marks of missing values, if it has any.
    masked: Booleans | bool = False
    # The container says that the values are categories.
    declared: bool = False


def require_one_column(shape: tuple[int, ...], role: str) -> None:
    if shape[1:] not in [(), (1,)]:
        raise ValueError(
            f"{role} has several columns or none (its shape is {shape}); pick one, or test them "
            "all with tsentropy.screen"
        )


def only_column(data: SeriesLike, role: str) -> SeriesLike:
    """The column of a one-column frame; anything else as it is."""
    if libraries.is_pandas_frame(data):
        require_one_column(data.shape, role)
        return data.iloc[:, 0]
    if libraries.is_polars_frame(data):
        require_one_column(data.shape, role)
        return data.to_series()
    return data


def unwrap(data: object) -> Contents:
    if libraries.is_pandas_series(data) or libraries.is_pandas_index(data):
        return unwrap(data.array)
    if libraries.is_pandas_array(data):
        return Contents(np.asarray(data), np.asarray(data.isna()), data.dtype.name == "category")
    if libraries.is_polars_series(data):
        declared = str(data.dtype).startswith(("Categorical", "Enum"))
        return Contents(data.to_numpy(), data.is_null().to_numpy(), declared)
    if isinstance(data, np.ma.MaskedArray):
        return Contents(np.asarray(data.data), np.ma.getmaskarray(data))
    if not isinstance(data, list | tuple):
        return Contents(np.asarray(data))
    if set(map(type, data)) <= {float, int, np.float64}:
        return Contents(np.array(data))
    # NumPy would turn a NaN among strings into the string "nan".
    return Contents(np.array(data, dtype=object))
