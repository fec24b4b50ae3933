"""What an analyst would otherwise run to see whether x helps to predict y.

Both condition on one lag of y, which is the true order of the pairs that they are run on.
"""

from importlib.util import find_spec

import numpy as np
from scipy import stats


def has_tigramite():
    return find_spec("tigramite") is not None


def f_test(x, y):
    """The p-value of x at lag 1 in a linear regression."""

    def squares(*regressors):
        design = np.column_stack([np.ones(len(y) - 1), *regressors])
        return np.linalg.lstsq(design, y[1:], rcond=None)[1][0]

    without, with_x = squares(y[:-1]), squares(y[:-1], x[:-1])
    free = len(y) - 4
    return stats.f.sf(free * (without / with_x - 1), 1, free)


def cmi_knn(x, y, n_resamples, seed):
    """The p-value of tigramite's CMIknn at its defaults, on one thread."""
    from tigramite.independence_tests.cmiknn import CMIknn

    test = CMIknn(significance="shuffle_test", sig_samples=n_resamples, workers=1, seed=seed)
    return test.run_test_raw(x[:-1, None], y[1:, None], y[:-1, None])[1]
