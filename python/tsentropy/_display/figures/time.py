"""Figures along time: the changes over their series, and the p-values of moving windows."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from numpy.typing import NDArray

from ... import _core
from ..._results import ChangeResult, RollingResult, Trace
from .. import wording
from . import style

_COLORS = dict(zip(("mean", "variance", "dependence"), style.COLORS[1:], strict=False))
_COLORS |= {"linear": style.COLORS[1], "nonlinear": style.COLORS[2]}


def _format_dates(ax: Axes, times: NDArray[np.generic]) -> None:
    if times.dtype.kind == "M":
        locator = AutoDateLocator()  # type: ignore[no-untyped-call]
        ax.xaxis.set_major_locator(locator)
        ax.xaxis.set_major_formatter(ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]


def _place(trace: Trace, row: int) -> int:
    """That of one of the caller's rows among the values."""
    return int(np.argmax(trace.rows == row))


def _regime_means(ax: Axes, result: ChangeResult, times: NDArray[np.generic]) -> None:
    trace = result.trace
    starts = [_place(trace, one.position) for one in result.changes if one.part == "mean"]
    if starts:
        for own, values in zip(
            np.split(times, starts), np.split(trace.values, starts), strict=True
        ):
            ax.plot(own[[0, -1]], [values.mean()] * 2, color=_COLORS["mean"], linewidth=1.5)


def changes(ax: Axes, result: ChangeResult) -> None:
    trace = result.trace
    times = trace.rows if trace.times is None else trace.times
    gaps = np.flatnonzero(np.abs(np.diff(trace.rows)) > 1) + 1
    broken = np.insert(times, gaps, times[gaps]), np.insert(trace.values, gaps, np.nan)
    ax.plot(*broken, color=style.BLUE, linewidth=0.7)
    _regime_means(ax, result, times)

    named = set()
    for change in result.changes:
        color, is_named = _COLORS[change.part], change.part in named
        label = None if is_named else f"Change: {change.part}"
        ax.axvline(times[_place(trace, change.position)], color=color, linestyle="--", label=label)
        if change.position_interval is not None:
            first, last = (times[_place(trace, row)] for row in change.position_interval)
            ax.axvspan(first, last, color=color, alpha=0.2, linewidth=0)
        named.add(change.part)

    verdict = f"p = {_core.format_pvalue(result.overall_pvalue)}"
    if any(note.startswith("A smooth trend") for note in result.notes):
        verdict += "; a smooth trend fits better than these breaks"
    elif any(change.interval for change in result.changes):
        verdict += "; bands are 95% intervals of the dates"
    name = result.name if result.series_names is None else result.series_names[1]
    xlabel = "Position" if trace.times is None else "Time"
    style.finish(
        ax, f"{wording.title_of(result)}\n{verdict}", xlabel, style.literal(name or "Value")
    )
    _format_dates(ax, times)


def windows(ax: Axes, result: RollingResult) -> None:
    ax.plot(result.times, result.overall_pvalue, ".-", color=style.BLUE, linewidth=1)
    ax.axhline(_core.PRINTOUT_LEVEL, color=style.RED, linestyle="--", label="5% level, one window")
    ax.set_yscale("log")
    title = f"{wording.with_moment(result.title, result.settings)}, in windows of {result.window}"
    if result.step < result.window:
        title += "\nWindows that overlap are not separate evidence"
    style.finish(ax, title, "End of the window", "Overall p-value")
    ax.set_yticks([tick for tick in ax.get_yticks() if ax.get_ylim()[0] <= tick <= 1])
    _format_dates(ax, result.times)
