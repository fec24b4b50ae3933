"""The one input layer: whatever a user passes becomes clean arrays and checked options."""

from .draws import drawn_series, surrogate_rows
from .series import Data, numbers, numbers_or_categories, whole_numbers_or_categories

__all__ = [
    "Data",
    "drawn_series",
    "numbers",
    "numbers_or_categories",
    "surrogate_rows",
    "whole_numbers_or_categories",
]
