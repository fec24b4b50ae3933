"""One test over many series: panels, chunks and executors."""

from .chunks import gather, gather_locally
from .panel import tasks_of
from .summing_up import result_of
from .task import Request

__all__ = ["Request", "gather", "gather_locally", "result_of", "tasks_of"]
