"""An index that holds no stamps: what its labels suggest about the order of the rows."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from .._base.types import Floats, Integers
from . import misread
from .times import fields

if TYPE_CHECKING:
    import pandas

# A falling index above this many times its length is no numbering of rows.
_FAR_ABOVE_ROWS = 100
# Fractional labels lie on a step if each distance is within this fraction of one of a multiple.
_ROUNDING = 0.15

POOL_OR_SCREEN = (
    "to pool units or trials, pass tsentropy.Segments(series.groupby(unit)); to test each by "
    "itself, pass tsentropy.screen a frame with a column for each"
)
_AMBIGUOUS = (
    "but their format is ambiguous or unknown; convert them with pd.to_datetime(index, format=...) "
    "or polars' str.to_datetime, so that gaps and order are seen"
)


def whole_numbers(index: pandas.Index) -> Integers | None:
    """The labels, if all are whole numbers or spell years."""
    values = np.asarray(index)
    if values.dtype.kind in "iu":
        return values.astype(np.int64, copy=False)
    if values.dtype.kind == "f":
        is_whole = (np.abs(values) < 2**53).all() and (values == np.floor(values)).all()
        return values.astype(np.int64) if is_whole else None
    if all(isinstance(label, str) and len(label) == 4 and label.isdecimal() for label in values):
        return values.astype(np.int64)
    return None


def whole_years(index: pandas.Index) -> Integers | None:
    """The labels, if all are whole numbers that could be years."""
    if index.nlevels > 1 or index.dtype.kind not in "iufOU" or len(index) == 0:
        return None
    labels = whole_numbers(index)
    return labels if labels is not None and fields.within_years(labels) else None


def _may_be_dates(labels: Integers) -> bool:
    """As 196001 to 196004 may be quarters, 196552 a week, and 19602 half a year."""
    digits = len(str(labels.max()))
    year, part = np.divmod(labels, 10 ** max(digits - 4, 0))
    return digits in (5, 6) and fields.within_years(year) and 1 <= part.min() <= part.max() <= 53


def _warning_for_numbers(labels: Integers, role: str, numbers_rows: bool) -> str | None:
    steps = np.diff(labels)
    is_even = (steps == steps[0]).all()
    could_be_years = fields.within_years(labels)
    if _may_be_dates(labels) and not (is_even and steps[0] > 0):
        return f"the index of {role} seems to spell dates, such as {labels[0]}, {_AMBIGUOUS}"
    if (steps < 0).all() and labels[-1] > _FAR_ABOVE_ROWS * len(labels):
        return _falls(role)
    if could_be_years and not (steps > 0).all():
        return f"the index of {role} is in no order; if it counts years, call sort_index() first"
    if (steps > 0).all() and not is_even and (could_be_years or not numbers_rows):
        remedy = (
            "as dropna leaves; if values are missing there, keep their places with "
            "reindex(range(first, last + 1))"
            if steps.min() == 1
            else "and if it counts time, convert it with pd.to_datetime(index, unit=...)"
        )
        return _holes(role, labels[np.argmax(steps > steps.min())], remedy)
    return None


def warning_for_falling_years(years: Integers, role: str) -> str | None:
    """Sorting a newest-first frame by its dates leaves such row numbers."""
    if fields.ends_recently(years):
        return None
    return (
        f"the index of {role} falls from {years[0]} to {years[-1]}, so it was taken for years and "
        "the rows were reversed; if it is, name it 'year', and if it numbers the rows, call "
        "reset_index(drop=True)"
    )


def _falls(role: str) -> str:
    return f"the index of {role} falls; if it counts time, call sort_index() first"


def _holes(role: str, after: float, remedy: str) -> str:
    return (
        f"the index of {role} has holes, the first after {after:.12g}, {remedy}, and if not, say "
        "so with reset_index(drop=True)"
    )


def _warning_for_fractions(labels: Floats, role: str) -> str | None:
    steps = np.diff(labels)
    if not np.isfinite(steps).all() or not ((steps > 0).all() or (steps < 0).all()):
        return None
    if steps[0] < 0:
        return _falls(role)
    multiples = steps / steps[steps < 1.5 * steps.min()].mean()
    is_on_step = np.quantile(np.abs(multiples - multiples.round()), 0.9) <= _ROUNDING
    if multiples.max() < 1.5 or not is_on_step:
        return None
    remedy = (
        "and if it is time, name it 'year' for decimal years, or convert it with "
        "pd.to_timedelta(index, unit=...) or pd.to_datetime"
    )
    return _holes(role, labels[np.argmax(multiples > 1.5)], remedy)


def warning_for_dates(labels: Iterable[object], role: str) -> str:
    """Of strings that start with something like a date, and that have no certain reading."""
    texts = [label.strip() for label in labels if isinstance(label, str) and label.strip()]
    separator = misread.wrong_separator(texts[0])
    if separator is not None:
        return f"in the index of {role}, {separator}"
    found = f"the index of {role} seems to spell dates, such as {texts[0]!r}"
    stray = next((text for text in texts if not any(map(str.isdecimal, text))), None)
    if stray is not None:
        return f"{found}; drop the rows that are none, such as {stray!r}"
    return f"{found}, {_AMBIGUOUS}"


def order_warning(index: pandas.Index, role: str, numbers_rows: bool) -> str | None:
    """Why the rows may not be consecutive. With `numbers_rows`, holes are to be expected."""
    if len(index) < 2:
        return None
    if index.nlevels > 1:
        return (
            f"{role} has a MultiIndex, and so seems to hold several units end to end; "
            f"{POOL_OR_SCREEN}; if it is one series, name its levels year, month and so on, or "
            "pass .to_numpy()"
        )
    first = [label.strip() for label in index[:10] if isinstance(label, str)]
    if first and (misread.SPELLED_DATE.match(first[0]) or misread.mention_years(first)):
        return warning_for_dates(index, role)
    if not index.is_unique:
        return (
            f"the index of {role} repeats labels, and so may hold several units end to end; "
            f"{POOL_OR_SCREEN}; if it is one series, pass .to_numpy()"
        )
    labels = whole_numbers(index)
    if labels is not None:
        return _warning_for_numbers(labels, role, numbers_rows)
    return _warning_for_fractions(np.asarray(index), role) if index.dtype.kind == "f" else None
