"""R's names and rules, and each place where tseriesEntropy 0.7-2 is wrong."""

import inspect

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import tsentropy as te
from support import SERIES, acf, ar1, many_series, persistent, reference
from support.calls import R_NAMES
from tsentropy import compat

X = ar1(200)
CODES = np.random.default_rng(1).integers(3, size=90)
COMMON = "x y lag_max=10 B=100 plot quant bw=reference bdiag=True method=integral tol=0.001"
SIEVE = f"{COMMON} order_max fit_method=yule-walker smoothed=True"
COOLING = "Te=0.0015 RT=0.9 eps_SA=0.05 nsuccmax=30 nmax=300 che=100000"
TWINS = {
    "Srho_test_ts": f"{COMMON} ci_type=mbb",
    "Srho_test_AR": SIEVE,
    "Trho_test_AR": SIEVE,
    "Trho_test_SA": f"{COMMON} nlag {COOLING}",
}
SIGNATURES = {
    "Srho": "x y lag_max stationary=True plot version=FORTRAN nor=False",
    "Srho_test": "x y lag_max B=1000 stationary=True plot quant nor=False",
    "Srho_ts": "x y lag_max bw=reference bdiag=True method=integral plot tol=0.001",
    "surrogate_AR": "x order_max fit_method=yule-walker nsurr",
    "surrogate_ARs": "x order_max fit_method=yule-walker nsurr",
    "surrogate_SA": f"x nlag nsurr {COOLING}",
    **TWINS,
    **{f"{name}_p": f"{arguments} nwork" for name, arguments in TWINS.items()},
}


@pytest.mark.parametrize("name", SIGNATURES)
def test_arguments_come_in_rs_order_with_its_defaults(name):
    parameters = inspect.signature(getattr(compat, name)).parameters.values()
    positional = [p for p in parameters if p.kind is p.POSITIONAL_OR_KEYWORD]
    for parameter, expected in zip(positional, SIGNATURES[name].split(), strict=True):
        assert expected in (parameter.name, f"{parameter.name}={parameter.default}")


@pytest.mark.parametrize("name", TWINS)
def test_tests_follow_rs_rules(name):
    result = getattr(compat, name)(X[:80], lag_max=3, B=40, quant=0.9, rng=1)
    assert result == getattr(compat, f"{name}_p")(
        X[:80], lag_max=3, B=40, quant=0.9, nwork=1, rng=1
    )
    replicates = result.result.null_distribution
    assert_allclose(result.p_value, (replicates >= np.asarray(result)).mean(0))
    assert_allclose(result.quantiles, np.quantile(replicates, [0.9, 0.99], axis=0).T)
    assert list(result.significant_lags) == ["Q90%", "Q99%"]
    reached = np.asarray(result) >= result.quantiles[:, 0]
    assert_array_equal(result.significant_lags["Q90%"], result.lags[reached])
    if name != "Srho_test_ts":
        with pytest.raises(ValueError, match="two series"):
            getattr(compat, name)(X, X)


@pytest.mark.parametrize("name", ["Srho_ts", *TWINS, *[f"{name}_p" for name in TWINS]])
def test_max_eval_changes_nothing(name):
    assert R_NAMES[name](X[:80], maxEval=1) == R_NAMES[name](X[:80])


@pytest.mark.parametrize(("blag", "length"), [(None, 3), (7, 7)])
@pytest.mark.filterwarnings("ignore::tsentropy.exceptions.LevelWarning")
def test_blag_is_the_length_of_a_block(blag, length):
    y = ar1(200, seed=1)
    found = compat.Srho_test_ts(X, y, lag_max=3, B=9, blag=blag, rng=1).result
    null = te.nulls.BlockBootstrap(length)
    expected = te.independence_test(X, y, max_lag=3, null=null, n_resamples=9, rng=1)
    assert_array_equal(found.null_distribution, expected.null_distribution)


def test_results_act_as_vectors():
    result = compat.Srho_ts(X[:50], bw="ref", method="sum")
    assert (len(result), result.method, result.data_type) == (12, "summation", "continuous")
    expected = te.srho(X[:50], max_lag=12, method="summation").statistic
    for vector in (list(result), np.asarray(result), result[:], result * 1):
        assert_array_equal(vector, expected)


def test_categories_are_cut_to_the_shorter_series():
    assert_array_equal(compat.Srho(CODES, CODES[:60]), compat.Srho(CODES[:60], CODES[:60]))
    assert compat.Srho_test(CODES, CODES[:60], quant=0.99).quant == (0.95, 0.99)
    with pytest.raises(ValueError, match="Srho_ts"):
        compat.Srho(X)


def test_the_summation_gives_rs_numbers():
    for case in reference("srho_continuous")["cases"]:
        if case["method"] == "summation":
            x, y = SERIES[case["x"]], SERIES.get(case.get("y"))
            found = compat.Srho_ts(x, y, case["max_lag"], method="summation")
            assert_allclose(found, case["tseriesEntropy"], rtol=1e-10)


@pytest.mark.parametrize("bw", ["lscv", "scv", "pi"])
def test_fault_the_matrix_is_a_covariance(bw):
    for unit in (0.01, 100):
        found, expected = (compat.Srho_ts(x, lag_max=1, bw=bw) for x in (unit * X, X))
        assert_allclose(found, expected, rtol=1e-5)


def test_squaring_the_matrix_gives_rs_number():
    case = reference("srho_continuous")["peer_pi_case"]
    # R's columns are (x[t+1], x[t]).
    H = np.array(case["H_from_ks"])[::-1, ::-1]
    squared = te.Bandwidth(case["h_x"], case["h_y"], H @ H)
    found = te.srho(SERIES[case["x"]], max_lag=1, bandwidth=squared).statistic[0]
    assert found == pytest.approx(case["tseriesEntropy"], rel=1e-3)


@pytest.mark.parametrize("draw", [compat.surrogate_AR, compat.surrogate_ARs])
def test_fault_sieve_surrogates_keep_units_and_mean(draw):
    x = 5 + 0.02 * X
    first = draw(x, nsurr=2000, rng=1)["surr"][0]
    assert first.std() == pytest.approx(x.std(), rel=0.1)
    assert first.mean() == pytest.approx(x.mean(), abs=0.002)


@pytest.mark.parametrize("mean", [1, 10])
def test_fault_annealing_permutes_uncentred_data(mean):
    for column in compat.surrogate_SA(X + mean, nsurr=3, rng=1).surr.T:
        assert_array_equal(np.sort(column), np.sort(X + mean))
        assert abs(acf(column, 50) - 1.05 * acf(X, 50)).max() < 0.05


def test_fault_mlcv_finds_the_optimum_in_small_units():
    assert compat.Srho_ts(SERIES["dax"], lag_max=1, bw="mlcv")[0] == pytest.approx(0.0045, abs=5e-5)
    assert te.select_bandwidth(SERIES["outlier"], method="mlcv").h_x == pytest.approx(
        2.479, abs=1e-3
    )


def test_fault_the_plug_in_matrix_is_the_published_one():
    cases = [case for case in reference("bandwidth_values")["cases"] if case["method"] == "pi"]
    for case in cases:
        x, lag = SERIES[case["series"]], case["lag"]
        found = te.select_bandwidth(x[lag:], x[:-lag], method="pi", diagonal=case["diagonal"]).H
        assert_allclose(np.diag(found), np.diag(case["H"]), rtol=1e-4)
        assert np.linalg.det(found) < 0.97 * np.linalg.det(case["H_r"])


def test_fault_the_cubature_misses_no_mass():
    cases = reference("srho_continuous")["cases"]
    case = next(c for c in cases if (c["x"], c["method"]) == ("outlier", "integral"))
    found = np.asarray(compat.Srho_ts(SERIES["outlier"], lag_max=case["max_lag"]))
    assert_allclose(found, case["values"], rtol=1e-3)
    assert abs(found / case["tseriesEntropy"] - 1).max() > 0.05


def test_fault_character_data_works():
    assert_array_equal(compat.Srho(np.array(list("abc"))[CODES]), compat.Srho(CODES))


@many_series
@persistent
def test_fault_short_blocks_are_kept_here_and_not_in_the_main_api():
    pairs = [(ar1(120, 0.9, seed), ar1(120, 0.9, 999 - seed)) for seed in range(100)]
    with pytest.warns(te.exceptions.LevelWarning, match="circular_shift"):
        as_r = [compat.Srho_test_ts(x, y, 5, 40, rng=1).p_value[5] for x, y in pairs]
    ours = [te.independence_test(x, y, max_lag=0, rng=1).pvalue[0] for x, y in pairs]
    assert np.mean(np.less(as_r, 0.05)) > 0.18
    assert np.mean(np.less_equal(ours, 0.05)) < 0.12


COUNTS_IN_R = {"lag_max": 2, "B": 20, "nsurr": 2, "order_max": 3, "nlag": 4, "blag": 3}
COUNTS_IN_R |= {"nsuccmax": 30, "nmax": 300, "che": 100_000, "nwork": 2}


@pytest.mark.filterwarnings("ignore::tsentropy.exceptions.TsentropyWarning")
@pytest.mark.parametrize(
    "function", dict(inspect.getmembers(te.compat, inspect.isfunction)).values()
)
def test_counts_may_be_typed_as_in_r(function):
    taken = inspect.signature(function).parameters
    x = np.round(3 * np.log10(te.datasets.lynx()))
    counts = {argument: count for argument, count in COUNTS_IN_R.items() if argument in taken}
    seed = {"rng": 1} if "rng" in taken else {}
    as_in_r = {argument: float(count) for argument, count in counts.items()}
    if "maxEval" in taken:
        as_in_r |= {"maxEval": 1e4, "absError": 0}
    found, expected = function(x, **as_in_r, **seed), function(x, **counts, **seed)
    assert str(found) == str(expected)
    assert found == expected


def test_results_as_frames():
    x = ar1(60)
    estimate, test = compat.Srho_ts(x, lag_max=3), compat.Srho_test_ts(x, lag_max=3, B=20, rng=1)
    assert estimate.to_frame().to_dict("list") == {"statistic": list(estimate)}
    frame = test.to_frame()
    assert frame.columns.tolist() == ["statistic", "Q95%", "Q99%", "p_value"]
    assert frame.index.tolist() == [1, 2, 3]
    assert frame.to_numpy().tolist() == np.c_[list(test), test.quantiles, test.p_value].tolist()
