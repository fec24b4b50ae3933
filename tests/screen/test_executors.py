"""A screen on the standard library's executors, and on Dask's."""

import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest
from distributed import Client, LocalCluster

import tsentropy as te
from support import ar1, noise, run_python, unwarned
from support.networks import CHAIN

PANEL = np.c_[noise((100, 3)), ar1(100, 0.8)]
OPTIONS = {"n_resamples": 99, "rng": 1}
ON_THIS_MACHINE = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}


def test_standard_executors():
    expected = te.screen(PANEL, te.bds_test, **OPTIONS)
    for executor in (ThreadPoolExecutor(2), ProcessPoolExecutor(1, get_context("spawn"))):
        with executor:
            assert te.screen(PANEL, te.bds_test, executor=executor, **OPTIONS) == expected


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks safely")
def test_polars_never_reaches_a_forked_worker():
    run_python("""
import datetime, multiprocessing, warnings
from concurrent.futures import ProcessPoolExecutor
import polars as pl

warnings.simplefilter("ignore")
x = np.random.default_rng(1).normal(size=(90, 3))
days = [datetime.date(2020, 1, 1) + datetime.timedelta(day + day // 50) for day in range(90)]
frame = pl.DataFrame(x, schema=list("abc")).with_columns(day=pl.Series(days)).sort("day")
odd = frame.with_columns(pl.struct("a"), pl.col("b").cast(pl.String), pl.col("c") > 0)
long = frame.unpivot(index="day")
both = {"y": frame["b"], "given": frame.select("day", "c"), "max_lag": 1}
calls = [
    lambda **run: te.screen(frame.drop("day"), te.bds_test, **run),
    lambda **run: te.screen(odd, te.independence_test, **run),
    lambda **run: te.screen(long.group_by("variable"), te.independence_test, **run),
    lambda **run: te.screen({"all": te.Segments(frame)}, te.independence_test, **run),
    lambda **run: te.screen(frame.select("day", "a"), te.granger_test, **both, **run),
    lambda **run: te.rolling(frame["a"], te.granger_test, window=80, **both, **run),
]
for call in calls:
    expected = call(n_resamples=19, rng=1)
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        assert call(n_resamples=19, rng=1, executor=pool).rows == expected.rows
""")


def test_a_masked_array_on_dask_without_its_array_module():
    run_python(f"""
import sys
from distributed import Client, LocalCluster

panel = np.ma.masked_greater(np.random.default_rng(1).normal(size=(90, 3)), 2)
options = {{"y": panel[:, 0], "max_lag": 1, "n_resamples": 99, "rng": 1}}
with LocalCluster(n_workers=1, **{ON_THIS_MACHINE}) as cluster, Client(cluster) as client:
    found = te.screen(panel, te.independence_test, executor=client.get_executor(), **options)
assert "dask.array" not in sys.modules
assert found.rows == te.screen(panel, te.independence_test, **options).rows
""")


@pytest.mark.parametrize("max_lag", [None, 2])
def test_a_network_is_the_same_on_any_executor_and_counts_its_targets(max_lag):
    panel = CHAIN.assign(idle=1.0).mask(noise((len(CHAIN), 5)) > 2)
    local, remote = [], []
    with pytest.warns(te.exceptions.FailedSeriesWarning):
        expected = te.granger_network(panel, max_lag=max_lag, progress=lambda *at: local.append(at))
    options = {"max_lag": max_lag, "progress": lambda *at: remote.append(at)}
    for executor in (ThreadPoolExecutor(2), ProcessPoolExecutor(1, get_context("spawn"))):
        with executor, pytest.warns(te.exceptions.FailedSeriesWarning):
            assert te.granger_network(panel, executor=executor, **options) == expected
    assert local[-1] == remote[-1] == ((4, 4) if max_lag else (8, 8))


def test_a_network_on_dask():
    with LocalCluster(n_workers=1, **ON_THIS_MACHINE) as cluster, Client(cluster) as client:
        found = te.granger_network(CHAIN, executor=client.get_executor())
    assert found == te.granger_network(CHAIN)


def test_a_chunk_that_the_engine_loses_fails_alone():
    class Lossy(ThreadPoolExecutor):
        def submit(self, function, chunk, *rest):
            if chunk[0].name != 1:
                return super().submit(function, chunk, *rest)
            lost = Future()
            lost.set_exception(ConnectionError("worker gone"))
            return lost

    with Lossy() as executor, pytest.warns(te.exceptions.FailedSeriesWarning, match="worker gone"):
        result = te.screen(PANEL, te.bds_test, executor=executor, **OPTIONS)
    assert np.isnan(result.overall_pvalue).tolist() == [False, True, False, False]


@unwarned
def test_dask_with_a_worker_killed_midway():
    panel, options = noise((200, 120)), {"n_resamples": 299, "rng": 1}
    expected = te.screen(panel, te.nonlinearity_test, **options)
    cluster = LocalCluster(n_workers=2, **ON_THIS_MACHINE)
    with cluster, Client(cluster) as client:
        victim, killed_at = min(client.run(os.getpid).values()), []

        def kill_once(done, total):
            if done and not killed_at:
                killed_at.append(done)
                os.kill(victim, getattr(signal, "SIGKILL", signal.SIGTERM))

        options |= {"executor": client.get_executor()}
        assert te.screen(panel, te.nonlinearity_test, progress=kill_once, **options) == expected
        assert killed_at[0] < 120
        assert te.screen(panel, te.nonlinearity_test, **options) == expected


@unwarned
def test_cancelling_a_screen_on_dask_leaves_its_twin_running():
    panel, options = noise((200, 40)), {"n_resamples": 999, "rng": 1}
    expected = te.screen(panel, te.nonlinearity_test, **options)
    twin_is_submitted = threading.Event()

    def cancel(done, total):
        raise KeyboardInterrupt

    with LocalCluster(n_workers=1, **ON_THIS_MACHINE) as cluster, Client(cluster) as client:

        def screen(progress):
            on_dask = {"executor": client.get_executor(), "progress": progress}
            return te.screen(panel, te.nonlinearity_test, **on_dask, **options)

        with ThreadPoolExecutor(1) as beside:
            twin = beside.submit(screen, lambda done, total: twin_is_submitted.set())
            assert twin_is_submitted.wait(60)
            with pytest.raises(KeyboardInterrupt):
                screen(cancel)
            assert twin.result() == expected


SCHEDULER_WITHOUT_THE_PACKAGE = """
import asyncio, sys
from distributed import Scheduler

sys.modules["tsentropy"] = None

async def serve():
    options = {"host": "127.0.0.1", "port": 0, "dashboard_address": "127.0.0.1:0"}
    async with Scheduler(scheduler_file=sys.argv[1], **options) as scheduler:
        await scheduler.finished()

asyncio.run(serve())
"""


def test_a_scheduler_that_lacks_the_package_is_named_as_the_cause(tmp_path):
    address = str(tmp_path / "scheduler.json")
    scheduler = subprocess.Popen([sys.executable, "-c", SCHEDULER_WITHOUT_THE_PACKAGE, address])
    try:
        with (
            Client(scheduler_file=address, timeout=60) as client,
            pytest.warns(te.exceptions.FailedSeriesWarning, match="4 of 4(?s:.*)Scheduler"),
        ):
            te.screen(PANEL, te.bds_test, executor=client.get_executor(), **OPTIONS)
    finally:
        scheduler.kill()
        scheduler.wait()
