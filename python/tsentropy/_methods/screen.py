"""One test over many series."""

from collections.abc import Callable, Iterable, Mapping
from concurrent import futures
from typing import TypeAlias, TypeVar

from .. import _screen
from .._base.types import Progress, Rng, SupportsArray
from .._input import Pooled, arguments
from .._results import ScreenResult, TestResult

_Name = TypeVar("_Name")
_Groups: TypeAlias = Iterable[tuple[object, object]]


def screen(
    panel: SupportsArray | Mapping[_Name, Pooled] | _Groups,
    test: Callable[..., TestResult],
    *,
    executor: futures.Executor | None = None,
    rng: Rng = None,
    stop_early: bool = False,
    alpha: float = 0.05,
    workers: int | None = None,
    progress: Progress = None,
    **options: object,
) -> ScreenResult:
    """Run one test on every series of a panel, and control the false discovery rate.

    Each series has the null hypothesis of ``test``. One that cannot be tested gets its error in
    its row, and the rest go on; if an option or a function of yours fails on all, that is raised.
    The null distributions are not kept.

    Parameters
    ----------
    panel
        A 2-D array with a series per column, or such a pandas, polars or pyarrow table, where one
        column may hold the dates; a 2-D xarray DataArray, whose time is the dimension so named or
        dated, and else the first; a groupby of one column of values, with or without one of dates;
        or a mapping of series of any lengths.
    test
        One of this package's tests, such as `innovation_test`, or a `functools.partial` of one.
    executor
        A `concurrent.futures.Executor` to send chunks of series to, such as a Dask client's
        ``get_executor()``. Its workers need this package, and so does Dask's scheduler. The results
        are those of a local run.
    rng
        A series' seed comes from this and its position, in which a column of dates counts.
    stop_early
        Test in stages of 99, 999, ... replicates, and stop each series whose p-value is too large
        to become a discovery. Its row says so, and it enters the adjustment as 1. The others get
        the p-values of the full run. This saves most of the time if few series are discoveries.
    alpha
        The level for significant lags and for the false discovery rate.
    workers
        The threads in all; with an executor, per test, and then 1 by default.
    progress
        As in `independence_test`, counting series.
    **options
        Passed to ``test``. For a test of two series, ``y=target`` sets each series of the panel
        against that target, and ``x=driver`` sets the driver against each. A function among the
        options is called from several threads at once, unless ``workers`` is 1, and must pickle if
        the executor has processes.

    Examples
    --------
    >>> panel = np.random.default_rng(1).normal(size=(200, 4))
    >>> panel[:, 3] = panel[:, 3].cumsum()
    >>> te.screen(panel, te.independence_test, max_lag=3, rng=1).adjusted_pvalue <= 0.05
    array([False, False, False,  True])
    """
    call = _screen.Call.of(test, options, rng=rng, workers=workers, progress=progress)
    request = _screen.Request(call.test, arguments.probability("alpha", alpha), call.options)
    stop_early = arguments.flag("stop_early", stop_early)
    tasks = _screen.tasks_of(panel, request, call.seed)
    outcomes = call.run(request, tasks, executor, "series", stop_early=stop_early)
    return _screen.result_of(request, tasks, outcomes, call.seed, stop_early)
