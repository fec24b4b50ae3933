"""S_rho of a normal pair."""

from collections.abc import Sequence
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from .._base.types import Floats
from .._input import arguments


@overload
def gaussian_srho(rho: float) -> float: ...
@overload
def gaussian_srho(rho: Sequence[float] | Floats) -> Floats: ...
@overload
def gaussian_srho(rho: ArrayLike) -> float | Floats: ...
def gaussian_srho(rho: ArrayLike) -> float | Floats:
    """S_rho of a bivariate normal pair: ``1 - 2 (1 - rho**2) ** 0.25 / sqrt(4 - rho**2)``.

    Parameters
    ----------
    rho
        A correlation, or an array of them.

    References
    ----------
    Giannerini, Maasoumi and Dagum (2015), Biometrika 102, 661-675.

    Examples
    --------
    >>> round(te.gaussian_srho(0.5), 4)
    0.0389
    """
    array = np.asarray(rho)
    if array.dtype.kind not in "fiu":
        raise arguments.wrong_type("rho", "a number or an array of numbers", rho)
    values = _core.gaussian_srho(array.astype(np.float64, order="C").ravel())
    return float(values[0]) if array.ndim == 0 else values.reshape(array.shape)
