"""The figures of `plot`."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.ticker import MaxNLocator

from . import _summary, _table
from ._autoregression import ARFit
from ._bandwidth import Bandwidth
from ._panel import ScreenResult
from ._results import SrhoResult, TestResult
from ._types import Floats

# From Okabe and Ito's palette, which suits colour-blind readers.
_BLUE, _RED, _GREY = "#0072B2", "#D55E00", "#555555"
_STYLES = ["--", ":", "-."]
_MATH = {
    "S_rho": r"$S_\rho$",
    "T_rho": r"$T_\rho$",
    "excess": r"Excess $S_\rho$",
    "delta": r"$\delta$",
    "mu": r"$\mu$",
    "z": "$z$",
    "R": "Redundancy",
    "statistic": "Statistic",
}
# More series than this are drawn without their names.
_MOST_NAMES = 40


def _literal(text: str) -> str:
    """Keeps a series' name from being read as mathematics."""
    return text.replace("$", r"\$")


def _critical(q: float) -> str:
    return f"{100 * (1 - q):.3g}% critical value"


def _finish(ax: Axes, title: str, xlabel: str, ylabel: str) -> None:
    ax.set_title(_literal(title), fontsize="medium", loc="left")
    ax.set(xlabel=xlabel, ylabel=ylabel)
    # Bars and bands would pin an axis, and cut a marker or line at its end in half.
    ax.use_sticky_edges = bool(ax.images)
    ax.spines[["top", "right"]].set_visible(False)
    if xlabel == "Lag":
        ax.xaxis.set_major_locator(
            MaxNLocator(14, integer=True, min_n_ticks=1, steps=[1, 2, 5, 10])
        )
    if ax.get_legend_handles_labels()[0]:
        low, high = ax.get_ylim()
        ax.set_ylim(low, high + 0.2 * (high - low))
        ax.legend(frameon=False, fontsize="small", loc="upper right", ncols=3)


def _title(result: TestResult) -> str:
    return (
        f"{_summary.titled(_summary.TITLES[result.test], result.name)} (overall p-value "
        f"{_table.pvalue(result.overall_pvalue)})"
    )


def _stems(ax: Axes, at: Floats, values: Floats) -> None:
    ax.axhline(0, color=_GREY, linewidth=0.6)
    ax.vlines(at, 0, values, color=_BLUE, linewidth=1)
    ax.plot(at, values, "o", color=_BLUE, markersize=4)


def srho(ax: Axes, result: SrhoResult) -> None:
    _stems(ax, result.lags.astype(float), result.statistic)
    _finish(ax, _summary.titled("Entropy metric", result.name), "Lag", _MATH["S_rho"])


def coefficients(ax: Axes, fit: ARFit) -> None:
    _stems(ax, np.arange(1.0, fit.order + 1), fit.coefficients)
    _finish(ax, f"AR({fit.order}) by {fit.method}", "Lag", "Coefficient")


def kernel(ax: Axes, bandwidth: Bandwidth) -> None:
    if bandwidth.H is None and bandwidth.h_y is None:
        z = np.linspace(-4, 4, 201)
        ax.plot(
            z * bandwidth.h_x,
            np.exp(-(z**2) / 2) / (bandwidth.h_x * np.sqrt(2 * np.pi)),
            color=_BLUE,
        )
        _finish(ax, f"Kernel of bandwidth {bandwidth.h_x:.3g}", "Distance", "Density")
        return
    angles = np.linspace(0, 2 * np.pi, 201)
    circle = np.array([np.cos(angles), np.sin(angles)])
    ax.plot(
        bandwidth.h_x * circle[0],
        (bandwidth.h_y or bandwidth.h_x) * circle[1],
        "--",
        color=_GREY,
        label="Marginal kernels",
    )
    if bandwidth.H is not None:
        ax.plot(*(np.linalg.cholesky(bandwidth.H) @ circle), color=_BLUE, label="Joint kernel")
    _finish(ax, "Kernels at one standard deviation", "Distance in x", "Distance in y")


def _bands(ax: Axes, at: Floats, result: TestResult, levels: list[float]) -> None:
    """A step per entry, shaded where the loosest level does not reject."""
    middles = (at[1:] + at[:-1]) / 2
    edges = np.concatenate([[at[0] - 0.5], middles, [at[-1] + 0.5]])
    ax.set_xlim(edges[0], edges[-1])
    floor = min(0.0, float(np.nanmin(result.statistic)))
    for number, q in enumerate(levels):
        critical = result.critical_values(q)
        ax.stairs(
            critical,
            edges,
            baseline=None,
            color=_GREY,
            linestyle=_STYLES[number % 3],
            label=_critical(q),
        )
        if number == 0:
            ax.stairs(
                critical,
                edges,
                baseline=np.fmin(floor, critical),
                fill=True,
                color="0.92",
                zorder=0,
            )


def _by_lag(ax: Axes, result: TestResult, lags: Floats, levels: list[float]) -> None:
    _bands(ax, lags, result, levels)
    _stems(ax, lags, result.statistic)
    if levels and (rejected := result.pvalue <= 1 - levels[0] + 1e-12).any():
        ax.plot(
            lags[rejected],
            result.statistic[rejected],
            "D",
            color=_RED,
            markersize=5.5,
            label=f"$p \\leq {1 - levels[0]:.3g}$",
        )


def _by_scale(ax: Axes, result: TestResult, scales: Floats, levels: list[float]) -> None:
    """A line per dimension, with its critical values in the same colour."""
    order = np.argsort(scales)
    names = (
        ["Observed"] if result.dimensions is None else [f"Dimension {m}" for m in result.dimensions]
    )
    critical = [np.atleast_2d(result.critical_values(q)) for q in levels]
    for row, (name, values) in enumerate(zip(names, np.atleast_2d(result.statistic), strict=True)):
        color = [_BLUE, _RED, "#009E73", "#CC79A7", "#E69F00", "#56B4E9"][row % 6]
        ax.plot(scales[order], values[order], "o-", color=color, markersize=4, label=name)
        # Asymptotic critical values are the same for every dimension.
        band = color if result.n_resamples else _GREY
        for number, cuts in enumerate(critical):
            for sign in (1, -1) if result.two_sided.all() else (1,):
                heights, style = sign * cuts[row][order], _STYLES[number % 3]
                ax.plot(scales[order], heights, style, marker="_", color=band, linewidth=0.9)
    for number, q in enumerate(levels):
        ax.plot(
            [],
            [],
            _STYLES[number % 3],
            color=_GREY,
            linewidth=0.9,
            label=_critical(q),
        )


def _by_name(ax: Axes, result: TestResult, names: tuple[str, ...], levels: list[float]) -> None:
    """The statistics have different scales, so their p-values are drawn."""
    ax.plot(names, result.pvalue, "o", color=_BLUE)
    for number, q in enumerate(levels):
        ax.axhline(
            1 - q,
            color=_GREY,
            linestyle=_STYLES[number % 3],
            linewidth=0.9,
            label=f"{100 * (1 - q):.3g}% level",
        )
    ax.set(yscale="log", xlim=(-0.5, len(names) - 0.5), ylim=(0.5 / (result.n_resamples + 1), 2))


def test(ax: Axes, result: TestResult, levels: list[float]) -> None:
    symbol = _MATH[_summary.symbol(result)]
    if result.lags is not None:
        _by_lag(ax, result, result.lags.astype(float), levels)
        _finish(ax, _title(result), "Lag", symbol)
    elif result.epsilons is not None:
        _by_scale(ax, result, result.epsilons, levels)
        _finish(
            ax, _title(result), r"$\varepsilon$" + " / sd" * result.settings["relative"], symbol
        )
    elif result.bandwidths is not None:
        _by_scale(ax, result, result.bandwidths, levels)
        _finish(ax, _title(result), "Bandwidth", symbol)
    else:
        _by_name(ax, result, result.statistic_names or (), levels)
        _finish(ax, _title(result), "Statistic", "p-value")


def null_distribution(ax: Axes, result: TestResult, entry: int, levels: list[float]) -> None:
    if result.null_distribution is None:
        z, sd = np.linspace(-4, 4, 201), np.ravel(np.asarray(result.standard_error))[entry]
        ax.fill_between(
            z * sd,
            np.exp(-(z**2) / 2) / (sd * np.sqrt(2 * np.pi)),
            color="0.8",
            label="Normal limit",
        )
    else:
        values = result.null_distribution.reshape(result.n_resamples, -1)[:, entry]
        # Replicates that differ only by rounding leave no room for bins.
        values = values[~np.isnan(values)].astype(np.float32).astype(float)
        ax.hist(
            values,
            bins=min(40, 5 + len(values) // 20),
            color="0.8",
            edgecolor="white",
            linewidth=0.4,
            label="Null distribution",
        )
    for number, q in enumerate(levels):
        for sign in (1, -1) if result.two_sided.flat[entry] else (1,):
            label = _critical(q) if sign == 1 else None
            ax.axvline(
                sign * result.critical_values(q).flat[entry],
                ymax=0.82,
                color=_GREY,
                linestyle=_STYLES[number % 3],
                linewidth=0.9,
                label=label,
            )
    ax.axvline(result.statistic.flat[entry], ymax=0.82, color=_RED, linewidth=2, label="Observed")
    where = ", ".join(
        str(labels[entry]) if name == "name" else f"{name} {labels[entry]:.3g}"
        for name, labels in result.labels().items()
    )
    where = "" if result.test == "arch_copula_test" else f"{where}; "
    title = _summary.titled(_summary.TITLES[result.test], result.name)
    title += f" ({where}p-value {_table.pvalue(result.pvalue.flat[entry])})"
    _finish(
        ax, title, _MATH[_summary.symbol(result)], "Replicates" if result.n_resamples else "Density"
    )


def panel(ax: Axes, result: ScreenResult) -> None:
    entries = [list(zip(*row.labels.values(), strict=True)) for row in result]
    columns = {
        label: column
        for column, label in enumerate(sorted({label for row in entries for label in row}))
    }
    pvalues = np.full((len(result), max(1, len(columns))), np.nan)
    for line, (row, labels) in enumerate(zip(result, entries, strict=True)):
        pvalues[line, [columns[label] for label in labels]] = row.pvalue.ravel()
    cuts = [0.001, 0.01, 0.05, 0.1]
    colors = ListedColormap(["#08306B", "#2171B5", "#6BAED6", "#C6DBEF", "#F7F7F7"]).with_extremes(
        bad="0.6"
    )
    # A p-value on a cut belongs to the darker side.
    norm = BoundaryNorm([0, *(cut * (1 + 1e-9) for cut in cuts), 1.01], colors.N)
    image = ax.imshow(pvalues, aspect="auto", interpolation="nearest", cmap=colors, norm=norm)
    untested = " (grey: not tested)" * bool(np.isnan(pvalues).any())
    ax.figure.colorbar(image, ax=ax, ticks=cuts, format="%g", label=f"p-value{untested}")
    label_names = next((list(row.labels) for row in result if row.labels), ["lag"])
    stars = f" (* rejected at FDR {100 * result.alpha:g}%)" * (len(result) <= _MOST_NAMES)
    _finish(ax, _summary.TITLES[result.test] + stars, ", ".join(label_names).capitalize(), "Series")
    shown = list(columns.items())[:: 1 + len(columns) // 22]
    texts = [
        ", ".join(f"{part:.3g}" if isinstance(part, float) else str(part) for part in label)
        for label, _ in shown
    ]
    ax.set_xticks([column for _, column in shown], texts, fontsize="small")
    if len(result) <= _MOST_NAMES:
        names = [
            "* " * (row.adjusted_pvalue <= result.alpha)
            + _literal(_table.clipped(str(row.name), 24))
            for row in result
        ]
        ax.set_yticks(range(len(result)), names, fontsize=min(9, 180 / len(result)))
