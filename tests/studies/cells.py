"""Simulated figures beside published ones."""

import csv
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np


class Row(NamedTuple):
    """Our figures for a row of a table, and their standard errors."""

    ours: np.ndarray
    error: np.ndarray
    # From the published figures, the standard errors of ours less theirs.
    gap_error: Callable[[np.ndarray], np.ndarray]

    def misses(self, published):
        return abs(self.ours - published) > 3.5 * self.gap_error(published)


def shares(values, runs, paper_runs, rounded_to):
    """Shares of `runs` trials, to be compared with rounded shares of `paper_runs`."""
    values = np.asarray(values, dtype=float)

    def gap_error(published):
        pooled = (values * runs + published * paper_runs + 1) / (runs + paper_runs + 2)
        return np.sqrt(pooled * (1 - pooled) * (1 / runs + 1 / paper_runs) + rounded_to**2 / 12)

    return Row(values, np.sqrt(values * (1 - values) / runs), gap_error)


def published():
    """{table: (column names, {row name: figures})}."""
    lines = Path(__file__).with_name("published.tsv").read_text(encoding="utf-8").splitlines()
    tables = {}
    for table, row, *cells in csv.reader((x for x in lines if x[0] != "#"), delimiter="\t"):
        if table in tables:
            tables[table][1][row] = np.array(cells, dtype=float)
        else:
            tables[table] = (cells, {})
    return tables


def parse(row):
    """("TAR", 0.5) from "TAR, eps=0.5"."""
    label, _, value = row.rpartition("=")
    return label.rpartition(", ")[0], float(value)
