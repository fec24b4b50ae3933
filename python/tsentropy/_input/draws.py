"""Surrogates that the user makes: a table of them, or one at a time from a function."""

import numpy as np

from .._base.types import Floats, SeriesLike
from ..exceptions import DataTypeError
from . import arguments, containers
from .column import Column, read
from .data import Data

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
    """A table with one surrogate per row, less the data's gaps. The crate checks their length."""
    try:
        table = np.asanyarray(rows)
    except ValueError:
        raise arguments.wrong_type("null", _NULLS, rows) from None
    if table.ndim != 2 or table.size == 0:
        raise arguments.wrong_type("null", _NULLS, rows)
    # A matrix would stay 2-D under `reshape`.
    column = read(np.ravel(table), "null")
    _require_like_data(column, data)
    values = column.converted(data.categorical).reshape(table.shape)
    present = data.series[-1].present
    if present is not None and table.shape[1] == len(present):
        values = np.ascontiguousarray(values[:, present])
    if np.isnan(values).any():
        raise ValueError(
            f"null has {np.isnan(values).sum()} missing value(s) where the data has none; drop "
            "those surrogates"
        )
    return values


def drawn_series(drawn: SeriesLike, replicate: int, data: Data) -> Floats:
    """What a null function returned. It loses its missing ends, and the data's gaps."""
    role = f"the null function's series for replicate {replicate}"
    column = read(containers.only_column(drawn, role), role)
    _require_like_data(column, data)
    column.require_a_value()
    there = np.flatnonzero(~column.missing)
    column = column.take(range(there[0], there[-1] + 1))

    replaced = data.series[-1]
    n_rows = len(replaced.values if replaced.present is None else replaced.present)
    if replaced.present is not None and len(column.values) == n_rows:
        column = column.take(np.flatnonzero(replaced.present))
    column.refuse(column.missing, "missing value(s)", "leave none where the data has a value")
    values = column.converted(data.categorical)
    if len(values) != len(replaced.values):
        raise ValueError(
            f"{role} has {len(values)} values; return as many as the data has, {n_rows}, and "
            "prepare them as the data was prepared"
        )
    return values
