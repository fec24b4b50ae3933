"""The one input layer: whatever a user passes becomes clean arrays and checked options."""

from .data import Data
from .draws import drawn_series, surrogate_rows
from .segments import Segments
from .series import (
    Pooled,
    numbers,
    numbers_by_row,
    numbers_or_categories,
    whole_numbers_or_categories,
)

__all__ = [
    "Data",
    "Pooled",
    "Segments",
    "drawn_series",
    "numbers",
    "numbers_by_row",
    "numbers_or_categories",
    "surrogate_rows",
    "whole_numbers_or_categories",
]
