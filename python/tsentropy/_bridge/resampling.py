"""How a test draws its replicates."""

from dataclasses import dataclass
from typing import TypeAlias

from .. import _core, nulls
from .._base import defaults
from .._base.choices import NullName, Ties
from .._base.types import Rng, SeriesLike, SupportsArray
from .._input import Data, arguments, surrogate_rows
from ..exceptions import ArgumentTypeError
from .functions import NullFunction, function_name

# Lists and tuples stand for `Sequence`, which would let any string pass for a table.
_Surrogates: TypeAlias = SupportsArray | list[SeriesLike] | tuple[SeriesLike, ...]
OwnNull: TypeAlias = NullFunction | _Surrogates
NullLike: TypeAlias = NullName | nulls.NullModel | OwnNull


@dataclass(frozen=True)
class Resampling:
    n_resamples: int
    seed: int
    ties: Ties
    # The null, if it is one of these kinds.
    model: nulls.NullModel | None
    function: NullFunction | None
    surrogates: object | None

    def in_crate(self, data: Data) -> _core.Resampling:
        null = None
        if self.model is not None:
            null = self.model._in_crate()
        elif self.function is not None:
            null = _core.Null.function()
        elif self.surrogates is not None:
            null = _core.Null.supplied(surrogate_rows(self.surrogates, data))
        return _core.Resampling(
            seed=self.seed, n_resamples=self.n_resamples, null=null, ties=self.ties
        )

    def parameters(self, name: str) -> dict[str, object]:
        """Those of the model that the caller chose, or else the defaults of the one that ran."""
        if self.model is not None:
            return self.model._recorded()
        if self.function is not None:
            return {"function": function_name(self.function)}
        if name in nulls.BY_NAME:
            return nulls.BY_NAME[name]()._recorded()
        return {}


def _refuse_class(null: object) -> None:
    """A model's class is callable, and would pass for a null function."""
    if isinstance(null, type) and issubclass(null, nulls.NullModel):
        raise ArgumentTypeError(f"null is the class {null.__name__}; pass {null.__name__}()")


def resampling(
    null: NullLike | None, n_resamples: int, rng: Rng, ties: Ties = defaults.TIES
) -> Resampling:
    """The checked options. A `null` of None stands for the test's own."""
    _refuse_class(null)
    if isinstance(null, str):
        null = nulls.BY_NAME[arguments.choice("null", null, nulls.BY_NAME)]()

    model = null if isinstance(null, nulls.NullModel) else None
    function = null if model is None and callable(null) else None
    return Resampling(
        n_resamples=arguments.count("n_resamples", n_resamples),
        ties=arguments.text("ties", ties),
        seed=arguments.seed(rng),
        model=model,
        function=function,
        surrogates=null if model is None and function is None else None,
    )
