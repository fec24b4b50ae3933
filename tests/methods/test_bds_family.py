"""The statistics of the BDS family against direct counts, R and statsmodels."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.stattools import bds

import tsentropy as te
from support import ar1, reference, unwarned

pytestmark = pytest.mark.usefixtures("each_kernel")

CORRELATION = reference("correlation_integral_values")
RANKS = reference("rank_bds_values")


def correlation_statistic(x, name, m=None, max_m=None, eps=None, **args):
    eps = eps or np.std(x)
    absolute, once = {"epsilon": eps, "relative": False}, {"n_resamples": 1, "rng": 1}
    if name == "correlation_integral":
        return te.correlation_integral(x, m, **absolute)
    if name.startswith("bds"):
        result = te.bds_test(x, max_dim=max_m, null="asymptotic", convention=name[4:], **absolute)
        return result.statistic.ravel()
    if name == "arch_copula":
        return te.arch_copula_test(x, **once).statistic[0]
    if name == "redundancy":
        options = {"bandwidths": args["h"], "marginal": args["marginal"]}
        return te.redundancy_test(x, dim=m, **options, **once).statistic[0]
    delta = te.delta_test(x, max_lag=m, null="asymptotic", **absolute)
    if name in ("delta", "delta_z"):
        return (delta.statistic if name == "delta" else delta.zscore)[-1]
    mu = te.delta_linearity_test(x, max_lag=m, exponent=args["exponent"], **absolute, **once)
    return (mu.statistic if name == "mu" else delta.statistic - mu.statistic)[-1]


@unwarned
def test_correlation_integral_statistics():
    for case in CORRELATION["cases"]:
        x = CORRELATION["series"][case["series"]]
        found = correlation_statistic(x, case["statistic"], **case["args"])
        assert_allclose(found, case["value"], rtol=1e-9, err_msg=str(case))


def test_rank_statistics():
    for case in RANKS["cases"]:
        options = {"dim": case["m"], "delta": case["delta"], "statistic": "+".join(case["values"])}
        found = te.rank_bds_test(RANKS["series"][case["series"]], n_resamples=1, **options)
        assert_allclose(found.statistic, list(case["values"].values()), rtol=1e-9)


def test_statsmodels_convention_across_several_blocks():
    x = ar1(1300, 0.1).round(1)
    # In whole tenths, as statsmodels' count of the pairs that are 1.0 apart turns on rounding.
    statistic, pvalue = bds(np.round(10 * x), max_dim=5, epsilon=10)
    options = {"null": "asymptotic", "convention": "statsmodels", "relative": False}
    result = te.bds_test(x, max_dim=5, epsilon=1.0, **options)
    assert_allclose(result.statistic.ravel(), statistic, rtol=1e-9)
    assert_allclose(result.pvalue.ravel(), pvalue, rtol=1e-8)
    assert result.overall_pvalue == pytest.approx(min(1, 4 * pvalue.min()))
