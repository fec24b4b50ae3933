"""Running a job, and answering its requests for the values of the user's functions.

The crate's threads never touch Python. A job that needs it runs beside the calling thread, which
takes one request at a time. So an exception or Ctrl-C in a user's function is an ordinary one.
"""

from __future__ import annotations

import time
from typing import Generic, TypeVar

from .. import _core
from .._base.types import Progress, Report
from . import functions
from .execution import execution
from .loading import Loaded
from .resampling import Resampling

_Product = TypeVar("_Product")

# The shortest time between two reports of progress, in seconds.
_INTERVAL = 0.05


class _Reports(Generic[_Product]):
    """Passes a job's progress on, now and then."""

    def __init__(self, running: _core.Running[_Product], report: Report) -> None:
        self._running = running
        self._report = report
        self._due = time.monotonic()

    def send(self) -> None:
        self._report(*self._running.progress)
        self._due = time.monotonic() + _INTERVAL

    def send_if_due(self) -> None:
        if time.monotonic() >= self._due:
            self.send()


def run_job(
    job: _core.Job[_Product],
    loaded: Loaded,
    resampling: Resampling,
    *,
    workers: int | None,
    progress: Progress,
    statistic: functions.OwnStatistic | None = None,
) -> _Product:
    in_crate = resampling.in_crate(loaded.data)
    with execution(workers, progress) as run:
        if resampling.function is None and statistic is None:
            return job.run(loaded.series, in_crate, run)

        running = job.start(loaded.series, in_crate, run)
        try:
            reports = _Reports(running, run.monitor)
            while not running.finished:
                request = running.next_request()
                if isinstance(request, _core.DrawRequest):
                    assert resampling.function is not None
                    series = functions.draw(
                        resampling.function, resampling.seed, request.replicate, loaded.data
                    )
                    running.answer(series)
                elif isinstance(request, _core.BlockRequest):
                    assert statistic is not None
                    running.answer(statistic.evaluate(request.rows, reports.send_if_due))
                reports.send_if_due()
            product = running.product()
            reports.send()
            return product
        finally:
            running.close()
