"""The test of structural change."""

from collections.abc import Hashable
from dataclasses import fields

from .. import _bridge, _core, _input
from .._base import defaults
from .._base.types import FoundChange, Period, Progress, Rng
from .._input import Data, arguments, dates
from .._input.column import as_array
from .._results import Change, ChangeResult, Trace
from ._compute import compute_and_warn
from ._run import concluded, if_given


def _target(data: Data) -> int:
    """The place of the series whose rows date the changes."""
    return min(len(data.series) - 1, 1)


def _date(at: Hashable | None, data: Data) -> tuple[int | None, str | None]:
    """The place among the target's values of the caller's date, and what a reader calls that."""
    if at is None:
        return None, None
    index, rows = data.index(_target(data)), as_array(data.series[_target(data)].rows)
    place = dates.first_from(at, index, rows)
    return place, dates.phrase(index, int(rows[place]))


def _trace(data: Data) -> Trace:
    series, index = data.series[_target(data)], data.index(_target(data))
    rows = as_array(series.rows)
    times = dates.axis(index, rows)
    return Trace(values=series.values, rows=rows, times=times, is_labelled=index is not None)


def _change(found: FoundChange, data: Data) -> Change:
    part, position, interval, lag, estimates = found
    rows, index = data.series[_target(data)].rows, data.index(_target(data))
    before, after = estimates or (None, None)
    ends = None if interval is None else (int(rows[interval[0]]), int(rows[interval[1]]))
    return Change(
        part=part,
        position=int(rows[position]),
        label=dates.label(index, int(rows[position])),
        interval=ends and (dates.label(index, ends[0]), dates.label(index, ends[1])),
        position_interval=ends,
        lag=lag,
        before=before,
        after=after,
    )


def change_test(
    x: _input.Pooled,
    y: _input.Pooled | None = None,
    *,
    max_lag: int | None = None,
    given: _input.Given | None = None,
    at: Hashable | None = None,
    period: Period = None,
    n_resamples: int = defaults.N_RESAMPLES,
    rng: Rng = None,
    workers: int | None = None,
    progress: Progress = None,
) -> ChangeResult:
    """Has a series changed, or the link between two, and when?

    For one series, the null hypothesis is that its mean, the variance of its innovations and its
    serial dependence are constant. For two, it is that the effect of the past of ``x`` on the mean
    of ``y`` is constant, in its linear and in its nonlinear part. Their own means and variances may
    then shift.

    Each part has a p-value. For one that rejects at 5% after adjustment, BIC chooses the number of
    breaks, and the result's ``changes`` date each with a 95% interval.

    Parameters
    ----------
    x, y
        One record of at least 40 numbers, or a source and a target, aligned as in `srho`. Gaps are
        fine.
    max_lag
        The lags whose effects may change run from 1 to this; by default ``min(10, n // 4)``. Those
        that matter over the whole record count the most.
    given
        With two series, further ones whose past is conditioned on, as in `granger_test`.
    at
        The first date of the new regime, if it is known from outside the data: a label of the
        index, or a position. A whole number is a label if it lies within an index of numbers. By
        default the test looks at every date, and favours the middle 70%.
    period
        The length of a season to remove from every series first, as in `srho`. An sd or a slope
        is then in units of each series' seasonal sd.
    n_resamples, rng, workers, progress
        As in `innovation_test`.

    Examples
    --------
    >>> result = te.change_test(te.datasets.nile(), rng=1)
    >>> result.overall_pvalue, [1871 + change.position for change in result.changes]
    (0.002, [1899])
    """
    data = _input.one_or_link("change_test", x, y, given, period=period)
    max_lag = arguments.optional_count("max_lag", max_lag)
    resampling = _bridge.resampling(None, n_resamples, rng)

    def run(loaded: _bridge.Loaded) -> tuple[_core.Outcome, list[FoundChange]]:
        position, _ = _date(at, loaded.data)
        job = _core.change_test(max_lag=max_lag, at=position)
        return _bridge.run_job(job, loaded, resampling, workers=workers, progress=progress)

    (outcome, changes), loaded = compute_and_warn(data, run)
    settings = {"max_lag": max_lag, **if_given(at=_date(at, loaded.data)[1])}
    test = concluded(
        "change_test", (outcome, loaded), settings, resampling, fits_seasonal_lags=True
    )
    return ChangeResult(
        **{field.name: getattr(test, field.name) for field in fields(test)},
        changes=tuple(_change(found, loaded.data) for found in changes),
        trace=_trace(loaded.data),
    )
