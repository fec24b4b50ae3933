"""Surrogates that the user makes: a table of them, or one at a time from a function."""

import numpy as np

from .._base.types import Floats, SeriesLike
from ..exceptions import DataTypeError
from . import arguments, containers, time_axis
from .column import Column, read, refuse
from .series import Data

_NULLS = (
    "a name, an object of tsentropy.nulls, a 2-D array with one surrogate per row, or a function "
    "of a NumPy generator"
)


def _require_like_data(column: Column, data: Data) -> None:
    if column.has_no_numbers and not data.categorical:
        raise DataTypeError(
            f"{column.role} holds {column.content}, and the series holds numbers; convert them"
        )


def surrogate_rows(rows: object, data: Data) -> Floats:
    """A table with one surrogate per row. The crate checks their length."""
    try:
        table = np.asanyarray(rows)
    except ValueError:
        raise arguments.wrong_type("null", _NULLS, rows) from None
    if table.ndim != 2 or table.size == 0:
        raise arguments.wrong_type("null", _NULLS, rows)
    column = read(table.reshape(-1), "null")
    _require_like_data(column, data)
    refuse(column.missing, 0, "null", "missing value(s)", "fill them, or drop those surrogates")
    return column.converted(data.categorical).reshape(table.shape)


def drawn_series(drawn: SeriesLike, replicate: int, data: Data) -> Floats:
    """What a null function returned. Its missing ends are trimmed, as the data's were."""
    role = f"the null function's series for replicate {replicate}"
    column = read(containers.only_column(drawn, role), role)
    _require_like_data(column, data)
    values = column.converted(data.categorical)[time_axis.stretch([column])]
    if len(values) != data.n:
        raise ValueError(
            f"{role} has {len(values)} values; return as many as the data has, {data.n}, and "
            "prepare them as the data was prepared"
        )
    return values
