"""Kernel bandwidths."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .._base.types import Floats
from .._input import arguments
from ..exceptions import ArgumentError
from .record import Record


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

    if TYPE_CHECKING:
        # H is read as an array, but may be given as anything that makes one.
        def __init__(
            self, h_x: float, h_y: float | None = None, H: ArrayLike | None = None
        ) -> None: ...

    def __post_init__(self) -> None:
        object.__setattr__(self, "h_x", _positive("h_x", self.h_x))
        if self.h_y is not None:
            object.__setattr__(self, "h_y", _positive("h_y", self.h_y))
        if self.H is not None:
            object.__setattr__(self, "H", _covariance(self.H))
        super().__post_init__()


def _positive(name: str, given: object) -> float:
    value = arguments.real(name, given)
    if not 0 < value < math.inf:
        raise ArgumentError(f"{name} must be a positive, finite number, got {value}")
    return value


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
