"""Units and level change no p-value."""

import pytest
from numpy.testing import assert_array_equal

import tsentropy as te
from support import LINEAR_NULLS, SELECTORS, ar1, unwarned


@unwarned
@pytest.mark.parametrize(
    ("test", "pair", "options"),
    [
        *[(te.nonlinearity_test, False, {"null": null}) for null in LINEAR_NULLS],
        *[(te.nonlinearity_test, False, {"statistic": name}) for name in ("trho", "excess")],
        *[(te.independence_test, True, {"null": n}) for n in ("circular_shift", "block_bootstrap")],
        *[
            (te.independence_test, pair, {"bandwidth": name, "diagonal": diagonal})
            for name in SELECTORS
            for pair, diagonal in ((False, True), (True, False))
        ],
    ],
)
def test_pvalues_ignore_units_and_mean(test, pair, options):
    def pvalues(x_unit, y_unit, shift):
        series = [x_unit * (X + shift), y_unit * (ar1(100, seed=1) - shift)][: 1 + pair]
        return test(*series, max_lag=2, n_resamples=29, rng=1, **options).pvalue

    assert_array_equal(pvalues(0.01, 300, 10), pvalues(1, 1, 0))
    assert_array_equal(pvalues(1e150, 1e-150, -1000), pvalues(1, 1, 0))
