"""The figures of what is estimated and not tested."""

import numpy as np
from matplotlib.axes import Axes

from ..._results import ARFit, Bandwidth, SrhoResult
from .. import leading, wording
from . import style


def srho(ax: Axes, result: SrhoResult) -> None:
    style.stems(ax, result.lags.astype(float), result.statistic)
    title = wording.titled("Entropy metric", result.name)
    style.finish(ax, title, leading.axis_label(result), style.typeset("S_rho"))


def coefficients(ax: Axes, fit: ARFit) -> None:
    style.stems(ax, np.arange(1.0, fit.order + 1), fit.coefficients)
    style.finish(ax, f"AR({fit.order}) by {fit.method}", "Lag", "Coefficient")


def kernel(ax: Axes, bandwidth: Bandwidth) -> None:
    if bandwidth.H is None and bandwidth.h_y is None:
        ax.plot(*style.normal_curve(bandwidth.h_x), color=style.BLUE)
        style.finish(ax, f"Kernel of bandwidth {bandwidth.h_x:.3g}", "Distance", "Density")
        return

    angles = np.linspace(0, 2 * np.pi, 201)
    circle = np.array([np.cos(angles), np.sin(angles)])
    sds = np.diag([bandwidth.h_x, bandwidth.h_y or bandwidth.h_x])
    ax.plot(*(sds @ circle), "--", color=style.GREY, label="Marginal kernels")
    if bandwidth.H is not None:
        root = np.linalg.cholesky(bandwidth.H)
        ax.plot(*(root @ circle), color=style.BLUE, label="Joint kernel")
    style.finish(ax, "Kernels at one standard deviation", "Distance in x", "Distance in y")
