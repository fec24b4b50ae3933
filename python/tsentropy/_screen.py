"""One test over many series."""

import dataclasses
import hashlib
import inspect
import math
import threading
from collections.abc import Callable, Hashable, Mapping
from concurrent import futures
from typing import Any, NamedTuple

import numpy as np

from . import _arguments, _column, _core, _summary, _warn
from ._panel import ScreenResult, ScreenRow
from ._progress import reporter
from ._results import TestResult
from ._types import Progress, Rng, SeriesLike
from .exceptions import ArgumentError, FailedSeriesWarning, ResolutionWarning, TsentropyWarning

# Chunks are small enough to balance the load and to lose little with a worker.
_CHUNKS = 128
_LARGEST_CHUNK = 64


class _Task(NamedTuple):
    name: Hashable
    series: SeriesLike
    seed: int


class _Outcome(NamedTuple):
    row: ScreenRow
    n_resamples: int = 0
    warnings: tuple[TsentropyWarning, ...] = ()
    bad_argument: ArgumentError | None = None


class _Stopped(BaseException):
    """Ends a local test from its progress callback."""


def _named_series(panel: object) -> list[tuple[Hashable, SeriesLike]]:
    table: Any = panel
    if _column.is_instance(panel, "polars", "DataFrame"):
        return [(column.name, column) for column in table.get_columns()]
    if isinstance(panel, Mapping) or _column.is_instance(panel, "pandas", "DataFrame"):
        return list(table.items())
    if isinstance(panel, np.ndarray) and panel.ndim == 2:
        return [(column, panel[:, column]) for column in range(panel.shape[1])]
    raise _arguments.wrong_type(
        "panel", "a DataFrame or 2-D array with a series per column, or a mapping of series", panel
    )


def _series_seed(seed: int, position: int) -> int:
    digest = hashlib.blake2b(f"{seed} {position}".encode(), digest_size=8).digest()
    return int.from_bytes(digest, "little") >> (64 - _arguments.SEED_BITS)


def _failure(task: _Task, error: BaseException) -> _Outcome:
    row = ScreenRow(name=task.name, seed=task.seed, error=f"{type(error).__name__}: {error}")
    return _Outcome(row, bad_argument=error if isinstance(error, ArgumentError) else None)


def _test_one(
    test: Callable[..., TestResult], task: _Task, alpha: float, options: Mapping[str, Any]
) -> _Outcome:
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
    return _Outcome(row, result.n_resamples, tuple(warnings))


def _test_chunk(
    test: Callable[..., TestResult], chunk: list[_Task], alpha: float, options: Mapping[str, Any]
) -> list[_Outcome]:
    return [_test_one(test, task, alpha, options) for task in chunk]


def _gather(
    executor: futures.Executor,
    tasks: list[_Task],
    test: Callable[..., TestResult],
    alpha: float,
    options: Mapping[str, Any],
    report: Callable[[int, int], object] | None,
) -> list[_Outcome]:
    size = min(math.ceil(len(tasks) / _CHUNKS), _LARGEST_CHUNK)
    chunks: dict[futures.Future[list[_Outcome]], list[_Task]] = {}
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


def _gather_locally(
    threads: int,
    tasks: list[_Task],
    test: Callable[..., TestResult],
    alpha: float,
    options: Mapping[str, Any],
    report: Callable[[int, int], object] | None,
) -> list[_Outcome]:
    """The tests release the GIL, so a thread per series fills the cores however short they are."""
    stop = threading.Event()

    def stop_if_asked(_done: int, _total: int) -> None:
        if stop.is_set():
            raise _Stopped

    options = {**options, "workers": math.ceil(threads / len(tasks)), "progress": stop_if_asked}
    pool = futures.ThreadPoolExecutor(threads, thread_name_prefix="tsentropy-screen")
    try:
        return _gather(pool, tasks, test, alpha, options, report)
    finally:
        stop.set()
        pool.shutdown(wait=False)


def _warn_of(outcomes: list[_Outcome], alpha: float) -> None:
    failed = [outcome.row for outcome in outcomes if outcome.row.error]
    if failed:
        _warn.warn(
            FailedSeriesWarning(
                f"{len(failed)} of {len(outcomes)} series could not be tested, and their rows say "
                f"why. The first is {failed[0].name!r}: {failed[0].error}"
            )
        )
    by_class: dict[type[TsentropyWarning], dict[int, TsentropyWarning]] = {}
    for position, outcome in enumerate(outcomes):
        for warning in outcome.warnings:
            by_class.setdefault(type(warning), {}).setdefault(position, warning)
    for category, raised in by_class.items():
        first = min(raised)
        _warn.warn(
            category(
                f"for {len(raised)} series, such as {outcomes[first].row.name!r}: {raised[first]}"
            )
        )
    tested, drawn = len(outcomes) - len(failed), max(outcome.n_resamples for outcome in outcomes)
    enough = math.ceil(tested / alpha - 1e-9) - 1
    if 0 < drawn < enough:
        _warn.warn(
            ResolutionWarning(
                f"with {drawn} replicates no p-value is below 1/{drawn + 1}, so the adjustment "
                f"across {tested} series can never single out one at {alpha:g}; "
                f"n_resamples={enough} would do"
            )
        )


def screen(
    panel: Any,
    test: Callable[..., TestResult],
    *,
    executor: futures.Executor | None = None,
    rng: Rng = None,
    alpha: float = 0.05,
    workers: int | None = None,
    progress: Progress = None,
    **options: Any,
) -> ScreenResult:
    """Run one test on every series of a panel, and control the false discovery rate.

    Each series has the null hypothesis of ``test``. One that cannot be tested gets its error in
    its row, and the rest go on. The null distributions are not kept.

    Parameters
    ----------
    panel
        A pandas or polars DataFrame or 2-D array with a series per column, or a mapping of series
        of any lengths.
    test
        One of this package's tests, such as `nonlinearity_test`.
    executor
        A `concurrent.futures.Executor` to send chunks of series to, such as a Dask client's
        ``get_executor()``. The answers are those of a local run.
    rng
        A series' seed comes from this and its position.
    alpha
        The level for significant lags and for the false discovery rate.
    workers
        The threads in all; with an executor, per test, and then 1 by default.
    progress
        As in `independence_test`, counting series.
    **options
        Passed to ``test``.

    Examples
    --------
    >>> panel = np.random.default_rng(1).normal(size=(200, 4))
    >>> panel[:, 3] = panel[:, 3].cumsum()
    >>> te.screen(panel, te.independence_test, max_lag=3, rng=1).adjusted_pvalue <= 0.05
    array([False, False, False,  True])
    """
    if not callable(test) or getattr(test, "__name__", None) not in _summary.TITLES:
        raise _arguments.wrong_type(
            "test", f"one of the functions {', '.join(_summary.TITLES)}", test
        )
    inspect.signature(test).bind(None, **options)
    if executor is not None and not isinstance(executor, futures.Executor):
        raise _arguments.wrong_type(
            "executor", "a concurrent.futures.Executor (for Dask, client.get_executor())", executor
        )
    alpha, seed, workers = (
        _arguments.probability("alpha", alpha),
        _arguments.seed(rng),
        _arguments.workers(workers),
    )
    if workers is not None and not 1 <= workers <= _core.MAX_WORKERS:
        raise ArgumentError(
            f"workers must be from 1 to the limit of {_core.MAX_WORKERS}, got {workers}"
        )
    tasks = [
        _Task(name, series, _series_seed(seed, position))
        for position, (name, series) in enumerate(_named_series(panel))
    ]
    if not tasks:
        raise ValueError("the panel is empty; pass at least one series")

    with reporter(progress, "series") as report:
        if executor is None:
            outcomes = _gather_locally(
                workers or _core.threads(), tasks, test, alpha, options, report
            )
        else:
            outcomes = _gather(
                executor,
                tasks,
                test,
                alpha,
                {**options, "workers": workers or 1, "progress": False},
                report,
            )
    # An option that no series gets past is the caller's mistake, not the data's.
    mistakes = [outcome.bad_argument for outcome in outcomes if outcome.bad_argument is not None]
    if mistakes and all(outcome.row.error for outcome in outcomes):
        raise mistakes[0]
    _warn_of(outcomes, alpha)

    adjusted = _core.adjust_pvalues(
        np.array([outcome.row.overall_pvalue for outcome in outcomes]), "bh"
    ).tolist()
    rows = tuple(
        dataclasses.replace(outcome.row, adjusted_pvalue=p)
        for outcome, p in zip(outcomes, adjusted, strict=True)
    )
    return ScreenResult(rows=rows, test=test.__name__, settings=options, alpha=alpha, seed=seed)
