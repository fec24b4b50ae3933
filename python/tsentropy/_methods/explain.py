"""The shape and the strength of a dependence."""

from collections.abc import Iterable
from typing import Any

from .. import _bridge, _core, _input
from .._base import defaults
from .._base.types import Period, Progress, Rng
from .._input import arguments
from .._results import Curve, Effect, Explanation, Surface, Threshold
from ._compute import compute_and_warn, with_period
from ._run import if_given, warn_after_test

_Fields = dict[str, Any]


def _with_tuples(fields: _Fields) -> _Fields:
    return {name: tuple(one) if isinstance(one, list) else one for name, one in fields.items()}


def _effect(fields: _Fields) -> Effect:
    curves = [Curve(**curve) for curve in fields["curves"]]
    surface = fields["surface"] and Surface(**fields["surface"])
    return Effect(**_with_tuples(fields | {"curves": curves, "surface": surface}))


def explain(
    x: _input.Pooled,
    y: _input.Pooled | None = None,
    *,
    max_lag: int | None = None,
    lags: Iterable[int] | None = None,
    given: _input.Given | None = None,
    period: Period = None,
    confidence_level: float = 0.95,
    n_resamples: int = defaults.N_RESAMPLES,
    rng: Rng = None,
    workers: int | None = None,
    progress: Progress = None,
) -> Explanation:
    """In what shape, and how strongly, does a series depend on its own past or on another's?

    For the mean and for the variance it gives a kind, a sign, a strength with a confidence interval
    and a curve for each lag that matters. It adds the best threshold, and a model to fit next.

    The p-values are those of `innovation_test` or, with two series, of `granger_test`, for each
    ``moment``. If a test rejects, BIC chooses the kind, and ``alternatives`` has those that fit
    nearly as well. The bands and intervals come from a finer model, and so allow for that choice.

    Parameters
    ----------
    x, y
        One stationary series, or a source and a target, as in `granger_test`.
    max_lag
        The lags run from 1 to this; by default ``min(10, n // 4)``. For one series, a value that
        you pass also limits the order of the linear model, which AIC otherwise chooses.
    lags
        The lags, in place of ``max_lag``. With two series they may hold 0.
    given
        With two series, further ones whose past is conditioned on, as in `granger_test`.
    period
        The length of a season to remove from every series first, as in `srho`. The curves are then
        in the units of the adjusted series.
    confidence_level
        That of the intervals and bands. A test rejects if its p-value is at most 1 less this.
    n_resamples, rng, workers, progress
        As in `innovation_test`. Only the two p-values draw replicates, and they need enough to
        reach that level.

    Examples
    --------
    >>> found = te.explain(np.log10(te.datasets.lynx()), max_lag=2, rng=1)
    >>> found.mean.kind, found.mean.alternatives
    ('curve', ('threshold',))
    >>> assert found.threshold is not None
    >>> found.threshold.lag
    2
    """
    data = _input.one_or_link("explain", x, y, given, period=period)
    max_lag = arguments.optional_count("max_lag", max_lag)
    listed = arguments.optional_lags(lags)
    level = arguments.probability("confidence_level", confidence_level)
    resampling = _bridge.resampling(None, n_resamples, rng)
    job = _core.explain(max_lag=max_lag, lags=listed, confidence_level=level)

    def run(loaded: _bridge.Loaded) -> tuple[_Fields, _core.Warnings]:
        return _bridge.run_job(job, loaded, resampling, workers=workers, progress=progress)

    (fields, warnings), loaded = compute_and_warn(data, run)
    mean, variance = _effect(fields["mean"]), _effect(fields["variance"])
    warn_after_test(loaded, warnings, may_guess_season=mean.kind != "none")
    settings = {"max_lag": max_lag, **if_given(lags=listed), "n_resamples": resampling.n_resamples}
    converted = {
        "mean": mean,
        "variance": variance,
        "threshold": fields["threshold"] and Threshold(**fields["threshold"]),
        "notes": (*loaded.data.notes, *fields["notes"]),
    }
    return Explanation(
        **_with_tuples(fields | converted),
        settings=with_period(settings, loaded.data),
        seed=resampling.seed,
    )
