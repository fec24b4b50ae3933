"""Rejection rates over many seeded series."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tsentropy as te
from studies import processes
from studies.cells import published
from studies.papers import simulate
from support import ar1, heavy_tailed, many_series, noise, persistent, unwarned

pytestmark = [pytest.mark.slow, many_series]


def rate(series, test, read="pvalue", n_resamples=99, **options):
    """Rejections at 5%. A pair of series is a tuple."""
    calls = enumerate(x if isinstance(x, tuple) else (x,) for x in series)
    results = (test(*x, n_resamples=n_resamples, rng=i, workers=1, **options) for i, x in calls)
    return np.mean([getattr(result, read) <= 0.05 for result in results], axis=0)


def test_permutation_level_by_lag():
    rates = rate(noise((1000, 100)), te.independence_test, max_lag=5, n_resamples=39)
    assert 0.04 <= rates.mean() <= 0.06


@pytest.mark.filterwarnings("ignore::tsentropy.exceptions.LevelWarning")
@pytest.mark.parametrize("unit", [1, 0.02, 1e4])
def test_sieve_finds_a_nonlinear_moving_average(unit):
    e = noise((200, 202))
    series = unit * (0.8 * e[:, :-2] ** 2 + e[:, 2:])
    assert rate(series, te.nonlinearity_test, max_lag=2)[1] >= 0.95


@persistent
def test_cross_test_level_on_persistent_series():
    pairs = [(ar1(120, 0.9, 2 * i), ar1(120, 0.9, 2 * i + 1)) for i in range(500)]
    results = [te.independence_test(x, y, max_lag=5, rng=1) for x, y in pairs]
    assert np.mean([result.pvalue[5] <= 0.05 for result in results]) <= 0.09
    assert np.mean([result.overall_pvalue <= 0.05 for result in results]) <= 0.09


@unwarned
@pytest.mark.parametrize("phi", [0, 0.3, 0.6, 0.9])
def test_excess_level(phi):
    series = processes.ar(phi)(np.random.default_rng(1), 1000, 200)
    assert 0.02 <= rate(series, te.nonlinearity_test, max_lag=1, statistic="excess")[0] <= 0.07


@unwarned
def test_excess_finds_a_threshold_autoregression():
    series = processes.threshold(0.1, 0.85, at=0)(np.random.default_rng(1), 600, 200)
    assert rate(series, te.nonlinearity_test, max_lag=1, statistic="excess")[0] >= 0.38


PERMUTATION_TESTS = [
    (te.independence_test, {"max_lag": 3}),
    (te.bds_test, {}),
    (te.bds_test, {"marginal": "normal", "ties": "random"}),
    (te.delta_test, {"max_lag": 3}),
    (te.redundancy_test, {}),
    (te.redundancy_test, {"marginal": "normal", "ties": "random"}),
    (te.arch_copula_test, {}),
    *[(te.rank_bds_test, {"statistic": f"{name}+{name}*"}) for name in "SIMT"],
]


@unwarned
@pytest.mark.parametrize("tied", [False, True])
@pytest.mark.parametrize(("test", "options"), PERMUTATION_TESTS)
def test_overall_level(test, options, tied):
    series = np.random.default_rng(2).poisson(1, (2000, 40)) if tied else noise((2000, 40), 2)
    if tied and test is te.independence_test:
        options = {**options, "categorical": True}
    # Three standard errors. A discrete statistic may be conservative.
    lowest = 0.025 if tied or "S" in options.get("statistic", "") else 0.035
    assert lowest <= rate(series, test, "overall_pvalue", 19, **options) <= 0.065


@pytest.mark.parametrize(
    ("distribution", "series"),
    [
        ("normal", noise((2000, 12))),
        ("uniform", np.random.default_rng(1).random((2000, 12))),
        ("log_chi2", np.log(noise((2000, 12)) ** 2)),
    ],
)
@heavy_tailed
@persistent
def test_level_with_a_known_distribution(distribution, series):
    options = {"distribution": distribution, "statistic": "I+M"}
    assert 0.035 <= rate(series, te.rank_bds_test, "overall_pvalue", 19, **options) <= 0.065


@pytest.mark.parametrize(
    ("table", "row", "runs"),
    [
        ("Diks-Manzan 1", "eps=1.0", 500),
        ("Diks-Manzan 3", "NLMA, eps=1.0", 200),
        ("Diks-Manzan 4", "TAR", 200),
        ("Diks-Manzan 6", "ARCH, eps=1.5", 200),
        ("Diks-Manzan 7", "independence, eps=1.5", 500),
        ("Genest 1", "M, n=50", 1000),
        ("Genest 3", "AR(1)", 200),
        ("Genest 8", "S", 500),
    ],
)
def test_cells_of_the_papers(table, row, runs):
    ours, _, missed = simulate(table, row, runs)
    assert not missed.any(), ours


def test_the_arch_row_of_diks_and_panchenko():
    ours, _, _ = simulate("Diks-Panchenko 1", "ARCH", 600)
    columns, rows = published()["Diks-Panchenko 1"]
    # Over three standard errors of a gap, and about half of what normal scores gain here.
    assert_allclose(ours, rows["ARCH"], rtol=0, atol=0.09)
    power = dict(zip(columns, ours, strict=True))
    for test in ("R", "R best", "BDS"):
        assert power[f"{test} normal"] > power[f"{test} uniform"] + 0.1
