"""What `screen(..., stop_early=True)` saves, and whether it changes the discoveries."""

import argparse

import numpy as np

import checkout  # noqa: F401
from measure import duration, table
from studies import screens

# The share of signals and their autocorrelation.
PANELS = [(0.0, 0.0), (0.1, 0.5), (0.5, 0.4)]
SERIES = 30
# One panel in so many also gets the full run, which takes most of the time.
COMPARED = 5


def speed_rows():
    for test in screens.TESTS:
        found = screens.compare(test, 1000, 0.01, 0.8, n_resamples=19_999, seed=0)
        times = [duration(found.full_seconds), duration(found.early_seconds)]
        gain = f"{found.full_seconds / found.early_seconds:.0f}"
        discoveries = [found.full.sum(), (found.full != found.early).sum()]
        yield f"`{test}`", *times, gain, found.stopped, *discoveries


def speed():
    columns = ["Test", "Full", "Stopping early", "Gain", "Stopped", "Discoveries", "Changed"]
    table("1,000 series, 10 signals, 19,999 replicates: CPU time", columns, speed_rows())


def false_share(test, share, strength, seed):
    values, signals = screens.panel(SERIES, share, strength, seed)
    result, _ = screens.timed_screen(values, test, stop_early=True, rng=seed)
    discovered = result.adjusted_pvalue <= 0.05
    return (discovered & ~signals).sum() / max(discovered.sum(), 1)


def rate_row(test, share, strength, panels):
    shares = [false_share(test, share, strength, seed) for seed in range(panels)]
    rate = f"{np.mean(shares):.3f} ± {np.std(shares) / np.sqrt(panels):.3f}"
    seeds = range(0, panels, COMPARED)
    runs = [screens.compare(test, SERIES, share, strength, 999, seed) for seed in seeds]
    discoveries = sum(run.full.sum() for run in runs)
    changed = sum((run.full != run.early).sum() for run in runs)
    return f"`{test}`", f"{share:.0%}", rate, f"{discoveries:,}", changed


def rates(panels):
    rows = (rate_row(test, *panel, panels) for test in screens.TESTS for panel in PANELS)
    columns = ["Test", "Signals", "False discovery rate", "Discoveries compared", "Changed"]
    table(f"{panels} panels of {SERIES} series, 999 replicates", columns, rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["speed", "rates"])
    parser.add_argument("--panels", type=int, default=200)
    arguments = parser.parse_args()
    if arguments.part == "speed":
        speed()
    else:
        rates(arguments.panels)


if __name__ == "__main__":
    main()
