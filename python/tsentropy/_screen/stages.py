"""Stopping the series that cannot become discoveries, after a few of their replicates.

A test's statistics are standardised over all its replicates, so there is no running count to stop
on. Each stage is instead a whole test with the series' seed, and the last is the test as asked for.
"""

import dataclasses
import inspect
import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from .. import _core
from .._base import defaults
from .._base.types import Report
from .._input import arguments
from .task import Outcome, Request, Task

Gather: TypeAlias = Callable[[Request, list[Task], Report | None], list[Outcome]]

_FIRST_STAGE = 99
# An early stage costs at most this share of the full run.
_LARGEST_SHARE = 0.2
# The chance that a stage overrates one p-value so far as to put it out of reach.
_RISK = 1e-5


def _requested(request: Request) -> int:
    parameter = inspect.signature(request.test).parameters.get("n_resamples")
    default = defaults.N_RESAMPLES if parameter is None else parameter.default
    return arguments.count("n_resamples", request.options.get("n_resamples", default))


def early_stages(n_resamples: int) -> list[int]:
    """99, 999, and so on."""
    stages = []
    stage = _FIRST_STAGE
    while stage + 1 <= _LARGEST_SHARE * (n_resamples + 1):
        stages.append(stage)
        stage = 10 * stage + 9
    return stages


def lower_bound(pvalue: float, replicates: int) -> float:
    """The least true p-value from which so many replicates could give this one.

    The chance that k or more of B replicates reach the data is at most C(B, k) p^k.
    """
    reaching = round(pvalue * (replicates + 1)) - 1
    if reaching <= 0:
        return 0.0
    others = replicates - reaching
    log_ways = math.lgamma(replicates + 1) - math.lgamma(reaching + 1) - math.lgamma(others + 1)
    return math.exp((math.log(_RISK) - log_ways) / reaching)


def _best_case(outcome: Outcome) -> float:
    """The least overall p-value that the full run could plausibly give."""
    row = outcome.row
    if "lag" in row.labels or "name" in row.labels:
        return lower_bound(row.overall_pvalue, outcome.n_usable)
    # Other entries are joined by their smallest p-value, so its error is the overall one's.
    smallest = float(np.nanmin(row.pvalue))
    return row.overall_pvalue * lower_bound(smallest, outcome.n_usable) / smallest


def _stopped(outcome: Outcome, n_resamples: int) -> Outcome:
    row = dataclasses.replace(outcome.row, stopped_after=outcome.n_resamples)
    # The screen's resolution is that of the replicates which the series could have had.
    return outcome._replace(row=row, n_resamples=n_resamples)


def _within_reach(outcomes: list[Outcome], still_open: list[int], alpha: float) -> list[int]:
    """The open series that would be discoveries if every open one had its best case."""
    pvalues = np.array([outcome.entering_pvalue for outcome in outcomes])
    pvalues[still_open] = [_best_case(outcomes[position]) for position in still_open]
    adjusted = _core.adjust_pvalues(pvalues, "bh")
    return [position for position in still_open if adjusted[position] <= alpha]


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
        found = gather(staged, [tasks[position] for position in running], progress)
        by_position.update(zip(running, found, strict=True))
        if stage == len(early):
            _raise_refusal(found)
            break

        # A series that failed, or whose test takes no more replicates, has its final outcome.
        still_open = [at for at in running if by_position[at].n_resamples == early[stage]]
        running = _within_reach(list(by_position.values()), still_open, request.alpha)
        for position in set(still_open).difference(running):
            by_position[position] = _stopped(by_position[position], n_resamples)
        if not running:
            break
    if report is not None:
        report(len(tasks), len(tasks))
    return list(by_position.values())
