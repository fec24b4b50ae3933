"""A fitted autoregression, driven by three kinds of innovations."""

from dataclasses import dataclass, field

from .. import _core
from .._base import defaults
from .._base.choices import ArMethod
from ._model import UNLESS_DEFAULT, NullModel


@dataclass(frozen=True, repr=False)
class _Autoregression(NullModel):
    method: ArMethod = defaults.AR_METHOD
    max_order: int | None = None


@dataclass(frozen=True)
class Sieve(_Autoregression):
    """The series is a linear process with independent innovations of any distribution.

    An autoregression is fitted as by `fit_ar`, whose ``method`` and ``max_order`` this takes, and
    is driven by its resampled residuals (Giannerini, Maasoumi and Dagum 2015).

    Examples
    --------
    >>> te.surrogates(te.datasets.lynx(), te.nulls.Sieve(method="ols"), n_resamples=2).shape
    (2, 114)
    """

    name = "sieve"

    def _in_crate(self) -> _core.Null:
        return _core.sieve(method=self.method, max_order=self.max_order)


@dataclass(frozen=True, repr=False)
class SmoothedSieve(_Autoregression):
    """As `Sieve`, with a normal draw added to each residual.

    Attributes
    ----------
    bandwidth
        The sd of that draw, as a multiple of the residuals'. By default it is Silverman's, which is
        at most 0.9 n**-0.2.

    Examples
    --------
    >>> te.surrogates(te.datasets.lynx(), te.nulls.SmoothedSieve(max_order=2), n_resamples=2).shape
    (2, 114)
    """

    name = "smoothed_sieve"
    bandwidth: float | None = field(default=None, metadata=UNLESS_DEFAULT)

    def _in_crate(self) -> _core.Null:
        return _core.smoothed_sieve(
            method=self.method, max_order=self.max_order, bandwidth=self.bandwidth
        )


@dataclass(frozen=True)
class GaussianAR(_Autoregression):
    """The series is a linear Gaussian process: as `Sieve`, with normal innovations.

    Examples
    --------
    >>> te.surrogates(te.datasets.lynx(), te.nulls.GaussianAR(), n_resamples=2).shape
    (2, 114)
    """

    name = "gaussian_ar"
    label = "Gaussian AR"

    def _in_crate(self) -> _core.Null:
        return _core.gaussian_ar(method=self.method, max_order=self.max_order)
