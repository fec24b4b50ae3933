"""Random phases."""

from dataclasses import dataclass

from ._model import NullModel


@dataclass(frozen=True)
class Fourier(NullModel):
    """The series is a linear Gaussian process: its periodogram is kept, with random phases.

    Examples
    --------
    >>> x = te.datasets.lynx()
    >>> bool(np.isclose(te.surrogates(x, te.nulls.Fourier(), n_resamples=1).std(), x.std()))
    True
    """

    name = "fourier"
    label = "Fourier"
