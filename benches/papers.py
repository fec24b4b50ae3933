"""Simulate the tables of the BDS family's papers, and print our figures beside theirs."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

import checkout  # noqa: F401
from studies.cells import published
from studies.papers import TABLES, simulate


def report(table, runs, pool):
    columns, rows = published()[table]
    print(f"\n{table}: ours +- its standard error (published); ! marks a miss")
    gaps, misses = [], 0
    simulated = pool.map(partial(simulate, table, runs=runs), rows)
    for (name, paper), (ours, errors, missed) in zip(rows.items(), simulated, strict=True):
        cells = zip(columns, ours, errors, paper, missed, strict=True)
        texts = [f"{c}: {x:.3g} +-{e:.1g} ({p:.3g}){'!' * bool(m)}" for c, x, e, p, m in cells]
        print(f"  {name} | " + " | ".join(texts), flush=True)
        # Quantiles have scales of their own, so their gaps are relative.
        gaps.extend((ours - paper) / (paper if table == "Genest 1" else 1))
        misses += missed.sum()
    rms, largest = np.sqrt(np.mean(np.square(gaps))), np.abs(gaps).max()
    print(f"{table}: {len(gaps)} cells, {misses} missed, rms gap {rms:.3f}, largest {largest:.3f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--table", action="append", choices=TABLES, help="by default all")
    parser.add_argument("--runs", type=int, default=1000, help="series per cell; see the docs")
    parser.add_argument("--workers", type=int, help="processes; by default one per CPU")
    arguments = parser.parse_args()
    with ProcessPoolExecutor(arguments.workers) as pool:
        for table in arguments.table or TABLES:
            report(table, arguments.runs, pool)


if __name__ == "__main__":
    main()
