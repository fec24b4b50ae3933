"""A result depends only on the data, the options and the seed.

It does not depend on a series' sign, origin or units, on the order of columns, on the container or
on the number of threads. `docs/methods/pvalues.md` lists the exemptions.
"""

import inspect
from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.signal import lfilter

import tsentropy as te
from studies import seeds
from support import LINEAR_NULLS, SELECTORS, TESTS, ar1, unwarned
from support.calls import FUNCTIONS, TAKE_GAPS, TWO_SERIES, WITH_GIVEN, numbers
from tsentropy import compat

pytestmark = unwarned

N = 120
SEEDED = {"n_resamples": 39, "rng": 1}
UNBROKEN = ("skewed", "counts")
ONE_RECORD = (*UNBROKEN, "gaps")
EVERY_KIND = (*ONE_RECORD, "segments")
REFUSE_GAPS = ("annealing", "asymptotic", "block_bootstrap", "fourier", "iaaft")
# These select a model, and a fault there shows on only some data sets.
SELECT_A_MODEL = ("innovation_test", "partial_test", "granger_test", "conditional_test", "explain")
TAKE_A_MOMENT = (
    ("innovation_test", 1),
    ("innovation_test", 2),
    ("partial_test", 1),
    ("granger_test", 2),
    ("conditional_test", 5),
)
GAUSSIAN_NULL = ("nonlinearity_test", "delta_linearity_test")
TAKE_WHOLE_NUMBERS = ("Srho", "Srho_test")


class Case(NamedTuple):
    name: str
    # It takes each series as an argument.
    function: Callable
    n_series: int
    kinds: tuple[str, ...]


def given_last(test):
    return lambda x, y, *given: test(x, y, given=list(given))


def screened(*series):
    return te.screen(dict(enumerate(series)), te.delta_test, max_lag=2, **SEEDED)


def rolled(x):
    return te.rolling(x, te.delta_test, window=80, step=30, max_lag=2, **SEEDED)


def network(*series):
    return te.granger_network(dict(enumerate(series)))


def case(name, n_series=1, kinds=None, **options):
    """A function's quick call with these options, and its label."""
    quick = (FUNCTIONS | WITH_GIVEN)[name]
    function = getattr(quick, "func", quick)
    parameters = inspect.signature(function).parameters
    usual = {**getattr(quick, "keywords", {}), **SEEDED, "B": 39, "max_lag": 2}
    usual = {key: usual[key] for key in parameters if key in usual and key not in ("y", "given")}
    call = partial(function, **usual | options)
    if kinds is None:
        takes_gaps = name in (*TAKE_GAPS, *WITH_GIVEN)
        kinds = EVERY_KIND if takes_gaps and options.get("null") not in REFUSE_GAPS else UNBROKEN
    words = [
        name,
        *(f"{key}={getattr(value, '__name__', value)}" for key, value in options.items()),
    ]
    label = " ".join(words + [f"of {n_series}"] * (n_series > 1))
    return label, Case(name, given_last(call) if n_series > 2 else call, n_series, kinds)


def squared_asymmetry(x):
    return FUNCTIONS["surrogate_test"].keywords["statistic"](x) ** 2


CASES = dict(
    [
        *(case(name) for name in FUNCTIONS if name not in (*TAKE_WHOLE_NUMBERS, "change_test")),
        *(case(name, 2) for name in (*TWO_SERIES, "granger_test")),
        *(case(name, 5) for name in WITH_GIVEN),
        *(case(name, count, ("counts",)) for name in TAKE_WHOLE_NUMBERS for count in (1, 2)),
        *(
            case("nonlinearity_test", null=null)
            for null in LINEAR_NULLS
            if null != "smoothed_sieve"
        ),
        *(case("nonlinearity_test", 1, UNBROKEN, statistic=name) for name in ("trho", "excess")),
        *(case("independence_test", 2, null=null) for null in ("permutation", "block_bootstrap")),
        *(case("independence_test", 1, ("skewed",), bandwidth=name) for name in SELECTORS),
        *(
            case("independence_test", 2, ("skewed",), bandwidth=n, diagonal=False)
            for n in SELECTORS
        ),
        *(case("independence_test", period=period) for period in (4, 5.5)),
        *(case(name, null="asymptotic") for name in ("bds_test", "delta_test")),
        case("independence_test", 2, ("counts",), categorical=True),
        case("partial_test", max_lag=5),
        *(
            case(name, n_series, ("skewed", "gaps"), moment=moment)
            for name, n_series in TAKE_A_MOMENT
            for moment in ("mean", "variance")
        ),
        case("bds_test", marginal="uniform"),
        case("rank_bds_test", statistic="S+M+T+I*"),
        case("surrogate_test", statistic=squared_asymmetry),
        case("explain", 2),
        *(case("change_test", count, ONE_RECORD) for count in (1, 2, 5)),
        ("rolling", Case("rolling", rolled, 1, ONE_RECORD)),
        ("screen", Case("screen", screened, 2, EVERY_KIND)),
        ("granger_network", Case("granger_network", network, 5, EVERY_KIND)),
    ]
)

# The exemptions: the kinds of data for each case, with the reason.

# Negating a series changes its draws, which mirror the others only in distribution. The statistic
# must still be the same.
UNMIRRORED_DRAWS = {
    # The smoothed sieve adds the same normal noise to residuals of the opposite sign.
    "nonlinearity_test": EVERY_KIND,
    "nonlinearity_test statistic=excess": UNBROKEN,
    "Srho_test_AR": UNBROKEN,
    "Srho_test_AR_p": UNBROKEN,
    "Trho_test_AR": UNBROKEN,
    "Trho_test_AR_p": UNBROKEN,
    "surrogate_ARs": UNBROKEN,
    # A Gaussian autoregression adds the same path to segment means of the opposite sign.
    "nonlinearity_test null=gaussian_ar": ("segments",),
    "delta_linearity_test": ("segments",),
    # IAAFT starts from a shuffle of the values in increasing order.
    "nonlinearity_test null=iaaft": UNBROKEN,
}
# Negating a series changes the statistic.
ASYMMETRIC_STATISTIC = {
    # Tied values share their largest rank.
    "arch_copula_test": ("counts",),
    "redundancy_test": ("counts",),
    "bds_test marginal=uniform": ("counts",),
    # Tied values are ranked in the same random order, not in its reverse.
    "rank_bds_test": ("counts",),
    "rank_bds_test statistic=S+M+T+I*": ("counts",),
    # This user's statistic is odd.
    "surrogate_test": UNBROKEN,
}
# A Fourier coefficient of counts can be zero, and then rounding error sets its phase. So other
# units change a few draws. The statistic must still be the same.
DRAWS_SET_BY_ROUNDING = {"nonlinearity_test null=iaaft": ("counts",)}


def table(kind, n_series, seed):
    """Independent noise, with a series per row."""
    rng = np.random.default_rng(seed)
    rows = rng.poisson(3, (n_series, N)) if kind == "counts" else rng.gamma(3, size=(n_series, N))
    rows = rows.astype(float)
    if kind == "gaps":
        rows[rng.random(rows.shape) < 0.02] = np.nan
    return rows


def data_set(name, kind, n_series, seed):
    """With something to fit, but near the null hypothesis, so that the p-values can move."""
    rows = table(kind, n_series, seed)
    complete = np.nan_to_num(rows, nan=3)
    if n_series > 2:
        # The given series drive both x and y, each in its own way.
        cause = np.abs(complete[2] - 3) + np.minimum(complete[3], 3) + 2 * (complete[4] > 3)
        rows[:2] += np.roll(cause, 1 if name.startswith("granger") else 0)
        # In one data set they also share a cause that is not given.
        if seed == 0:
            rows[:2] += np.roll(cause, 3)
    elif name in GAUSSIAN_NULL and kind != "counts":
        rows += 2 * ar1(N, 0.8)
    elif name in (*SELECT_A_MODEL, *GAUSSIAN_NULL, "fit_ar"):
        echo = lfilter([0, 0.5], [1, -0.5], complete - 3)
        rows += np.round(echo) if kind == "counts" else echo
    return rows


class Found(NamedTuple):
    """What a result holds, in the units of the original data."""

    statistic: np.ndarray
    draws: np.ndarray = np.empty(0)
    pvalues: np.ndarray = np.empty(0)


def found_in(result, units, shifts):
    if isinstance(result, compat.SrhoResult):
        result = result.result
    if isinstance(result, te.TestResult):
        pvalues = np.r_[result.pvalue.flat, result.adjusted_pvalue().flat, result.overall_pvalue]
        draws = np.empty(0) if result.null_distribution is None else result.null_distribution
        return Found(result.statistic.ravel(), draws.ravel(), pvalues)
    if isinstance(result, te.ScreenResult):
        statistic = np.ravel([row.statistic for row in result])
        return Found(statistic, pvalues=np.r_[result.overall_pvalue, result.adjusted_pvalue])
    if isinstance(result, te.RollingResult):
        return Found(np.ravel([row.statistic for row in result]), pvalues=result.overall_pvalue)
    if isinstance(result, te.NetworkResult):
        # Its p-values are continuous, and move by rounding error.
        return Found(np.log(result.pvalue[~np.isnan(result.pvalue)]))
    if isinstance(result, te.Bandwidth):
        return Found(np.array([result.h_x, result.h_y][: len(units)]) / np.abs(units))
    if isinstance(result, np.ndarray | compat.Surrogates):
        return Found(np.empty(0), numbers(result) / units[0] - shifts[0])
    return Found(numbers(result))


def run(label, kind, units=1.0, shifts=0.0, order=slice(None), container=np.asarray):
    """What the case finds in all its data sets, with each series x as unit * (x + shift)."""
    name, function, n_series, _ = CASES[label]
    units, shifts = np.resize(units, n_series), np.resize(shifts, n_series)

    def contained(values):
        if kind == "segments":
            return te.Segments([container(third) for third in np.split(values, 3)])
        return container(values)

    found = []
    for seed in range(4 if name in SELECT_A_MODEL else 1):
        rows = data_set(name, kind, n_series, seed)
        changed = units[:, None] * (rows + shifts[:, None])
        result = function(*map(contained, changed[order]))
        found.append(found_in(result, units, shifts))
    return Found(*map(np.concatenate, zip(*found, strict=True)))


@pytest.fixture(autouse=True)
def one_thread(monkeypatch):
    monkeypatch.setenv("RAYON_NUM_THREADS", "1")


@cache
def baseline(label, kind):
    found = run(label, kind)
    # The p-values lie where a fault can move them.
    assert found.pvalues.size == 0 or ((found.pvalues > 0.1) & (found.pvalues < 1)).any()
    return found


def assert_identical(found, expected):
    for values, wanted in zip(found, expected, strict=True):
        assert_array_equal(values, wanted)


def are_within_tol(values, wanted):
    """S_rho is integrated to within `tol`, on a grid that is not symmetric."""
    return np.allclose(values, wanted, 0, 1e-3 * np.nanmax(abs(wanted), initial=0), equal_nan=True)


def each_case(labels=CASES):
    cases = [(label, kind) for label in labels for kind in CASES[label].kinds]
    return pytest.mark.parametrize(("label", "kind"), cases)


def test_the_contract_covers_every_function():
    public = [getattr(module, name) for module in (te, compat) for name in module.__all__]
    functions = {item.__name__ for item in public if inspect.isfunction(item)}
    # These take no series. The tests of `check_model` hold it to the same contract.
    others = {"check_model", "gaussian_srho", "plot"}
    assert functions - {case.name for case in CASES.values()} == others


@each_case()
def test_sign(label, kind):
    expected = baseline(label, kind)
    # In turn x, y and the first given series.
    for negated in range(min(CASES[label].n_series, 3)):
        found = run(label, kind, np.where(np.arange(5) == negated, -1.0, 1.0))
        is_symmetric = kind not in ASYMMETRIC_STATISTIC.get(label, ())
        is_mirrored = is_symmetric and kind not in UNMIRRORED_DRAWS.get(label, ())
        # An exemption that is not needed fails too.
        assert are_within_tol(found.statistic, expected.statistic) == is_symmetric, negated
        assert are_within_tol(found.draws, expected.draws) == is_mirrored, negated
        if is_mirrored:
            assert_array_equal(found.pvalues, expected.pvalues, err_msg=f"series {negated}")


@each_case()
def test_origin_and_units(label, kind):
    expected = baseline(label, kind)
    changes = [([0.01, 300], [10, -10]), ([1e150, 1e-150], [-1000, 1000])]
    if CASES[label].name in TAKE_WHOLE_NUMBERS:
        changes = [([7, 300], [10, -10])]
    for units, shifts in changes:
        found = run(label, kind, units, shifts)
        assert_allclose(found.statistic, expected.statistic, rtol=1e-5, atol=1e-9)
        if kind not in DRAWS_SET_BY_ROUNDING.get(label, ()):
            assert_allclose(found.draws, expected.draws, rtol=1e-5, atol=1e-9)
            assert_array_equal(found.pvalues, expected.pvalues)


@each_case([f"{name} of 5" for name in WITH_GIVEN])
def test_the_order_of_the_given_series(label, kind):
    found, expected = run(label, kind, order=[0, 1, 4, 3, 2]), baseline(label, kind)
    assert are_within_tol(found.statistic, expected.statistic)
    assert_array_equal(found.pvalues, expected.pvalues)


# No option bears on how a container is read. `tests/input` has many more containers.
@each_case([label for label in CASES if "=" not in label])
def test_container(label, kind):
    container = partial(pl.Series, nan_to_null=True) if kind in ("counts", "gaps") else pd.Series
    assert_identical(run(label, kind, container=container), baseline(label, kind))


@each_case()
def test_threads(label, kind, monkeypatch):
    expected = baseline(label, kind)
    monkeypatch.setenv("RAYON_NUM_THREADS", "4")
    assert_identical(run(label, kind), expected)


@pytest.mark.parametrize("kind", UNBROKEN)
@pytest.mark.parametrize("frame", [dict, pd.DataFrame, pl.DataFrame])
def test_the_order_of_a_panel_changes_only_the_seeds(kind, frame):
    panel = dict(zip("abcde", table(kind, 5, seed=0), strict=True))
    backwards = frame(dict(reversed(panel.items())))

    test = partial(te.delta_test, max_lag=2, n_resamples=39)
    for row in te.screen(backwards, test, rng=1):
        assert_array_equal(row.pvalue, test(panel[row.name], rng=row.seed).pvalue)

    # An asymptotic test draws nothing, so the adjustment across the series is the same too.
    first, second = (te.screen(one, test, null="asymptotic") for one in (panel, backwards))
    assert_array_equal(first.adjusted_pvalue, second.adjusted_pvalue[::-1])


def test_the_gaussian_value_ignores_the_sign_and_the_container():
    rho = np.array([0.1, 0.5, 0.9])
    for same in (-rho, rho.tolist(), pd.Series(rho), pl.Series(rho)):
        assert_array_equal(te.gaussian_srho(same), te.gaussian_srho(rho))


def test_the_study_of_seeds_has_every_test():
    studied = {call.partition(",")[0] for call in seeds.CALLS}
    assert studied == {test.__name__ for test in (*TESTS, te.surrogate_test)}


def test_between_seeds_a_permutation_test_varies_by_its_binomial_error():
    # The ratio has a standard error of 0.05.
    found = seeds.spread("arch_copula_test", "Skewed", 50, 199, runs=200)
    assert found["ratio"] == pytest.approx(1, abs=0.2)
