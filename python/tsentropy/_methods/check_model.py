"""Whether a fitted model is enough."""

import inspect
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from .. import _bridge, _core, _fits, _input
from .._base.types import Floats, Progress, Rng
from .._base.warn import warn
from .._input import arguments
from .._results import TestResult
from ..exceptions import ArgumentError, ConvergenceWarning, GapError, LevelWarning
from ._run import run_test

# With a larger share of failed refits, the rest are no longer typical of the model.
_MOST_FAILURES = 0.1
# A longer season of a calendar would spread the autocorrelations over too many lags.
_LONGEST_SEASON = 53
# Exponential innovations have a skewness of 2, and hold the level. Lognormal ones show more.
_MOST_SKEWNESS = 2.5
_REFITTED = (
    "The parameters were not the best for these rows, so the model was fitted to them again. The "
    "check is of its form, and not of those values."
)


def _require_test(test: object) -> None:
    parameters = inspect.signature(test).parameters if callable(test) else {}
    if "null" not in parameters:
        wanted = "None, or a test of one series that takes a null, such as bds_test"
        raise arguments.wrong_type("test", wanted, test)


def _name_and_season(model: _fits.FittedModel) -> tuple[str | None, int]:
    """Of its series. The season is the shortest of its calendar, or 0."""
    data = _input.numbers("check_model", model.series)  # type: ignore[arg-type]
    shortest = min(data.seasons or [0])
    return data.name, round(shortest) if shortest <= _LONGEST_SEASON else 0


def _default_test(model: _fits.FittedModel, period: int) -> Callable[..., TestResult]:
    def check(
        residuals: Floats,
        *,
        max_lag: int | None = None,
        null: _bridge.OwnNull,
        n_resamples: int,
        rng: Rng,
        workers: int | None,
        progress: Progress,
        **unknown: object,
    ) -> TestResult:
        if unknown:
            raise ArgumentError(
                f"the default test has no option {next(iter(unknown))}, but only max_lag; pass the "
                "function that takes it as test"
            )
        max_lag = arguments.optional_count("max_lag", max_lag)
        job = _core.check_residuals(model, calendar_period=period, max_lag=max_lag)
        data = _input.numbers("check_model", residuals)
        resampling = _bridge.resampling(null, n_resamples, rng)
        settings = {"max_lag": max_lag}
        return run_test(
            "check_model", job, data, settings, resampling, workers=workers, progress=progress
        )

    return check


def _warn_of_fit(model: _fits.FittedModel) -> None:
    if model.is_too_large:
        message = (
            "the series is too large for statsmodels' approximate diffuse prior, which spoils the "
            "estimates; divide it by its sd, and fit the model again"
        )
        warn(ConvergenceWarning(message))
    elif not model.converged:
        message = (
            "the fit did not converge, and may be rejected for that alone; fit it again with more "
            "iterations, or on rescaled data"
        )
        warn(ConvergenceWarning(message))


def _warn_of_skewness(model: _fits.FittedModel) -> None:
    """The Gaussian estimates of a volatility are then so poor that the replicates are unlike it."""
    centred = model.residuals[~np.isnan(model.residuals)] - np.nanmean(model.residuals)
    skewness = np.mean(centred**3) / np.std(centred) ** 3
    if model.is_gaussian_garch and abs(skewness) > _MOST_SKEWNESS:
        message = (
            f"the residuals have a skewness of {skewness:.1f}, and then a correct model with a "
            'Gaussian likelihood is rejected too often; fit it with dist="skewt"'
        )
        warn(LevelWarning(message))


def _report_failures(failures: int, n_resamples: int) -> tuple[str, ...]:
    """A note, and a warning if they are many."""
    if failures == 0:
        return ()
    count = f"{failures} of {failures + n_resamples} refits failed"
    if failures > _MOST_FAILURES * (failures + n_resamples):
        warn(LevelWarning(f"{count}, so the p-value may be wrong; fit a simpler model"))
    return (f"{count}, and their series were drawn again.",)


def check_model(
    fit: object,
    *,
    test: Callable[..., TestResult] | None = None,
    n_resamples: int = 199,
    rng: Rng = None,
    workers: int | None = None,
    progress: Progress = None,
    **options: Any,
) -> TestResult:
    """Does a fitted model leave anything in the mean or in the variance?

    The null hypothesis is that the model is correct, with innovations that are independent and
    identically distributed. Their distribution is not tested, nor is whether their mean is zero, or
    whether they depend on the regressors. Each replicate simulates the model from its permuted
    residuals and fits it again, so the p-values allow for the estimation.

    The result has three entries. ``"autocorrelation"`` is a portmanteau test. ``"nonlinear mean"``
    and ``"variance"`` have the statistics of `innovation_test` for each ``moment``. The printout
    says which of them reject after adjustment, and what to try.

    Parameters
    ----------
    fit
        What ``fit()`` returned, for statsmodels' ``ARIMA``, ``SARIMAX`` or ``AutoReg``, or for a
        univariate model of arch. It may have regressors, seasonal terms and missing values, and in
        statsmodels some fixed parameters. Its rows are taken as consecutive, as the model took
        them. If the parameters come from other rows, as after ``apply``, it is fitted again.
    test
        A test of one series to run on the standardised residuals instead, such as `bds_test`. For
        one that takes no gaps, they are joined up.
    n_resamples
        The number of refits. Each takes about as long as ``fit()`` did.
    rng, workers, progress
        As in `independence_test`. The refits run one at a time, in this thread.
    **options
        Passed to ``test``. The default takes ``max_lag``, which is otherwise ``min(10, n // 5)``;
        the autocorrelations then also span two seasons of the model, or of the index.

    Examples
    --------
    >>> from statsmodels.tsa.ar_model import AutoReg
    >>> fit = AutoReg(np.log10(te.datasets.lynx()), lags=2).fit()
    >>> result = te.check_model(fit, rng=1)
    >>> result.statistic_names, result.adjusted_pvalue() <= 0.05
    (('autocorrelation', 'nonlinear mean', 'variance'), array([False,  True,  True]))
    """
    if test is not None:
        _require_test(test)
    if "null" in options or "y" in options:
        raise ArgumentError("check_model draws its own null, for one series; leave out null and y")
    model = _fits.fitted_model(fit)
    name, period = _name_and_season(model)
    _warn_of_fit(model)

    refits = _fits.Refits(model)
    run = test or _default_test(model, period)
    options |= {"n_resamples": n_resamples, "rng": rng, "workers": workers, "progress": progress}
    try:
        result = run(model.residuals, null=refits.refitting_bootstrap, **options)
    except GapError:
        joined = model.residuals[~np.isnan(model.residuals)]
        result = run(joined, null=refits.refitting_bootstrap, **options)
    if result.overall_pvalue <= 0.05:
        _warn_of_skewness(model)
    notes = (*result.notes, *_report_failures(refits.failures, result.n_resamples))
    return replace(
        result,
        name=name,
        null_hypothesis=f"the model ({model.name}) is correct, with independent innovations",
        notes=(*notes, _REFITTED) if model.was_refitted else notes,
    )
