"""The statistics of the test of linearity, and their pairing with a null."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tsentropy as te
from support import ar1

X = ar1(120, 0.3)


def test_bad_pairings_of_trho_warn():
    options = {"statistic": "trho", "max_lag": 1, "n_resamples": 3, "rng": 1}
    for x, pairing in (
        (X, {"bandwidth": "reference"}),
        (X, {"null": "sieve"}),
        (X[:50], {}),
    ):
        with pytest.warns(te.exceptions.PairingWarning):
            te.nonlinearity_test(x, **options, **pairing)
    result = te.nonlinearity_test(X, **options)
    assert (result.null, result.settings["bandwidth"]) == ("annealing", "mlcv")


def test_trho_and_excess_follow_their_formulas():
    x = X
    s, centred = te.srho(x, max_lag=1).statistic[0], x - x.mean()
    rho = centred[1:] @ centred[:-1] / (centred @ centred)
    smoothed = np.corrcoef(x[1:], x[:-1])[0, 1] / (1 + 1.06**2 * 119 ** (-1 / 3))
    gaussian = 1 - 2 * (1 - np.array([rho, smoothed]) ** 2) ** 0.25 / np.sqrt(
        4 - np.array([rho, smoothed]) ** 2
    )
    assert_allclose(te.gaussian_srho([rho, smoothed]), gaussian)
    options = {"max_lag": 1, "null": "sieve", "bandwidth": "reference", "n_resamples": 1}
    trho, excess = (te.nonlinearity_test(x, statistic=k, **options) for k in ("trho", "excess"))
    assert_allclose([*trho.statistic, *excess.statistic], [(s - gaussian[0]) ** 2, s - gaussian[1]])
    with pytest.raises(ValueError, match='use method "integral"'):
        te.nonlinearity_test(x, statistic="excess", method="summation")
