"""The way in which a call into the crate runs."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from .. import _core
from .._base.types import Progress
from .._input import arguments
from .progress import reporter


@contextmanager
def execution(workers: int | None, progress: Progress = False) -> Iterator[_core.Run]:
    """The threads, kernel and progress reports of one call. A bar lasts as long as the block."""
    with reporter(progress, "replicate") as report:
        yield _core.Run(
            workers=arguments.workers(workers),
            kernel=os.environ.get("TSENTROPY_KERNEL") or None,
            progress=report,
        )
