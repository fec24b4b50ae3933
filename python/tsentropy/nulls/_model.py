"""What the null models share."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import ClassVar, Literal, get_origin

from .. import _core
from .._input import arguments

_CHECKS: dict[object, Callable[[str, object], object]] = {
    bool: arguments.flag,
    int: arguments.count,
    int | None: arguments.optional_count,
    float: arguments.real,
    float | None: arguments.optional_real,
}
# The metadata of a parameter that results and printouts show only if it is not at its default.
UNLESS_DEFAULT = {"unless_default": True}


@dataclass(frozen=True)
class NullModel:
    """The base of the null models. The test that uses one checks its parameters' ranges."""

    name: ClassVar[str] = ""
    # What printouts call it, if not its name with spaces for underscores.
    label: ClassVar[str] = ""

    def __post_init__(self) -> None:
        for field in fields(self):
            given = getattr(self, field.name)
            if field.type is str or get_origin(field.type) is Literal:
                checked: object = arguments.text(field.name, given)
            else:
                checked = _CHECKS[field.type](field.name, given)
            object.__setattr__(self, field.name, checked)

    def __repr__(self) -> str:
        listed = ", ".join(f"{name}={value!r}" for name, value in self._recorded().items())
        return f"{type(self).__qualname__}({listed})"

    def _recorded(self) -> dict[str, object]:
        values = ((field, getattr(self, field.name)) for field in fields(self))
        return {
            field.name: value
            for field, value in values
            if field.metadata != UNLESS_DEFAULT or value != field.default
        }

    def _in_crate(self) -> _core.Null:
        """A model that has parameters overrides this, to pass them."""
        if fields(self):
            raise NotImplementedError(f"{type(self).__name__} does not pass its parameters")
        return _core.Null.named(self.name)
