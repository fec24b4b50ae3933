"""Autoregressions against R."""

import pytest
from numpy.testing import assert_allclose

import tsentropy as te
from support import SERIES, reference


@pytest.mark.usefixtures("each_kernel")
def test_autoregressions():
    for case in reference("ar_values")["cases"]:
        x = SERIES[case["series"]]
        fit = te.fit_ar(x, method=case["method"])
        # R's likelihood optimiser stops early, above all in the mean.
        close, in_mean = (1e-3, 0.05) if case["method"] == "mle" else (1e-11, 1e-11)
        assert fit.order == case["order"], case
        assert_allclose(fit.coefficients, case["coefficients"], rtol=0, atol=close)
        assert fit.variance == pytest.approx(case["variance"], rel=close)
        assert fit.mean == pytest.approx(case["mean"], abs=in_mean * x.std())
