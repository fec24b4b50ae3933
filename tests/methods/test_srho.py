"""S_rho against direct evaluation of its definition, and against R."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import tsentropy as te
from studies import dense_numpy
from support import SERIES, ar1, heavy_tailed, reference, unwarned

CONTINUOUS = reference("srho_continuous")
CATEGORICAL = reference("srho_categorical")


@pytest.mark.parametrize("tol", [1e-2, 1e-3, 1e-5, 1e-8])
@pytest.mark.usefixtures("each_kernel")
def test_reference_bandwidth(tol):
    for case in CONTINUOUS["cases"]:
        x, y, method = SERIES[case["x"]], SERIES.get(case.get("y")), case["method"]
        found = te.srho(x, y, max_lag=case["max_lag"], method=method, tol=tol).statistic
        rtol = tol if method == "integral" else 1e-10
        assert_allclose(found, case["values"], rtol=rtol, err_msg=case["x"])


@pytest.mark.parametrize(("method", "rtol"), [("integral", 1e-6), ("summation", 1e-10)])
@pytest.mark.usefixtures("each_kernel")
def test_fixed_bandwidth(method, rtol):
    for case in CONTINUOUS["fixed_bandwidth_cases"]:
        fixed = te.Bandwidth(case["h_x"], case["h_y"], case["H"])
        x, lag = SERIES[case["x"]], case["lag"]
        found = te.srho(x, max_lag=lag, bandwidth=fixed, method=method, tol=1e-6).statistic[-1]
        assert found == pytest.approx(case[method], rel=rtol), case


@pytest.mark.usefixtures("each_kernel")
def test_selected_bandwidth():
    for case in CONTINUOUS["selector_cases"]:
        options = {"bandwidth": case["bandwidth"], "diagonal": case["diagonal"]}
        found = te.srho(SERIES[case["x"]], max_lag=case["lag"], **options).statistic[-1]
        assert found == pytest.approx(case["value"], rel=1e-3), case


@pytest.mark.usefixtures("each_kernel")
def test_categories():
    series = CATEGORICAL["series"]
    for case in CATEGORICAL["cases"]:
        options = {name: case[name] for name in ("max_lag", "stationary", "normalize")}
        found = te.srho(series[case["x"]], series.get(case.get("y")), categorical=True, **options)
        assert_allclose(found.statistic, case["values"], rtol=0, atol=1e-12)


def test_the_benchmark_baseline_computes_the_same_thing():
    x = ar1(347)
    assert_allclose(dense_numpy.srho(x, 13), te.srho(x, max_lag=13, tol=1e-8).statistic, rtol=1e-3)


@heavy_tailed
def test_cauchy_data_with_a_small_bandwidth():
    x = np.random.default_rng(1).standard_cauchy(2000)
    rough, fine = (te.srho(x, max_lag=1, bandwidth=te.Bandwidth(1e-3), tol=t) for t in (1e-3, 1e-7))
    assert_allclose(rough.statistic, fine.statistic, rtol=1e-3)


@unwarned
@given(st.lists(st.floats(-1e6, 1e6) | st.sampled_from([0.0, 1.0]), min_size=12, max_size=60))
def test_srho_is_a_share_and_ignores_the_direction_of_time(values):
    x = np.array(values)
    if min(x[2:].std(), x[:-2].std()) > 1e-6:
        forward, backward = (te.srho(way, max_lag=2).statistic for way in (x, -x[::-1]))
        assert ((forward >= 0) & (forward <= 1)).all()
        assert_allclose(forward, backward, rtol=2e-3, atol=2e-12)


@pytest.mark.parametrize("split", [np.asarray, lambda x: te.Segments(np.split(x, 4))])
def test_many_lags_at_once_keep_the_tolerance_with_gaps(each_kernel, split):
    x, y = ar1(400, seed=1), ar1(400, seed=2)
    y[3:] += 0.5 * x[:-3]
    x[5::23], y[7::31] = np.nan, np.nan
    for series in ([split(x)], [split(x), split(y)]):
        exact = te.srho(*series, max_lag=20, tol=1e-8).statistic
        assert_allclose(te.srho(*series, max_lag=20).statistic, exact, rtol=1e-3)
