"""The ways in which a function asks for its series."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from types import EllipsisType
from typing import TypeAlias

from .._base.types import Period, Roles, SeriesLike
from ..exceptions import ArgumentError, DataTypeError
from . import alignment, arguments, by_row, dates, misread
from .alignment import Aligned
from .column import Column
from .data import Data
from .given import Given, by_role
from .segments import Segments
from .trimming import data_of

Pooled: TypeAlias = SeriesLike | Segments
# Checks the columns for a function, and says whether they are to be categories.
_Kind: TypeAlias = Callable[[list[Column]], bool]

# These read a boolean x or y as 0 and 1. The others refuse it, as it may stand for categories.
_TAKE_BOOLEANS = (
    "change_test",
    "conditional_test",
    "explain",
    "granger_network",
    "granger_test",
    "innovation_test",
    "partial_test",
)


def as_numbers(method: str, columns: list[Column]) -> bool:
    for column in columns:
        column.refuse_spelled_numbers()
        is_indicator = column.content == "booleans" and method in _TAKE_BOOLEANS
        if column.is_categorical and not is_indicator:
            found = "categories" if column.declared else column.content
            remedy = misread.wrong_separator(column.first_text or "")
            raise DataTypeError(
                f"{column.role} holds {found}, and {method} has no categorical form; "
                f"{remedy or 'convert them to numbers, or use srho or independence_test'}"
            )
    return False


def _as_asked(categorical: bool | None, columns: list[Column]) -> bool:
    if categorical:
        return True
    for column in columns:
        column.refuse_spelled_numbers(has_option=True)
        if categorical is False and column.has_no_numbers:
            raise DataTypeError(
                f"{column.role} holds {column.content}, which are not numbers; leave out "
                "categorical=False"
            )
    if categorical is False:
        return False
    if columns[0].is_categorical != columns[-1].is_categorical:
        raise DataTypeError(
            "one series is categorical and the other is not; pass categorical=True to treat both "
            "as categories, binning the numbers if they have many values"
        )
    return columns[0].is_categorical


def _roles(x: object, y: object | None) -> Roles:
    return {"x": x} if y is None else {"x": x, "y": y}


def _consecutive(kind: _Kind, columns: list[Column]) -> Data:
    categorical = kind(columns)
    return replace(data_of(alignment.consecutive(columns), categorical), seasons=())


def _closed_up(kind: _Kind, roles: Roles, columns: list[Column], reason: str) -> Data:
    warning = f"the rows were taken as consecutive and in order, which may shift lags, as {reason}"
    data = _consecutive(kind, columns)
    return replace(data, warnings=(warning,), indexes=dates.indexes_of(roles))


def _without_absent_rows(kind: _Kind, roles: Roles, found: Aligned, reason: str) -> Data:
    return _closed_up(kind, roles, alignment.at_shared_times(found), reason)


def periods_of(period: Period) -> tuple[float, ...]:
    if period is None:
        return ()
    periods = tuple(arguments.reals("period", period))
    if not periods:
        raise ArgumentError("period is empty; pass a number of steps, or None")
    return periods


def _read(kind: _Kind, roles: Roles, period: Period | EllipsisType) -> Data:
    """The data on its time axis or, where its index allows none, by row with a warning."""
    if isinstance(roles["x"], Data):
        return roles["x"]
    periods = () if period is ... else periods_of(period)
    fallback = None
    try:
        found = alignment.on_time_axis(roles)
        data = replace(data_of(found, kind(found.columns)), indexes=dates.indexes_of(roles))
        is_pooled = isinstance(roles["x"], Segments)
        if not periods and not is_pooled and data.series[0].times is not None:
            fallback = partial(_without_absent_rows, kind, roles, found)
    except ValueError as error:
        try:
            data = _closed_up(kind, roles, by_row.columns(roles), str(error))
        except ValueError:
            raise error from None
    return replace(data, takes_period=period is not ..., periods=periods, by_row=fallback)


def numbers(
    method: str, x: Pooled, y: Pooled | None = None, *, period: Period | EllipsisType = ...
) -> Data:
    """The data for a method that has no categorical form. It passes `period` if it has one."""
    return _read(partial(as_numbers, method), _roles(x, y), period)


def numbers_and_given(
    method: str, x: Pooled, y: Pooled, given: Given | None, *, period: Period
) -> Data:
    return _read(partial(as_numbers, method), {"x": x, "y": y, **by_role(given)}, period)


def one_or_link(
    method: str, x: Pooled, y: Pooled | None, given: Given | None, *, period: Period
) -> Data:
    """The data for a method that takes one series, or a source and a target."""
    if y is not None:
        return numbers_and_given(method, x, y, given, period=period)
    if given is not None:
        raise ArgumentError("given goes with a link; pass the target as y, or leave out given")
    return numbers(method, x, period=period)


def unlagged_columns(method: str, x: Pooled, y: Pooled, given: Given) -> Data:
    """The data for a method that has no lags, and so no warnings about the order of the rows."""
    roles = {"x": x, "y": y, **by_role(given)}
    is_pooled = any(isinstance(series, Segments) for series in roles.values())
    found = alignment.on_time_axis(roles) if is_pooled else alignment.as_they_are(roles)
    data = data_of(found, as_numbers(method, found.columns))
    return replace(data, notes=(), warnings=(), indexes=dates.indexes_of(roles))


def numbers_or_categories(
    x: Pooled, y: Pooled | None, categorical: bool | None, *, period: Period = None
) -> Data:
    """The data as `categorical` says or, if that is None, as its type does."""
    categorical = arguments.optional_flag("categorical", categorical)
    return _read(partial(_as_asked, categorical), _roles(x, y), period)


def numbers_by_row(method: str, x: SeriesLike, y: SeriesLike | None = None) -> Data:
    """R's rule for numbers: rows are consecutive. A function takes the result in place of both."""
    return _consecutive(partial(as_numbers, method), by_row.columns(_roles(x, y)))


def whole_numbers_or_categories(x: SeriesLike, y: SeriesLike | None) -> Data:
    """R's rule for categories: two series are paired by position and cut to the shorter."""
    whole = by_row.columns(_roles(x, y), align=False)
    n = min(len(column.values) for column in whole)
    columns = [column.take(range(n)) for column in whole]
    data = data_of(alignment.consecutive(columns), categorical=True)
    for column in columns:
        if not column.is_categorical and (column.numbers() % 1 > 0).any():
            raise DataTypeError(
                f"{column.role} must hold whole numbers or categories; for continuous data use "
                "Srho_ts or Srho_test_ts"
            )
    return data
