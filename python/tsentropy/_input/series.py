"""The series that a function is given, as clean float64 arrays."""

from collections.abc import Sized
from dataclasses import dataclass, replace

import numpy as np

from .._base.types import Floats, SeriesLike
from .._base.warn import warn
from .._core import MAX_LENGTH
from ..exceptions import ArgumentError, DataTypeError, FewValuesWarning
from . import arguments, containers, time_axis
from .column import Column, read

_FEW_VALUES = 10


def _has_few_values(values: Floats) -> bool:
    # The first thousand settle it for nearly every series, without a full sort.
    return len(np.unique(values[:1000])) <= _FEW_VALUES and len(np.unique(values)) <= _FEW_VALUES


@dataclass(frozen=True)
class Data:
    """Private copies of the series, as numbers or as category codes."""

    x: Floats
    y: Floats | None
    categorical: bool
    name: str | None

    @property
    def n(self) -> int:
        return len(self.x)

    def warn_of_few_values(self) -> None:
        if self.categorical:
            return
        for values in (self.x, self.y):
            if values is not None and _has_few_values(values):
                message = (
                    f"the data has only {len(np.unique(values))} distinct values and was treated "
                    "as continuous; if they are categories, pass categorical=True to srho or "
                    "independence_test (categorical=False silences this)"
                )
                warn(FewValuesWarning(message))
                return


def _require_length(series: SeriesLike, role: str) -> None:
    """Refuses before a lazy sequence or a broadcast view is copied."""
    if not isinstance(series, Sized) or getattr(series, "ndim", 1) == 0:
        return
    if len(series) > MAX_LENGTH:
        raise ArgumentError(
            f"the length of {role} is {len(series)}, over the limit of {MAX_LENGTH}; "
            "test a part of it"
        )


def _checked(data: SeriesLike, role: str) -> SeriesLike:
    series = containers.only_column(data, role)
    _require_length(series, role)
    time_axis.require_time_order(series, role)
    return series


def _joint_name(*series: SeriesLike) -> str | None:
    """None unless every series has a name."""
    names = [getattr(one, "name", None) for one in series]
    if any(name is None or str(name) == "" for name in names):
        return None
    return " and ".join(map(str, names))


def _columns(
    x: SeriesLike, y: SeriesLike | None, *, align: bool = True
) -> tuple[list[Column], str | None]:
    """One column or two, and their name."""
    x = _checked(x, "x")
    if y is None:
        return [read(x, "x")], _joint_name(x)
    y = _checked(y, "y")
    if align:
        x, y = time_axis.aligned(x, y)
    return [read(x, "x"), read(y, "y")], _joint_name(x, y)


def _data(columns: list[Column], name: str | None, categorical: bool) -> Data:
    arrays = [column.converted(categorical) for column in columns]
    stretch = time_axis.stretch(columns)
    x = arrays[0][stretch]
    y = arrays[1][stretch] if len(arrays) == 2 else None
    return Data(x, y, categorical, name)


def numbers(method: str, x: SeriesLike, y: SeriesLike | None = None) -> Data:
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


def numbers_or_categories(x: SeriesLike, y: SeriesLike | None, categorical: bool | None) -> Data:
    """The data as `categorical` says or, if that is None, as its type does."""
    columns, name = _columns(x, y)
    categorical = arguments.optional_flag("categorical", categorical)
    if categorical:
        return _data(columns, name, categorical=True)

    for column in columns:
        column.refuse_spelled_numbers()
        if categorical is False and column.has_no_numbers:
            raise DataTypeError(
                f"{column.role} holds {column.content}, which are not numbers; leave out "
                "categorical=False"
            )
    if categorical is False:
        return _data(columns, name, categorical=False)

    if columns[0].is_categorical != columns[-1].is_categorical:
        raise DataTypeError(
            "one series is categorical and the other is not; pass categorical=True to treat both "
            "as categories, binning the numbers if they have many values"
        )
    return _data(columns, name, categorical=columns[0].is_categorical)


def whole_numbers_or_categories(x: SeriesLike, y: SeriesLike | None) -> Data:
    """R's rule for categories: two series are paired by position and cut to the shorter."""
    whole, _ = _columns(x, y, align=False)
    n = min(len(column.values) for column in whole)
    columns = [
        replace(column, values=column.values[:n], missing=column.missing[:n]) for column in whole
    ]
    data = _data(columns, None, categorical=True)
    for column in columns:
        if not column.is_categorical and (column.numbers() % 1 > 0).any():
            raise DataTypeError(
                f"{column.role} must hold whole numbers or categories; for continuous data use "
                "Srho_ts or Srho_test_ts"
            )
    return data
