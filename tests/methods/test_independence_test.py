"""The meaning of a lag between two series."""

import tsentropy as te
from support import noise


def test_a_lag_pairs_x_with_later_y():
    x = noise(300)
    result = te.independence_test(x[2:], x[:-2] ** 2, max_lag=3, rng=1)
    assert result.lags.tolist() == [-3, -2, -1, 0, 1, 2, 3]
    assert result.significant_lags(adjust="maxt").tolist() == [2]
