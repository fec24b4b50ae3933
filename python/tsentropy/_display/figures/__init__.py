"""The figures of `plot`. Importing this needs matplotlib."""

from .distribution import null_distribution
from .entries import entries
from .estimates import coefficients, kernel, srho
from .panel import panel

__all__ = ["coefficients", "entries", "kernel", "null_distribution", "panel", "srho"]
