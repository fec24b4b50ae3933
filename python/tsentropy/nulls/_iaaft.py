"""The iterated amplitude-adjusted Fourier transform."""

from dataclasses import dataclass

from .. import _core
from ._model import NullModel


@dataclass(frozen=True)
class IAAFT(NullModel):
    """The series is a monotone function of a linear Gaussian process.

    Schreiber and Schmitz's iteration keeps the values, and nearly the periodogram.

    Attributes
    ----------
    max_iterations
        It stops here, or when a round changes nothing.

    Examples
    --------
    >>> x = te.datasets.lynx()
    >>> sorted(te.surrogates(x, te.nulls.IAAFT(), n_resamples=1)[0]) == sorted(x)
    True
    """

    name = "iaaft"
    label = "IAAFT"
    max_iterations: int = 200

    def _in_crate(self) -> _core.Null:
        return _core.iaaft(max_iterations=self.max_iterations)
