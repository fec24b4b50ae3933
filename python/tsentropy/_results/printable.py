"""How a result prints without knowing its own wording, which `_display` registers."""

from functools import singledispatch
from typing import Protocol


class Printout(Protocol):
    def text(self) -> str: ...

    def html(self) -> str: ...


@singledispatch
def printout(result: object) -> Printout:
    raise NotImplementedError(f"no printout is registered for {type(result).__name__}")


class Printable:
    """Prints, and shows in a notebook, as its printout."""

    def __repr__(self) -> str:
        return printout(self).text()

    def _repr_html_(self) -> str:
        return printout(self).html()
