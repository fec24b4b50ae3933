"""The sieve test in dense NumPy: every kernel at every node of a grid."""

import numpy as np
from scipy.signal import lfilter

# The grid is two interleaved square lattices, which together have a node every PITCH joint
# bandwidths, and it runs MARGIN such steps beyond the data.
PITCH, MARGIN = 0.41, 13.5


def kernels(nodes, values, bandwidth):
    z = np.subtract.outer(nodes / bandwidth, values / bandwidth)
    z *= z
    z *= -0.5
    return np.exp(z, out=z)


def srho(x, max_lag):
    n, sd = len(x), x.std(ddof=1)
    h, step = 1.06 * sd * n**-0.2, PITCH * 1.06 * sd * n ** (-1 / 6)
    nodes = np.arange(x.min() - MARGIN * step, x.max() + (MARGIN + 0.5) * step, step)
    marginal = kernels(nodes, x, h)
    values = np.empty(max_lag)
    for lag in range(1, max_lag + 1):
        a, b, pairs = x[:-lag], x[lag:], n - lag
        g_a, g_b = (1.06 * pairs ** (-1 / 6) * column.std(ddof=1) for column in (a, b))
        along_a, along_b = kernels(nodes, a, g_a), kernels(nodes, b, g_b)
        root_a, root_b = np.sqrt(marginal[:, :-lag].sum(1)), np.sqrt(marginal[:, lag:].sum(1))
        affinity = sum(
            root_a[k::2] @ np.sqrt(along_a[k::2] @ along_b[k::2].T) @ root_b[k::2] for k in (0, 1)
        )
        values[lag - 1] = 1 - affinity * step**2 / (np.pi * h * np.sqrt(g_a * g_b * pairs**3))
    return values


def sieve_test(x, fit, max_lag, n_resamples):
    """P-values by lag, from replicates of the autoregression `fit`."""
    rng, residuals = np.random.default_rng(1), fit.residuals - fit.residuals.mean()
    observed, reaching = srho(x, max_lag), 1
    for _ in range(n_resamples):
        noise = 0.9 * residuals.std() * len(x) ** -0.2 * rng.normal(size=len(x) + 100)
        path = lfilter([1], [1, *-fit.coefficients], rng.choice(residuals, len(noise)) + noise)
        reaching += srho(path[100:], max_lag) >= observed
    return reaching / (n_resamples + 1)
