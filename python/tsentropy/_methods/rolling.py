"""One test over moving windows."""

from collections.abc import Callable
from concurrent import futures

from .. import _core, _input, _screen
from .._base.types import Progress, Rng
from .._base.warn import warn
from .._input import arguments
from .._input.given import by_role
from .._input.windows import Window, Windows
from .._results import RollingResult, TestResult
from ..exceptions import ArgumentError, TimeAxisWarning

# By default a window moves on by this part of its length.
_STEPS_PER_WINDOW = 10


def _task(window: Window, seed: int) -> _screen.Task:
    given = dict(window.series)
    x = given.pop("x")
    others = {"y": given.pop("y")} if "y" in given else {}
    return _screen.Task(window.end, x, seed, {**others, "given": given} if given else others)


def rolling(
    x: _input.Pooled,
    test: Callable[..., TestResult],
    *,
    window: int,
    step: int | None = None,
    executor: futures.Executor | None = None,
    rng: Rng = None,
    workers: int | None = None,
    progress: Progress = None,
    **options: object,
) -> RollingResult:
    """Run one test on moving windows of a record, to see where its evidence lies.

    This describes, and is no test of change. Windows that overlap are not separate evidence, and a
    steady link is significant in some windows and not in others. `change_test` asks whether
    anything has changed.

    A window that cannot be tested gets its error in its row, and the rest go on.

    Parameters
    ----------
    x
        One record, as for ``test``.
    test
        One of this package's tests, or a `functools.partial` of one.
    window
        The number of steps in a window. A gap counts as a step.
    step
        The steps from one window to the next; by default a tenth of ``window``. The last window
        ends with the data.
    executor, rng, workers, progress
        As in `screen`, with windows for its series.
    **options
        Passed to ``test``. ``y`` and ``given`` are aligned with ``x``, and cut to each window too.

    Examples
    --------
    >>> x, e = np.random.default_rng(1).normal(size=(2, 601))
    >>> y = np.where(np.arange(600) < 400, 0, 0.5) * x[:-1] + e[1:]
    >>> result = te.rolling(x[1:], te.granger_test, y=y, window=200, step=200, max_lag=2, rng=1)
    >>> result.ends, result.overall_pvalue <= 0.05
    ((199, 399, 599), array([False, False,  True]))
    """
    call = _screen.Call.of(test, options, rng=rng, workers=workers, progress=progress)
    window = arguments.count("window", window)
    step = max(window // _STEPS_PER_WINDOW, 1) if step is None else arguments.count("step", step)
    if step < 1:
        raise ArgumentError(f"step must be at least 1, got {step}")
    if "x" in call.options:
        raise ArgumentError("the record is x; pass it first, and a target as y")
    shared = dict(call.options)
    y, given = shared.pop("y", None), shared.pop("given", None)
    windows = Windows({"x": x, **({} if y is None else {"y": y}), **by_role(given)}, window, step)

    listed = list(windows)
    tasks = [_task(one, _screen.seed_of(call.seed, place)) for place, one in enumerate(listed)]
    request = _screen.Request(call.test, _core.PRINTOUT_LEVEL, shared)
    outcomes = call.run(request, tasks, executor, "window")
    for message in windows.warnings:
        warn(TimeAxisWarning(message))
    _screen.raise_or_warn(request, tasks, outcomes, "windows")

    settings = _screen.recorded(call.options)
    if y is not None:
        settings["y"] = str(getattr(y, "name", None) or "y")
    return RollingResult(
        rows=tuple(outcome.row for outcome in outcomes),
        starts=tuple(one.start for one in listed),
        window=window,
        step=step,
        test=call.test.__name__,
        settings=settings,
        seed=call.seed,
        title=_screen.title_of(outcomes),
        times=windows.axis(listed),
    )
