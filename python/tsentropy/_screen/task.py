"""The test of one series of a panel."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from .._base.warn import collected
from .._bridge import raised_by_user
from .._results import ScreenRow, TestResult
from ..exceptions import ArgumentError, TsentropyWarning


class Task(NamedTuple):
    name: Hashable
    series: object
    seed: int
    # The options that are its own.
    others: Mapping[str, object] = {}


class Request(NamedTuple):
    """What is the same for every series."""

    test: Callable[..., TestResult]
    alpha: float
    options: Mapping[str, object]

    @property
    def is_wrapper(self) -> bool:
        """Whether the test is a function of the user's, which may expect the user's containers."""
        module: str = getattr(self.test, "__globals__", {}).get("__name__", "")
        return not module.startswith("tsentropy.")

    def run(self, task: Task) -> TestResult:
        if "x" in self.options:
            return self.test(y=task.series, rng=task.seed, **self.options)
        return self.test(task.series, rng=task.seed, **self.options, **task.others)

    def with_options(self, **options: object) -> "Request":
        return self._replace(options={**self.options, **options})


class Outcome(NamedTuple):
    row: ScreenRow
    title: str = ""
    n_resamples: int = 0
    # The fewest replicates that any of its p-values rests on.
    n_usable: int = 0
    warnings: tuple[TsentropyWarning, ...] = ()
    bad_argument: ArgumentError | None = None
    # The user's own exception is not kept, as it may not survive the trip from a worker.
    failed_in_users_function: bool = False

    @property
    def pvalue_to_adjust(self) -> float:
        """A stopped series counts as 1 in the adjustment across the series."""
        return 1.0 if self.row.stopped else self.row.overall_pvalue


def failure(task: Task, error: BaseException, warnings: Sequence[TsentropyWarning] = ()) -> Outcome:
    row = ScreenRow(
        name=task.name,
        seed=task.seed,
        error=f"{type(error).__name__}: {error}",
        warnings=tuple(map(str, warnings)),
    )
    outcome = Outcome(row, warnings=tuple(warnings))
    if raised_by_user(error):
        return outcome._replace(failed_in_users_function=True)
    if isinstance(error, ArgumentError):
        return outcome._replace(bad_argument=error.with_traceback(None))
    return outcome


def _fewest_usable(result: TestResult) -> int:
    if result.n_usable is None:
        return 0
    defined = ~np.isnan(result.pvalue)
    return int(result.n_usable.min(where=defined, initial=result.n_resamples))


def attempt(request: Request, task: Task) -> Outcome:
    with collected() as warnings:
        try:
            result = request.run(task)
        except Exception as error:
            return failure(task, error, warnings)

    significant = [] if result.lags is None else result.significant_lags(request.alpha).tolist()
    row = ScreenRow(
        name=task.name,
        n=result.n,
        seed=task.seed,
        overall_pvalue=result.overall_pvalue,
        labels=result.labels(),
        statistic=result.statistic,
        pvalue=result.pvalue,
        significant_lags=tuple(significant),
        warnings=tuple(map(str, warnings)),
    )
    return Outcome(row, result.title, result.n_resamples, _fewest_usable(result), tuple(warnings))
