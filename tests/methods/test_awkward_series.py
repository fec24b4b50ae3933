"""Series that are valid but hard: tied, trending, nearly constant, or with extreme outliers."""

import re
from collections import Counter
from functools import partial

import numpy as np
import pytest

import tsentropy as te
from support import LINEAR_NULLS, SELECTORS, ar1, heavy_tailed, noise, other_series, unwarned
from support.calls import (
    MAIN,
    SMALL,
    numbers,
    outcome,
)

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


# The only refusals that each series may meet, and how many of the calls meet them.
EXACT_FIT = "an AR.* model predicts the series exactly"
NO_NOISE = "the past predicts x exactly, so there is no noise to measure a change against"
REFUSALS = {
    "repeating": {EXACT_FIT: 1, NO_NOISE: 1},
    "sine": {EXACT_FIT: 2, NO_NOISE: 1},
    "line": {"the pairs are collinear .*; remove the trend": 9, EXACT_FIT: 2, NO_NOISE: 1},
    "constant slice": {
        "the values paired at lag 1 are constant, .*; lower max_lag": 19,
        "the BDS statistic has no variance .*; choose another epsilon": 1,
        "the conditioning variables determine x exactly": 1,
    },
    "outlier": {"the span of the data in grid steps .* bandwidths differ": 2},
    "shortest": {"the series is too short: it has 4 value.* needs at least": 16},
}


def refusal(call, x, recwarn):
    """The message of the error; or None, once the answer is seen to have no unexplained NaN."""
    recwarn.clear()
    try:
        found = numbers(call(x))
    except ValueError as error:
        return str(error)
    explained = any(w.category is te.exceptions.UndefinedStatisticWarning for w in recwarn)
    assert not np.isinf(found).any(), call
    assert explained or not np.isnan(found).any(), call
    return None


@pytest.mark.parametrize("kind", AWKWARD)
def test_an_awkward_series_gets_an_answer_or_the_refusal_that_is_due(kind, recwarn):
    due = REFUSALS.get(kind, {})
    causes = Counter()
    for call in VARIANTS:
        message = refusal(call, AWKWARD[kind], recwarn)
        if message is not None:
            causes[next((cause for cause in due if re.match(cause, message)), message)] += 1
    assert causes == due


@pytest.mark.parametrize("kind", AWKWARD)
@pytest.mark.parametrize("role", ["x", "y", "given"])
@pytest.mark.parametrize("test", [te.granger_test, te.conditional_test])
def test_a_conditional_test_takes_an_awkward_series_in_any_role(test, role, kind, recwarn):
    n = len(AWKWARD[kind])
    series = {"x": noise(n, 2)} | other_series(test, n)
    message = refusal(lambda x: test(**series | {role: x}, **SMALL), AWKWARD[kind], recwarn)
    assert "too short" in message if kind == "shortest" else message is None


@unwarned
@pytest.mark.parametrize("kind", ["repeating", "ticks", "random walk", "sine", "line"])
def test_obvious_dependence_is_found(kind):
    assert te.independence_test(AWKWARD[kind], n_resamples=99, rng=1).overall_pvalue == 0.01


@pytest.mark.parametrize("kind", ["random walk", "line"])
@pytest.mark.parametrize("name", ["nonlinearity_test", "delta_linearity_test", "Srho_test_AR"])
@pytest.mark.filterwarnings("ignore::tsentropy.exceptions.LevelWarning")
def test_a_test_of_linearity_warns_of_a_unit_root(name, kind):
    with pytest.warns(te.exceptions.UnitRootWarning, match="test its differences"):
        outcome(name, AWKWARD[kind])


@pytest.mark.parametrize("method", SELECTORS[1:])
@pytest.mark.parametrize("kind", ["repeating", "ticks", "mostly zero", "nearly constant", "Cauchy"])
@heavy_tailed
def test_bandwidths_stay_sane(kind, method):
    x = AWKWARD[kind]
    chosen = te.select_bandwidth(x[1:], x[:-1], method=method)
    for h in (chosen.h_x, chosen.h_y, *np.sqrt(np.diag(chosen.H))):
        # Data this coarse gets at least half its resolution.
        assert x.std() / 500 < h < max(2 * x.std(), np.diff(np.unique(x)).min())
