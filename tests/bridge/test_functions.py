"""How the user's own functions are called: threads, exceptions, Ctrl-C and memory."""

import sys
import threading

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import tsentropy as te
from support import ar1, run_python

X = ar1(100)


def as_statistic(hook, **options):
    return te.surrogate_test(X, lambda x: hook() or x[0], null="permutation", **options)


def as_vectorized_statistic(hook, **options):
    return te.surrogate_test(
        X, lambda x: hook() or x[:, 0], null="sieve", vectorized=True, **options
    )


def as_null(hook, **options):
    return te.bds_test(X, null=lambda rng: hook() or rng.permutation(X), **options)


def as_both(hook, **options):
    def null(rng):
        return hook() or rng.permutation(X)

    return te.surrogate_test(X, lambda x: hook() or x[0], null=null, **options)


in_each_role = pytest.mark.parametrize(
    "run", [as_statistic, as_vectorized_statistic, as_null, as_both]
)


@in_each_role
def test_every_call_is_in_the_callers_thread(run):
    threads = set()
    run(lambda: threads.add(threading.get_ident()), workers=3)
    assert threads == {threading.get_ident()}


@in_each_role
def test_threads_change_no_result(run):
    assert run(lambda: None, rng=1, workers=1) == run(lambda: None, rng=1, workers=3)


def test_a_statistic_sees_the_data_and_then_the_surrogates_in_order():
    seen = []
    te.surrogate_test(X, lambda x: seen.append(x) or 0, null="iaaft", rng=1, workers=3)
    assert_array_equal(seen, [X, *te.surrogates(X, "iaaft", n_resamples=999, rng=1)])


class Unusual(Exception):
    def __init__(self, *, code):
        self.code = code


@in_each_role
@pytest.mark.parametrize("calls_before", [0, 3])
@pytest.mark.parametrize(
    "error",
    [Unusual(code=1), ValueError("mine"), StopIteration(), SystemExit(), KeyboardInterrupt()],
)
def test_an_exception_arrives_as_it_is_and_is_the_last_call(run, calls_before, error):
    calls = []

    def failing():
        calls.append(None)
        if len(calls) > calls_before:
            raise error

    with pytest.raises(type(error)) as caught:
        run(failing, workers=2)
    assert caught.value is error
    assert caught.traceback[-1].name == "failing"
    assert error.__context__ is None
    assert len(calls) == calls_before + 1


@in_each_role
def test_progress_is_reported_to_the_end(run):
    reports = []
    run(lambda: None, progress=lambda *report: reports.append(report))
    assert reports == sorted(reports)
    assert reports[-1] == (999, 999)


def test_a_function_may_run_a_test_itself():
    def inner(x):
        return te.surrogate_test(x, np.max, null="sieve", n_resamples=9, rng=1).overall_pvalue

    result = te.surrogate_test(X, inner, null="sieve", n_resamples=5, rng=1)
    drawn = te.surrogates(X, "sieve", n_resamples=5, rng=1)
    assert_array_equal(result.null_distribution.ravel(), [inner(row) for row in drawn])


def test_the_interpreter_exits_with_a_call_in_a_daemon_thread():
    assert "left" in run_python("""
        import threading, time
        x = np.sin(np.arange(999))
        null = lambda rng: rng.permutation(x)
        call = lambda: te.surrogate_test(x, np.sum, null=null, n_resamples=10**6)
        threading.Thread(target=call, daemon=True).start()
        time.sleep(0.3)
        print("left")
    """)


@pytest.mark.skipif(sys.platform != "linux", reason="needs an address-space limit")
@pytest.mark.parametrize(
    "call",
    [
        "te.surrogate_test(x, np.max, null='circular_shift', **options)",
        "te.surrogate_test(x, np.max, null='circular_shift', vectorized=True, **options)",
        "te.surrogate_test(x, np.max, null=lambda rng: x, **options)",
    ],
)
def test_the_surrogates_need_not_fit_in_memory_together(call):
    """They would take 800 MB."""
    printed = run_python(f"""
        import resource
        x, options = np.random.default_rng(1).normal(size=50_000), dict(n_resamples=2000, workers=2)
        used = int(open("/proc/self/statm", "rb").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + (400 << 20), resource.RLIM_INFINITY))
        print({call}.n_usable)
    """)
    assert printed == "[2000]\n"
