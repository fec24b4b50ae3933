"""What every call into the crate is given: its copy of the data, and the way to run."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from .. import _core
from .._base.types import Progress
from .._input import Data, arguments
from .progress import reporter


def first_series(data: Data) -> _core.Series:
    return _core.Series(data.x, categorical=data.categorical)


def second_series(data: Data) -> _core.Series | None:
    return None if data.y is None else _core.Series(data.y, categorical=data.categorical)


@contextmanager
def execution(workers: int | None, progress: Progress = False) -> Iterator[_core.Run]:
    """The threads, kernel and progress reports of one call. A bar lasts as long as the block."""
    with reporter(progress, "replicate") as report:
        yield _core.Run(
            workers=arguments.workers(workers),
            kernel=os.environ.get("TSENTROPY_KERNEL") or None,
            progress=report,
        )
