"""`plot`: checks its arguments and picks a figure, importing matplotlib only then."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from . import _arguments
from ._autoregression import ARFit
from ._bandwidth import Bandwidth
from ._optional import require
from ._panel import ScreenResult
from ._results import SrhoResult, TestResult
from .exceptions import ArgumentError

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _entry(result: TestResult, at: object) -> int:
    """The position of a label in the flattened statistic."""
    if at is None:
        return min(
            range(result.pvalue.size),
            key=lambda i: (not result.pvalue.flat[i] >= 0, result.pvalue.flat[i]),
        )
    labels = [
        label if len(label) > 1 else label[0]
        for label in zip(*result.labels().values(), strict=True)
    ]
    if at not in labels:
        raise ArgumentError(f"at must be one of the result's labels {labels}, got {at!r}")
    return labels.index(at)


def plot(
    result: Any,
    *,
    kind: str = "statistic",
    at: object = None,
    quantiles: float | Sequence[float] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw a result. Needs matplotlib, the ``plot`` extra.

    A test is drawn as its statistic by lag (or epsilon, or bandwidth) with its rejection bands, a
    `screen` as a map of p-values by series and lag, a fit as its coefficients, and a bandwidth as
    its kernel.

    Parameters
    ----------
    result
        What any function of this package or of `compat` returned.
    kind
        ``"null"`` draws a test's null distribution at one entry, with the observed value.
    at
        That entry: a lag, a bandwidth, a statistic's name or (dimension, epsilon). By default the
        one with the smallest p-value.
    quantiles
        The critical values to draw; by default 0.95 and 0.99.
    ax
        The axes to draw on; by default those of a new figure.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> te.plot(te.independence_test(te.datasets.lynx(), rng=1)).get_xlabel()
    'Lag'
    """
    # A result of `compat` wraps one of the main API, and has quantiles of its own.
    quantiles = getattr(result, "quant", (0.95, 0.99)) if quantiles is None else quantiles
    result = getattr(result, "result", result)
    if not isinstance(result, SrhoResult | TestResult | ScreenResult | ARFit | Bandwidth):
        raise _arguments.wrong_type("result", "a result of tsentropy", result)
    levels = sorted(
        _arguments.probability("quantiles", q) for q in _arguments.reals("quantiles", quantiles)
    )
    wants_null = _arguments.choice("kind", kind, ("statistic", "null")) == "null" or at is not None
    if wants_null and not isinstance(result, TestResult):
        raise ArgumentError(
            "only the result of a test has a null distribution; leave out kind and at"
        )
    entry = _entry(result, at) if isinstance(result, TestResult) else 0

    require("matplotlib", "plot", "plot")
    from matplotlib import pyplot
    from matplotlib.axes import Axes

    from . import _figures

    if ax is None:
        ax = pyplot.subplots(figsize=(6.4, 3.8), layout="constrained")[1]
    elif not isinstance(ax, Axes):
        raise _arguments.wrong_type("ax", "a matplotlib Axes", ax)
    if isinstance(result, ScreenResult):
        _figures.panel(ax, result)
    elif isinstance(result, SrhoResult):
        _figures.srho(ax, result)
    elif isinstance(result, ARFit):
        _figures.coefficients(ax, result)
    elif isinstance(result, Bandwidth):
        _figures.kernel(ax, result)
    elif wants_null or (result.statistic.size == 1 and result.lags is None):
        _figures.null_distribution(ax, result, entry, levels)
    else:
        _figures.test(ax, result, levels)
    return ax
