"""The speed of the installed package over that of an earlier commit, on one thread and in turns.

It builds that commit once, into `target/against`, and so needs maturin and the git history.
"""

import study  # isort: skip

import argparse
import os
import re
import subprocess
import sys
import tempfile
import warnings
import zipfile
from functools import partial
from pathlib import Path

import numpy as np
from scipy.signal import lfilter

import tsentropy as te
from measure import duration, mean_seconds, ratio

ROOT = Path(__file__).parents[1]
ROUNDS = 9


def job(test, n, count=1, slope=0.5, **options):
    """The call on so many independent autoregressions. Any beyond the second are given."""
    series = lfilter([1], [1, -slope], np.random.default_rng(2).normal(size=(count, n)))
    given = {"given": list(series[2:])} if count > 2 else {}
    return partial(test, *series[:2], **given, rng=1, workers=1, progress=False, **options)


JOBS = {
    f"`{test.__name__}`, n = {n:,}": job(test, n, count)
    for test, count in [
        (te.independence_test, 1),
        (te.innovation_test, 1),
        (te.partial_test, 1),
        (te.granger_test, 2),
        (te.bds_test, 1),
    ]
    for n in (200, 2000)
}
JOBS |= {
    "`redundancy_test`, n = 2,000, 99 replicates": job(te.redundancy_test, 2000, n_resamples=99),
    "`rank_bds_test`, n = 20,000, 9 replicates": job(te.rank_bds_test, 20_000, n_resamples=9),
    "Sieve test, n = 50, 13 lags": job(te.nonlinearity_test, 50, max_lag=13),
    "Sieve test, n = 347, 13 lags": job(te.nonlinearity_test, 347, max_lag=13),
    "Sieve test, n = 347, 10 lags": job(te.nonlinearity_test, 347),
    "`innovation_test`, n = 347": job(te.innovation_test, 347, max_lag=13),
    "`innovation_test`, n = 10,000": job(te.innovation_test, 10_000),
    "`granger_test`, n = 2,000, 10 given": job(te.granger_test, 2000, 12),
}


def built(commit):
    """The folder that holds the package of a commit."""
    folder = ROOT / "target/against" / commit
    if not folder.exists():
        with tempfile.TemporaryDirectory() as source:
            subprocess.run(["git", "clone", "--quiet", ROOT, source], check=True)
            subprocess.run(["git", "checkout", "--quiet", commit], cwd=source, check=True)
            command = [sys.executable, "-m", "maturin", "build", "--release", "--out", "dist"]
            subprocess.run(command, cwd=source, check=True, stdout=sys.stderr)
            with zipfile.ZipFile(next(Path(source).glob("dist/*.whl"))) as wheel:
                wheel.extractall(folder)
    return folder


def serve():
    """Times each job whose name it reads."""
    warnings.simplefilter("ignore")
    for line in sys.stdin:
        print(mean_seconds(JOBS[line.strip()], span=0.2), flush=True)


def server(folder=None):
    environment = os.environ | ({"PYTHONPATH": str(folder)} if folder else {})
    command = [sys.executable, "-c", "import against; against.serve()"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    return subprocess.Popen(command, cwd=ROOT / "benches", env=environment, **pipes)


def timed(process, name):
    print(name, file=process.stdin, flush=True)
    return float(process.stdout.readline())


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit")
    parser.add_argument("--only", default="", help="a pattern of the jobs' names")
    arguments = parser.parse_args()
    with server() as now, server(built(arguments.commit)) as then:

        def row(name):
            times = np.array([[timed(one, name) for one in (now, then)] for _ in range(ROUNDS)])
            gain = np.median(times[:, 1] / times[:, 0])
            return name, *map(duration, np.median(times, axis=0)), ratio(gain)

        rows = (row(name) for name in JOBS if re.search(arguments.only, name))
        study.print_table("Speed", ["Job", "Now", arguments.commit, "Times as fast"], rows)


if __name__ == "__main__":
    main()
