"""The correlation integral, and the BDS and delta tests built on it."""

from collections.abc import Sequence
from typing import Any

from . import _arguments, _call, _core, _input, nulls
from ._results import TestResult
from ._types import Progress, Rng, SeriesLike


def _is_asymptotic(null: object) -> bool:
    return (
        isinstance(null, str)
        and _arguments.choice("null", null, ["asymptotic", *nulls.BY_NAME]) == "asymptotic"
    )


def _delta_settings(max_lag: int, epsilon: float, relative: bool) -> dict[str, Any]:
    return {
        "max_lag": _arguments.count("max_lag", max_lag),
        "epsilon": _arguments.real("epsilon", epsilon),
        "relative": _arguments.flag("relative", relative),
    }


def correlation_integral(
    x: SeriesLike, dim: int, epsilon: float, *, relative: bool = True, workers: int | None = None
) -> float:
    """The share of pairs of histories of ``dim`` values that stay within ``epsilon`` throughout.

    Parameters
    ----------
    x
        A series of numbers. All its ``n - dim + 1`` histories count.
    dim, epsilon
        The length of a history, and the largest distance that is close.
    relative
        Whether ``epsilon`` is in units of the sample sd.
    workers
        The most threads; by default the CPUs that the process may use.

    References
    ----------
    Diks and Manzan (2001), Tests for serial independence and linearity based on correlation
    integrals.

    Examples
    --------
    >>> te.correlation_integral([0, 1, 0, 1, 0], 1, 0.5, relative=False)
    0.4
    """
    data = _input.numbers("correlation_integral", x)
    with _call.execution(workers) as run:
        return _core.correlation_integral(
            data.x,
            _arguments.count("dim", dim),
            _arguments.real("epsilon", epsilon),
            _arguments.flag("relative", relative),
            run,
        )


def bds_test(
    x: SeriesLike,
    *,
    max_dim: int = 3,
    epsilon: float | Sequence[float] = (0.5, 1, 1.5, 2),
    null: _call.NullLike = "permutation",
    marginal: str | None = None,
    convention: str = "tseries",
    relative: bool = True,
    ties: str = "conservative",
    n_resamples: int = 999,
    rng: Rng = None,
    workers: int | None = None,
    progress: Progress = None,
) -> TestResult:
    """The BDS test that the observations are independent and identically distributed.

    The result's arrays have a row per dimension from 2 and a column per epsilon.

    Parameters
    ----------
    x
        A series of numbers.
    max_dim, epsilon
        The largest embedding dimension, and one or more distances.
    null
        ``"permutation"`` is exact and rejects for large values; its ``overall_pvalue`` is the
        minimum-p procedure. ``"asymptotic"`` is two-sided, with Bonferroni's ``overall_pvalue``,
        and rejects too often in short series. Also your own surrogates, one per row.
    marginal
        ``"uniform"`` or ``"normal"`` replaces the values by rank scores with unit sd.
    convention
        Whose asymptotic statistic to reproduce: ``"tseries"`` or ``"statsmodels"``.
    relative
        Whether ``epsilon`` is in units of the sample sd.
    ties
        When the smallest p-values tie, ``"conservative"`` looks to the next smallest, and
        ``"random"`` applies Diks and Panchenko's randomised rule.
    n_resamples, rng, workers, progress
        As in `independence_test`.

    References
    ----------
    The test is Brock, Dechert, Scheinkman and LeBaron's. Its rank form and the minimum-p
    procedure are from Diks and Panchenko (2008), Rank-based entropy tests for serial independence.

    Examples
    --------
    >>> x = np.log10(te.datasets.lynx())
    >>> te.bds_test(x, max_dim=2, epsilon=1, null="asymptotic").statistic.round(3)
    array([[32.611]])
    """
    data, asymptotic = _input.numbers("bds_test", x), _is_asymptotic(null)
    settings = {
        "max_dim": _arguments.count("max_dim", max_dim),
        "epsilon": _arguments.reals("epsilon", epsilon),
        "relative": _arguments.flag("relative", relative),
        "marginal": _arguments.optional_text("marginal", marginal),
        "convention": _arguments.text("convention", convention),
    }
    draws = _call.draws(data, None if asymptotic else null, n_resamples, rng, ties)
    return _call.run_test(
        "bds_test",
        data,
        settings,
        draws,
        lambda run: _core.bds_test(data.x, settings, None if asymptotic else draws, run),
        workers=workers,
        progress=progress,
    )


def delta_test(
    x: SeriesLike,
    *,
    max_lag: int = 5,
    epsilon: float = 1.0,
    null: _call.NullLike = "permutation",
    relative: bool = True,
    n_resamples: int = 999,
    rng: Rng = None,
    workers: int | None = None,
    progress: Progress = None,
) -> TestResult:
    """Test what each lag adds, given the lags before it: a nonlinear partial correlogram.

    The null hypothesis is that the observations are independent and identically distributed. The
    statistic is ``1 - C[m]**2 / (C[m-1] C[m+1])``, with C the correlation integral. Where no two
    histories are close it is undefined: NaN with a warning for the data, and a dropped replicate
    otherwise, which ``n_usable`` counts.

    Parameters
    ----------
    x, max_lag, epsilon
        A series of numbers, the largest lag, and the distance that is close.
    null
        ``"permutation"``, your own surrogates, or ``"asymptotic"``, which rejects too often in
        short series and gives the result a ``zscore``.
    relative
        Whether ``epsilon`` is in units of the sample sd.
    n_resamples, rng, workers, progress
        As in `independence_test`.

    References
    ----------
    Diks and Manzan (2001), Tests for serial independence and linearity based on correlation
    integrals.

    Examples
    --------
    >>> te.delta_test(np.log10(te.datasets.lynx()), max_lag=2, rng=1).pvalue
    array([0.001, 0.011])
    """
    data, asymptotic = _input.numbers("delta_test", x), _is_asymptotic(null)
    settings = _delta_settings(max_lag, epsilon, relative)
    draws = _call.draws(data, None if asymptotic else null, n_resamples, rng)
    return _call.run_test(
        "delta_test",
        data,
        settings,
        draws,
        lambda run: _core.delta_test(data.x, settings, None, None if asymptotic else draws, run),
        workers=workers,
        progress=progress,
    )


def delta_linearity_test(
    x: SeriesLike,
    *,
    max_lag: int = 5,
    epsilon: float = 1.0,
    exponent: float = 0.5,
    null: _call.NullLike = "gaussian_ar",
    relative: bool = True,
    n_resamples: int = 999,
    rng: Rng = None,
    workers: int | None = None,
    progress: Progress = None,
) -> TestResult:
    """Test whether each lag adds more than a linear model explains.

    The null hypothesis is that ``x`` is a linear Gaussian process. The statistic is that of
    `delta_test` less ``1 - (1 - pi**2) ** exponent``, with pi the partial autocorrelation.

    Parameters
    ----------
    x, max_lag, epsilon, relative
        As in `delta_test`. A relative ``epsilon`` follows each replicate's own sd.
    exponent
        1/2 is the paper's formula and the Gaussian value, and is conservative at lag 1 of an
        AR(1). The paper's tables come from 1/4.
    null
        Any null of `nonlinearity_test`. An autoregression gets order 1 or more.
    n_resamples, rng, workers, progress
        As in `independence_test`.

    References
    ----------
    Diks and Manzan (2001), Tests for serial independence and linearity based on correlation
    integrals.

    Examples
    --------
    >>> result = te.delta_linearity_test(np.sqrt(te.datasets.sunspots()), max_lag=2, rng=1)
    >>> result.settings["null_parameters"]["ar_order"]
    9
    """
    data, exponent = (
        _input.numbers("delta_linearity_test", x),
        _arguments.real("exponent", exponent),
    )
    settings = _delta_settings(max_lag, epsilon, relative) | {"exponent": exponent}
    draws = _call.draws(data, null, n_resamples, rng)
    return _call.run_test(
        "delta_linearity_test",
        data,
        settings,
        draws,
        lambda run: _core.delta_test(data.x, settings, exponent, draws, run),
        workers=workers,
        progress=progress,
    )
