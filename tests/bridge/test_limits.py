"""Absurd requests are refused before any work, and a failed allocation is an exception."""

import sys

import numpy as np
import pytest

import tsentropy as te
from support import run_python

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs an address-space limit")

CAPPED = """
import resource

def cap(megabytes):
    used = int(open("/proc/self/statm", "rb").read().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + (megabytes << 20), resource.RLIM_INFINITY))

def attempt(call):
    try:
        eval(call)
        print("done")
    except (ValueError, MemoryError, OSError) as error:
        print(type(error).__name__, error)

x = np.random.default_rng(1).normal(size=2_100_000)
short = x[:200]
"""
PAST_A_LIMIT = {
    "te.srho(np.broadcast_to(1.0, 10**10))": "a part of it",
    "te.srho(range(10**10))": "a part of it",
    "te.compat.Srho(np.broadcast_to(1, 10**10))": "a part of it",
    "te.srho(x, max_lag=10**6)": "max_lag",
    "te.srho(x, method='summation')": "integral",
    "te.independence_test(short, n_resamples=10**9)": "n_resamples",
    "te.independence_test(short, n_resamples=10**7, max_lag=100)": "n_resamples",
    "te.independence_test(x, n_resamples=10**6)": "n_resamples",
    "te.independence_test(short, workers=10**6)": "workers",
    "te.innovation_test(x, max_lag=10**4)": "max_lag",
    "te.innovation_test(x, max_order=10**4)": "max_order",
    "te.innovation_test(x, x[::-1], max_lag=10**4)": "max_lag",
    "te.granger_test(x, x[::-1])": "a part of it",
    "te.granger_test(short, short[::-1], n_resamples=10**9)": "n_resamples",
    "te.partial_test(x[: 10**6], max_lag=1000)": "max_lag",
    "te.conditional_test(short, short, [short] * 101)": "given",
    "te.nonlinearity_test(x, null='annealing')": "iaaft",
    "te.nonlinearity_test(x, null='iaaft')": "sieve",
    "te.surrogates(x, 'permutation', n_resamples=10**4)": "n_resamples",
    "te.fit_ar(x, max_order=10**5)": "max_order",
    "te.bds_test(x)": "a part of it",
    "te.bds_test(x[:10**6])": "n_resamples",
    "te.bds_test(short, max_dim=100)": "max_dim",
    "te.delta_test(short, max_lag=100)": "max_lag",
    "te.redundancy_test(x)": "bds_test",
    "te.rank_bds_test(x[:5000], dim=5, statistic='T')": "use T*",
}


def test_refusals_name_the_limit_and_the_remedy():
    # Two seconds of processor time for each, or the system ends the process.
    lines = run_python(f"""{CAPPED}
cap(200)
for call in {list(PAST_A_LIMIT)}:
    spent = int(sum(resource.getrusage(resource.RUSAGE_SELF)[:2]))
    resource.setrlimit(resource.RLIMIT_CPU, (spent + 2, resource.RLIM_INFINITY))
    attempt(call)
""").splitlines()
    for line, remedy in zip(lines, PAST_A_LIMIT.values(), strict=True):
        assert line.startswith("ArgumentError")
        assert "limit" in line
        assert remedy in line


@pytest.mark.parametrize("megabytes", [10, 40, 70, 110, 140, 160, 280])
def test_scarce_memory_never_aborts(megabytes):
    calls = [
        "te.surrogates(short, 'permutation', n_resamples=10**6)",
        "te.independence_test(short, n_resamples=10**7)",
        "te.nonlinearity_test(x[:10**6], max_lag=1, n_resamples=2)",
        "te.nonlinearity_test(x[:499_979], max_lag=1, n_resamples=2, null='fourier')",
        "te.innovation_test(x[:300_000], max_lag=1, n_resamples=2)",
        "te.independence_test(x[:10**6] > 0, n_resamples=2)",
        "te.select_bandwidth(x[:500_000], x[1:500_001], method='pi')",
        "te.granger_test(x[:20_000], x[-20_000:], max_lag=2, n_resamples=2)",
        "te.innovation_test(x[:100_000], x[-100_000:], max_lag=1, n_resamples=2)",
        "te.fit_ar(x, method='burg', max_order=3)",
        "te.arch_copula_test(x[:10**6], n_resamples=2)",
        "te.bds_test(x[:50_000], null='asymptotic')",
        "te.rank_bds_test(x[:4000], statistic='T', n_resamples=1)",
    ]
    lines = run_python(f"""{CAPPED}
cap({megabytes})
for call in {calls}:
    attempt(call)
cap(1000)
attempt("te.srho(short)")
""").splitlines()
    assert len(lines) == len(calls) + 1
    # Under the lowest cap there may be no room for the threads' stacks either.
    assert lines[0].startswith(("MemoryError could not allocate", "OSError could not start"))
    assert lines[-1] == "done"


@pytest.mark.parametrize(
    "wrapped",
    ["te.Segments(values.reshape(20_000, 5))", "pd.Series(values, bursts)"],
    ids=["segments", "dated bursts"],
)
@pytest.mark.slow
def test_the_memory_of_a_granger_test_follows_the_number_of_values(wrapped):
    megabytes = run_python(f"""
import pandas as pd

def peak():
    lines = open("/proc/self/status", encoding="ascii")
    return next(int(line.split()[1]) for line in lines if line.startswith("VmHWM")) / 1024

minutes = 1000 * np.arange(20_000)[:, None] + np.arange(5)
bursts = pd.to_datetime(minutes.ravel(), unit="m")
x, y = ({wrapped} for values in np.random.default_rng(1).normal(size=(2, 100_000)))
before = peak()
te.granger_test(x, y, n_resamples=19, rng=1, workers=1)
print(peak() - before)
""")
    # The largest fit holds 300 vectors of 0.8 MB. Gaps of 400 empty slots each take 900 MB.
    assert float(megabytes) < 300


def test_a_sweep_over_uniform_values_is_not_refused_as_quadratic():
    def stop(done, total):
        raise KeyboardInterrupt

    x = np.random.default_rng(1).random(50_000)
    with pytest.raises(KeyboardInterrupt):
        te.rank_bds_test(x, distribution="uniform", progress=stop)
