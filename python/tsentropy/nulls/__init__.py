"""Null models with their parameters. Pass one, or just its name, as a test's ``null``.

Tests of independence take `Permutation` and, for two series, `CircularShift` and
`BlockBootstrap`. Tests of linearity take the other six, and `surrogate_test` takes any.

Examples
--------
>>> x = np.log10(te.datasets.lynx())
>>> result = te.nonlinearity_test(x, null=te.nulls.Sieve(method="burg", max_order=4), rng=1)
>>> result.settings["null_parameters"]
{'method': 'burg', 'max_order': 4, 'ar_order': 4}
"""

from ._annealing import Annealing
from ._block_bootstrap import BlockBootstrap
from ._circular_shift import CircularShift
from ._fourier import Fourier
from ._iaaft import IAAFT
from ._model import NullModel
from ._permutation import Permutation
from ._sieve import GaussianAR, Sieve, SmoothedSieve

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

_EXPORTED: list[type[NullModel]] = [globals()[name] for name in __all__]
BY_NAME = {model.name: model for model in _EXPORTED if model is not NullModel}
