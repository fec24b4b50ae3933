"""A MultiIndex whose levels are the parts of a time, such as (year, month)."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import numpy as np

from ..._base.types import Integers
from . import fields, texts
from .stamps import Stamps, naive

if TYPE_CHECKING:
    import pandas

_NAMES = {
    "year": "years?|yr|yy(yy)?|y",
    "quarter": "quarters?|qtr|q",
    "month": "months?|mon|mo|mm|m",
    "week": "weeks?",
    "day_of_year": "day_?of_?year|doy",
    "day": "days?|dy|dd|d",
    "hour": "hours?|hr|hh|h",
    "minute": "minutes?|min",
    "second": "seconds?|sec",
}
# Such names say no more than none. Grouping by index.year and index.month gives both the same.
_VAGUE = re.compile("none|.*(date|time|period).*")
_USUAL_ORDER = ("year", "part", "day", "hour", "minute", "second")
_FOLLOWS = {"day": ("month",), "hour": ("day", "day_of_year"), "minute": ("hour",)}


def field_called(name: object) -> str | None:
    text = str(name).strip().lower()
    return next((field for field, form in _NAMES.items() if re.fullmatch(form, text)), None)


def _fields_of(names: list[object]) -> list[str] | None:
    """What each level holds: by its name, or else by its place."""
    are_alike = len(set(map(str, names))) == 1
    found = []
    for name, usual in zip(names, _USUAL_ORDER, strict=False):
        is_vague = are_alike or _VAGUE.fullmatch(str(name).lower())
        found.append(field_called(name) or (usual if is_vague else ""))
    is_whole = "" not in found and "year" in found and len(set(found)) == len(names)
    return found if is_whole else None


def _whole_numbers(level: pandas.Index) -> Integers | None:
    try:
        values = np.asarray(level, dtype=np.float64)
    except (TypeError, ValueError):
        return None
    are_whole = (np.abs(values) < 2**31).all() and not (values % 1).any()
    return values.astype(np.int64) if are_whole else None


def _of_numbers(found: dict[str, Integers]) -> Stamps | None:
    if set(found) == {"year", "part"}:
        times = fields.times_of(fields.part_of_year(found["year"], found["part"], is_padded=False))
        return None if times is None else naive(times)
    if "part" in found:
        found["month"] = found.pop("part")
    if "month" in found:
        found.pop("quarter", None)
    if any(name in found and found.keys().isdisjoint(_FOLLOWS[name]) for name in _FOLLOWS):
        return None
    times = fields.times_of(found)
    return None if times is None else naive(times)


def stamps_of(index: pandas.Index) -> Stamps | None:
    names = _fields_of(list(index.names))
    if names is None or len(index) == 0:
        return None
    levels = {name: index.get_level_values(place) for place, name in enumerate(names)}
    numbers = {name: _whole_numbers(level) for name, level in levels.items()}
    year = numbers["year"]
    is_named = any(field_called(name) == "year" for name in index.names)
    if year is None or not (is_named or fields.ends_recently(year)):
        return None
    found = {name: values for name, values in numbers.items() if values is not None}
    if len(found) == len(levels):
        return _of_numbers(found)

    # A level of "Jan", "Q1" or "M01", as stacking a table of years by months leaves.
    parts = [year, *(found.get(name, levels[name]) for name in names if name != "year")]
    return texts.stamps_of([" ".join(map(str, row)) for row in zip(*parts, strict=True)])
