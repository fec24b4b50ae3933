"""The contract on data: every public function, with every kind of input."""

from decimal import Decimal
from functools import partial

import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import tsentropy as te
from support import LINEAR_NULLS, SELECTORS, TESTS, ar1, noise, unwarned
from tsentropy import compat

# Distinct whole numbers, which every dtype holds exactly.
X = np.argsort(np.argsort(ar1(80))) * 3.0
Y = ar1(80, seed=1)
DAYS = pd.date_range("2020", periods=80)
SMALL = {"n_resamples": 9, "rng": 1}
FEW = {"lag_max": 2, "B": 9, "rng": 1}

MAIN = {
    **{test.__name__: partial(test, **SMALL) for test in TESTS},
    "delta_test": partial(te.delta_test, max_lag=2, **SMALL),
    "delta_linearity_test": partial(te.delta_linearity_test, max_lag=2, **SMALL),
    "srho": te.srho,
    "surrogates": partial(te.surrogates, null="sieve", **SMALL),
    "select_bandwidth": partial(te.select_bandwidth, method="lscv"),
    "fit_ar": te.fit_ar,
    "correlation_integral": partial(te.correlation_integral, dim=2, epsilon=1),
}
R_NAMES = {
    **{name: partial(getattr(compat, name), **FEW) for name in compat.__all__ if "_test" in name},
    **{n: partial(getattr(compat, n), nsurr=2, rng=1) for n in compat.__all__ if "surrogate_" in n},
    "Srho": compat.Srho,
    "Srho_ts": partial(compat.Srho_ts, lag_max=2),
}
FUNCTIONS = MAIN | R_NAMES
CATEGORICAL = ["srho", "independence_test", "Srho", "Srho_test"]
TWO_SERIES = ["srho", "independence_test", "select_bandwidth", "Srho_ts", "Srho_test_ts"]
every_function = pytest.mark.parametrize("name", FUNCTIONS)


def numbers(result):
    if isinstance(result, te.TestResult):
        return np.r_[result.statistic.ravel(), result.pvalue.ravel(), result.overall_pvalue]
    if isinstance(result, compat.SrhoResult):
        return numbers(result.result)
    held = (getattr(result, name, None) for name in ("statistic", "coefficients", "h_x", "surr"))
    return np.ravel(next((value for value in held if value is not None), result))


def outcome(name, *series, **options):
    return numbers(FUNCTIONS[name](*series, **options))


def test_the_contract_covers_every_function():
    public = [getattr(module, name) for module in (te, compat) for name in module.__all__]
    functions = {item.__name__ for item in public if type(item).__name__ == "function"}
    assert functions - set(FUNCTIONS) == {"gaussian_srho", "plot", "screen"}


def containers():
    unaligned = np.frombuffer(b"\0" + X.tobytes(), offset=1)
    yield from (X.tolist(), tuple(X), X[:, None], np.repeat(X, 2)[::2], X[::-1].copy()[::-1])
    yield from (X.astype(kind) for kind in ("u1", "i8", "f2", "f4", "g", ">f8", ">i2", object))
    yield from (unaligned, np.ma.array(X), [Decimal(int(value)) for value in X])
    yield from (pd.Series(X, DAYS).astype(kind) for kind in (float, "Int64", "Float32", object))
    yield from (pd.DataFrame({"x": X}), pl.Series(X), pl.DataFrame({"x": X.astype(int)}))


def with_missing(positions):
    values = np.insert(X, positions, np.nan)
    objects = [None if np.isnan(value) else value for value in values]
    yield from (values, objects, pd.Series(objects, dtype="Int64"), pl.Series(objects))
    yield [pd.NA if value is None else value for value in objects]
    yield np.ma.array(np.nan_to_num(values), mask=np.isnan(values))


@every_function
def test_any_container_and_missing_ends(name):
    expected, original = outcome(name, X), X.copy()
    for data in (*containers(), *with_missing([0, 0, 80])):
        before = repr(data)
        assert_array_equal(outcome(name, data), expected, err_msg=before)
        assert repr(data) == before
    assert_array_equal(X, original)


BAD_DATA = [
    *[(data, r"2 missing.*position 7") for data in with_missing([7, 20])],
    (np.insert(X, [0, 5], np.inf), r"2 infinite.*position 0"),
    (X.astype(str), "spell numbers.*convert"),
    (pd.Series([f"{value:.0f},5" for value in X]), "spell numbers.*decimal"),
    (DAYS, "dates"),
    (DAYS.to_numpy(), "dates"),
    (pd.Series(DAYS.tz_localize("UTC")), "dates"),
    (pl.Series(DAYS.to_numpy()), "dates"),
    (X + 1j, "complex.*real part"),
    (pd.Series(X, DAYS[::-1]), "sort_index"),
    (np.full(80, 3.0), "constant"),
    (X[:2], "too short"),
    ([], "too short"),
    ([np.nan] * 9, "too short"),
    (np.c_[X, X], "screen"),
    (pd.DataFrame({"a": X, "b": X}), "screen"),
    (pl.DataFrame({"a": X, "b": X}), "screen"),
    ([[1, 2], [3]], "one value per time"),
    (None, "must be a sequence"),
    ("prices.csv", "must be a sequence"),
    ({"a": X}, "must be a sequence"),
]


@every_function
def test_bad_data_names_its_cause(name):
    for data, message in BAD_DATA:
        # R's functions for categories take any labels.
        if not (name in ("Srho", "Srho_test") and "spell" in message):
            with pytest.raises(ValueError, match=message):
                FUNCTIONS[name](data)


@every_function
def test_categories(name):
    codes = (X > 100).astype(int)
    words = np.array(["dry", "wet"])[codes]
    for data in (
        words,
        words.tolist(),
        codes > 0,
        pd.Categorical(codes),
        pd.Series([None, *words], dtype="string"),
        pd.Series(codes, dtype="boolean"),
        pl.Series(words, dtype=pl.Categorical),
    ):
        if name in CATEGORICAL:
            options = {"categorical": True} if name in MAIN else {}
            assert_array_equal(outcome(name, data), outcome(name, codes, **options))
        else:
            with pytest.raises(ValueError, match="no categorical form"):
                FUNCTIONS[name](data)


def test_thousands_of_categories():
    x = np.random.default_rng(1).integers(5000, size=50_000)
    result = te.independence_test(x[1:].astype(str), x[:-1], max_lag=1, categorical=True, **SMALL)
    shares = np.bincount(x) / len(x)
    assert result.statistic[2] == pytest.approx(1 - (shares**1.5).sum(), abs=1e-4)
    assert result.pvalue[2] == 0.1


@pytest.mark.parametrize("name", ["srho", "independence_test", "nonlinearity_test"])
def test_few_values_warn_at_the_callers_line(name):
    with pytest.warns(te.exceptions.FewValuesWarning, match="categorical=True") as caught:
        warned = outcome(name, X % 10)
    assert caught[0].filename == __file__
    assert_array_equal(warned, outcome(name, X % 10, categorical=False))


@pytest.mark.parametrize("name", TWO_SERIES)
def test_two_series(name):
    x, y, expected = pd.Series(X, DAYS), pd.Series(Y, DAYS), outcome(name, X[3:75], Y[3:75])
    assert_array_equal(outcome(name, x[3:], y[:75]), expected)
    assert_array_equal(outcome(name, x.where(DAYS[3] <= DAYS), y.where(DAYS[75] > DAYS)), expected)
    with pytest.raises(ValueError, match="80 values and y has 79"):
        outcome(name, X, Y[1:])
    with pytest.raises(ValueError, match="sort_index"):
        outcome(name, x, y[::-1])
    with pytest.raises(ValueError, match="nothing in common"):
        outcome(name, x[:40], y[40:])


def test_results_record_the_length_used():
    assert te.independence_test(pd.Series(Y).diff(2), **SMALL).n == 78


@pytest.mark.parametrize("name", sorted(set(FUNCTIONS) - {"Srho", "Srho_test"}))
@pytest.mark.parametrize(("unit", "shift"), [(1e-150, 0), (1e150, 0), (1, 1e6 * Y.std())])
def test_extreme_units(name, unit, shift):
    found = outcome(name, unit * Y + shift)
    if "surrogate" in name or name == "select_bandwidth":
        found = (found - shift * ("surrogate" in name)) / unit
    assert_allclose(found, outcome(name, Y), rtol=1e-5, atol=1e-8)


AWKWARD = {
    "repeating": np.tile([1.0, 1, 1, 1, 2], 30),
    "nearly constant": np.where(np.isin(np.arange(150), [40, 41, 97]), 969.0, 968.0),
    "ticks": (100 + 0.02 * ar1(150, 0.9)).round(2),
    "mostly zero": noise(150) * (noise(150, 1) > 1),
    "random walk": noise(150).cumsum(),
    "sine": np.sin(0.3 * np.arange(150)),
    "line": np.arange(150.0),
    "constant slice": np.r_[np.zeros(149), 1],
    "outlier": np.r_[noise(75), 1e12, noise(74, 1)],
    "Cauchy": np.random.default_rng(1).standard_cauchy(150),
    "shortest": np.array([1.0, 3, 2, 5]),
}
VARIANTS = [
    *MAIN.values(),
    *[partial(te.nonlinearity_test, max_lag=2, null=null, **SMALL) for null in LINEAR_NULLS],
    *[
        partial(te.srho, max_lag=1, bandwidth=s, diagonal=d)
        for s in SELECTORS
        for d in (True, False)
    ],
    *[partial(te.fit_ar, method=method) for method in ("burg", "ols", "mle")],
    partial(te.bds_test, null="asymptotic"),
    partial(te.delta_test, null="asymptotic"),
]


def assert_sound(call, x, recwarn):
    """An answer with no unexplained NaN, or an error with a remedy."""
    recwarn.clear()
    try:
        found, message = numbers(call(x)), ""
    except ValueError as error:
        found, message = 0, str(error)
    assert not message or ";" in message or "needs at least" in message or "must be" in message
    explained = any(w.category is te.exceptions.UndefinedStatisticWarning for w in recwarn)
    assert explained or np.isfinite(found).all(), call


@pytest.mark.parametrize("x", AWKWARD.values(), ids=AWKWARD)
def test_awkward_series(x, recwarn):
    for call in VARIANTS:
        assert_sound(call, x, recwarn)


@unwarned
@pytest.mark.parametrize("kind", ["repeating", "ticks", "random walk", "sine", "line"])
def test_obvious_dependence_is_found(kind):
    assert te.independence_test(AWKWARD[kind], n_resamples=99, rng=1).overall_pvalue == 0.01


@pytest.mark.parametrize("kind", ["random walk", "line"])
@pytest.mark.parametrize("name", ["nonlinearity_test", "delta_linearity_test", "Srho_test_AR"])
def test_a_test_of_linearity_warns_of_a_unit_root(name, kind):
    with pytest.warns(te.exceptions.UnitRootWarning, match="test its differences"):
        outcome(name, AWKWARD[kind])


@pytest.mark.parametrize("method", SELECTORS[1:])
@pytest.mark.parametrize("kind", ["repeating", "ticks", "mostly zero", "nearly constant", "Cauchy"])
def test_bandwidths_stay_sane(kind, method):
    x = AWKWARD[kind]
    chosen = te.select_bandwidth(x[1:], x[:-1], method=method)
    for h in (chosen.h_x, chosen.h_y, *np.sqrt(np.diag(chosen.H))):
        # Data this coarse gets at least half its resolution.
        assert x.std() / 500 < h < max(2 * x.std(), np.diff(np.unique(x)).min())


@pytest.mark.parametrize("method", SELECTORS)
def test_collinear_pairs(method):
    with pytest.raises(ValueError, match="collinear"):
        te.select_bandwidth(Y, 1 - 2 * Y, method=method)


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
