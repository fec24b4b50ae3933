"""Level and power of the S_rho tests of linearity: rejections at 5%, at lag 1."""

import argparse
import itertools
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

import checkout  # noqa: F401
import tsentropy as te
from studies import processes as p

PROCESSES = {
    "Gaussian AR": p.ar(0.6),
    "skewed AR": p.ar(0.6, noise=lambda rng, shape: rng.exponential(size=shape) - 1),
    "threshold": p.threshold(0.1, 0.85, at=0),
    "bilinear": p.bilinear(0.4, lag=1, phi=0.4),
    "nonlinear MA": p.nonlinear_ma(0.8, lag=1),
    "GARCH": p.garch(1, 0.3, 0.6),
    "logistic map": p.orbit(lambda x: 4 * x * (1 - x)),
}
NULLS = {"sieve": "smoothed_sieve", "annealing": "annealing", "IAAFT": "iaaft"}
STATISTICS = ("srho", "excess", "trho")


def rejections(cell, runs):
    """The rates for each null and statistic, and the series for which a null failed."""
    rng, rates, failures = p.generator(*cell), [], 0
    series = PROCESSES[cell[0]](rng, runs, cell[1])
    for null in NULLS.values():
        outcomes = []
        for x in series:
            try:
                # Three autocorrelations are what a test of one lag matches by default.
                model = te.nulls.Annealing(nlag=3) if null == "annealing" else null
                drawn = te.surrogates(x, model, n_resamples=99, rng=rng, workers=1, progress=False)
            except ValueError:
                failures += 1
                continue
            test = partial(te.nonlinearity_test, x, max_lag=1, null=drawn, workers=1)
            # Each null gets the bandwidth that its authors recommend for trho.
            for_trho = "reference" if null == "smoothed_sieve" else "mlcv"
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", te.exceptions.TsentropyWarning)
                results = [
                    test(statistic=name, bandwidth=for_trho if name == "trho" else "reference")
                    for name in STATISTICS
                ]
            outcomes.append([result.overall_pvalue <= 0.05 for result in results])
        rates.extend(np.mean(outcomes, axis=0))
    return rates, failures


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=200, help="series per cell")
    parser.add_argument("--workers", type=int, help="processes; by default one per CPU")
    arguments = parser.parse_args()
    columns = [f"{null}, `{name}`" for null in NULLS for name in STATISTICS]
    print(f"The standard error is at most {0.5 / arguments.runs**0.5:.3f}.\n")
    print("| Process | n |", " | ".join(columns), "| Failed |")
    print("|---" * (len(columns) + 3) + "|")
    cells = list(itertools.product(PROCESSES, (50, 100, 200)))
    with ProcessPoolExecutor(arguments.workers) as pool:
        rows = pool.map(partial(rejections, runs=arguments.runs), cells)
        for (name, n), (rates, failures) in zip(cells, rows, strict=True):
            texts = " | ".join(f"{rate:.2f}" for rate in rates)
            print(f"| {name} | {n} | {texts} | {failures} |", flush=True)


if __name__ == "__main__":
    main()
