"""The level and power of `change_test`, beside the sup-F test of R's strucchange."""

import study  # isort: skip

import subprocess

import numpy as np

import checkout  # noqa: F401
from measure import r_version
from studies import changes

# The length, whether the date is given, and the runs.
LEVEL_DESIGNS = {(200, False): 500, (2000, False): 300, (200, True): 300}
POWER_LENGTH, POWER_RUNS = 400, 300
# Each row is x and then y. R is told the true lag, and tests the slopes and the intercept.
SUP_F = """
suppressMessages(library(strucchange))
rows <- as.matrix(read.table(file("stdin"))); n <- ncol(rows) / 2; lag <- {lag}; t <- (lag + 1):n
pvalue <- function(row) {{
  x <- row[1:n]; y <- row[n + 1:n]
  sctest(Fstats({formula}), type = "supF")$p.value
}}
cat(apply(rows, 1, pvalue))
"""


def sup_f(name, n, runs):
    """The share that strucchange rejects."""
    simulated = changes.simulated(name, n, runs)
    formula = "y[t] ~ y[t - 1]" + " + x[t - lag]" * (len(simulated[0]) == 2)
    program = SUP_F.format(lag=3 if "lag 3" in name else 1, formula=formula).strip()
    rows = (np.r_[series[0], series[-1]].tolist() for series in simulated)
    table = "\n".join(" ".join(map(repr, row)) for row in rows)
    command = ["Rscript", "-e", program]
    done = subprocess.run(command, input=table, capture_output=True, text=True, check=True)
    return float(np.mean(np.array(done.stdout.split(), float) <= 0.05))


def by_strucchange(names, n, runs, arguments):
    if r_version("strucchange") is None:
        print("R's strucchange is not installed, so its column is empty.\n")
        return dict.fromkeys(names, np.nan)
    found = study.run(sup_f, {(name, n): runs for name in names}, arguments)
    return {name: found[name, n] for name in names}


def print_levels(title, names, arguments):
    cells = {(name, *design): runs for name in names for design, runs in LEVEL_DESIGNS.items()}
    found = study.run(changes.level, cells, arguments)
    peer = by_strucchange(names, 200, 200, arguments)
    rows = []
    for name in names:
        rates = [found[(name, *design)]["overall"] for design in LEVEL_DESIGNS]
        rows.append([name, *(study.rate(rate, 3) for rate in rates), study.rate(peer[name])])
    headings = ["Process", "n = 200", "n = 2,000", "n = 200, given date", "sup-F, n = 200"]
    study.print_table(title, headings, rows)


def series(arguments):
    print_levels("Stationary series", changes.STEADY, arguments)


def links(arguments):
    print_levels("Steady links", changes.STEADY_LINKS, arguments)


def swings(arguments):
    cells = [(name, n, False) for name in changes.LONG_SWINGS for n in (200, 2000)]
    found = study.run(changes.level, dict.fromkeys(cells, 300), arguments)
    rows = []
    for cell in cells:
        rates = [found[cell]["overall"], found[cell]["unwarned"], *found[cell]["parts"]]
        rows.append([cell[0], f"{cell[1]:,}", *map(study.rate, rates)])
    headings = ["Process", "n", "Rejected", "With no warning", "Mean", "Variance", "Dependence"]
    study.print_table("Long swings of volatility", headings, rows)


def power(arguments):
    cells = {(name, POWER_LENGTH): POWER_RUNS for name in changes.CHANGING}
    found = study.run(changes.power, cells, arguments)
    peer = by_strucchange(changes.CHANGING, POWER_LENGTH, POWER_RUNS, arguments)
    rows = []
    for name in changes.CHANGING:
        own = found[name, POWER_LENGTH]
        rates = [own["power"], peer[name], own["part"], own["count"], own["coverage"]]
        rows.append([name, *map(study.rate, rates)])
    headings = ["Change", "Power", "sup-F", "Right part", "Right count", "Coverage"]
    study.print_table("Power and dates", headings, rows)


if __name__ == "__main__":
    study.print_tables(__doc__, (series, links, swings, power))
