"""Taking the values out of whatever holds them."""

from collections.abc import Sized
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base.types import Booleans
from .._core import MAX_LENGTH
from ..exceptions import ArgumentError, DataTypeError, GapError
from . import libraries, misread
from .panels import Group
from .segments import Segments

if TYPE_CHECKING:
    import polars
    from pandas.api.extensions import ExtensionArray

# Beyond this a float cannot tell whole numbers apart.
_EXACT = 2**53


class Contents(NamedTuple):
    values: NDArray[np.generic]
    # The container's own marks of missing values, if it has any.
    masked: Booleans | bool = False
    # The container says that the values are categories.
    declared: bool = False


def require_one_column(shape: tuple[int, ...], role: str) -> None:
    if shape[1:] not in [(), (1,)]:
        raise ValueError(
            f"{role} has several columns or none (its shape is {shape}); pick one, beside at most "
            "one of parsed dates, or test them all with tsentropy.screen; "
            f"{misread.FILE_OPTIONS}"
        )


def _require_length(series: object, role: str) -> None:
    """Refuses before a lazy sequence or a broadcast view is copied."""
    if not isinstance(series, Sized) or getattr(series, "ndim", 1) == 0:
        return
    if len(series) > MAX_LENGTH:
        raise ArgumentError(
            f"the length of {role} is {len(series)}, over the limit of {MAX_LENGTH}; "
            "test a part of it"
        )


def only_column(data: object, role: str) -> object:
    """The column of a one-column frame; any other series as it is."""
    if isinstance(data, Segments):
        raise GapError(
            f"{role} is in Segments, which cannot be taken here; srho, independence_test and "
            "innovation_test take one list of series"
        )
    if libraries.is_pandas_frame(data):
        require_one_column(data.shape, role)
        data = data.iloc[:, 0]
    elif libraries.is_polars_frame(data):
        require_one_column(data.shape, role)
        data = data.to_series()
    elif libraries.is_arrow_table(data):
        require_one_column(data.shape, role)
        data = data.column(0)
    elif isinstance(data, Group):
        return only_column(data.series, role)
    _require_length(data, role)
    return data


def _without_time_column(data: object) -> tuple[object, object | None]:
    """A frame of one column of times and one of values, taken apart; anything else as it is."""
    if libraries.is_pandas_frame(data) and data.shape[1] == 2:
        are_times = [dtype.kind in "Mm" for dtype in data.dtypes]
        if sum(are_times) == 1:
            return data.set_index(data.columns[are_times.index(True)]), None
    if libraries.is_polars_frame(data) and data.shape[1] == 2:
        are_times = [libraries.holds_times(dtype) for dtype in data.dtypes]
        if sum(are_times) == 1:
            return data.to_series(are_times.index(False)), data.to_series(are_times.index(True))
    return data, None


def values_and_index(data: object, role: str) -> tuple[object, object | None]:
    """One series, and the pandas index or the polars column that labels its rows, if any does."""
    data, index = _without_time_column(data.series if isinstance(data, Group) else data)
    series = only_column(data, role)
    if libraries.is_pandas_series(series):
        index = series.index
    elif libraries.is_data_array(series) and series.ndim > 0:
        index = series.indexes.get(series.dims[0])
    return series, index


def _of_pandas_array(data: "ExtensionArray") -> Contents:
    masked = np.asarray(data.isna())
    declared = data.dtype.name == "category"
    # NumPy would make floats of whole numbers beside a missing one, and merge the large ones.
    if declared and masked.any():
        return Contents(np.asarray(data.astype(object)), masked, declared)
    if data.dtype.kind in "iu" and masked.any():
        return Contents(np.asarray(data.fillna(0)), masked)
    return Contents(np.asarray(data), masked, declared)


def _of_list(data: list[object] | tuple[object, ...]) -> Contents:
    kinds = set(map(type, data))
    if kinds <= {float, int, np.float64}:
        values = np.array(data)
        if int not in kinds or values.dtype.kind != "f" or not (np.abs(values) >= _EXACT).any():
            return Contents(values)
    # NumPy would turn a NaN among strings into the string "nan".
    return Contents(np.array(data, dtype=object))


def _of_polars(data: "polars.Series", role: str) -> Contents:
    kind = str(data.dtype)
    if kind.startswith("Struct"):
        raise DataTypeError(
            f"{role} is a struct of several fields; pick one with .struct.field(name), or pass "
            ".struct.unnest() to tsentropy.screen"
        )
    masked = data.is_null().to_numpy()
    if not data.dtype.is_integer():
        return Contents(data.to_numpy(), masked, kind.startswith(("Categorical", "Enum")))
    if kind.endswith("128"):
        # NumPy has no integers so wide.
        return Contents(np.array(data.to_list(), dtype=object), masked)
    return Contents(data.fill_null(0).to_numpy(), masked)


def _of_arrow(data: Any) -> Contents:
    kind = str(data.type)
    masked = np.asarray(data.is_null())
    if kind.startswith("dictionary"):
        return Contents(np.array(data.to_pylist(), dtype=object), masked, declared=True)
    if kind.startswith(("int", "uint")):
        return Contents(np.asarray(data.fill_null(0)), masked)
    return Contents(np.asarray(data), masked)


def unwrap(data: object, role: str) -> Contents:
    if libraries.is_pandas_series(data) or libraries.is_pandas_index(data):
        if isinstance(data.dtype, np.dtype) and data.dtype.kind in "fiub":
            return Contents(np.asarray(data.values))
        return unwrap(data.array, role)
    if libraries.is_pandas_array(data):
        return _of_pandas_array(data)
    if libraries.is_polars_series(data):
        return _of_polars(data, role)
    if libraries.is_arrow_column(data):
        return _of_arrow(data)
    if isinstance(data, np.ma.MaskedArray):
        return Contents(np.asarray(data.data), np.ma.getmaskarray(data))
    if isinstance(data, list | tuple):
        return _of_list(data)
    return Contents(np.asarray(data))
