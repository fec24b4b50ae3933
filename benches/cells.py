"""Simulated figures beside published ones."""

import csv
from pathlib import Path
from typing import NamedTuple

import numpy as np


class Row(NamedTuple):
    """Our figures for a row of a table, their standard errors, and those of the paper's."""

    ours: np.ndarray
    error: np.ndarray
    paper_error: np.ndarray

    def misses(self, published):
        """Where the two differ by more than 3.5 standard errors of their difference."""
        return abs(self.ours - published) > 3.5 * np.hypot(self.error, self.paper_error)


def shares(values, runs, paper_runs, rounded_to):
    """Shares of `runs` trials, to be compared with rounded shares of `paper_runs`."""
    values = np.asarray(values, dtype=float)

    def variance(count):
        share = (values * count + 2) / (count + 4)
        return share * (1 - share) / count

    return Row(values, variance(runs) ** 0.5, (variance(paper_runs) + rounded_to**2 / 12) ** 0.5)


def published():
    """{table: (column names, {row name: figures})}."""
    lines = Path(__file__).with_name("published.tsv").read_text().splitlines()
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
