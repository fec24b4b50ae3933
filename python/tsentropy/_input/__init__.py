"""The one input layer: whatever a user passes becomes clean arrays and checked options."""

from .data import Data
from .draws import drawn_series, surrogate_rows
from .given import Given
from .segments import Segments
from .series import (
    Pooled,
    numbers,
    numbers_and_given,
    numbers_by_row,
    numbers_or_categories,
    one_or_link,
    unlagged_columns,
    whole_numbers_or_categories,
)

__all__ = [
    "Data",
    "Given",
    "Pooled",
    "Segments",
    "drawn_series",
    "numbers",
    "numbers_and_given",
    "numbers_by_row",
    "numbers_or_categories",
    "one_or_link",
    "surrogate_rows",
    "unlagged_columns",
    "whole_numbers_or_categories",
]
