"""The rank test against ARCH(1)."""

from .. import _bridge, _core, _input
from .._base import defaults
from .._base.types import Progress, Rng, SeriesLike
from .._results import TestResult
from ._run import run_test


def arch_copula_test(
    x: SeriesLike,
    *,
    null: _bridge.NullLike = "permutation",
    n_resamples: int = defaults.N_RESAMPLES,
    rng: Rng = None,
    workers: int | None = None,
    progress: Progress = None,
) -> TestResult:
    """The locally best rank test against ARCH(1): large values follow large values.

    The null hypothesis is that the observations are independent and identically distributed. The
    statistic is the sum of ``(z[t] z[t-1])**2`` over the normal scores z.

    The residuals of a fitted model are not quite independent. If its innovations are skewed or
    discrete, this test rejects a correct model far too often, and cannot know that it was given
    residuals. For skewed ones pass a ``null`` function that refits the model. For counts or many
    zeros that is not enough: run `innovation_test` on the series itself.

    Parameters
    ----------
    x
        A series of numbers. Equal values share their largest rank.
    null, n_resamples, rng, workers, progress
        As in `independence_test`.

    References
    ----------
    Diks and Panchenko (2008), Rank-based entropy tests for serial independence.

    Examples
    --------
    >>> te.arch_copula_test(te.datasets.sunspots(), rng=1).overall_pvalue
    0.001
    """
    data = _input.numbers("arch_copula_test", x)
    resampling = _bridge.resampling(null, n_resamples, rng)
    job = _core.arch_copula_test()
    return run_test(
        "arch_copula_test", job, data, {}, resampling, workers=workers, progress=progress
    )
