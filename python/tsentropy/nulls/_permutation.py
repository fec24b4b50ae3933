"""Shuffles."""

from dataclasses import dataclass

from ._model import NullModel


@dataclass(frozen=True)
class Permutation(NullModel):
    """The observations are independent and identically distributed.

    Each series is shuffled on its own. The test is exact.

    Examples
    --------
    >>> sorted(te.surrogates([1, 2, 3, 4], te.nulls.Permutation(), n_resamples=1)[0].tolist())
    [1.0, 2.0, 3.0, 4.0]
    """

    name = "permutation"
