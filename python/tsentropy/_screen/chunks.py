"""Running a test on many series, in chunks, on an executor or on local threads."""

import math
import uuid
from collections.abc import Callable, Mapping, Sized
from concurrent import futures
from functools import partial
from typing import TypeAlias, TypeVar

from .._base.types import Report
from .pool import local_pool
from .task import Outcome, Request, Task, attempt, failure

# Chunks are small enough to balance the load and to lose little with a worker.
_CHUNKS = 128
_LARGEST_CHUNK = 64

_Item = TypeVar("_Item")
_Product = TypeVar("_Product")
_Future: TypeAlias = futures.Future[list[Outcome]]


def _test_chunk(request: Request, chunk: list[Task], _token: str) -> list[Outcome]:
    return [attempt(request, task) for task in chunk]


def _wait(chunks: Mapping[futures.Future[_Product], Sized], report: Report | None) -> None:
    total = sum(map(len, chunks.values()))
    pending = set(chunks)
    while pending:
        pending = futures.wait(pending, timeout=0.1).not_done
        # A future that its engine cancels may never be reported as done.
        pending = {future for future in pending if not future.cancelled()}
        if report is not None:
            left = sum(len(chunks[future]) for future in pending)
            report(total - left, total)


def _outcomes(future: _Future, chunk: list[Task]) -> list[Outcome]:
    """A chunk that the executor lost fails as a whole."""
    if future.cancelled():
        lost: BaseException | None = futures.CancelledError("the executor cancelled it")
    else:
        lost = future.exception()
    return future.result() if lost is None else [failure(task, lost) for task in chunk]


def submit_and_wait(
    executor: futures.Executor,
    work: Callable[[list[_Item], str], _Product],
    chunks: list[list[_Item]],
    report: Report | None,
) -> list[futures.Future[_Product]]:
    """The future of each chunk, once it is done or lost.

    `work` also gets a token that no other call has. Dask takes calls with equal arguments for one
    task, and would then cancel another screen's chunks along with ours.
    """
    submitted: dict[futures.Future[_Product], list[_Item]] = {}
    try:
        for chunk in chunks:
            try:
                future = executor.submit(work, chunk, uuid.uuid4().hex)
            except futures.BrokenExecutor as error:
                if not submitted:
                    raise
                # A worker has died on an earlier chunk, and this one is lost with the rest.
                future = futures.Future()
                future.set_exception(error)
            submitted[future] = chunk
        _wait(submitted, report)
    except BaseException:
        for future in submitted:
            future.cancel()
        raise
    return list(submitted)


def _in_chunks(
    executor: futures.Executor, request: Request, tasks: list[Task], report: Report | None
) -> list[Outcome]:
    size = min(math.ceil(len(tasks) / _CHUNKS), _LARGEST_CHUNK)
    chunks = [tasks[start : start + size] for start in range(0, len(tasks), size)]
    done = submit_and_wait(executor, partial(_test_chunk, request), chunks, report)
    return [one for pair in zip(done, chunks, strict=True) for one in _outcomes(*pair)]


def gather(
    executor: futures.Executor,
    workers: int,
    request: Request,
    tasks: list[Task],
    report: Report | None,
) -> list[Outcome]:
    remote = request.with_options(workers=workers, progress=False)
    return _in_chunks(executor, remote, tasks, report)


def gather_locally(
    threads: int, request: Request, tasks: list[Task], report: Report | None
) -> list[Outcome]:
    """The tests release the GIL, so a thread per series fills the cores however short they are."""
    request = request.with_options(workers=math.ceil(threads / len(tasks)), progress=False)
    with local_pool(threads) as pool:
        return _in_chunks(pool, request, tasks, report)
