"""The forms that a series takes once it is out of its panel."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Group:
    """One group of a long frame. Its labels may be row numbers, and then holes are no gaps."""

    series: object


@dataclass(frozen=True)
class Dated:
    """A column of values, with the column of times that stood beside it in a frame."""

    series: Any
    # A pandas index or a `TimeColumn`.
    index: Any

    @property
    def name(self) -> object:
        return getattr(self.series, "name", None)
