"""Drawing a result. matplotlib is imported only then."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, Protocol, TypeAlias

import numpy as np

from .._base.optional import require
from .._base.types import Label
from .._input import arguments
from .._results import (
    ARFit,
    Bandwidth,
    ChangeResult,
    Explanation,
    NetworkResult,
    RollingResult,
    ScreenResult,
    SrhoResult,
    TestResult,
)
from ..exceptions import ArgumentError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_Result: TypeAlias = (
    SrhoResult
    | TestResult
    | ScreenResult
    | RollingResult
    | NetworkResult
    | Explanation
    | ARFit
    | Bandwidth
)


class _Wrapper(Protocol):
    """A result of `compat`, which may have quantiles of its own, as `quant`."""

    @property
    def result(self) -> _Result: ...


def _entry(result: TestResult, at: object) -> int:
    """The position of a label in the flattened statistic."""
    if at is None:
        return int(np.argmin(np.nan_to_num(result.pvalue, nan=np.inf)))
    rows = zip(*result.labels().values(), strict=True)
    labels = [row if len(row) > 1 else row[0] for row in rows]
    if at not in labels:
        raise ArgumentError(f"at must be one of the result's labels {labels}, got {at!r}")
    return labels.index(at)


def _size(result: _Result) -> tuple[float, float]:
    from .._display import figures

    if isinstance(result, Explanation):
        return figures.explanation_size(result)
    return figures.network_size(result) if isinstance(result, NetworkResult) else (6.4, 3.8)


def _axes(ax: Axes | None, result: _Result) -> Axes:
    require("matplotlib", "plot", "plot")
    from matplotlib import pyplot
    from matplotlib.axes import Axes

    if ax is None:
        _, ax = pyplot.subplots(figsize=_size(result), layout="constrained")
    if not isinstance(ax, Axes):
        raise arguments.wrong_type("ax", "a matplotlib Axes", ax)
    return ax


def _draw(ax: Axes, result: _Result, entry: int | None, quantiles: list[float]) -> None:
    from .._display import figures

    if isinstance(result, ScreenResult):
        figures.panel(ax, result)
    elif isinstance(result, RollingResult):
        figures.windows(ax, result)
    elif isinstance(result, ChangeResult) and entry is None:
        figures.changes(ax, result)
    elif isinstance(result, NetworkResult):
        figures.network(ax, result)
    elif isinstance(result, Explanation):
        figures.explanation(ax, result)
    elif isinstance(result, SrhoResult):
        figures.srho(ax, result)
    elif isinstance(result, ARFit):
        figures.coefficients(ax, result)
    elif isinstance(result, Bandwidth):
        figures.kernel(ax, result)
    elif entry is not None:
        figures.null_distribution(ax, result, entry, quantiles)
    elif result.statistic.size == 1 and result.lags is None:
        figures.null_distribution(ax, result, 0, quantiles)
    else:
        figures.entries(ax, result, quantiles)


def plot(
    result: _Result | _Wrapper,
    *,
    kind: Literal["statistic", "null"] = "statistic",
    at: Label | tuple[int, float] | None = None,
    quantiles: float | Sequence[float] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw a result. Needs matplotlib, the ``plot`` extra.

    A test is drawn as its statistic by lag (or epsilon, or bandwidth) with its rejection bands, a
    `screen` as a map of p-values by series and lag, a fit as its coefficients, and a bandwidth as
    its kernel. A filled diamond marks an entry that is rejected after adjustment, and a ring one
    that is rejected only before it, at the level of the lowest quantile. A network is drawn as a
    graph with arrows and lags for up to 25 series, and as a matrix beyond. An explanation gets a
    panel for each curve, over its partial residuals, and one for any surface. They share the place
    of ``ax``, which becomes the first. A `change_test` is drawn as its series, or its target, with
    each date and its interval, and `rolling` as the p-value of each window.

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
    if quantiles is None:
        quantiles = getattr(result, "quant", (0.95, 0.99))
    shown = getattr(result, "result", result)
    if not isinstance(shown, _Result):
        raise arguments.wrong_type("result", "a result of tsentropy", shown)
    given = arguments.reals("quantiles", quantiles)
    quantiles = sorted(arguments.probability("quantiles", q) for q in given)

    entry = None
    if arguments.choice("kind", kind, ("statistic", "null")) == "null" or at is not None:
        if not isinstance(shown, TestResult):
            raise ArgumentError(
                "only the result of a test has a null distribution; leave out kind and at"
            )
        entry = _entry(shown, at)

    ax = _axes(ax, shown)
    _draw(ax, shown, entry, quantiles)
    return ax
