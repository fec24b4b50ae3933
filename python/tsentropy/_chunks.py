"""Running a test on many series, in chunks, on an executor or on local threads."""

import math
import threading
from collections.abc import Callable, Hashable, Mapping
from concurrent import futures
from typing import Any, NamedTuple

from . import _warn
from ._panel import ScreenRow
from ._results import TestResult
from ._types import SeriesLike
from .exceptions import ArgumentError, TsentropyWarning

# Chunks are small enough to balance the load and to lose little with a worker.
_CHUNKS = 128
_LARGEST_CHUNK = 64


class Task(NamedTuple):
    name: Hashable
    series: SeriesLike
    seed: int


class Outcome(NamedTuple):
    row: ScreenRow
    n_resamples: int = 0
    warnings: tuple[TsentropyWarning, ...] = ()
    bad_argument: ArgumentError | None = None


class _Stopped(BaseException):
    """Ends a local test from its progress callback."""


def _failure(task: Task, error: BaseException) -> Outcome:
    row = ScreenRow(name=task.name, seed=task.seed, error=f"{type(error).__name__}: {error}")
    return Outcome(row, bad_argument=error if isinstance(error, ArgumentError) else None)


def _test_one(
    test: Callable[..., TestResult], task: Task, alpha: float, options: Mapping[str, Any]
) -> Outcome:
    try:
        with _warn.collected() as warnings:
            result = test(task.series, rng=task.seed, **options)
    except Exception as error:
        return _failure(task, error.with_traceback(None))
    row = ScreenRow(
        name=task.name,
        n=result.n,
        seed=task.seed,
        overall_pvalue=result.overall_pvalue,
        labels=result.labels(),
        statistic=result.statistic,
        pvalue=result.pvalue,
        significant_lags=()
        if result.lags is None
        else tuple(result.significant_lags(alpha).tolist()),
        warnings=tuple(map(str, warnings)),
    )
    return Outcome(row, result.n_resamples, tuple(warnings))


def _test_chunk(
    test: Callable[..., TestResult], chunk: list[Task], alpha: float, options: Mapping[str, Any]
) -> list[Outcome]:
    return [_test_one(test, task, alpha, options) for task in chunk]


def gather(
    executor: futures.Executor,
    tasks: list[Task],
    test: Callable[..., TestResult],
    alpha: float,
    options: Mapping[str, Any],
    report: Callable[[int, int], object] | None,
) -> list[Outcome]:
    size = min(math.ceil(len(tasks) / _CHUNKS), _LARGEST_CHUNK)
    chunks: dict[futures.Future[list[Outcome]], list[Task]] = {}
    try:
        for start in range(0, len(tasks), size):
            chunk = tasks[start : start + size]
            chunks[executor.submit(_test_chunk, test, chunk, alpha, options)] = chunk
        pending = set(chunks)
        while pending:
            pending = futures.wait(pending, timeout=0.1).not_done
            # A future that its engine cancels may never be reported as done.
            pending = {future for future in pending if not future.cancelled()}
            if report is not None:
                report(len(tasks) - sum(len(chunks[future]) for future in pending), len(tasks))
    except BaseException:
        for future in chunks:
            future.cancel()
        raise
    outcomes = []
    for future, chunk in chunks.items():
        lost = (
            futures.CancelledError("the executor cancelled it")
            if future.cancelled()
            else future.exception()
        )
        outcomes += future.result() if lost is None else [_failure(task, lost) for task in chunk]
    return outcomes


def gather_locally(
    threads: int,
    tasks: list[Task],
    test: Callable[..., TestResult],
    alpha: float,
    options: Mapping[str, Any],
    report: Callable[[int, int], object] | None,
) -> list[Outcome]:
    """The tests release the GIL, so a thread per series fills the cores however short they are."""
    stop = threading.Event()

    def stop_if_asked(_done: int, _total: int) -> None:
        if stop.is_set():
            raise _Stopped

    options = {**options, "workers": math.ceil(threads / len(tasks)), "progress": stop_if_asked}
    pool = futures.ThreadPoolExecutor(threads, thread_name_prefix="tsentropy-screen")
    try:
        return gather(pool, tasks, test, alpha, options, report)
    finally:
        stop.set()
        pool.shutdown(wait=False)
