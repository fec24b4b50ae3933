"""Recognising the objects of pandas, polars, xarray and pyarrow, without importing any."""

from __future__ import annotations

import decimal
import sys
from typing import TYPE_CHECKING, Any, TypeGuard

import numpy as np

if TYPE_CHECKING:
    import pandas
    import polars
    from pandas.api.extensions import ExtensionArray
    from polars.dataframe.group_by import GroupBy


def is_instance(value: object, library: str, name: str) -> bool:
    """A library that has not been imported cannot have made the value."""
    return isinstance(value, getattr(sys.modules.get(library), name, ()))


def is_pandas_series(value: object) -> TypeGuard[pandas.Series]:
    return is_instance(value, "pandas", "Series")


def is_pandas_index(value: object) -> TypeGuard[pandas.Index]:
    return is_instance(value, "pandas", "Index")


def is_range_index(value: object) -> TypeGuard[pandas.RangeIndex]:
    return is_instance(value, "pandas", "RangeIndex")


def is_pandas_groupby(value: object) -> TypeGuard[Any]:
    return is_instance(value, "pandas.core.groupby", "GroupBy")


def is_pandas_array(value: object) -> TypeGuard[ExtensionArray]:
    return is_instance(value, "pandas.api.extensions", "ExtensionArray")


def is_pandas_frame(value: object) -> TypeGuard[pandas.DataFrame]:
    return is_instance(value, "pandas", "DataFrame")


def is_polars_series(value: object) -> TypeGuard[polars.Series]:
    return is_instance(value, "polars", "Series")


def is_polars_groupby(value: object) -> TypeGuard[GroupBy]:
    names = ("GroupBy", "DynamicGroupBy")
    return any(is_instance(value, "polars.dataframe.group_by", name) for name in names)


def is_data_array(value: object) -> TypeGuard[Any]:
    return is_instance(value, "xarray", "DataArray")


def is_xarray_groupby(value: object) -> TypeGuard[Any]:
    return is_instance(value, "xarray.core.groupby", "GroupBy")


def is_arrow_column(value: object) -> TypeGuard[Any]:
    return any(is_instance(value, "pyarrow", name) for name in ("Array", "ChunkedArray"))


def is_arrow_table(value: object) -> TypeGuard[Any]:
    return any(is_instance(value, "pyarrow", name) for name in ("Table", "RecordBatch"))


def is_missing(value: object) -> bool:
    """Whether one value is any library's mark of a missing one."""
    if isinstance(value, float | np.floating | decimal.Decimal):
        return bool(value != value)
    return value is None or value is np.ma.masked or type(value).__name__ in ("NAType", "NaTType")


def is_cftime(value: object) -> bool:
    return is_instance(value, "cftime", "datetime")


def is_polars_frame(value: object) -> TypeGuard[polars.DataFrame]:
    return is_instance(value, "polars", "DataFrame")
