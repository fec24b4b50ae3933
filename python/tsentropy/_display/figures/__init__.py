"""The figures of `plot`. Importing this needs matplotlib."""

from .distribution import null_distribution
from .entries import entries
from .estimates import coefficients, kernel, srho
from .explanation import explanation, explanation_size
from .network import network, network_size
from .panel import panel
from .time import changes, windows

__all__ = [
    "changes",
    "coefficients",
    "entries",
    "explanation",
    "explanation_size",
    "kernel",
    "network",
    "network_size",
    "null_distribution",
    "panel",
    "srho",
    "windows",
]
