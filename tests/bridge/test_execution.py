"""Ctrl-C, threads and forks."""

import multiprocessing
import os
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import joblib
import numpy as np
import pytest

import tsentropy as te
from studies.long_calls import LONG_CALLS
from support import ar1, run_python

X = ar1(200)


def seeded_test(seed):
    return te.nonlinearity_test(X, n_resamples=199, rng=seed, workers=2)


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
@pytest.mark.parametrize("name", LONG_CALLS)
def test_ctrl_c_stops_a_long_call_and_the_next_one_works(name):
    """`benches/compare.py` measures how soon. The alarm ends a run that ignores it."""
    call, expected = LONG_CALLS[name](), seeded_test(1)
    # A process started in the background inherits an ignored SIGINT.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.4, os.kill, (os.getpid(), signal.SIGINT)).start()
    signal.alarm(20)
    try:
        with pytest.raises(KeyboardInterrupt):
            call()
    finally:
        signal.alarm(0)
        signal.signal(signal.SIGINT, inherited)
    assert seeded_test(1) == expected


def test_threads_and_joblib():
    expected = [seeded_test(seed) for seed in range(6)]
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(seeded_test, range(6))) == expected
    assert joblib.Parallel(2)(joblib.delayed(seeded_test)(seed) for seed in range(6)) == expected


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_a_child_started_after_use(method):
    expected = seeded_test(1)
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert pool.apply_async(seeded_test, [1]).get(timeout=120) == expected


def test_other_threads_run_during_a_call_and_may_write_to_the_input():
    x, done = X.copy(), threading.Event()

    def scribble():
        x[:] = np.nan
        done.set()

    def progress(*_):
        if not done.is_set():
            threading.Thread(target=scribble).start()
            done.wait()

    found = te.independence_test(x, n_resamples=9999, rng=1, progress=progress)
    assert np.isnan(x).all()
    assert found == te.independence_test(X, n_resamples=9999, rng=1)


def test_the_interpreter_exits_with_a_call_in_a_daemon_thread():
    assert "left" in run_python("""
        import threading, time
        call = lambda: te.independence_test(np.sin(np.arange(999)), n_resamples=10**6)
        threading.Thread(target=call, daemon=True).start()
        time.sleep(0.3)
        print("left")
    """)
