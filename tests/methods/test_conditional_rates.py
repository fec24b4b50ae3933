"""The level and power of the tests of two series and of the partial test, on few runs.

A level may miss 5% by three standard errors.
"""

import numpy as np
import pytest

import tsentropy as te
from studies import catalogue, pairs
from studies.causes import SHAPES, conditional_rates, granger_rates, linearity_rates, partial_rates
from studies.processes import generator
from studies.verdicts import share, verdict

pytestmark = pytest.mark.slow


def most(runs):
    return 0.05 + 3 * np.sqrt(0.05 * 0.95 / runs)


@pytest.mark.parametrize("name", pairs.NO_CAUSE | pairs.COMMON_CAUSE)
def test_granger_level(name):
    found = granger_rates(name, 200, 1, 400)
    assert 0.01 <= found["rejected"] <= most(400)
    assert found["warned"] <= 0.05


@pytest.mark.parametrize("name", ["GARCH y drives x", "common step", "common wave"])
def test_granger_level_on_long_series(name):
    assert granger_rates(name, 2000, 1, 40)["rejected"] <= most(40)


@pytest.mark.parametrize("name", ["independent rain", "five events"])
def test_granger_level_on_rare_events(name):
    assert granger_rates(name, 200, 1, 250)["rejected"] <= most(250)


@pytest.mark.parametrize("record", ["15% missing", "40 trials of 10"])
def test_granger_level_on_broken_records(record):
    assert granger_rates("y bent at lag 2 drives x", record, 2, 120)["rejected"] <= most(120)


@pytest.mark.parametrize("name", ["curve of their sum", "size of their sum", "their product"])
def test_level_where_given_columns_act_together(name):
    assert conditional_rates(name, 1000, 50)["rejected"] <= most(50)


def test_granger_power():
    found = [granger_rates(name, 200, 1, 150)["rejected"] for name in pairs.CAUSE]
    assert min(found) >= 0.5
    assert np.mean(found) >= 0.68


def test_the_partial_test_stops_at_the_order():
    first, second = partial_rates("AR 0.9", 2000, 2, 150)["by lag"]
    assert first == 1
    assert second <= most(150)
    *_, third, fourth, fifth = partial_rates("lag 3 bend", 1000, 5, 60)["by lag"]
    assert third == 1
    assert (fourth + fifth) / 2 <= most(120)


@pytest.mark.parametrize(("record", "lag"), [("40 trials of 10", 1), ("5 years of months", 12)])
def test_the_means_of_trials_and_of_months_leave_no_dependence(record, lag):
    assert partial_rates("iid exponential", record, lag, 150)["by lag"][-1] <= most(150)


def test_the_conditional_test_allows_for_rows_that_depend_on_their_neighbours():
    columns = catalogue.arma([0.7])(generator("slow columns"), 3 * 300, 400).reshape(300, 3, 400)
    found = [verdict(te.conditional_test, *xyz, n_resamples=99, rng=1) for xyz in columns]
    assert share(one.rejects for one in found) <= most(300)


@pytest.mark.parametrize("name", ["feedback, skewed", "rain drives x", "seasonal y drives x"])
def test_level_of_the_innovation_test_of_a_pair(name):
    assert 0.01 <= linearity_rates(name, 200, 2, 200)["rejected"] <= most(200)


def test_power_of_the_innovation_test_of_a_pair():
    found = [linearity_rates(name, 200, 3, 25)["rejected"] for name in pairs.NONLINEAR]
    assert np.mean(found) >= 0.7


@pytest.mark.parametrize(
    ("shape", "n", "runs", "part", "most"),
    [("the largest", 200, 200, "slope", 24), ("sign of the sum of two", 2000, 30, "variance", 8)],
)
@pytest.mark.filterwarnings("ignore::tsentropy.exceptions.LevelWarning")
def test_a_function_of_several_given_columns_is_partialled_out(shape, n, runs, part, most):
    rejections = 0
    for seed in range(runs):
        *z, a, b = np.random.default_rng(seed).normal(size=(5, n))
        effect = SHAPES[shape](np.array(z))
        result = te.conditional_test(effect + a, effect + b, z, n_resamples=99, rng=seed)
        rejections += result.parts.pvalue[part] <= 0.05
    assert rejections <= most
