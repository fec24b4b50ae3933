"""Kernel bandwidths."""

import math
from dataclasses import dataclass

import numpy as np

from . import _arguments, _call, _core, _input
from ._record import Record
from ._types import Floats, SeriesLike
from .exceptions import ArgumentError


@dataclass(frozen=True, eq=False)
class Bandwidth(Record):
    """Fixed bandwidths of Gaussian kernels, in the units of the data.

    Attributes
    ----------
    h_x, h_y
        The sds of the marginal kernels. Without ``h_y``, S_rho uses ``h_x`` for both.
    H
        The 2-by-2 *covariance* of the joint kernel. Without it, S_rho uses
        ``diag(h_x**2, h_y**2)``.

    Examples
    --------
    >>> fixed = te.Bandwidth(0.2, 0.2, [[0.06, 0.02], [0.02, 0.06]])
    >>> te.srho(np.log10(te.datasets.lynx()), max_lag=1, bandwidth=fixed).statistic.round(2)
    array([0.12])
    """

    h_x: float
    h_y: float | None = None
    H: Floats | None = None

    def __post_init__(self) -> None:
        for name in ("h_x",) if self.h_y is None else ("h_x", "h_y"):
            value = _arguments.real(name, getattr(self, name))
            if not 0 < value < math.inf:
                raise ArgumentError(f"{name} must be a positive, finite number, got {value}")
            object.__setattr__(self, name, value)
        if self.H is not None:
            object.__setattr__(self, "H", _covariance(self.H))
        super().__post_init__()


def _covariance(matrix: object) -> Floats:
    try:
        array = np.array(matrix, dtype=np.float64)
        (xx, xy), (yx, yy) = array.tolist()
        bound = math.sqrt(xx) * math.sqrt(yy)
    except (TypeError, ValueError):
        raise ArgumentError(
            f"H must be a 2-by-2 positive definite matrix, got {matrix!r}"
        ) from None
    if not (abs(xy) < bound < math.inf and abs(xy - yx) <= 1e-9 * bound):
        raise ArgumentError(
            "H must be finite, symmetric and positive definite (rescale data whose squares "
            f"overflow), got {array.tolist()}"
        )
    return array


def select_bandwidth(
    x: SeriesLike,
    y: SeriesLike = None,
    *,
    method: str,
    diagonal: bool = True,
    workers: int | None = None,
) -> Bandwidth:
    """Choose the bandwidth of a series; with ``y``, those of both and of the pairs (x[t], y[t]).

    Parameters
    ----------
    x, y
        Series of numbers.
    method
        ``"reference"`` (normal reference), ``"mlcv"`` (likelihood cross-validation), ``"lscv"``
        (least squares), ``"scv"`` (smoothed cross-validation) or ``"pi"`` (plug-in).
    diagonal
        Whether ``H`` is kept diagonal.
    workers
        The most threads; by default the CPUs that the process may use.

    Notes
    -----
    Cross-validation takes its largest local minimum, as ties send the criteria to minus infinity.
    The pilots of ``"scv"`` and ``"pi"`` are those of the R package ks. Up to 3,000 distinct points
    nothing is binned.

    Examples
    --------
    >>> x = np.log10(te.datasets.lynx())
    >>> chosen = te.select_bandwidth(x[:-1], x[1:], method="pi", diagonal=False)
    >>> chosen.H.shape, bool(chosen.H[0, 1] > 0)
    ((2, 2), True)
    """
    data = _input.numbers("select_bandwidth", x, y)
    with _call.execution(workers) as run:
        h_x, h_y, matrix = _core.select_bandwidth(
            data.x,
            data.y,
            _arguments.text("method", method),
            _arguments.flag("diagonal", diagonal),
            run,
        )
    return Bandwidth(h_x, h_y, None if matrix is None else np.array(matrix))
