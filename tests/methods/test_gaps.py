"""Statistics and nulls on series with gaps and segments, against their naive definitions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import tsentropy as te
from studies import records
from support import ar1, noise
from support.calls import SMALL


def with_gaps(x, seed=0, share=0.2):
    lost = np.random.default_rng([seed, 1]).random(len(x)) < share
    lost[[0, -1]] = False
    return np.where(lost, np.nan, x)


def complete_pairs(x, y, lag):
    a, b = (x[: len(x) - lag], y[lag:]) if lag >= 0 else (x[-lag:], y[:lag])
    both = ~np.isnan(a + b)
    return a[both], b[both]


def plain_srho(x, y, lag):
    a, b = complete_pairs(x, y, lag)
    bells = []
    for values, whole in [(a, x[~np.isnan(x)]), (b, y[~np.isnan(y)])]:
        marginal = 1.06 * whole.std(ddof=1) * len(whole) ** -0.2
        joint = 1.06 * values.std(ddof=1) * len(values) ** (-1 / 6)
        nodes = np.arange(values.min() - 8 * joint, values.max() + 8 * joint, marginal / 5)
        kernels = [np.exp(-0.5 * ((nodes - values[:, None]) / h) ** 2) for h in (marginal, joint)]
        bells.append([kernel / kernel.sum(axis=1, keepdims=True) for kernel in kernels])
    (f_a, joint_a), (f_b, joint_b) = bells
    product = np.outer(f_a.mean(axis=0), f_b.mean(axis=0))
    return 1 - np.sqrt(joint_a.T @ joint_b / len(a) * product).sum()


@pytest.mark.usefixtures("each_kernel")
@pytest.mark.parametrize(("n", "share"), [(60, 0.2), (400, 0.15), (400, 0.6), (3000, 0.1)])
@pytest.mark.parametrize("tol", [1e-3, 1e-5])
def test_srho_is_that_of_the_complete_pairs(n, share, tol):
    x, y = with_gaps(ar1(n), 0, share), with_gaps(np.exp(ar1(n, seed=1) / 2), 1, share)
    for first, second in [(x, None), (x, y)]:
        found = te.srho(first, second, max_lag=3, tol=tol)
        expected = [plain_srho(x, x if second is None else y, lag) for lag in found.lags]
        assert_allclose(found.statistic, expected, rtol=tol)


def plain_categorical(x, y, lag, stationary):
    a, b = complete_pairs(x, y, lag)
    of_a, of_b = (x[~np.isnan(x)], y[~np.isnan(y)]) if stationary else (a, b)
    cells, counts = np.unique(np.c_[a, b], axis=0, return_counts=True)
    products = [np.mean(of_a == i) * np.mean(of_b == j) for i, j in cells]
    return 1 - np.sqrt(counts / len(a) * products).sum()


@given(st.sampled_from([2, 9, 10, 15, 150]), st.integers(0, 99), st.booleans())
def test_so_is_the_categorical_one(labels, seed, stationary):
    codes = np.random.default_rng(seed).integers(labels, size=(2, 200))
    x, y = with_gaps(codes[0], seed), with_gaps(codes[1], seed + 1)
    found = te.srho(x, y, max_lag=2, categorical=True, stationary=stationary)
    expected = [plain_categorical(x, y, lag, stationary) for lag in found.lags]
    assert_allclose(found.statistic, expected, atol=1e-12)


def plain_integral(x, dim, epsilon):
    histories = np.lib.stride_tricks.sliding_window_view(x, dim)
    histories = histories[~np.isnan(histories).any(axis=1)]
    close = np.abs(histories[:, None] - histories).max(axis=2) <= epsilon
    return close[np.triu_indices(len(histories), 1)].mean(), len(histories)


@pytest.mark.parametrize("n", [70, 700])
def test_bds_and_delta_count_the_complete_histories(n):
    x = with_gaps(ar1(n))
    sd = np.nanstd(x, ddof=1)
    (c1, _), (c2, histories), (c3, _) = (plain_integral(x, dim, sd) for dim in (1, 2, 3))
    delta = te.delta_test(x, max_lag=2, **SMALL).statistic
    assert_allclose(delta, [1 - c1**2 / c2, 1 - c2**2 / (c1 * c3)])

    values = x[~np.isnan(x)]
    neighbours = (np.abs(values[:, None] - values) <= sd).sum(axis=1) - 1
    k = np.mean(neighbours * (neighbours - 1)) / ((len(values) - 1) * (len(values) - 2))
    z = te.bds_test(x, max_dim=2, epsilon=1, **SMALL).statistic
    assert_allclose(z, np.sqrt(histories) * (c2 - c1**2) / (2 * (k - c1**2)))


def seasonal_ar(n, seed):
    x = noise(n + 200, seed)
    for t in range(13, n + 200):
        x[t] += 0.5 * x[t - 1] + 0.6 * x[t - 12] - 0.3 * x[t - 13]
    return x[200:]


def test_a_fit_is_least_squares_on_the_rows_that_have_its_lags():
    x = with_gaps(5 + seasonal_ar(1500, 1), share=0.15)
    fit = te.fit_ar(x)
    lags = np.flatnonzero(fit.coefficients) + 1
    assert {1, 12, 13} <= set(lags)
    assert len(lags) <= 5

    rows = np.column_stack([x[fit.order - lag : len(x) - lag] for lag in (0, *lags)]) - fit.mean
    complete = ~np.isnan(rows).any(axis=1)
    design = np.c_[np.ones(len(rows)), rows[:, 1:]]
    slopes = np.linalg.lstsq(design[complete], rows[complete, 0], rcond=None)[0]
    assert_allclose([fit.intercept, *fit.coefficients[lags - 1]], slopes, atol=1e-9)
    assert_allclose(fit.residuals, rows[:, 0] - design @ slopes, atol=1e-9)
    assert (fit.method, fit.n + fit.n_missing) == ("ols", 1500)


def test_short_trials_with_their_own_means_do_not_weaken_a_fit():
    trials = ar1(40_000).reshape(1000, 40)[:, :10] + 3 * noise((1000, 1), 1)
    assert te.fit_ar(te.Segments(trials)).coefficients[0] == pytest.approx(0.6, abs=0.03)


@pytest.mark.parametrize("null", ["permutation", "circular_shift", "sieve", "gaussian_ar"])
def test_surrogates_keep_the_gaps_and_the_means_and_repeat_the_test(null):
    trials = with_gaps(ar1(200)).reshape(4, 50) + 10 * np.arange(4)[:, None]
    trials[:, [0, -1]] = 10 * np.arange(4)[:, None]
    drawn = te.surrogates(te.Segments(trials), null, **SMALL)
    for surrogate in drawn.reshape(-1, 4, 50):
        assert_array_equal(np.isnan(surrogate), np.isnan(trials))
        assert_allclose(np.nanmean(surrogate, axis=1), np.nanmean(trials, axis=1))
        assert not np.array_equal(surrogate, trials, equal_nan=True)

    if null != "circular_shift":
        test = te.independence_test if null == "permutation" else te.nonlinearity_test
        expected = test(te.Segments(trials), null=null, **SMALL).null_distribution
        assert_array_equal(test(te.Segments(trials), null=drawn).null_distribution, expected)


def test_a_null_function_may_return_every_row_or_only_the_values():
    x = with_gaps(ar1(100))

    def test(draw):
        return te.independence_test(x, null=draw, **SMALL).null_distribution

    expected = test(lambda rng: rng.normal(size=100))
    assert_array_equal(test(lambda rng: rng.normal(size=100) + 0 * x), expected)
    assert_array_equal(test(lambda rng: rng.normal(size=100)[~np.isnan(x)]), expected)
    with pytest.raises(ValueError, match="leave none where the data has a value"):
        test(lambda rng: np.r_[1, rng.permutation(x[1:-1]), 2])


@pytest.mark.parametrize("phi", [0, 0.9])
def test_each_shift_is_a_turn_of_y_and_its_short_gaps_turn_only_if_persistent(phi):
    x, y = ar1(100, phi), with_gaps(ar1(100, phi, seed=1), share=0.1)
    turning = np.ones(100, bool) if phi else ~np.isnan(y)
    expected = []
    for values in (y[turning], y[turning][::-1]):
        for shift in range(len(values)):
            turned = y.copy()
            turned[turning] = np.roll(values, shift)
            expected.append(plain_srho(x, turned, 0))
    found = te.independence_test(x, y, max_lag=0, tol=1e-6, n_resamples=30, rng=1)
    misses = np.abs(found.null_distribution / expected - 1).min(axis=1)
    assert misses.max() < 1e-6


@pytest.mark.parametrize("spoil", [with_gaps, lambda x: te.Segments(x.reshape(30, 20))])
def test_the_innovation_test_keeps_its_power(spoil):
    e = noise(602)
    result = te.innovation_test(spoil(0.8 * e[:-2] ** 2 + e[2:]), max_lag=3, n_resamples=99, rng=1)
    assert result.significant_lags(adjust="maxt").tolist() == [2]


def test_short_smooth_trials_of_two_series_warn_and_their_differences_hold_the_level():
    rejected = 0
    for seed in range(40):
        pair = ar1(8000, 0.95, seed).reshape(2, 40, 100)[..., :10]
        options = {"max_lag": 2, "n_resamples": 39, "rng": seed}
        with pytest.warns(te.exceptions.LevelWarning, match="short relative to"):
            te.independence_test(*map(te.Segments, pair), **options)
        changes = map(te.Segments, np.diff(pair))
        rejected += te.independence_test(*changes, **options).overall_pvalue <= 0.05
    assert rejected <= 5


def test_rain_in_trials_warns_the_innovation_test():
    rain = records.c.rain(np.random.default_rng(1), (40, 10))
    with pytest.warns(te.exceptions.LevelWarning, match="many values are equal"):
        te.innovation_test(te.Segments(rain), **SMALL)


def test_the_innovation_test_fits_a_seasonal_lag_among_gaps():
    options = {"max_lag": 13, "n_resamples": 39}
    series = [with_gaps(seasonal_ar(360, seed), seed, 0.15) for seed in range(30)]
    found = [records.verdict(te.innovation_test, x, rng=1, **options) for x in series]
    assert sum(one.rejects_some_lag for one in found) <= 4


@pytest.mark.parametrize(
    ("call", "record"),
    [
        ("bds_test", "15% missing"),
        ("Two series, cycles", "15% missing"),
        ("Two series, AR(0.8)", "Outage"),
        ("independence_test", "40 trials of 10"),
        ("innovation_test, skewed", "40 trials of 10"),
        ("nonlinearity_test", "40 trials of 10"),
    ],
)
@pytest.mark.slow
def test_the_level_holds(call, record):
    assert records.rates(call, record, 120, seed="quick")["rejected"] <= 0.12
