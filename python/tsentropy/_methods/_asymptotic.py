"""The choice between a null model and a normal limit."""

from typing import Literal, TypeAlias

from .. import nulls
from .._bridge import NullLike
from .._input import arguments

NullOrLimit: TypeAlias = NullLike | Literal["asymptotic"]


def is_asymptotic(null: NullOrLimit) -> bool:
    if not isinstance(null, str):
        return False
    return arguments.choice("null", null, ["asymptotic", *nulls.BY_NAME]) == "asymptotic"


def null_model(null: NullOrLimit) -> NullLike | None:
    """None for the normal limit."""
    return None if isinstance(null, str) and null == "asymptotic" else null
