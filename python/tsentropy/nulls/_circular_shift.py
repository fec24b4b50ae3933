"""Rotations of one series against the other."""

from dataclasses import dataclass

from ._model import NullModel


@dataclass(frozen=True)
class CircularShift(NullModel):
    """The two series are independent of each other, whatever their own dependence.

    y is rotated against x, as it is or reversed in time. There are 2n - 1 such arrangements; if
    that is fewer than ``n_resamples``, all are used and the result records the count.

    Examples
    --------
    >>> te.surrogates([1, 2, 3, 4], te.nulls.CircularShift(), n_resamples=99).shape
    (7, 4)
    """

    name = "circular_shift"
