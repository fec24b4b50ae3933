"""Null models with their parameters. Pass one, or just its name, as a test's ``null``.

Tests of independence take `Permutation` and, for two series, `CircularShift` and
`BlockBootstrap`. Tests of linearity take the other six.

Examples
--------
>>> x = np.log10(te.datasets.lynx())
>>> result = te.nonlinearity_test(x, null=te.nulls.Sieve(method="burg", max_order=4), rng=1)
>>> result.settings["null_parameters"]
{'method': 'burg', 'max_order': 4, 'ar_order': 4}
"""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import ClassVar

from . import _arguments

__all__ = [
    "IAAFT",
    "Annealing",
    "BlockBootstrap",
    "CircularShift",
    "Fourier",
    "GaussianAR",
    "NullModel",
    "Permutation",
    "Sieve",
    "SmoothedSieve",
]

_CHECKS: dict[object, Callable[[str, object], object]] = {
    int: _arguments.count,
    int | None: _arguments.optional_count,
    float: _arguments.real,
    str: _arguments.text,
}


@dataclass(frozen=True)
class NullModel:
    """The base of the null models. The test that uses one checks its parameters' ranges."""

    name: ClassVar[str] = ""

    def __post_init__(self) -> None:
        for field in fields(self):
            object.__setattr__(
                self, field.name, _CHECKS[field.type](field.name, getattr(self, field.name))
            )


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


@dataclass(frozen=True)
class BlockBootstrap(NullModel):
    """The two series are independent, and each remembers less than a block of its past.

    Each is rebuilt from moving blocks. It rejects too often if the series are persistent.

    Attributes
    ----------
    block_length
        By default chosen for each series by the rule of Politis and White (2004).

    Examples
    --------
    >>> te.surrogates(range(7), te.nulls.BlockBootstrap(3), n_resamples=2).shape
    (2, 7)
    """

    name = "block_bootstrap"
    block_length: int | None = None


@dataclass(frozen=True)
class _Autoregression(NullModel):
    method: str = "yule-walker"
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


@dataclass(frozen=True)
class SmoothedSieve(_Autoregression):
    """As `Sieve`, with a normal draw of Silverman's bandwidth added to each residual.

    Examples
    --------
    >>> te.surrogates(te.datasets.lynx(), te.nulls.SmoothedSieve(max_order=2), n_resamples=2).shape
    (2, 114)
    """

    name = "smoothed_sieve"


@dataclass(frozen=True)
class GaussianAR(_Autoregression):
    """The series is a linear Gaussian process: as `Sieve`, with normal innovations.

    Examples
    --------
    >>> te.surrogates(te.datasets.lynx(), te.nulls.GaussianAR(), n_resamples=2).shape
    (2, 114)
    """

    name = "gaussian_ar"


@dataclass(frozen=True)
class Annealing(NullModel):
    """The series is a linear Gaussian process (Giannerini, Maasoumi and Dagum 2015).

    A surrogate is a permutation whose autocorrelations are within ``eps`` of 1.05 times the
    data's. If that is out of reach, the call fails with the best distance found.

    Attributes
    ----------
    nlag
        The autocorrelations matched; by default three times the test's ``max_lag``.
    temperature, factor
        The initial temperature, and its factor after each stage.
    eps
        The largest miss allowed.
    nsuccmax, nmax
        A stage ends after ``nsuccmax`` n accepted swaps or ``nmax`` n trials.
    che
        The search restarts after 2 n ``che`` trials, or once it has frozen.

    Examples
    --------
    >>> te.surrogates(te.datasets.lynx(), te.nulls.Annealing(nlag=5), n_resamples=2, rng=1).shape
    (2, 114)
    """

    name = "annealing"
    nlag: int | None = None
    temperature: float = 0.0015
    factor: float = 0.9
    eps: float = 0.05
    nsuccmax: int = 30
    nmax: int = 300
    che: int = 100_000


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
    max_iterations: int = 200


BY_NAME: dict[str, type[NullModel]] = {
    model.name: model
    for model in (
        Permutation,
        CircularShift,
        BlockBootstrap,
        Sieve,
        SmoothedSieve,
        GaussianAR,
        Annealing,
        Fourier,
        IAAFT,
    )
}
