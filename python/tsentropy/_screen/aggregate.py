"""From the outcomes of all series to one result, with its warnings."""

import dataclasses
import math
from collections.abc import Hashable, Mapping

import numpy as np

from .. import _core
from .._base.warn import warn
from .._bridge import function_name
from .._input import dates
from .._input.given import by_role
from .._results import ScreenResult
from ..exceptions import FailedSeriesWarning, ResolutionWarning, TsentropyWarning
from .task import Outcome, Request, Task


def _raise_callers_mistake(request: Request, tasks: list[Task], outcomes: list[Outcome]) -> None:
    """An option or a function that no series gets past is the caller's mistake, not the data's."""
    if not all(outcome.row.error for outcome in outcomes):
        return
    for task, outcome in zip(tasks, outcomes, strict=True):
        if outcome.bad_argument is not None:
            raise outcome.bad_argument
        if outcome.failed_in_users_function:
            # Running it again here raises the exception itself, with its traceback.
            request.with_options(workers=1, progress=False).run(task)
            return


def _shown(name: Hashable) -> str:
    return repr(name) if isinstance(name, str | tuple) else dates.text(name)


def _warn_of_failures(outcomes: list[Outcome], unit: str) -> None:
    failed = [outcome.row for outcome in outcomes if outcome.row.error]
    if failed:
        message = (
            f"{len(failed)} of {len(outcomes)} {unit} could not be tested, and their rows say "
            f"why. The first is {_shown(failed[0].name)}: {failed[0].error}"
        )
        warn(FailedSeriesWarning(message))


def _pass_warnings_on(outcomes: list[Outcome], unit: str) -> None:
    """One of each class, with the number of tasks that raised it."""
    by_class: dict[type[TsentropyWarning], dict[int, TsentropyWarning]] = {}
    for position, outcome in enumerate(outcomes):
        for warning in outcome.warnings:
            by_class.setdefault(type(warning), {}).setdefault(position, warning)
    for category, by_position in by_class.items():
        first = min(by_position)
        name = _shown(outcomes[first].row.name)
        warn(category(f"for {len(by_position)} {unit}, such as {name}: {by_position[first]}"))


def _warn_of_resolution(outcomes: list[Outcome], alpha: float) -> None:
    tested = sum(not outcome.row.error for outcome in outcomes)
    drawn = max(outcome.n_resamples for outcome in outcomes)
    enough = math.ceil(tested / alpha - 1e-9) - 1
    if 0 < drawn < enough:
        message = (
            f"with {drawn} replicates no p-value is below 1/{drawn + 1}, so the adjustment "
            f"across {tested} series can never single out one at {alpha:g}; "
            f"n_resamples={enough} would do"
        )
        warn(ResolutionWarning(message))


def _recorded(option: str, value: object) -> object:
    """An option as the result keeps it. Of a series to condition on, that is only its name."""
    if callable(value):
        return function_name(value)
    if option == "given" and value is not None:
        roles = by_role(value).items()
        return [str(getattr(series, "name", None) or role) for role, series in roles]
    return value


def recorded(options: Mapping[str, object]) -> dict[str, object]:
    return {name: _recorded(name, value) for name, value in options.items()}


def title_of(outcomes: list[Outcome]) -> str:
    return next((outcome.title for outcome in outcomes if outcome.title), "")


def raise_or_warn(request: Request, tasks: list[Task], outcomes: list[Outcome], unit: str) -> None:
    """`unit` is what messages call the tasks."""
    _raise_callers_mistake(request, tasks, outcomes)
    _warn_of_failures(outcomes, unit)
    _pass_warnings_on(outcomes, unit)


def result_of(
    request: Request, tasks: list[Task], outcomes: list[Outcome], seed: int, stop_early: bool
) -> ScreenResult:
    raise_or_warn(request, tasks, outcomes, "series")
    _warn_of_resolution(outcomes, request.alpha)

    own = np.array([outcome.pvalue_to_adjust for outcome in outcomes])
    adjusted = _core.adjust_pvalues(own, "bh").tolist()
    rows = [
        dataclasses.replace(outcome.row, adjusted_pvalue=pvalue)
        for outcome, pvalue in zip(outcomes, adjusted, strict=True)
    ]
    return ScreenResult(
        rows=tuple(rows),
        test=request.test.__name__,
        title=title_of(outcomes),
        settings=recorded(request.options),
        alpha=request.alpha,
        seed=seed,
        stop_early=stop_early,
    )
