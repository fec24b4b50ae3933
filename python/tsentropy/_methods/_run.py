"""What every test does once it has a job: run it, warn, and wrap the outcome as a result."""

import numpy as np

from .. import _core
from .._base.types import Floats, Progress, Settings
from .._base.warn import warn
from .._bridge import Loaded, OwnStatistic, Resampling, run_job
from .._input import Data, dates
from .._results import Parts, TestResult
from . import _guards
from ._compute import compute_and_warn, series_names, with_period

_LEVEL = 0.05


def _shape(labels: _core.Labels) -> tuple[int, ...]:
    """A row per dimension, if there are dimensions."""
    return (-1,) if labels.dimensions is None else (len(labels.dimensions), -1)


def _reshaped(values: Floats | None, shape: tuple[int, ...]) -> Floats | None:
    return None if values is None else values.reshape(shape)


def _full_settings(settings: Settings, resampling: Resampling, outcome: _core.Outcome) -> Settings:
    """The test's own options, and what was settled while it ran."""
    full = dict(settings)
    if outcome.replicates is not None:
        parameters = resampling.parameters(outcome.replicates.null)
        full["null_parameters"] = parameters | dict(outcome.replicates.choices)
    if outcome.labels.lags is not None:
        full["max_lag"] = max(outcome.labels.lags)
    else:
        full["ties"] = resampling.ties
    return full


def if_given(**options: object) -> Settings:
    """Those of the options that a result records only if they are not None."""
    return {name: value for name, value in options.items() if value is not None}


def _parts(parts: _core.Parts) -> Parts:
    by_lag = (-1, len(parts.names))
    return Parts(
        names=tuple(parts.names),
        pvalue=dict(zip(parts.names, parts.pvalue, strict=True)),
        statistic=parts.statistic.reshape(by_lag),
        score=parts.score.reshape(by_lag),
        pvalue_by_lag=parts.pvalue_by_lag.reshape(by_lag),
    )


def _result(test: str, data: Data, settings: Settings, outcome: _core.Outcome) -> TestResult:
    labels = outcome.labels
    shape = _shape(labels)
    two_sided = [tail in ("absolute", "two-sided") for tail in outcome.tails]
    # An asymptotic test draws nothing.
    drawn = outcome.replicates
    return TestResult(
        test=test,
        title=outcome.title,
        symbol=outcome.symbol,
        null_hypothesis=outcome.null_hypothesis,
        n=outcome.n,
        name=data.name,
        series_names=series_names(data),
        n_missing=data.n_missing,
        n_segments=data.n_segments,
        settings=settings,
        lags=None if labels.lags is None else np.array(labels.lags),
        dimensions=None if labels.dimensions is None else np.array(labels.dimensions),
        epsilons=None if labels.epsilons is None else np.array(labels.epsilons),
        bandwidths=None if labels.bandwidths is None else np.array(labels.bandwidths),
        statistic_names=None if labels.names is None else tuple(labels.names),
        statistic=outcome.statistic.reshape(shape),
        standard_error=_reshaped(outcome.standard_error, shape),
        tails=tuple(outcome.tails),
        two_sided=np.reshape(two_sided, shape),
        pvalue=outcome.pvalue.reshape(shape),
        overall_pvalue=outcome.overall_pvalue,
        portmanteau_pvalue=outcome.portmanteau_pvalue,
        parts=None if outcome.parts is None else _parts(outcome.parts),
        conditioned_on=tuple(outcome.conditioned_on),
        notes=(*data.notes, *outcome.notes),
        null=drawn.null if drawn else "asymptotic",
        seed=drawn.seed if drawn else None,
        n_resamples=drawn.n_resamples if drawn else 0,
        n_usable=np.reshape(drawn.n_usable, shape) if drawn else None,
        maxt_pvalue=drawn.maxt_pvalue.reshape(shape) if drawn else None,
        null_distribution=drawn.values.reshape(drawn.n_resamples, *shape) if drawn else None,
    )


def warn_after_test(loaded: Loaded, warnings: _core.Warnings, *, may_guess_season: bool) -> None:
    """Of a season, and then with the crate's `warnings`."""
    _guards.warn_of_season(loaded, may_guess=may_guess_season)
    data = loaded.data
    rows, values = [one.rows for one in data.series], [one.values for one in data.series]

    def date(place: int, position: int) -> str:
        return dates.phrase(data.index(place), int(rows[place][position]))

    for warning in warnings.in_rows(rows, values, date):
        warn(warning)


def concluded(
    test: str,
    found: tuple[_core.Outcome, Loaded],
    settings: Settings,
    resampling: Resampling,
    *,
    fits_seasonal_lags: bool,
) -> TestResult:
    """Gives the warnings of an outcome, and makes a result of it."""
    outcome, loaded = found
    is_harmless = fits_seasonal_lags and outcome.overall_pvalue > _LEVEL
    warn_after_test(loaded, outcome.warnings, may_guess_season=not is_harmless)
    settings = _full_settings(with_period(settings, loaded.data), resampling, outcome)
    return _result(test, loaded.data, settings, outcome)


def run_test(
    test: str,
    job: "_core.Job[_core.Outcome]",
    data: Data,
    settings: Settings,
    resampling: Resampling,
    *,
    workers: int | None,
    progress: Progress,
    statistic: OwnStatistic | None = None,
    fits_seasonal_lags: bool = False,
) -> TestResult:
    """`test` is the function's name, and `settings` the options that the result records.

    A test that `fits_seasonal_lags` warns of a period that no calendar suggests only if it rejects.
    """

    def run(loaded: Loaded) -> _core.Outcome:
        return run_job(
            job, loaded, resampling, workers=workers, progress=progress, statistic=statistic
        )

    found = compute_and_warn(data, run)
    return concluded(test, found, settings, resampling, fits_seasonal_lags=fits_seasonal_lags)
