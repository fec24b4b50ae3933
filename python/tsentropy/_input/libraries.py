"""Recognising the objects of pandas and polars, without importing either."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, TypeGuard

if TYPE_CHECKING:
    import pandas
    import polars
    from pandas.api.extensions import ExtensionArray


def _is_instance(value: object, library: str, name: str) -> bool:
    """A library that has not been imported cannot have made the value."""
    return isinstance(value, getattr(sys.modules.get(library), name, ()))


def is_pandas_series(value: object) -> TypeGuard[pandas.Series]:
    return _is_instance(value, "pandas", "Series")


def is_pandas_index(value: object) -> TypeGuard[pandas.Index]:
    return _is_instance(value, "pandas", "Index")


def is_pandas_array(value: object) -> TypeGuard[ExtensionArray]:
    return _is_instance(value, "pandas.api.extensions", "ExtensionArray")


def is_pandas_frame(value: object) -> TypeGuard[pandas.DataFrame]:
    return _is_instance(value, "pandas", "DataFrame")


def is_polars_series(value: object) -> TypeGuard[polars.Series]:
    return _is_instance(value, "polars", "Series")


def is_polars_frame(value: object) -> TypeGuard[polars.DataFrame]:
    return _is_instance(value, "polars", "DataFrame")
