"""The tables of Genest, Ghoudi and Remillard (2006).

Each function takes the name of a row and the number of runs.
"""

from functools import partial
from pathlib import Path

import numpy as np

import tsentropy as te
from studies import processes as p
from studies.cells import Row, parse, published, shares

STATISTICS = ("S*", "I*", "M*", "T*", "S", "I", "M", "T")
FIRST = {
    "I.I.D.": p.ar(0),
    "AR(1)": p.ar(0.3),
    "ARCH(1)": p.garch(1, 0.8),
    "Threshold GARCH(1,1)": p.garch(0.25, 0.2, 0.6, alpha_after_fall=0.5),
    "Bilinear AR(1)": p.bilinear(0.8, lag=1),
    "Nonlinear MA(1)": p.nonlinear_ma(0.8, lag=1),
    "Threshold AR(1)": p.threshold(-0.5, 0.4, at=1),
    "Fractional AR(1)": p.Process(lambda past, e: 0.8 * abs(past.x[-1]) ** 0.5 + e),
    "Sign AR(1)": p.Process(lambda past, e: np.sign(past.x[-1]) + 0.43 * e),
}
SECOND = {
    "AR(1) Gaussian": p.ar,
    "AR(1) Laplace": partial(p.ar, noise=lambda rng, shape: rng.laplace(size=shape)),
    "AR(1) Cauchy": partial(p.ar, noise=lambda rng, shape: rng.standard_cauchy(shape)),
    "MA(1) Gaussian": lambda theta: p.Process(lambda past, e: e - theta * past.e[-1]),
    "GARCH(1,1)": lambda theta: p.garch(1, 2 * theta, theta),
    "ARCH(1)": lambda theta: p.garch(1, theta),
    "Tent map": p.randomised_tent,
    "Threshold AR(1)": lambda theta: p.Process(
        lambda past, e: e - theta * past.x[-1] * np.sign(past.x[-1] - 0.5), p.uniform
    ),
    "Clayton": p.clayton,
}
QUANTILES = published()["Genest 1"][1]
rates = partial(shares, paper_runs=10_000, rounded_to=1e-4)


def runs_for(statistic, dim, runs):
    """T above dimension 2 costs a hundred times what the others do, and gets fewer runs."""
    return runs // 4 if statistic == "T" and dim > 2 else 5 * runs


def magnitudes(series, statistic, dim):
    """The statistic of each row, by passing the rows as surrogates."""
    result = te.rank_bds_test(series[0], dim=dim, statistic=statistic, null=series, workers=1)
    return abs(result.null_distribution[:, 0])


def quantiles(row, runs):
    statistic, n = parse(row)
    cells = []
    for dim in range(2, 7):
        count = max(runs_for(statistic, dim, runs), 2 * runs)
        values = magnitudes(p.generator(row, dim).random((count, int(n))), statistic, dim)
        # The standard error of a quantile, from the order statistics two errors either side.
        reach = 2 * np.sqrt(0.05 * 0.95 / count)
        low, middle, high = np.quantile(values, [0.95 - reach, 0.95, min(0.95 + reach, 1)])
        cells.append([middle, (high - low) / 4, np.sqrt(1 + count / 10_000)])
    ours, error, with_the_papers = np.transpose(cells)
    # The quantile of the discrete S can be exact, and the table is rounded to six decimals.
    return Row(ours, error, lambda _: np.hypot(error * with_the_papers, 5e-7))


def power(series, statistic, dim, runs):
    """As in the paper, against its own table of quantiles, which is rounded to six decimals."""
    cut = QUANTILES[f"{statistic}, n=100"][dim - 2] + 5e-7
    return np.mean(magnitudes(series[: runs_for(statistic, dim, runs)], statistic, dim) > cut)


def every_statistic(process, burn_in, model, dim, runs):
    series = process(p.generator(model, burn_in), 5 * runs, 100, burn_in)
    counts = np.array([runs_for(statistic, dim, runs) for statistic in STATISTICS])
    return rates([power(series, statistic, dim, runs) for statistic in STATISTICS], counts)


def first_experiment(row, runs):
    model, dim = parse(row) if "=" in row else (row, 2)
    return every_statistic(FIRST[model], 100, model, int(dim), runs)


def second_experiment(row, runs):
    model, dim = parse(row)
    return every_statistic(SECOND[model](0.25), 20, model, int(dim), runs)


def by_theta(row, runs):
    model, dim = parse(row)
    processes = [SECOND[model](theta) for theta in (0, 1 / 32, 1 / 16, 1 / 8, 1 / 4)]
    series = [process(p.generator(model, 20), 5 * runs, 100, 20) for process in processes]
    return rates([power(rows, "S", int(dim), runs) for rows in series], 5 * runs)


def airline(row, runs):
    x = np.loadtxt(Path(__file__).parents[1] / "data/airline_innovations.csv", skiprows=1)
    counts = {dim: max(runs_for(row, dim, runs), runs) for dim in range(2, 11)}
    test = partial(te.rank_bds_test, x, statistic=row, rng=1, workers=1, progress=False)
    results = [test(dim=dim, n_resamples=count) for dim, count in counts.items()]
    # The table leaves out the replicates that tie with the data, which matters for the discrete S.
    pvalues = [np.mean(abs(r.null_distribution) > abs(r.statistic) * (1 + 1e-9)) for r in results]
    return rates(pvalues, np.array(list(counts.values())))


TABLES = {
    "Genest 1": quantiles,
    "Genest 3": first_experiment,
    "Genest 4": first_experiment,
    "Genest 6": by_theta,
    "Genest 7": second_experiment,
    "Genest 8": airline,
}
