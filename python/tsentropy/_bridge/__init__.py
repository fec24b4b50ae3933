"""The typed calls into the crate: series, threads, seeds, progress and the user's functions."""

from .execution import execution, first_series, second_series
from .functions import OwnStatistic, function_name, raised_by_user
from .jobs import run_job
from .progress import reporter
from .resampling import NullLike, OwnNull, Resampling, resampling

__all__ = [
    "NullLike",
    "OwnNull",
    "OwnStatistic",
    "Resampling",
    "execution",
    "first_series",
    "function_name",
    "raised_by_user",
    "reporter",
    "resampling",
    "run_job",
    "second_series",
]
