"""Stopping the series that cannot become discoveries, after a few of their replicates.

A test's statistics are standardised over all its replicates, so there is no running count to stop
on. Each stage is instead a whole test with the series' seed, and the last is the test as asked for.
"""

import dataclasses
import inspect
import math
from collections.abc import Callable
from concurrent import futures
from typing import TypeAlias

import numpy as np

from .. import _core
from .._base import defaults
from .._base.types import Report
from .._input import arguments
from ..exceptions import ArgumentError
from .task import Outcome, Request, Task, failure

Gather: TypeAlias = Callable[[Request, list[Task], Report | None], list[Outcome]]

_FIRST_STAGE = 99
# An early stage costs at most this fraction of the full run.
_LARGEST_FRACTION = 0.2
# The probability that the lower confidence bound on one p-value is too high.
_BOUND_ERROR_RATE = 1e-5


def _requested(request: Request) -> int:
    parameter = inspect.signature(request.test).parameters.get("n_resamples")
    default = defaults.N_RESAMPLES if parameter is None else parameter.default
    requested = arguments.count("n_resamples", request.options.get("n_resamples", default))
    # No test would see it if every series were stopped.
    if requested > _core.MAX_REPLICATES:
        raise ArgumentError(
            f"n_resamples must be from 1 to the limit of {_core.MAX_REPLICATES}, got {requested}"
        )
    return requested


def early_stages(n_resamples: int) -> list[int]:
    """99, 999, and so on."""
    stages = []
    stage = _FIRST_STAGE
    while stage + 1 <= _LARGEST_FRACTION * (n_resamples + 1):
        stages.append(stage)
        stage = 10 * stage + 9
    return stages


def lower_bound(pvalue: float, replicates: int) -> float:
    """A lower confidence bound on the true p-value, from its estimate by so many replicates.

    The probability that k or more of B replicates are as extreme as the data is at most
    C(B, k) p^k.
    """
    exceedances = round(pvalue * (replicates + 1)) - 1
    if exceedances <= 0:
        return 0.0
    others = replicates - exceedances
    log_choose = (
        math.lgamma(replicates + 1) - math.lgamma(exceedances + 1) - math.lgamma(others + 1)
    )
    return math.exp((math.log(_BOUND_ERROR_RATE) - log_choose) / exceedances)


def _best_case(outcome: Outcome) -> float:
    """The least overall p-value that the full run could plausibly give."""
    row = outcome.row
    if "lag" in row.labels or "name" in row.labels:
        return lower_bound(row.overall_pvalue, outcome.n_usable)
    # Other entries are combined by their smallest p-value, so its error is the overall one's.
    smallest = float(np.nanmin(row.pvalue))
    return row.overall_pvalue * lower_bound(smallest, outcome.n_usable) / smallest


def _stopped(outcome: Outcome, n_resamples: int) -> Outcome:
    row = dataclasses.replace(outcome.row, stopped_after=outcome.n_resamples)
    # The screen's resolution is that of the replicates which the series could have had.
    return outcome._replace(row=row, n_resamples=n_resamples)


def _possible_discoveries(outcomes: list[Outcome], undecided: list[int], alpha: float) -> list[int]:
    """The undecided series that would be discoveries if each of them had its best case."""
    pvalues = np.array([outcome.pvalue_to_adjust for outcome in outcomes])
    pvalues[undecided] = [_best_case(outcomes[position]) for position in undecided]
    adjusted = _core.adjust_pvalues(pvalues, "bh")
    return [position for position in undecided if adjusted[position] <= alpha]


def _raise_refusal(last_stage: list[Outcome]) -> None:
    """Only the last stage shows whether a test accepts the replicates that were asked for."""
    refusals = [outcome.bad_argument for outcome in last_stage if outcome.bad_argument]
    if len(refusals) == len(last_stage):
        raise refusals[0]


def _stage_report(report: Report | None, series: int, stage: int, stages: int) -> Report | None:
    """Each stage counts as an equal part of a series, and a stopped one is done with them all."""
    if report is None:
        return None

    def of_stage(done: int, running: int) -> None:
        parts = (series - running) * stages + running * stage + done
        report(parts // stages, series)

    return of_stage


def gather_in_stages(
    gather: Gather, request: Request, tasks: list[Task], report: Report | None
) -> list[Outcome]:
    """The outcomes of `gather`, but for the series that are stopped."""
    n_resamples = _requested(request)
    early = early_stages(n_resamples)
    requests = [*(request.with_options(n_resamples=stage) for stage in early), request]

    by_position: dict[int, Outcome] = {}
    running = list(range(len(tasks)))
    for stage, staged in enumerate(requests):
        progress = _stage_report(report, len(tasks), stage, len(requests))
        left = [tasks[position] for position in running]
        try:
            found = gather(staged, left, progress)
        except futures.BrokenExecutor as error:
            if stage == 0:
                raise
            # A worker died in the last stage. The series that were stopped keep their results.
            found = [failure(task, error) for task in left]
        by_position.update(zip(running, found, strict=True))
        if stage == len(early):
            _raise_refusal(found)
            break

        # A series that failed, or whose test takes no more replicates, has its final outcome.
        undecided = [at for at in running if by_position[at].n_resamples == early[stage]]
        running = _possible_discoveries(list(by_position.values()), undecided, request.alpha)
        for position in set(undecided).difference(running):
            by_position[position] = _stopped(by_position[position], n_resamples)
        if not running:
            break
    if report is not None:
        report(len(tasks), len(tasks))
    return list(by_position.values())
