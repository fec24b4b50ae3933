"""The result of `explain`."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from .._base.choices import Kind
from .._base.optional import require
from .._base.types import Floats, Settings
from .printable import Printable
from .record import Record

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, eq=False, kw_only=True)
class Curve(Record):
    """The partial dependence of a moment on one lag, in the data's units.

    The other variables are as they are in the data. For the mean it is centred, so that it is zero
    on average over the rows. For the variance it is the conditional sd.

    Attributes
    ----------
    variable, lag
        The series on the horizontal axis, or its residual; and its lag.
    grid, value
        Values of that, without the 2.5% at each end, and the estimate at each.
    lower, upper
        A simultaneous band: it holds the whole curve with the stated confidence.
    line
        The estimate from a linear mean, or from a constant variance.
    observed, partial_residuals
        For up to 2,000 rows, the variable, and the curve plus the residual. For the variance the
        second is the absolute residual, less the other effects.

    Examples
    --------
    >>> x, e = np.random.default_rng(1).normal(size=(2, 500))
    >>> (curve,) = te.explain(x, np.roll(x, 2) ** 2 + e, rng=1).mean.curves
    >>> curve.lag, bool(np.all(abs(curve.value - (curve.grid**2 - 1)) < 0.3))
    (2, True)
    """

    variable: str
    lag: int
    grid: Floats
    value: Floats
    lower: Floats
    upper: Floats
    line: Floats
    observed: Floats
    partial_residuals: Floats

    def to_frame(self) -> "pandas.DataFrame":
        """A pandas DataFrame with a row for each point of the grid."""
        require("pandas", "to_frame")
        import pandas

        columns = {name: getattr(self, name) for name in ("value", "lower", "upper", "line")}
        return pandas.DataFrame(columns, pandas.Index(self.grid, name=self.variable))


@dataclass(frozen=True, eq=False, kw_only=True)
class Surface(Record):
    """The joint effect of two variables on the mean, centred and in the data's units.

    Attributes
    ----------
    variables, lags
        The two series, and their lags.
    first_grid, second_grid, value
        Values of each, and the effect with a row for each of the first.
    first_observed, second_observed
        Each variable in up to 2,000 rows.

    Examples
    --------
    >>> x, z, e = np.random.default_rng(1).normal(size=(3, 500))
    >>> surface = te.explain(x, np.roll(x * z, 1) + e, given={"z": z}, rng=1).mean.surface
    >>> assert surface is not None
    >>> surface.variables
    ('x', 'z')
    """

    variables: tuple[str, str]
    lags: tuple[int, int]
    first_grid: Floats
    second_grid: Floats
    value: Floats
    first_observed: Floats
    second_observed: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Threshold(Record):
    """The threshold of the best threshold model.

    Attributes
    ----------
    variable, lag
        The series that sets the regime, and its delay.
    value, interval
        The value at which the regime changes, and its confidence interval.

    Examples
    --------
    >>> x, e = np.random.default_rng(1).normal(size=(2, 500))
    >>> threshold = te.explain(x, 2 * (np.roll(x, 3) > 0.5) + e, rng=1).threshold
    >>> assert threshold is not None
    >>> threshold.lag, round(threshold.value, 1)
    (3, 0.5)
    """

    variable: str
    lag: int
    value: float
    interval: tuple[float, float]


@dataclass(frozen=True, eq=False, kw_only=True)
class Effect(Record):
    """An effect on the conditional mean, or on the conditional variance.

    Attributes
    ----------
    kind
        For the mean: ``"none"``, ``"linear"``, ``"threshold"``, ``"curve"`` or ``"interaction"``.
        For the variance: ``"none"``, ``"symmetric"``, ``"asymmetric"``, or ``"shift"`` if it moves
        with time.
    alternatives
        The other kinds that the data does not rule out.
    pvalue
        That of the test of this moment. For the mean of one series it is that of linearity, so a
        linear mean has a large one.
    lags
        Those that matter, in increasing order.
    sign
        For the mean, 1 or -1 if higher values raise or lower it at every lag, along nine tenths of
        each curve's rise and fall. For the variance, 1 or -1 if it is larger after high or after
        low values. Otherwise None.
    strength, interval
        For the mean of a link, the share of the residual variance that the source explains, given
        the rest: its partial R². For the mean of one series, the share that nonlinear terms explain
        beyond a linear model. For the variance, the ratio of the 90th to the 10th percentile of the
        predicted sd; if they are tied, the ratio between rare values and the usual one. Without a
        finding it is 0 or 1, and the interval says how large it may be.
    curves
        A `Curve` for each lag that matters.
    surface
        A `Surface` if two variables act together, and otherwise None.

    Examples
    --------
    >>> x, e = np.random.default_rng(2).normal(size=(2, 500))
    >>> effect = te.explain(x, e - np.roll(x, 1), rng=1).mean
    >>> effect.kind, effect.lags, effect.sign, round(effect.strength, 1)
    ('linear', (1,), -1, 0.5)
    """

    kind: Kind
    alternatives: tuple[Kind, ...]
    pvalue: float
    lags: tuple[int, ...]
    sign: int | None
    strength: float
    interval: tuple[float, float]
    curves: tuple[Curve, ...]
    surface: Surface | None


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Explanation(Record, Printable):
    """The shape and the strength of a dependence. Print it, or draw it with `plot`.

    Attributes
    ----------
    mean, variance
        An `Effect` for each moment.
    threshold
        The `Threshold` of the best threshold model, whichever kind fits best. None unless the mean
        is nonlinear.
    suggestion
        A sentence that names a model to fit next.
    source, target
        What the sentences call the two series. For a series' own past, the source is None.
    n, lags, confidence_level
        The number of values of the target, the lags that were looked at, and the level of the
        intervals and bands.
    settings, seed, notes
        The options, the ``rng`` that repeats the call, and the findings in words.

    Examples
    --------
    >>> x, e = np.random.default_rng(1).normal(size=(2, 500))
    >>> te.explain(x, e - np.roll(x, 1), rng=1).suggestion
    'Next, fit an autoregressive distributed lag model (ARDL) of y on x at lag 1.'
    """

    source: str | None
    target: str
    mean: Effect
    variance: Effect
    threshold: Threshold | None
    suggestion: str
    n: int
    lags: tuple[int, ...]
    confidence_level: float
    settings: Settings
    seed: int
    notes: tuple[str, ...]

    def to_frame(self) -> "pandas.DataFrame":
        """A pandas DataFrame with a row for each moment."""
        require("pandas", "to_frame")
        import pandas

        def row(effect: Effect) -> dict[str, object]:
            names = ("kind", "alternatives", "lags", "sign", "strength")
            low, high = effect.interval
            shown = {name: getattr(effect, name) for name in names}
            return shown | {"low": low, "high": high, "pvalue": effect.pvalue}

        index = pandas.Index(["mean", "variance"], name="moment")
        return pandas.DataFrame([row(self.mean), row(self.variance)], index)
