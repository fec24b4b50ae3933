"""The series that a test conditions on."""

from collections.abc import Mapping, Sized
from typing import Any, TypeAlias

import numpy as np

from .._base.types import SeriesLike
from ..exceptions import DataTypeError
from . import libraries, panels
from .segments import Segments

Given: TypeAlias = SeriesLike | Segments | Mapping[Any, SeriesLike | Segments]


def _is_series(item: object) -> bool:
    is_scalar = isinstance(item, str | bytes) or getattr(item, "ndim", 1) == 0
    return isinstance(item, Sized) and not is_scalar


def _listed(given: object) -> list[object]:
    if isinstance(given, list | tuple) and all(map(_is_series, given)):
        # A table as lists has more rows than columns.
        are_rows = all(isinstance(row, list | tuple) and len(row) < len(given) for row in given)
        is_table = are_rows and len(set(map(len, given))) == 1
        return list(zip(*given, strict=True)) if is_table else list(given)
    if getattr(given, "ndim", 1) == 2:
        is_labelled = libraries.is_data_array(given)
        return list((panels.with_time_at(given, 0) if is_labelled else np.asanyarray(given)).T)
    return [given]


def by_role(given: object) -> dict[str, object]:
    """Each series, under what messages call it."""
    if given is None:
        return {}
    if panels.groups(given) is not None:
        raise DataTypeError(
            "given is a groupby; pass a mapping with Segments(grouped[name]) for each column"
        )
    named = panels.named_series(given)
    if named is None:
        listed = _listed(given)
        if len(listed) == 1:
            return {"given": listed[0]}
        return {f"given[{place}]": series for place, series in enumerate(listed)}

    roles: dict[str, object] = {}
    for place, (name, series) in enumerate(named):
        is_free = isinstance(name, str) and name not in ("", "x", "y", *roles)
        roles[str(name) if is_free else f"given[{place}]"] = series
    return roles
