"""Strings that spell times: ISO 8601, 1960M01, 1960 Q1, 31 Jan 2020 and their like."""

import functools
import re
from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from ..._base.types import Integers
from . import fields, numbers
from .stamps import OFFSET, Stamps, Times, naive

# What each named group of a pattern matched in each row, or "".
_Groups: TypeAlias = dict[str, Sequence[str]]

_YEAR = r"(?P<year>\d{4})"
_MONTH = r"(?P<month>\d\d?)"
_NAME = r"(?P<month_name>[a-z]{3,9})\.?"
_DAY = r"(?P<day>\d\d?)"
_MARK = r"[-/.:_ ]"
_CLOCK = (
    r"(?:(?:T|,? +)(?P<hour>\d\d?)"
    r"(?::?(?P<minute>\d\d)(?::?(?P<second>\d\d)(?:[.,](?P<fraction>\d+))?)?)?"
    r" ?(?P<half_day>[ap]m)? ?(?P<offset>Z|UTC|[-+]\d\d(?::?\d\d)?)?)?"
)
_FORMS = [
    re.compile(form, re.IGNORECASE | re.ASCII)
    for form in (
        rf"{_YEAR}-(?P<month>\d\d)(?:-{_DAY}{_CLOCK})?",
        rf"{_YEAR}{_MARK}{_MONTH}{_MARK}{_DAY}{_CLOCK}",
        rf"{_YEAR}(?P<month>\d\d)(?P<day>\d\d){_CLOCK}",
        rf"{_YEAR}{_MARK}?MM?{_MONTH}(?:D{_DAY})?",
        rf"{_YEAR}年{_MONTH}月(?:{_DAY}日)?",
        # Quarters are T in French, K in the Nordic countries, and KW in Dutch.
        rf"{_YEAR}{_MARK}?(?:[QTK]|KW0)(?P<quarter>\d)",
        # The years of the World Bank.
        rf"(?:\d{{4}} \[)?YR{_YEAR}\]?",
        rf"Q(?P<quarter>\d){_MARK}?{_YEAR}",
        rf"(?P<quarter>\d)Q{_MARK}?{_YEAR}",
        rf"{_YEAR}{_MARK}?[HS](?P<half>\d)",
        # Stata's weeks, as in 2020w5, are not those of ISO.
        rf"{_YEAR}-?(?-i:W)(?P<week>\d\d)",
        rf"{_YEAR}{_MARK}(?P<part>\d\d?)",
        rf"(?P<part>\d\d?){_MARK}{_YEAR}",
        rf"{_YEAR}{_MARK}?{_NAME}(?:{_MARK}?{_DAY}{_CLOCK})?",
        rf"(?:{_DAY}\.?{_MARK}?)?{_NAME},?{_MARK}?{_YEAR}{_CLOCK}",
        rf"{_NAME}{_MARK}{_DAY},?{_MARK}{_YEAR}{_CLOCK}",
        rf"(?P<either>\d\d?){_MARK}(?P<other>\d\d?){_MARK}{_YEAR}{_CLOCK}",
    )
]
_NUMBER = re.compile(r"\d{4,14}(\.\d+)?", re.ASCII)
_MONTH_NAMES = (
    *("january", "february", "march", "april", "may", "june", "july", "august"),
    *("september", "october", "november", "december"),
)
# The series of a panel share their index, which is then read once if it is no longer than this.
_LONGEST_CACHED = 100_000


def _month_of(name: str) -> int:
    """From 1, for an English name or its start; 0 for anything else."""
    found = [full for full in _MONTH_NAMES if full.startswith(name.lower())]
    return _MONTH_NAMES.index(found[0]) + 1 if len(name) >= 3 and found else 0


def _offset_in_minutes(text: str) -> int:
    digits = text.replace(":", "")[1:] if text.startswith(("+", "-")) else ""
    minutes = 60 * int(digits[:2] or 0) + int(digits[2:] or 0)
    return -minutes if text.startswith("-") else minutes


def _nanoseconds(fraction: str) -> int:
    return int(fraction[:9].ljust(9, "0"))


def _hours_of_half_day(text: str) -> int:
    return 12 if text.lower() == "pm" else 0


_CONVERSIONS: dict[str, Callable[[str], int]] = {
    "month_name": _month_of,
    "day": lambda text: int(text or 1),
    "fraction": _nanoseconds,
    "half_day": _hours_of_half_day,
    "offset": _offset_in_minutes,
}


def _values(name: str, texts: Sequence[str]) -> Integers:
    convert = _CONVERSIONS.get(name, lambda text: int(text or 0))
    known = {text: convert(text) for text in set(texts)}
    return np.fromiter(map(known.__getitem__, texts), np.int64, len(texts))


def _local_times(groups: _Groups, found: dict[str, Integers]) -> Times | None:
    """`found` has the values of the groups."""
    if "month_name" in found:
        found["month"] = found["month_name"]
    if "fraction" in found:
        found["microsecond"], found["nanosecond"] = np.divmod(found["fraction"], 1000)
    if "half_day" in found:
        found["hour"] = found["hour"] % 12 + found["half_day"]
    if "part" in found:
        is_padded = any(part.startswith("0") for part in groups["part"])
        return fields.times_of(fields.part_of_year(found["year"], found["part"], is_padded))
    if "either" not in found:
        return fields.times_of(found)

    # Day first or month first: only a day after the 12th tells them apart.
    day_first = fields.times_of({**found, "day": found["either"], "month": found["other"]})
    month_first = fields.times_of({**found, "day": found["other"], "month": found["either"]})
    if day_first is None:
        return month_first
    return day_first if month_first is None else None


def _in_form(form: re.Pattern[str], texts: Sequence[str]) -> Stamps | None:
    rows = []
    for text in texts:
        match = form.fullmatch(text)
        if match is None:
            return None
        rows.append(match.groups(""))
    columns = zip(form.groupindex, zip(*rows, strict=True), strict=True)
    groups: _Groups = {name: column for name, column in columns if any(column)}
    found = {name: _values(name, column) for name, column in groups.items()}
    local = _local_times(groups, found)
    if local is None:
        return None
    if "offset" not in found:
        return naive(local)
    local = local + np.timedelta64(0, "s")
    return Stamps(local - found["offset"].astype("timedelta64[m]"), local, OFFSET)


def _read(texts: tuple[str, ...]) -> Stamps | None:
    if all(map(_NUMBER.fullmatch, texts)):
        times = numbers.times_of(np.array(texts, dtype=np.float64))
        if times is not None:
            return naive(times)
    readings = (_in_form(form, texts) for form in _FORMS)
    return next((stamps for stamps in readings if stamps is not None), None)


_read_or_recall = functools.lru_cache(maxsize=1)(_read)


def stamps_of(labels: Sequence[object]) -> Stamps | None:
    """None unless all are in one form that has one reading. A blank or a non-string is NaT."""
    stripped = [label.strip() if isinstance(label, str) else "" for label in labels]
    texts = tuple(filter(None, stripped))
    if not texts:
        return None
    found = _read_or_recall(texts) if len(texts) <= _LONGEST_CACHED else _read(texts)
    return found and found.in_rows(np.fromiter(map(bool, stripped), bool, len(stripped)))
