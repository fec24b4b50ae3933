"""The one input layer: any series that a user passes becomes clean float64 arrays."""

from collections.abc import Sized
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _column, _core
from ._types import Floats, SeriesLike
from ._warn import warn
from .exceptions import ArgumentError, DataTypeError, FewValuesWarning

_FEW_VALUES = 10


@dataclass(frozen=True)
class Data:
    """Private copies of the series, as numbers or as category codes."""

    x: Floats
    y: Floats | None
    categorical: bool
    name: str | None

    def warn_of_few_values(self) -> None:
        for values in (self.x, self.y):
            # The first thousand settle it for nearly every series, without a full sort.
            if values is not None and all(
                len(np.unique(part)) <= _FEW_VALUES for part in (values[:1000], values)
            ):
                warn(
                    FewValuesWarning(
                        f"the data has only {len(np.unique(values))} distinct values and was "
                        "treated as continuous; if they are categories, "
                        "pass categorical=True to srho or independence_test (categorical=False "
                        "silences this)"
                    )
                )
                return


def _require_length(series: SeriesLike, role: str) -> None:
    """Refuses before a lazy sequence or a broadcast view is copied."""
    is_sized = isinstance(series, Sized) and getattr(series, "ndim", 1) > 0
    if is_sized and len(series) > _core.MAX_LENGTH:
        raise ArgumentError(
            f"the length of {role} is {len(series)}, over the limit of {_core.MAX_LENGTH}; "
            "test a part of it"
        )


def _require_time_order(series: SeriesLike, role: str) -> None:
    if not _column.is_instance(series, "pandas", "Series"):
        return
    index = series.index
    timed = index.inferred_type in ("datetime64", "datetime", "date", "period", "timedelta64")
    if timed and not index.is_monotonic_increasing:
        raise ValueError(
            f"the time index of {role} is not increasing; put it in order with sort_index(), and "
            "drop rows that have no time"
        )


def _aligned(x: SeriesLike, y: SeriesLike) -> list[SeriesLike]:
    both = all(_column.is_instance(series, "pandas", "Series") for series in (x, y))
    if not both or x.index.equals(y.index):
        return [x, y]
    if not (x.index.is_unique and y.index.is_unique):
        raise ValueError(
            "x and y cannot be aligned, as an index repeats labels; drop the repeats, or pass "
            ".to_numpy() to pair by position"
        )
    common = x.index[x.index.isin(y.index)]
    if len(common) == 0:
        raise ValueError(
            "the indexes of x and y have nothing in common; give them the same index, or pass "
            ".to_numpy() to pair by position"
        )
    return [x.loc[common], y.loc[common]]


def _refuse(found: NDArray[np.bool_], offset: int, role: str, what: str, remedy: str) -> None:
    if found.any():
        raise ValueError(
            f"{role} has {int(found.sum())} {what}, the first at position "
            f"{offset + int(found.argmax())}; {remedy}"
        )


def _stretch(columns: list[_column.Column]) -> slice:
    """What is left of all columns once the missing values at their ends are trimmed."""
    start, stop = 0, len(columns[0].values)
    if len(columns[-1].values) != stop:
        raise ValueError(
            f"x has {stop} values and y has {len(columns[-1].values)}; cut them to the same "
            "length and period"
        )
    for column in columns:
        if column.missing.all():
            raise ValueError(
                f"{column.role} is too short: it is empty, or all its values are missing"
            )
        start = max(start, int(column.missing.argmin()))
        stop = min(stop, len(column.missing) - int(column.missing[::-1].argmin()))
    for column in columns:
        remedy = (
            "only those at the ends are trimmed, as dropping others would shift the lags, so "
            "fill them or use a stretch without them"
        )
        _refuse(
            column.missing[start:stop],
            start,
            column.role,
            "missing value(s) (NaN, None or masked) inside it",
            remedy,
        )
    return slice(start, stop)


def _convert(column: _column.Column, categorical: bool) -> Floats:
    if column.content == "numbers":
        numbers = column.numbers()
        _refuse(
            np.isinf(numbers),
            0,
            column.role,
            "infinite value(s)",
            "replace them, or use a stretch without them",
        )
        if not categorical:
            return numbers
    return column.codes() if categorical else column.numbers()


def _columns(
    x: SeriesLike, y: SeriesLike, align: bool = True
) -> tuple[list[_column.Column], str | None]:
    series = [
        _column.only_column(data, role)
        for data, role in zip([x] if y is None else [x, y], "xy", strict=False)
    ]
    for data, role in zip(series, "xy", strict=False):
        _require_length(data, role)
        _require_time_order(data, role)
    names = [getattr(data, "name", None) for data in series]
    name = (
        " and ".join(map(str, names))
        if all(name is not None and str(name) for name in names)
        else None
    )
    series = _aligned(*series) if align and y is not None else series
    return [_column.read(data, role) for data, role in zip(series, "xy", strict=False)], name


def _data(columns: list[_column.Column], name: str | None, categorical: bool) -> Data:
    arrays = [_convert(column, categorical) for column in columns]
    stretch = _stretch(columns)
    return Data(arrays[0][stretch], arrays[1][stretch] if arrays[1:] else None, categorical, name)


def numbers(method: str, x: SeriesLike, y: SeriesLike = None) -> Data:
    """The data for a method that has no categorical form."""
    columns, name = _columns(x, y)
    for column in columns:
        column.refuse_spelled_numbers()
        if column.is_categorical:
            found = "categories" if column.declared else column.content
            raise DataTypeError(
                f"{column.role} holds {found}, and {method} has no categorical form; convert them "
                "to numbers, or use srho or independence_test"
            )
    return _data(columns, name, categorical=False)


def numbers_or_categories(x: SeriesLike, y: SeriesLike, categorical: bool | None) -> Data:
    columns, name = _columns(x, y)
    if categorical is not None and _arguments.flag("categorical", categorical):
        return _data(columns, name, categorical=True)
    for column in columns:
        column.refuse_spelled_numbers()
        if categorical is not None and column.content in ("strings", "labels"):
            raise DataTypeError(
                f"{column.role} holds {column.content}, which are not numbers; leave out "
                "categorical=False"
            )
    kinds = {column.is_categorical and categorical is None for column in columns}
    if len(kinds) > 1:
        raise DataTypeError(
            "one series is categorical and the other is not; pass categorical=True to treat both "
            "as categories, binning the numbers if they have many values"
        )
    return _data(columns, name, categorical=kinds.pop())


def whole_numbers_or_categories(x: SeriesLike, y: SeriesLike) -> Data:
    """R's rule for categories: two series are paired by position and cut to the shorter."""
    columns = _columns(x, y, align=False)[0]
    n = min(len(column.values) for column in columns)
    columns = [replace(c, values=c.values[:n], missing=c.missing[:n]) for c in columns]
    data = _data(columns, None, categorical=True)
    for column in columns:
        if not column.is_categorical and (column.numbers() % 1 > 0).any():
            raise DataTypeError(
                f"{column.role} must hold whole numbers or categories; for continuous data use "
                "Srho_ts or Srho_test_ts"
            )
    return data


def surrogate_rows(rows: Any, categorical: bool) -> Floats:
    """The user's own surrogates, one per row."""
    wanted = "a name, an object of tsentropy.nulls, or a 2-D array with one surrogate per row"
    try:
        table = np.asanyarray(rows)
    except ValueError:
        raise _arguments.wrong_type("null", wanted, rows) from None
    if table.ndim != 2 or table.size == 0:
        raise _arguments.wrong_type("null", wanted, rows)
    column = _column.read(table.reshape(-1), "null")
    if not categorical and column.content in ("strings", "labels"):
        raise DataTypeError(
            f"null holds {column.content}, and the series holds numbers; convert them"
        )
    _refuse(column.missing, 0, "null", "missing value(s)", "fill them, or drop those surrogates")
    return _convert(column, categorical).reshape(table.shape)
