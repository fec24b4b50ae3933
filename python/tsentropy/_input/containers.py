"""Taking the values out of whatever holds them."""

from collections.abc import Sized
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base.types import Booleans
from .._core import MAX_LENGTH
from ..exceptions import ArgumentError, DataTypeError, GapError
from . import libraries, misread, panels
from .segments import Segments
from .wrappers import Dated, Group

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


@dataclass(frozen=True)
class Plain:
    """A series that was unwrapped in another process, or the error that this raised."""

    contents: Contents | ValueError
    name: object = None


def require_one_column(shape: tuple[int, ...], role: str) -> None:
    if shape[1:] not in [(), (1,)]:
        raise ValueError(
            f"{role} has several columns or none (its shape is {shape}); pick one, beside at most "
            "one of dates, or test them all with tsentropy.screen; "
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


def values_and_index(data: object, role: str) -> tuple[object, Any]:
    """One series, and the pandas index or the `TimeColumn` that labels its rows, if any does."""
    data = data.series if isinstance(data, Group) else data
    if getattr(data, "shape", ())[1:] == (2,) and (dated := panels.dated_columns(data)):
        ((_, data),) = dated
    if isinstance(data, Dated):
        return only_column(data.series, role), data.index
    index = None
    series = only_column(data, role)
    if libraries.is_pandas_series(series):
        index = series.index
    elif libraries.is_data_array(series) and series.ndim > 0:
        index = series.indexes.get(series.dims[0])
    return series, index


def _of_pandas_array(data: "ExtensionArray") -> Contents:
    masked = np.asarray(data.isna())
    declared = data.dtype.name == "category" or data.dtype.name.startswith("dictionary")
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
    if isinstance(data, Plain):
        if isinstance(data.contents, ValueError):
            raise data.contents
        return data.contents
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
