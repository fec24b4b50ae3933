"""S_rho by lag."""

import numpy as np

from .. import _bridge, _core, _input
from .._base import defaults
from .._base.choices import Method, Selector
from .._base.types import SeriesLike
from .._results import Bandwidth, SrhoResult
from ._estimator import Estimator


def srho(
    x: SeriesLike,
    y: SeriesLike | None = None,
    *,
    max_lag: int | None = None,
    bandwidth: Selector | Bandwidth = defaults.BANDWIDTH,
    diagonal: bool = defaults.DIAGONAL,
    method: Method = defaults.METHOD,
    tol: float = defaults.TOL,
    categorical: bool | None = None,
    stationary: bool = defaults.STATIONARY,
    normalize: bool = defaults.NORMALIZE,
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
    estimator = Estimator(
        max_lag=max_lag,
        bandwidth=bandwidth,
        diagonal=diagonal,
        method=method,
        tol=tol,
        categorical=data.categorical,
        stationary=stationary,
        normalize=normalize,
    )
    with _bridge.execution(workers) as run:
        found = _core.srho(
            _bridge.first_series(data), _bridge.second_series(data), estimator.in_crate(), run
        )
    if categorical is None:
        data.warn_of_few_values()
    return SrhoResult(
        lags=np.array(found.lags),
        statistic=found.statistic,
        n=data.n,
        name=data.name,
        settings=estimator.settings(max_lag=found.lags[-1]),
    )
