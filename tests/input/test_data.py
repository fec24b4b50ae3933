"""The contract on data: every public function, with every kind of input."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import tsentropy as te
from support.calls import (
    CATEGORICAL,
    DAYS,
    FUNCTIONS,
    MAIN,
    SMALL,
    TAKE_BOOLEANS,
    TAKE_GAPS,
    TWO_SERIES,
    WITH_GIVEN,
    X,
    Y,
    every_function,
    numbers,
    outcome,
)
from support.forms import BAD_DATA, containers, with_missing
from tsentropy import compat


def test_the_contract_covers_every_function():
    public = [getattr(module, name) for module in (te, compat) for name in module.__all__]
    functions = {item.__name__ for item in public if type(item).__name__ == "function"}
    # The last four take a model, a panel or a test, and have tests of their own.
    others = {"gaussian_srho", "plot", "check_model", "granger_network", "screen", "rolling"}
    assert functions - {*FUNCTIONS, *WITH_GIVEN} == others


@every_function
def test_any_container_and_missing_ends(name):
    expected, original = outcome(name, X), X.copy()
    for data in (*containers(), *with_missing([0, 0, 80])):
        before = repr(data)
        assert_array_equal(outcome(name, data), expected, err_msg=before)
        assert repr(data) == before
    assert_array_equal(X, original)


@every_function
def test_bad_data_names_its_cause(name):
    for data, message in BAD_DATA:
        # R's functions for categories take any labels.
        if not (name in ("Srho", "Srho_test") and "spell" in message):
            with pytest.raises(ValueError, match=message):
                FUNCTIONS[name](data)


@every_function
def test_missing_values_inside_are_gaps_or_are_refused_with_a_function_that_takes_them(name):
    forms = list(with_missing([7, 20]))
    for data in forms:
        if name in TAKE_GAPS:
            assert_array_equal(outcome(name, data), outcome(name, forms[0]))
            continue
        with pytest.raises(ValueError, match=r"2 missing.*position 7.*independence_test") as caught:
            FUNCTIONS[name](data)
        assert "fill" not in str(caught.value)


@every_function
def test_categories(name):
    codes = (X > 100).astype(int)
    words = np.array(["dry", "wet"])[codes]
    booleans = (codes > 0, pd.Series(codes, dtype="boolean"))
    for data in (
        words,
        words.tolist(),
        *booleans,
        pd.Categorical(codes),
        pd.Series([None, *words], dtype="string"),
        pl.Series(words, dtype=pl.Categorical),
    ):
        if name in CATEGORICAL:
            options = {"categorical": True} if name in MAIN else {}
            assert_array_equal(outcome(name, data), outcome(name, codes, **options))
        elif name in TAKE_BOOLEANS and any(data is one for one in booleans):
            assert_array_equal(outcome(name, data), outcome(name, codes))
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
        warned = FUNCTIONS[name](X % 10)
    assert caught[0].filename == __file__
    assert_array_equal(numbers(warned), outcome(name, X % 10, categorical=False))


@pytest.mark.parametrize("name", TWO_SERIES)
@pytest.mark.filterwarnings("ignore::tsentropy.exceptions.LevelWarning")
def test_two_series(name):
    x, y, expected = pd.Series(X, DAYS), pd.Series(Y, DAYS), outcome(name, X[3:75], Y[3:75])
    assert_array_equal(outcome(name, x[3:], y[:75]), expected)
    assert_array_equal(outcome(name, x.where(DAYS[3] <= DAYS), y.where(DAYS[75] > DAYS)), expected)
    with pytest.raises(ValueError, match="80 values and y has 79"):
        outcome(name, X, Y[1:])
    with pytest.raises(ValueError, match="sort_index"):
        outcome(name, x, y.iloc[np.roll(range(80), 5)])
    with pytest.raises(ValueError, match="nothing in common"):
        outcome(name, x[:40], y[40:])


def test_results_record_the_length_used():
    assert te.independence_test(pd.Series(Y).diff(2), **SMALL).n == 78


@pytest.mark.parametrize("name", sorted(set(FUNCTIONS) - {"Srho", "Srho_test"}))
@pytest.mark.parametrize(("unit", "shift"), [(1e-150, 0), (1e150, 0), (1, 1e6 * Y.std())])
def test_extreme_units(name, unit, shift):
    found = outcome(name, unit * Y + shift)
    if name in ("surrogates", "surrogate_AR", "surrogate_ARs", "surrogate_SA"):
        found = (found - shift) / unit
    elif name == "select_bandwidth":
        found = found / unit
    assert_allclose(found, outcome(name, Y), rtol=1e-5, atol=1e-8)
