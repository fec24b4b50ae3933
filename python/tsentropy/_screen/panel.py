"""The series of a panel, each with its seed."""

import hashlib

from .._base.warn import warn
from .._input import arguments, panels
from .._input.wrappers import Dated
from ..exceptions import TimeAxisWarning
from .task import Request, Task


def seed_of(seed: int, position: int) -> int:
    digest = hashlib.blake2b(f"{seed} {position}".encode(), digest_size=8).digest()
    return int.from_bytes(digest, "little") >> (64 - arguments.SEED_BITS)


def _without_dates(named: panels.Named) -> panels.Named:
    """For a function of the user's, which gets each column as its library has it."""
    if any(isinstance(series, Dated) for _, series in named):
        message = (
            "the test is a function of your own, so it gets the columns without their dates, and "
            "takes the rows as consecutive and in order; make the dates a pandas index"
        )
        warn(TimeAxisWarning(message))
    return [(name, one.series if isinstance(one, Dated) else one) for name, one in named]


def tasks_of(panel: object, request: Request, seed: int) -> list[Task]:
    """A column of times is not tested, but keeps its position, and so the others their seeds."""
    named = panels.series_of(panel)
    if request.is_wrapper:
        named = _without_dates(named)
    time_place = panels.time_place(panel)
    tasks = []
    for place, (name, series) in enumerate(named):
        position = place + 1 if time_place is not None and place >= time_place else place
        tasks.append(Task(name, series, seed_of(seed, position)))
    if not tasks:
        raise ValueError("the panel is empty; pass at least one series")
    return tasks
