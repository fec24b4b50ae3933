"""Series as NumPy arrays, for another process.

polars hangs in a process that was forked, and Dask cannot send a masked array unless the caller
has imported `dask.array`.
"""

import copy

import numpy as np

from . import containers, libraries
from .containers import Plain
from .given import by_role
from .segments import Segments
from .wrappers import Dated, Group


def _travels_badly(data: object) -> bool:
    series = data.series if isinstance(data, Dated) else data
    is_polars = libraries.is_polars_series(series) or libraries.is_polars_frame(series)
    return is_polars or isinstance(series, np.ma.MaskedArray)


def series(data: object, role: str) -> object:
    """What a test reads as it would read `data`, errors included."""
    if isinstance(data, Group):
        return Group(series(data.series, role))
    if isinstance(data, Segments):
        segments = copy.copy(data)
        segments.trials = tuple(series(trial, role) for trial in data.trials)
        return segments
    if not _travels_badly(data):
        return data
    try:
        values, index = containers.values_and_index(data, role)
        plain = Plain(containers.unwrap(values, role), getattr(values, "name", None))
    except ValueError as error:
        return Plain(error.with_traceback(None))
    return plain if index is None else Dated(plain, index)


def given(data: object) -> object:
    try:
        return {role: series(one, role) for role, one in by_role(data).items()} or data
    except ValueError as error:
        return Plain(error.with_traceback(None))
