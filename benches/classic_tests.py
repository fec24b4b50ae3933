"""The classic tests of linearity, as p-values for each row of an array of series."""

import shutil
import subprocess
from functools import cache

import numpy as np
from scipy import stats

import tsentropy as te

R_TESTS = ("Teräsvirta, 1 lag", "Teräsvirta, 2 lags", "White")
R_PROGRAM = """
suppressMessages(library(tseries)); set.seed(1)
rows <- as.matrix(read.table(file("stdin")))
pvalues <- function(x) c(terasvirta.test(x, lag = 1)$p.value, terasvirta.test(x, lag = 2)$p.value,
                         white.test(x, lag = 1)$p.value)
write.table(t(apply(rows, 1, function(x) pvalues(ts(x)))), row.names = FALSE, col.names = FALSE)
"""


@cache
def has_tseries():
    if shutil.which("Rscript") is None:
        return False
    loading = subprocess.run(["Rscript", "-e", "library(tseries)"], capture_output=True)
    return loading.returncode == 0


def in_r(rows):
    """{name: p-values} of the tests of R's tseries."""
    table = "\n".join(" ".join(map(repr, row)) for row in rows.tolist())
    command = ["Rscript", "-e", R_PROGRAM.strip()]
    done = subprocess.run(command, input=table, capture_output=True, text=True, check=True)
    pvalues = np.loadtxt(done.stdout.splitlines(), ndmin=2)
    return dict(zip(R_TESTS, pvalues.T, strict=True))


def residual_squares(y, regressors):
    coefficients = np.linalg.lstsq(regressors, y, rcond=None)[0]
    return np.sum((y - regressors @ coefficients) ** 2)


def tsay(x, most=5):
    """The F test of all products of two lags, at the order that AIC chooses up to `most`."""
    order = max(1, te.fit_ar(x, max_order=most).order)
    windows = np.lib.stride_tricks.sliding_window_view(x - x.mean(), order + 1)
    y = windows[:, -1]
    lags = windows[:, :-1]
    linear = np.column_stack([np.ones(len(y)), lags])
    first, second = np.triu_indices(order)
    quadratic = np.column_stack([linear, lags[:, first] * lags[:, second]])

    left = residual_squares(y, quadratic)
    explained = residual_squares(y, linear) - left
    freedom = len(y) - quadratic.shape[1]
    return stats.f.sf(explained / len(first) / (left / freedom), len(first), freedom)


def mcleod_li(x, max_lag=5):
    """Ljung and Box's test on the squared residuals of an autoregression."""
    squares = te.fit_ar(x).residuals ** 2
    squares = squares - squares.mean()
    n = len(squares)
    lags = np.arange(1, max_lag + 1)
    correlations = np.array([squares[k:] @ squares[:-k] for k in lags]) / (squares @ squares)
    return stats.chi2.sf(n * (n + 2) * np.sum(correlations**2 / (n - lags)), max_lag)


def pvalues(rows):
    """{name: p-values}. R's tests are left out if it or its tseries is not installed."""
    found = in_r(rows) if has_tseries() else {}
    found["Tsay"] = np.array([tsay(x) for x in rows])
    found["McLeod-Li"] = np.array([mcleod_li(x) for x in rows])
    return found
