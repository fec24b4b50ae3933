"""S_rho and its tests."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _call, _core, _input
from ._bandwidth import Bandwidth
from ._results import SrhoResult, TestResult
from ._types import Floats, Progress, Rng, SeriesLike
from .exceptions import DataTypeError


def _settings(
    data: _input.Data,
    max_lag: int | None,
    bandwidth: str | Bandwidth,
    diagonal: bool,
    method: str,
    tol: float,
    stationary: bool,
    normalize: bool,
) -> dict[str, Any]:
    if not isinstance(bandwidth, str | Bandwidth):
        raise _arguments.wrong_type(
            "bandwidth", "a selector's name or a tsentropy.Bandwidth", bandwidth
        )
    return {
        "max_lag": _arguments.optional_count("max_lag", max_lag),
        "bandwidth": bandwidth,
        "diagonal": _arguments.flag("diagonal", diagonal),
        "method": _arguments.text("method", method),
        "tol": _arguments.real("tol", tol),
        "categorical": data.categorical,
        "stationary": _arguments.flag("stationary", stationary),
        "normalize": _arguments.flag("normalize", normalize),
    }


def _estimator(settings: dict[str, Any]) -> dict[str, Any]:
    """The settings as the crate takes them."""
    fixed = settings["bandwidth"]
    if not isinstance(fixed, Bandwidth):
        return settings
    return settings | {
        "bandwidth": (fixed.h_x, fixed.h_y, None if fixed.H is None else fixed.H.tolist())
    }


def srho(
    x: SeriesLike,
    y: SeriesLike = None,
    *,
    max_lag: int | None = None,
    bandwidth: str | Bandwidth = "reference",
    diagonal: bool = True,
    method: str = "integral",
    tol: float = 1e-3,
    categorical: bool | None = None,
    stationary: bool = True,
    normalize: bool = False,
    workers: int | None = None,
) -> SrhoResult:
    """The entropy metric S_rho by lag: a correlogram for dependence of any shape.

    S_rho is half the squared Hellinger distance between the joint distribution of
    (x[t], y[t + lag]) and the product of its marginals: 0 for independence, and toward 1 for a
    deterministic relation. The estimate is biased upward, so judge it by `independence_test`.

    Parameters
    ----------
    x, y
        One series, or two for their cross-dependence. Missing values at the ends are trimmed, and
        two pandas Series are aligned on their index.
    max_lag
        By default ``min(10, n // 4)``. Lags run from 1, or with ``y`` from ``-max_lag``.
    bandwidth
        A selector of `select_bandwidth`, applied afresh at every lag, or a fixed `Bandwidth`.
    diagonal
        Whether a selector keeps the joint kernel's covariance diagonal.
    method
        ``"integral"``, or ``"summation"`` over the pairs, whose time is quadratic in n.
    tol
        The integral's error is at most ``max(tol * S, 1e-12)``.
    categorical
        Whether the values are categories. By default strings, booleans and categoricals are.
    stationary
        For categories: take the marginals from the whole series, not from the pairs.
    normalize
        For categories: divide by the value that a one-to-one relation gives.
    workers
        The most threads; by default the CPUs that the process may use.

    References
    ----------
    Granger, Maasoumi and Racine (2004), Journal of Time Series Analysis 25, 649-669.

    Examples
    --------
    >>> te.srho(np.log10(te.datasets.lynx()), max_lag=3).statistic.round(2)
    array([0.08, 0.02, 0.02])
    """
    data = _input.numbers_or_categories(x, y, categorical)
    settings = _settings(data, max_lag, bandwidth, diagonal, method, tol, stationary, normalize)
    with _call.execution(workers) as run:
        lags, statistic = _core.srho(data.x, data.y, _estimator(settings), run)
    if categorical is None and not data.categorical:
        data.warn_of_few_values()
    return SrhoResult(
        lags=np.array(lags),
        statistic=statistic,
        n=len(data.x),
        name=data.name,
        settings=settings | {"max_lag": lags[-1]},
    )


def independence_test(
    x: SeriesLike,
    y: SeriesLike = None,
    *,
    max_lag: int | None = None,
    null: _call.NullLike | None = None,
    bandwidth: str | Bandwidth = "reference",
    diagonal: bool = True,
    method: str = "integral",
    tol: float = 1e-3,
    categorical: bool | None = None,
    stationary: bool = True,
    normalize: bool = False,
    n_resamples: int = 999,
    rng: Rng = None,
    workers: int | None = None,
    progress: Progress = None,
) -> TestResult:
    """Test for dependence of any shape at each lag, by S_rho.

    The null hypothesis is that the observations of ``x`` are independent and identically
    distributed or, with ``y``, that the two series are independent of each other.

    Parameters
    ----------
    x, y, max_lag, bandwidth, diagonal, method, tol, categorical, stationary, normalize
        As in `srho`.
    null
        For one series ``"permutation"``. For two, ``"circular_shift"`` (the default),
        ``"block_bootstrap"``, or ``"permutation"`` if neither depends on its own past. Also an
        object of `tsentropy.nulls`, or your own surrogates (of ``y``, if given), one per row.
    n_resamples
        The number of replicates. The smallest p-value is ``1 / (n_resamples + 1)``.
    rng
        A seed or a NumPy generator. The result's ``seed`` repeats the test.
    workers
        The most threads; by default the CPUs that the process may use. It changes no result.
    progress
        By default a tqdm bar appears on a terminal or in a notebook after two seconds. True shows
        it at once, False never, and a function is called with (done, total).

    References
    ----------
    Granger, Maasoumi and Racine (2004), Journal of Time Series Analysis 25, 649-669.
    Giannerini and Goracci (2023), Mathematics 11, 757.

    Examples
    --------
    >>> te.independence_test(np.log10(te.datasets.lynx()), rng=1).overall_pvalue
    0.001
    """
    data = _input.numbers_or_categories(x, y, categorical)
    settings = _settings(data, max_lag, bandwidth, diagonal, method, tol, stationary, normalize)
    draws = _call.draws(data, null, n_resamples, rng)
    result = _call.run_test(
        "independence_test",
        data,
        settings,
        draws,
        lambda run: _core.independence_test(data.x, data.y, _estimator(settings), draws, run),
        workers=workers,
        progress=progress,
    )
    if categorical is None and not data.categorical:
        data.warn_of_few_values()
    return result


def nonlinearity_test(
    x: SeriesLike,
    *,
    max_lag: int | None = None,
    statistic: str = "srho",
    null: _call.NullLike | None = None,
    bandwidth: str | Bandwidth | None = None,
    diagonal: bool = True,
    method: str = "integral",
    tol: float = 1e-3,
    categorical: bool | None = None,
    n_resamples: int = 999,
    rng: Rng = None,
    workers: int | None = None,
    progress: Progress = None,
) -> TestResult:
    """Test at each lag for more dependence than a linear process explains.

    The null hypothesis is that ``x`` is a stationary linear process. Difference a trending or
    integrated series first; one that may be a random walk gets a warning.

    Parameters
    ----------
    x, max_lag, diagonal, method, tol
        As in `srho`.
    statistic
        ``"srho"`` allows innovations of any distribution, but has little power where linear
        dependence is strong. ``"excess"`` subtracts what a Gaussian pair would show after the same
        smoothing, and keeps its power there; it is a test of a linear *Gaussian* process, and
        skewed innovations make it reject too often. ``"trho"`` is the squared distance of S_rho
        from its Gaussian value.
    null
        ``"smoothed_sieve"`` (the default), ``"sieve"``, ``"gaussian_ar"``, ``"annealing"`` (the
        default of ``"trho"``), ``"fourier"`` or ``"iaaft"``; an object of `tsentropy.nulls`; or
        your own surrogates, one per row.
    bandwidth
        As in `srho`; by default ``"mlcv"`` for ``"trho"`` and otherwise ``"reference"``.
    categorical
        This test has no categorical form. False silences the warning about few distinct values.
    n_resamples, rng, workers, progress
        As in `independence_test`.

    References
    ----------
    Giannerini, Maasoumi and Dagum (2015), Biometrika 102, 661-675.

    Examples
    --------
    >>> e = np.random.default_rng(1).normal(size=302)
    >>> result = te.nonlinearity_test(0.8 * e[:-2] ** 2 + e[2:], max_lag=3, rng=1)
    >>> result.significant_lags(0.01)
    array([2])
    """
    if categorical is not None and _arguments.flag("categorical", categorical):
        raise DataTypeError(
            "nonlinearity_test has no categorical form; use independence_test for categories"
        )
    data = _input.numbers("nonlinearity_test", x)
    statistic = _arguments.text("statistic", statistic)
    if bandwidth is None:
        bandwidth = "mlcv" if statistic == "trho" else "reference"
    settings = _settings(
        data, max_lag, bandwidth, diagonal, method, tol, stationary=True, normalize=False
    ) | {"statistic": statistic}
    draws = _call.draws(data, null, n_resamples, rng)
    result = _call.run_test(
        "nonlinearity_test",
        data,
        settings,
        draws,
        lambda run: _core.nonlinearity_test(data.x, statistic, _estimator(settings), draws, run),
        workers=workers,
        progress=progress,
    )
    if categorical is None:
        data.warn_of_few_values()
    return result


def gaussian_srho(rho: ArrayLike) -> float | Floats:
    """S_rho of a bivariate normal pair: ``1 - 2 (1 - rho**2) ** 0.25 / sqrt(4 - rho**2)``.

    Parameters
    ----------
    rho
        A correlation, or an array of them.

    References
    ----------
    Giannerini, Maasoumi and Dagum (2015), Biometrika 102, 661-675.

    Examples
    --------
    >>> round(te.gaussian_srho(0.5), 4)
    0.0389
    """
    array = np.asarray(rho)
    if array.dtype.kind not in "fiu":
        raise _arguments.wrong_type("rho", "a number or an array of numbers", rho)
    values = _core.gaussian_srho(array.astype(np.float64, order="C").ravel())
    return float(values[0]) if array.ndim == 0 else values.reshape(array.shape)
