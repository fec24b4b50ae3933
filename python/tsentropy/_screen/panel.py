"""Taking a panel apart into series, each with its seed."""

import hashlib
from collections.abc import Hashable, Mapping

import numpy as np

from .._base.types import SeriesLike
from .._input import arguments, libraries
from .task import Task


def _named_series(panel: object) -> list[tuple[Hashable, SeriesLike]]:
    if libraries.is_polars_frame(panel):
        return [(column.name, column) for column in panel.get_columns()]
    if libraries.is_pandas_frame(panel) or isinstance(panel, Mapping):
        return list(panel.items())
    if isinstance(panel, np.ndarray) and panel.ndim == 2:
        return [(column, panel[:, column]) for column in range(panel.shape[1])]
    raise arguments.wrong_type(
        "panel", "a DataFrame or 2-D array with a series per column, or a mapping of series", panel
    )


def _series_seed(seed: int, position: int) -> int:
    digest = hashlib.blake2b(f"{seed} {position}".encode(), digest_size=8).digest()
    return int.from_bytes(digest, "little") >> (64 - arguments.SEED_BITS)


def tasks_of(panel: object, seed: int) -> list[Task]:
    tasks = [
        Task(name, series, _series_seed(seed, position))
        for position, (name, series) in enumerate(_named_series(panel))
    ]
    if not tasks:
        raise ValueError("the panel is empty; pass at least one series")
    return tasks
