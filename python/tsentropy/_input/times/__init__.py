"""Times as libraries hold them and as publishers write them, read into NumPy arrays."""

from .column import TimeColumn, time_column
from .indexes import of_index, without_constant_levels
from .stamps import Stamps

__all__ = ["Stamps", "TimeColumn", "of_index", "time_column", "without_constant_levels"]
