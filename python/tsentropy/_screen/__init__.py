"""Many tests, in chunks on threads or executors: a screen, moving windows, and a network."""

from .aggregate import raise_or_warn, recorded, result_of, title_of
from .call import Call
from .network import network_on
from .panel import seed_of, tasks_of
from .task import Request, Task

__all__ = [
    "Call",
    "Request",
    "Task",
    "network_on",
    "raise_or_warn",
    "recorded",
    "result_of",
    "seed_of",
    "tasks_of",
    "title_of",
]
