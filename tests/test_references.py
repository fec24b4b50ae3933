"""Values from outside: direct evaluation of the definitions, R and statsmodels."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.stattools import bds

import dense_numpy
import tsentropy as te
from support import SERIES, ar1, reference, unwarned
from tsentropy import _core

CONTINUOUS = reference("srho_continuous")
CATEGORICAL = reference("srho_categorical")
CORRELATION = reference("correlation_integral_values")
RANKS = reference("rank_bds_values")


@pytest.fixture(autouse=True, params=_core.kernels())
def kernel(request, monkeypatch):
    monkeypatch.setenv("TSENTROPY_KERNEL", request.param)


@pytest.mark.parametrize("tol", [1e-2, 1e-3, 1e-5, 1e-8])
def test_reference_bandwidth(tol):
    for case in CONTINUOUS["cases"]:
        x, y, method = SERIES[case["x"]], SERIES.get(case.get("y")), case["method"]
        found = te.srho(x, y, max_lag=case["max_lag"], method=method, tol=tol).statistic
        rtol = tol if method == "integral" else 1e-10
        assert_allclose(found, case["values"], rtol=rtol, err_msg=case["x"])


@pytest.mark.parametrize(("method", "rtol"), [("integral", 1e-6), ("summation", 1e-10)])
def test_fixed_bandwidth(method, rtol):
    for case in CONTINUOUS["fixed_bandwidth_cases"]:
        fixed = te.Bandwidth(case["h_x"], case["h_y"], case["H"])
        x, lag = SERIES[case["x"]], case["lag"]
        found = te.srho(x, max_lag=lag, bandwidth=fixed, method=method, tol=1e-6).statistic[-1]
        assert found == pytest.approx(case[method], rel=rtol), case


def test_selected_bandwidth():
    for case in CONTINUOUS["selector_cases"]:
        options = {"bandwidth": case["bandwidth"], "diagonal": case["diagonal"]}
        found = te.srho(SERIES[case["x"]], max_lag=case["lag"], **options).statistic[-1]
        assert found == pytest.approx(case["value"], rel=1e-3), case


def test_categories():
    series = CATEGORICAL["series"]
    for case in CATEGORICAL["cases"]:
        options = {name: case[name] for name in ("max_lag", "stationary", "normalize")}
        found = te.srho(series[case["x"]], series.get(case.get("y")), categorical=True, **options)
        assert_allclose(found.statistic, case["values"], rtol=0, atol=1e-12)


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


def test_bandwidths():
    for case in reference("bandwidth_values")["cases"]:
        x, lag, method = SERIES[case["series"]], case["lag"], case["method"]
        if case["well_posed_h"]:
            assert te.select_bandwidth(x, method=method).h_x == pytest.approx(case["h"], rel=5e-3)
        if case["well_posed_H"]:
            found = te.select_bandwidth(x[lag:], x[:-lag], method=method, diagonal=case["diagonal"])
            # The variance of the kernel in its best and worst directions.
            assert_allclose(np.linalg.eigvals(np.linalg.solve(case["H"], found.H)), 1, rtol=5e-3)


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
    statistic, pvalue = bds(x, max_dim=5, epsilon=1.0)
    options = {"null": "asymptotic", "convention": "statsmodels", "relative": False}
    result = te.bds_test(x, max_dim=5, epsilon=1.0, **options)
    assert_allclose(result.statistic.ravel(), statistic, rtol=1e-9)
    assert_allclose(result.pvalue.ravel(), pvalue, rtol=1e-8)
    assert result.overall_pvalue == pytest.approx(min(1, 4 * pvalue.min()))


def test_the_benchmark_baseline_computes_the_same_thing():
    x = ar1(347)
    assert_allclose(dense_numpy.srho(x, 13), te.srho(x, max_lag=13, tol=1e-8).statistic, rtol=1e-3)
