"""A test with its options, to be run many times."""

import inspect
from collections.abc import Callable, Mapping
from concurrent import futures
from functools import partial
from typing import Any, NamedTuple

from .. import _bridge, _core
from .._base.types import Progress, Rng
from .._input import arguments
from .._results import TestResult, version_1
from ..exceptions import ArgumentError
from .chunks import gather, gather_locally
from .remote import to_send
from .stages import Gather, gather_in_stages
from .task import Outcome, Request, Task

# The options of a test that `screen` and `rolling` take for themselves.
_OWN = ("rng", "workers", "progress")


def _is_test(function: object) -> bool:
    """A test says that it returns a `TestResult`, or is a wrapper with a released test's name."""
    name = getattr(function, "__name__", None)
    if not callable(function) or name is None:
        return False
    returned = getattr(function, "__annotations__", {}).get("return")
    is_annotated = inspect.isclass(returned) and TestResult in getattr(returned, "__mro__", ())
    return is_annotated or name in version_1.TITLES


def _unwrapped(
    test: Callable[..., TestResult],
) -> tuple[Callable[..., TestResult], dict[str, Any]]:
    """The test inside a `functools.partial`, and the arguments that it was given, by name."""
    if _is_test(test):
        return test, {}
    if not isinstance(test, partial):
        wanted = "one of the functions that give a TestResult, such as independence_test"
        raise arguments.wrong_type("test", wanted, test)
    inner, earlier = _unwrapped(test.func)
    positional = inspect.signature(inner).bind_partial(*test.args).arguments
    return inner, {**earlier, **positional, **test.keywords}


class Call(NamedTuple):
    test: Callable[..., TestResult]
    options: Mapping[str, object]
    seed: int
    threads: int | None
    progress: Progress

    @classmethod
    def of(
        cls,
        test: Callable[..., TestResult],
        options: Mapping[str, object],
        *,
        rng: Rng,
        workers: int | None,
        progress: Progress,
    ) -> "Call":
        """Checks the arguments. They take the place of those that a partial has."""
        test, bound = _unwrapped(test)
        options = {name: value for name, value in bound.items() if name not in _OWN} | dict(options)
        if "x" in options and "y" in options:
            raise ArgumentError(
                "x and y are both given, which leaves no place for the series to test; pass "
                "x=driver or y=target"
            )
        if "x" in options:
            inspect.signature(test).bind(y=None, **options)
        else:
            inspect.signature(test).bind(None, **options)
        seed = arguments.seed(bound.get("rng") if rng is None else rng)
        threads = arguments.workers(bound.get("workers") if workers is None else workers)
        if threads is not None and not 1 <= threads <= _core.MAX_WORKERS:
            raise ArgumentError(
                f"workers must be from 1 to the limit of {_core.MAX_WORKERS}, got {threads}"
            )
        return cls(
            test, options, seed, threads, bound.get("progress") if progress is None else progress
        )

    def run(
        self,
        request: Request,
        tasks: list[Task],
        executor: futures.Executor | None,
        unit: str,
        *,
        stop_early: bool = False,
    ) -> list[Outcome]:
        """Progress counts the tasks, as this `unit`."""
        arguments.require_executor(executor)
        gathered: Gather
        if executor is None:
            gathered = partial(gather_locally, self.threads or _core.threads())
        else:
            request, tasks = to_send(request, tasks)
            gathered = partial(gather, executor, self.threads or 1)
        if stop_early:
            gathered = partial(gather_in_stages, gathered)
        with _bridge.reporter(self.progress, unit) as report:
            return gathered(request, tasks, report)
