"""Autoregressions."""

from dataclasses import dataclass

from . import _arguments, _call, _core, _input, _table
from ._record import Record
from ._types import Floats, SeriesLike


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ARFit(Record, _table.Tabular):
    """The model x[t] - mean = intercept + sum(a[j] (x[t-j] - mean)) + e[t], from `fit_ar`.

    Attributes
    ----------
    order, coefficients
        p, and a[1] to a[p].
    variance
        Of the innovations, with the divisor that R's ``ar`` uses for the method.
    mean, intercept
        The sample mean, except for ``"mle"``; and zero, except for ``"ols"``.
    residuals
        The n - p residuals, from observation p + 1 on.
    method, n
        The estimator, and the number of observations used.

    Examples
    --------
    >>> te.fit_ar(np.log10(te.datasets.lynx()), max_order=2).coefficients.round(2)
    array([ 1.35, -0.72])
    """

    order: int
    coefficients: Floats
    variance: float
    mean: float
    intercept: float
    residuals: Floats
    method: str
    n: int

    def _table(self) -> _table.Table:
        columns = {
            "lag": [str(lag + 1) for lag in range(self.order)],
            "coefficient": _table.numbers(self.coefficients.tolist()),
        }
        facts = (
            f"n = {self.n}, mean {_table.number(self.mean)}, innovation variance "
            f"{_table.number(self.variance)}"
        )
        return _table.Table(f"AR({self.order}) by {self.method}, order by AIC", [facts], columns)


def fit_ar(x: SeriesLike, *, method: str = "yule-walker", max_order: int | None = None) -> ARFit:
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
    settings = {
        "method": _arguments.text("method", method),
        "max_order": _arguments.optional_count("max_order", max_order),
    }
    with _call.execution(1) as run:
        coefficients, variance, mean, intercept, residuals = _core.fit_ar(data.x, settings, run)
    return ARFit(
        order=len(coefficients),
        coefficients=coefficients,
        variance=variance,
        mean=mean,
        intercept=intercept,
        residuals=residuals,
        method=method,
        n=len(data.x),
    )
