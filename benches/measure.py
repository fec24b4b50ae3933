"""Clocks, memory gauges and the way to R."""

import functools
import resource
import shutil
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np


def timings(*calls, rounds, clock=time.perf_counter):
    """A row of times for each round. The calls take turns, so that noise slows all alike."""

    def once(call):
        start = clock()
        call()
        return clock() - start

    return np.array([[once(call) for call in calls] for _ in range(rounds)])


def seconds(*calls, rounds=7, clock=time.perf_counter):
    """The median time of each call."""
    return np.median(timings(*calls, rounds=rounds, clock=clock), axis=0)


def _peak_megabytes():
    # On Linux, getrusage counts what the parent held before the exec.
    if sys.platform == "linux":
        status = Path("/proc/self/status").read_text(encoding="utf-8")
        return int(status.split("VmHWM:")[1].split()[0]) / 1000
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def _run(function, arguments):
    return function(*arguments), _peak_megabytes()


def alone(function, *arguments):
    """The function's value and the peak memory, in MB, of a fresh interpreter that runs it."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_run, function, arguments).result()


@functools.cache
def r_version(package):
    """None if the package, or R, is not installed."""
    if shutil.which("Rscript") is None:
        return None
    code = f"cat(format(packageVersion('{package}')))"
    return subprocess.run(["Rscript", "-e", code], capture_output=True, text=True).stdout or None


def r_seconds(package, expression, x):
    """The time of an R expression in `x`."""
    code = f"""suppressMessages(library({package})); x <- scan("stdin", quiet = TRUE); set.seed(1)
        cat(system.time({expression})[["elapsed"]])"""
    data = " ".join(map(repr, x.tolist()))
    done = subprocess.run(["Rscript", "-e", code], input=data, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(done.stderr)
    return float(done.stdout.split()[-1])


def mean_seconds(call, span=0.5):
    """The mean time of a call that is repeated for `span` seconds.

    A few calls of milliseconds would catch the machine in one mood, where R's run averages many.
    """
    start, calls = time.perf_counter(), 0
    while time.perf_counter() - start < span:
        call()
        calls += 1
    return (time.perf_counter() - start) / calls


def beside_r(call, package, expression, x, rounds=9):
    """The median times of a call and of an R expression in `x`, and the median of their ratio.

    They take turns, and each of R's is compared with ours just before and just after it.
    """
    if r_version(package) is None:
        return seconds(call)[0], np.nan, np.nan
    own, peer = [mean_seconds(call)], []
    for _ in range(rounds):
        peer.append(r_seconds(package, expression, x))
        own.append(mean_seconds(call))
    around = (np.array(own[:-1]) + own[1:]) / 2
    return np.median(own), np.median(peer), np.median(peer / around)


def duration(value):
    for unit, size in (("s", 1), ("ms", 1e-3), ("µs", 1e-6)):
        if value >= size or unit == "µs":
            return "-" if np.isnan(value) else f"{float(f'{value / size:.3g}'):g} {unit}"


def ratio(value):
    return "-" if np.isnan(value) else f"{float(f'{value:.3g}'):,g}"


def table(title, columns, rows):
    print(f"\n### {title}\n\n| {' | '.join(columns)} |\n{'|---' * len(columns)}|")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
