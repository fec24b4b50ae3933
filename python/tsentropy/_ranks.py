"""Tests of serial independence that see only the ranks."""

from collections.abc import Sequence

from . import _arguments, _call, _core, _input
from ._results import TestResult
from ._types import Progress, Rng, SeriesLike


def redundancy_test(
    x: SeriesLike,
    *,
    dim: int = 3,
    bandwidths: float | Sequence[float] | None = None,
    marginal: str = "uniform",
    null: _call.NullLike = "permutation",
    ties: str = "conservative",
    n_resamples: int = 999,
    rng: Rng = None,
    workers: int | None = None,
    progress: Progress = None,
) -> TestResult:
    """Test by the marginal redundancy of the ranks: what the recent past says of the next value.

    The null hypothesis is that the observations are independent and identically distributed.

    Parameters
    ----------
    x, dim
        A series of numbers, and the length of a history. Equal values share their largest rank.
    bandwidths
        One or more, in units of the scores' sd; by default five from 0.4 to 2. The minimum-p
        procedure joins them in ``overall_pvalue``.
    marginal
        ``"uniform"`` scores suit dependence in the mean, and ``"normal"`` in the variance.
    null, ties
        As in `bds_test`, which alone has an asymptotic form.
    n_resamples, rng, workers, progress
        As in `independence_test`.

    References
    ----------
    Diks and Panchenko (2008), Rank-based entropy tests for serial independence.

    Examples
    --------
    >>> te.redundancy_test(te.datasets.lynx(), rng=1).overall_pvalue
    0.001
    """
    data = _input.numbers("redundancy_test", x)
    settings = {
        "dim": _arguments.count("dim", dim),
        "bandwidths": None if bandwidths is None else _arguments.reals("bandwidths", bandwidths),
        "marginal": _arguments.text("marginal", marginal),
    }
    draws = _call.draws(data, null, n_resamples, rng, ties)
    return _call.run_test(
        "redundancy_test",
        data,
        settings,
        draws,
        lambda run: _core.redundancy_test(data.x, settings, draws, run),
        workers=workers,
        progress=progress,
    )


def arch_copula_test(
    x: SeriesLike,
    *,
    null: _call.NullLike = "permutation",
    n_resamples: int = 999,
    rng: Rng = None,
    workers: int | None = None,
    progress: Progress = None,
) -> TestResult:
    """The locally best rank test against ARCH(1): large values follow large values.

    The null hypothesis is that the observations are independent and identically distributed. The
    statistic is the sum of ``(z[t] z[t-1])**2`` over the normal scores z.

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
    draws = _call.draws(data, null, n_resamples, rng)
    return _call.run_test(
        "arch_copula_test",
        data,
        {},
        draws,
        lambda run: _core.arch_copula_test(data.x, draws, run),
        workers=workers,
        progress=progress,
    )


def rank_bds_test(
    x: SeriesLike,
    *,
    dim: int = 2,
    statistic: str = "I",
    delta: float = 0.3,
    distribution: str | None = None,
    null: _call.NullLike | None = None,
    ties: str = "conservative",
    n_resamples: int = 999,
    rng: Rng = None,
    workers: int | None = None,
    progress: Progress = None,
) -> TestResult:
    """Rank-based BDS tests, most of which need no choice of distance.

    The null hypothesis is that the observations are independent and identically distributed.
    Equal values are ranked in a random order from the seed, with a warning; the level stays exact.

    Parameters
    ----------
    x, dim
        A series of numbers, and the length of a window.
    statistic
        ``"S"`` (at one distance), ``"I"`` (integral), ``"M"`` (supremum), ``"T"`` (integral of the
        square; slow above ``dim=2``), or a starred twin such as ``"I*"``, which is better at
        dependence in the variance. ``"I+I*"`` joins statistics by the minimum-p procedure.
    delta
        The distance of S and S*, as a share of the range of the ranks.
    distribution
        ``"normal"``, ``"uniform"`` (on 0 to 1) or ``"log_chi2"``, for the I, M and T forms. The
        data is then taken as given, neither ranked nor standardised, and the replicates are draws
        from that law, which becomes part of the null hypothesis.
    null, ties
        As in `bds_test`, which alone has an asymptotic form.
    n_resamples, rng, workers, progress
        As in `independence_test`.

    References
    ----------
    Genest, Ghoudi and Remillard (2006), Rank-based extensions of the BDS test, GERAD G-2006-23.

    Examples
    --------
    >>> x = np.random.default_rng(1).normal(size=100)
    >>> te.rank_bds_test(x, statistic="I+I*", rng=1).statistic_names
    ('I', 'I*')
    """
    data = _input.numbers("rank_bds_test", x)
    settings = {
        "dim": _arguments.count("dim", dim),
        "statistic": _arguments.text("statistic", statistic),
        "delta": _arguments.real("delta", delta),
        "distribution": _arguments.optional_text("distribution", distribution),
    }
    draws = _call.draws(data, null, n_resamples, rng, ties)
    return _call.run_test(
        "rank_bds_test",
        data,
        settings,
        draws,
        lambda run: _core.rank_bds_test(data.x, settings, draws, run),
        workers=workers,
        progress=progress,
    )
