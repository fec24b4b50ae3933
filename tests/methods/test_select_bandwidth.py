"""Bandwidths against their definitions."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tsentropy as te
from support import SELECTORS, SERIES, reference
from support.calls import (
    Y,
)


@pytest.mark.usefixtures("each_kernel")
def test_bandwidths():
    for case in reference("bandwidth_values")["cases"]:
        x, lag, method = SERIES[case["series"]], case["lag"], case["method"]
        if case["well_posed_h"]:
            assert te.select_bandwidth(x, method=method).h_x == pytest.approx(case["h"], rel=5e-3)
        if case["well_posed_H"]:
            found = te.select_bandwidth(x[lag:], x[:-lag], method=method, diagonal=case["diagonal"])
            # The variance of the kernel in its best and worst directions.
            assert_allclose(np.linalg.eigvals(np.linalg.solve(case["H"], found.H)), 1, rtol=5e-3)


@pytest.mark.parametrize("method", SELECTORS)
def test_collinear_pairs(method):
    with pytest.raises(ValueError, match="collinear"):
        te.select_bandwidth(Y, 1 - 2 * Y, method=method)
