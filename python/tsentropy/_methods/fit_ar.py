"""Fitting an autoregression."""

from .. import _bridge, _core, _input
from .._base import defaults
from .._base.choices import ArMethod
from .._base.types import SeriesLike
from .._input import arguments
from .._results import ARFit


def fit_ar(
    x: SeriesLike, *, method: ArMethod = defaults.AR_METHOD, max_order: int | None = None
) -> ARFit:
    """Fit an autoregression, choosing the order by AIC as R's ``ar`` does.

    Parameters
    ----------
    x
        A series of numbers.
    method
        ``"yule-walker"``, ``"burg"``, ``"ols"`` or ``"mle"`` (exact Gaussian likelihood).
    max_order
        The largest order tried; by default 10 log10(n), and at most 12 for ``"mle"``.

    Examples
    --------
    >>> te.fit_ar(np.log10(te.datasets.lynx())).order
    11
    """
    data = _input.numbers("fit_ar", x)
    method = arguments.text("method", method)
    max_order = arguments.optional_count("max_order", max_order)
    with _bridge.execution(workers=1) as run:
        fit = _core.fit_ar(_bridge.first_series(data), run, method=method, max_order=max_order)
    return ARFit(
        order=len(fit.coefficients),
        coefficients=fit.coefficients,
        variance=fit.variance,
        mean=fit.mean,
        intercept=fit.intercept,
        residuals=fit.residuals,
        method=method,
        n=data.n,
    )
