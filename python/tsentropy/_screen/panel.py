"""The series of a panel, each with its seed."""

import hashlib

from .._input import arguments, panels
from .._input.wrappers import Dated
from .task import Request, Task


def seed_of(seed: int, position: int) -> int:
    digest = hashlib.blake2b(f"{seed} {position}".encode(), digest_size=8).digest()
    return int.from_bytes(digest, "little") >> (64 - arguments.SEED_BITS)


def tasks_of(panel: object, request: Request, seed: int) -> list[Task]:
    """A column of times is not tested, but keeps its position, and so the others their seeds."""
    named = panels.series_of(panel)
    time_place = panels.time_place(panel)
    positions = [position for position in range(len(named) + 1) if position != time_place]
    tasks = []
    for position, (name, series) in zip(positions, named, strict=False):
        own = series.series if request.is_wrapper and isinstance(series, Dated) else series
        tasks.append(Task(name, own, seed_of(seed, position)))
    if not tasks:
        raise ValueError("the panel is empty; pass at least one series")
    return tasks
