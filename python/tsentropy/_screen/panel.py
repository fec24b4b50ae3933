"""The series of a panel, each with its seed."""

import hashlib

from .._input import arguments, panels
from .task import Task


def seed_of(seed: int, position: int) -> int:
    digest = hashlib.blake2b(f"{seed} {position}".encode(), digest_size=8).digest()
    return int.from_bytes(digest, "little") >> (64 - arguments.SEED_BITS)


def tasks_of(panel: object, seed: int) -> list[Task]:
    tasks = [
        Task(name, series, seed_of(seed, position))
        for position, (name, series) in enumerate(panels.series_of(panel))
    ]
    if not tasks:
        raise ValueError("the panel is empty; pass at least one series")
    return tasks
