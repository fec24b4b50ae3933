"""One test over many series."""

import dataclasses
import hashlib
import inspect
import math
from collections.abc import Callable, Hashable, Mapping
from concurrent import futures
from typing import Any

import numpy as np

from . import _arguments, _column, _core, _summary, _warn
from ._chunks import Outcome, Task, gather, gather_locally
from ._panel import ScreenResult
from ._progress import reporter
from ._results import TestResult
from ._types import Progress, Rng, SeriesLike
from .exceptions import ArgumentError, FailedSeriesWarning, ResolutionWarning, TsentropyWarning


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


def _warn_of(outcomes: list[Outcome], alpha: float) -> None:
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
        Task(name, series, _series_seed(seed, position))
        for position, (name, series) in enumerate(_named_series(panel))
    ]
    if not tasks:
        raise ValueError("the panel is empty; pass at least one series")

    with reporter(progress, "series") as report:
        if executor is None:
            outcomes = gather_locally(
                workers or _core.threads(), tasks, test, alpha, options, report
            )
        else:
            outcomes = gather(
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
