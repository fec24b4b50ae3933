"""The speed and memory of the Granger network, and its speed and accuracy beside its peers'."""

import time
from functools import partial
from importlib.util import find_spec

import numpy as np

import checkout  # noqa: F401
import network_peers
import tsentropy as te
from measure import alone, duration, ratio, seconds, table
from studies import networks, panels

# Each peer, and the package that it needs.
PEERS = {
    "VAR F test": (network_peers.var_f_tests, "scipy"),
    "PCMCI, ParCorr": (network_peers.linear_pcmci, "tigramite"),
    "CDNOTS+, RCoT": (network_peers.cdnots, "causalts"),
    "PCMCI, CMIknn": (network_peers.cmi_knn_pcmci, "tigramite"),
}
LINEAR = ("VAR F test", "PCMCI, ParCorr")
# The family, the length and the number of series; the number of panels; and the peers.
JOBS = [
    (("linear", 250, 10), 30, LINEAR),
    (("mixed", 250, 10), 30, LINEAR),
    (("mixed", 1000, 50), 3, LINEAR),
]
SLOW_JOBS = [(("mixed", 250, 5), 2, tuple(PEERS))]
WIDTHS = (15, 150, 500, 1000)
LENGTH = 1000


def timed_score(method, x, edges):
    """The CPU time, and what `panels.score` gives."""
    start = time.process_time()
    found = method(x, panels.MAX_LAG)
    return time.process_time() - start, *panels.score(found, edges)


def peer_rows(design, runs, names):
    methods = {"`granger_network`": networks.linked_pairs}
    methods |= {name: PEERS[name][0] for name in names if find_spec(PEERS[name][1])}
    # The methods take turns on each panel.
    drawn = networks.simulated(*design, runs)
    scores = np.array([[timed_score(one, *panel) for one in methods.values()] for panel in drawn])
    times, (false, found) = np.median(scores[:, :, 0], axis=0), scores.mean(axis=0).T[1:]
    family, n, width = design
    for k, name in enumerate(methods):
        job = "" if k else f"{runs} {family}, {width} series of {n:,}"
        speed = duration(times[k]), ratio(times[k] / times[0])
        yield job, name, *speed, f"{found[k]:.2f}", f"{false[k]:.2f}"


def network(jobs=JOBS):
    for package in ("tigramite", "causalts"):
        if not find_spec(package):
            print(f"{package}: not installed, so skipped")
    columns = ["Panels", "Method", "Time", "Over ours", "Found", "False"]
    table("Granger network", columns, (row for job in jobs for row in peer_rows(*job)))


def network_nonlinear_peers():
    network(SLOW_JOBS)


def network_seconds(width):
    ((x, _),) = networks.simulated("mixed", LENGTH, width, 1)
    call = partial(te.granger_network, x, max_lag=panels.MAX_LAG, workers=1, progress=False)
    return seconds(call, rounds=3 if width < 500 else 1)[0]


def network_growth():
    measured = [alone(network_seconds, width) for width in WIDTHS]
    rows = (
        (f"{width:,}", duration(whole), ratio(whole / measured[0][0]), f"{peak:.0f} MB")
        for width, (whole, peak) in zip(WIDTHS, measured, strict=True)
    )
    columns = ["Series", "Time", "Over the first", "Peak memory"]
    table(f"Granger network of {LENGTH:,} values", columns, rows)
