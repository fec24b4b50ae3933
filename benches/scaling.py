"""Growth in n and in threads, peak memory, and the answer to Ctrl-C."""

import os
import signal
import threading
import time
import warnings
from functools import partial

import numpy as np

import checkout  # noqa: F401
import tsentropy as te
from measure import alone, duration, seconds, table
from studies.long_calls import LONG_CALLS

QUIET = {"rng": 1, "progress": False}
# Each job, with its usual and its tenfold length.
JOBS = {
    "`srho`, 13 lags": (partial(te.srho, max_lag=13), 10**5),
    "Sieve test, 13 lags, 9 replicates": (
        partial(te.nonlinearity_test, max_lag=13, n_resamples=9, **QUIET),
        10**5,
    ),
    "Categorical test, 19 replicates": (
        lambda x, **options: te.independence_test(x > 0, n_resamples=19, **QUIET, **options),
        10**5,
    ),
    "`mlcv` bandwidths of pairs": (
        lambda x, **options: te.select_bandwidth(x[1:], x[:-1], method="mlcv", **options),
        10**4,
    ),
    "Asymptotic BDS, dimensions 2 to 5": (
        partial(te.bds_test, max_dim=5, null="asymptotic"),
        20_000,
    ),
    "Redundancy test, 9 replicates": (partial(te.redundancy_test, n_resamples=9, **QUIET), 2000),
    **{
        f"Rank test {name}, 99 replicates": (
            partial(te.rank_bds_test, statistic=name, n_resamples=99, **QUIET),
            2000,
        )
        for name in ("I", "S", "M*", "T*")
    },
}


def noise(size):
    return np.random.default_rng(1).normal(size=size)


def run_job(name, n):
    JOBS[name][0](noise(n))


def growth():
    def row(name, job, n):
        calls = [partial(job, noise(length), workers=1) for length in (n, 10 * n)]
        short, long = seconds(*calls, rounds=7 if n >= 10**5 else 3)
        times = f"{duration(short)} to {duration(long)}"
        peak = alone(run_job, name, 10 * n)[1]
        return name, f"{n:,} to {10 * n:,}", times, f"{long / short:.1f}", f"{peak:.0f} MB"

    columns = ["Job", "n", "Time, one thread", "Growth", "Peak memory, all threads"]
    table("Ten times the length", columns, (row(name, *job) for name, job in JOBS.items()))


def threads():
    def row(name, call):
        one, two = seconds(partial(call, workers=1), partial(call, workers=2), rounds=15)
        return name, duration(one), duration(two), f"{one / two:.2f}"

    jobs = {
        "Sieve test, n = 347, 13 lags, 999 replicates": partial(
            te.nonlinearity_test, noise(347), max_lag=13, **QUIET
        ),
        "`srho`, n = 1,000,000, 13 lags": partial(te.srho, noise(10**6), max_lag=13),
    }
    table("Threads", ["Job", "One", "Two", "Gain"], (row(*job) for job in jobs.items()))


def innovations():
    def row(n, max_lag, n_resamples):
        options = {"max_lag": max_lag, "n_resamples": n_resamples, "workers": 1, **QUIET}
        tests = (te.innovation_test, te.nonlinearity_test)
        ours, sieve = seconds(*(partial(test, noise(n), **options) for test in tests), rounds=7)
        return f"{n:,}", max_lag, n_resamples, duration(ours), f"{ours / sieve:.1f}"

    columns = ["n", "Lags", "Replicates", "Time", "Over the sieve test's"]
    jobs = [(100, 10, 999), (347, 13, 999), (347, 13, 99), (10_000, 10, 999)]
    table("Innovation test", columns, (row(*job) for job in jobs))


def screen_costs():
    warnings.simplefilter("ignore", te.exceptions.ResolutionWarning)
    panel, options = noise((347, 1000)), {"max_lag": 10, "n_resamples": 199, **QUIET}

    def singles(part):
        for x in part.T:
            te.nonlinearity_test(x, workers=1, **options)

    # Half of the single tests run before the screen and half after.
    cpu_seconds = partial(seconds, rounds=1, clock=time.process_time)
    single = cpu_seconds(partial(singles, panel[:, :500]))[0]
    start = time.perf_counter()
    screened = cpu_seconds(partial(te.screen, panel, te.nonlinearity_test, **options))[0]
    wall = time.perf_counter() - start
    single += cpu_seconds(partial(singles, panel[:, 500:]))[0]
    return duration(wall), f"{screened / single:.2f}", f"{screened / wall:.2f}"


def screen():
    costs, peak = alone(screen_costs)
    columns = ["Wall time", "CPU time over the single tests'", "Cores busy", "Peak memory"]
    title = "Screening 1,000 series (n = 347, 10 lags, 199 replicates)"
    table(title, columns, [(*costs, f"{peak:.0f} MB")])


def delay_after_interrupt(call, after):
    timer = threading.Timer(after, os.kill, (os.getpid(), signal.SIGINT))
    due = time.perf_counter() + after
    timer.start()
    try:
        call()
    except KeyboardInterrupt:
        return time.perf_counter() - due
    timer.cancel()
    return np.nan


def interrupts():
    # A process started in the background inherits an ignored SIGINT.
    signal.signal(signal.SIGINT, signal.default_int_handler)

    def row(name, call):
        delays = [delay_after_interrupt(call, after) for after in (0.1, 0.4, 0.9, 1.7)]
        return name, duration(np.nanmax(delays))

    rows = (row(name, prepare()) for name, prepare in LONG_CALLS.items())
    table("Ctrl-C", ["Loop", "Longest of four delays"], rows)
