"""What the Granger network finds, and what it says of it."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.signal import lfilter
from statsmodels.stats.multitest import multipletests

import tsentropy as te
from studies import networks, panels
from support import ar1, noise, unwarned
from support.networks import CHAIN, CHAIN_LINKS, links, words


def test_an_indirect_link_is_not_reported_as_a_direct_one():
    assert te.granger_test(CHAIN.rain, CHAIN.fish, max_lag=3, rng=1).overall_pvalue <= 0.01
    assert links(te.granger_network(CHAIN)) == CHAIN_LINKS


def test_the_links_are_the_discoveries_of_benjamini_and_hochberg():
    x, _ = panels.FAMILIES["mixed"].simulate(np.random.default_rng(1), 250, 8)
    result = te.granger_network(x, max_lag=3, alpha=0.1)
    assert result.names == tuple(range(8))
    assert_array_equal(np.isnan(result.pvalue), np.eye(8))

    adjusted = np.ones((8, 8))
    is_pair = np.eye(8) == 0
    adjusted[is_pair] = multipletests(result.pvalue[is_pair], method="fdr_bh")[1]
    assert set(links(result)) == set(zip(*np.nonzero(adjusted <= 0.1), strict=True))
    for link in result.links:
        assert link.pvalue == result.pvalue[link.source, link.target]
        assert link.adjusted_pvalue == pytest.approx(adjusted[link.source, link.target])
    assert [link.pvalue for link in result.links] == sorted(link.pvalue for link in result.links)


@pytest.mark.parametrize(
    ("family", "power"),
    [("linear", 0.75), ("mixed", 0.78), ("larger of two lags", 0.65)],
)
@unwarned
def test_power_and_false_discoveries(family, power):
    rng, scores = np.random.default_rng(0), []
    for _ in range(25):
        x, edges = panels.FAMILIES[family].simulate(rng, 250, 10)
        scores.append(panels.score(links(te.granger_network(x, max_lag=3)), edges))
    false, found = np.mean(scores, axis=0)
    # The standard errors are 0.012 and 0.025.
    assert false <= 0.075
    assert found >= power


@pytest.mark.parametrize("family", ["no links", "no links, persistent", "no links, mostly zero"])
@unwarned
def test_the_tail_of_the_pvalues_without_links(family):
    rng = np.random.default_rng(0)
    drawn = (panels.FAMILIES[family].simulate(rng, 500, 40)[0] for _ in range(6))
    pvalues = np.array([te.granger_network(x, max_lag=3).pvalue for x in drawn])
    # Of 9,360 pairs, 94 and 9 are expected at most.
    assert (pvalues <= 0.01).sum() <= 125
    assert (pvalues <= 0.001).sum() <= 20


@unwarned
@pytest.mark.slow
def test_choosing_the_largest_lag_adds_few_false_links():
    drawn = (noise((150, 2), seed) for seed in range(1000))
    # A search at the full alpha gives 62 on these panels.
    assert sum(bool(te.granger_network(x, workers=1).links) for x in drawn) <= 52


@pytest.mark.parametrize("seed", range(10))
def test_a_strong_link_between_indicators_or_counts_is_found(seed):
    rng = np.random.default_rng(seed)
    on, count = rng.random(400) < 0.2, rng.poisson(0.3, 400)
    switched = rng.random(400) < np.where(np.roll(on, 1), 0.9, 0.1)
    for x, y in ((on, switched), (count, np.roll(count, 1) + rng.poisson(0.1, 400))):
        assert te.granger_network({"x": x, "y": y}).pvalue[0, 1] < 1e-10


def test_an_effect_that_is_spread_over_many_lags_is_found():
    def pvalue(seed):
        x, e = noise((2, 400), seed)
        y = e + 0.1 * sum(np.roll(x, lag) for lag in range(1, 9))
        return te.granger_network({"x": x, "y": y}, max_lag=8).pvalue[0, 1]

    # The lags one by one give about 0.02.
    assert np.median([pvalue(seed) for seed in range(20)]) < 0.003


@unwarned
@pytest.mark.parametrize("record", ["The same, in different scales", "50 trials of 8"])
def test_segments_make_no_same_time_pairs(record):
    assert networks.record_rates(record, "no links", 30)["same_time"] <= 0.15


def test_a_link_lists_its_own_lags_and_not_their_neighbours():
    x = ar1(1500, 0.7, seed=1)
    y = 0.4 * np.roll(x, 1) + 0.3 * np.roll(x, 4) ** 2 + noise(1500, 2)
    assert links(te.granger_network({"x": x, "y": y}, max_lag=6)) == {("x", "y"): (1, 4)}


@pytest.mark.parametrize(("lag", "chosen"), [(1, 3), (7, 8), (12, 12)])
def test_the_largest_lag_is_chosen_and_a_link_at_it_is_named(lag, chosen):
    x, e, z = noise((3, 400))
    panel = {"x": x, "y": 0.6 * np.roll(x, lag) + e, "z": z}
    result = te.granger_network(panel)
    assert (result.max_lag, links(result)) == (chosen, {("x", "y"): (lag,)})
    assert f"The largest lag, {chosen}, was chosen by a search up to lag 12." in words(result)
    assert ("At the largest lag tested: x -> y." in words(result)) == (lag == chosen)
    assert_array_equal(result.pvalue, te.granger_network(panel, max_lag=chosen).pvalue)


def test_a_link_at_the_callers_limit_moves_when_that_is_raised():
    x = ar1(600, 0.8, seed=1)
    panel = {"x": x, "y": 0.5 * np.roll(x, 4) + noise(600, 2)}
    assert "At the largest lag tested: x -> y." in words(te.granger_network(panel, max_lag=2))
    assert links(te.granger_network(panel, max_lag=6)) == {("x", "y"): (4,)}


def test_each_moment_finds_its_own_links():
    x, a, b = noise((3, 1000), seed=1)
    skewed = np.random.default_rng(2).exponential(size=1000) - 1
    cause = np.roll(x, 1)
    panel = {"x": x, "mean": abs(cause) + skewed, "variance": (0.5 + abs(cause)) * a, "idle": b}
    for moment in ("mean", "variance"):
        result = te.granger_network(panel, max_lag=2, moment=moment)
        assert list(links(result)) == [("x", moment)]
        assert str(result).startswith(f"Granger network in {moment} of 4 series")
    assert len(te.granger_network(panel, max_lag=2).links) == 2


def test_each_link_has_the_kind_the_sign_and_the_strength_of_its_effect():
    x, *errors = noise((5, 2000), seed=8)
    cause = np.roll(x, 1)
    panel = {
        "x": x,
        "line": -0.5 * cause + errors[0],
        "jump": 1.0 * (cause > 0.3) + errors[1],
        "bowl": 0.4 * cause**2 + errors[2],
        "sd": np.exp(0.3 * cause) * errors[3],
    }
    found = {link.target: link for link in te.granger_network(panel, max_lag=2, alpha=1e-3).links}
    assert {name: (one.moment, one.kind, one.sign) for name, one in found.items()} == {
        "line": ("mean", "linear", -1),
        "jump": ("mean", "threshold", 1),
        "bowl": ("mean", "curve", None),
        "sd": ("variance", "asymmetric", 1),
    }
    assert found["line"].strength == pytest.approx(0.25 / 1.25, abs=0.04)
    assert found["bowl"].strength == pytest.approx(0.32 / 1.32, abs=0.05)
    # The percentiles of a standard normal variable are 2.56 apart.
    assert found["sd"].strength == pytest.approx(np.exp(0.3 * 2.56), rel=0.12)


def test_the_strength_of_a_targets_only_link_is_that_of_explain():
    (link,) = te.granger_network(CHAIN, targets=["fish"]).links
    effect = te.explain(CHAIN.flow, CHAIN.fish, max_lag=3, rng=1).mean
    assert link.strength == pytest.approx(effect.strength, abs=0.02)


def test_an_effect_within_one_step_is_a_pair_without_a_direction():
    rain, e, wind = noise((3, 500), seed=1)
    flow = lfilter([1], [1, -0.7], rain**2 + e)
    result = te.granger_network({"flow": flow, "wind": wind, "rain": rain}, max_lag=2)
    assert not result.links
    assert [(one.source, one.target, one.lags) for one in result.same_time] == [
        ("flow", "rain", (0,))
    ]
    assert "Dependent within one step, with no direction: flow and rain." in words(result)


def test_a_common_cause_in_the_panel_makes_no_same_time_pair():
    w, a, b = noise((3, 600), seed=1)
    panel = {"w": w, "a": np.roll(w, 1) + a, "b": np.roll(w, 1) + b}
    assert not te.granger_network(panel, max_lag=2).same_time


def test_sources_and_targets_choose_pairs_and_the_rest_is_still_conditioned_on():
    whole = te.granger_network(CHAIN, max_lag=3)
    part = te.granger_network(CHAIN, max_lag=3, sources=["rain", "wind"], targets="fish")
    is_tested = ~np.isnan(part.pvalue)
    assert np.argwhere(is_tested).tolist() == [[0, 2], [3, 2]]
    assert_array_equal(part.pvalue[is_tested], whole.pvalue[is_tested])
    assert "Links found: 0 of 2 pairs" in words(part)


@unwarned
@pytest.mark.parametrize("family", ["mixed, skewed, together", "no links, mostly zero", "dense"])
@pytest.mark.parametrize("moment", [None, "mean", "variance"])
def test_order_sign_units_and_threads_change_nothing(family, moment):
    rng = np.random.default_rng(3)
    x, _ = panels.FAMILIES[family].simulate(rng, 200, 6)
    x[rng.random(x.shape) < 0.02] = np.nan
    frame = pd.DataFrame(x)
    order = rng.permutation(6)
    changed = (frame * [-1, 1e6, -1e-4, 1, 3, -1] + [0, 1e6, 0, 50, -7, 0])[order]
    usual = te.granger_network(frame, moment=moment, workers=1)
    found = te.granger_network(changed, moment=moment, workers=3)
    assert_allclose(found.pvalue, usual.pvalue[np.ix_(order, order)], rtol=1e-3)
    assert links(found) == links(usual)
    assert len(found.same_time) == len(usual.same_time)
    by_pair = {(one.source, one.target): one for one in usual.links}
    for link in found.links:
        same = by_pair[link.source, link.target]
        assert link.kind == same.kind
        assert link.strength == pytest.approx(same.strength, 1e-3)
    assert te.granger_network(frame, moment=moment, workers=3) == usual


def test_an_exact_copy_at_a_lag_is_a_link():
    x, z = noise((2, 301))
    result = te.granger_network({"x": x[1:], "y": x[:-1], "z": z[1:]}, max_lag=1)
    assert links(result) == {("x", "y"): (1,)}


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"max_lag": 0}, ValueError, "max_lag"),
        ({"max_lag": 200}, ValueError, "max_lag = 200 needs at least 800"),
        ({"max_lag": 1.5}, TypeError, "max_lag"),
        ({"alpha": 1}, ValueError, "alpha"),
        ({"moment": "skew"}, ValueError, "choose one of mean, variance"),
        ({"sources": ["snow"]}, ValueError, "sources has 'snow', which names no series"),
        ({"targets": []}, ValueError, "targets is empty"),
        ({"sources": "rain", "targets": "rain"}, ValueError, "leave no pair"),
        ({"period": 1}, ValueError, "period"),
        ({"executor": 2}, TypeError, "executor"),
        ({"workers": 0}, ValueError, "workers"),
    ],
)
def test_refusals(options, error, message):
    with pytest.raises(error, match=message):
        te.granger_network(CHAIN, **options)


def test_the_result_as_data():
    result = te.granger_network(CHAIN)
    assert pickle.loads(pickle.dumps(result)) == result
    assert json.loads(json.dumps(result.to_dict()))["pvalue"][0][0] is None
    assert not result.pvalue.flags.writeable

    frame = result.to_frame()
    assert list(frame)[:5] == ["source", "target", "lags", "pvalue", "adjusted_pvalue"]
    assert list(frame)[5:] == ["moment", "kind", "sign", "strength"]
    assert frame.set_index(["source", "target"]).lags.to_dict() == CHAIN_LINKS
    assert list(result.to_frame(same_time=True)) == list(frame)

    graph = result.to_networkx()
    assert list(graph) == list(CHAIN)
    assert {edge[:2]: edge[2] for edge in graph.edges(data="lags")} == CHAIN_LINKS
    assert "<td>rain</td><td>flow</td><td>2</td>" in result._repr_html_()


def test_long_names_keep_the_printout_within_80_columns():
    result = te.granger_network(CHAIN.add_suffix(", as it was\nmeasured at the station" * 3))
    assert max(map(len, str(result).splitlines())) <= 80


def test_long_names_with_one_beginning_are_told_apart():
    result = te.granger_network(CHAIN.add_prefix("daily mean of the measured "))
    assert "daily mea...d rain  daily mea...d flow" in str(result)
    assert len({text.get_text() for text in te.plot(result).texts}) == len(CHAIN.columns) + 2


def test_the_graph_has_every_name_and_an_arrow_with_its_lags_for_each_link():
    ax = te.plot(te.granger_network(CHAIN))
    ax.figure.canvas.draw()
    assert sorted(text.get_text() for text in ax.texts) == ["1 (+)", "2", *sorted(CHAIN)]
    assert len({arrow.get_edgecolor() for arrow in ax.patches}) == 2
    assert [text.get_text() for text in ax.get_legend().texts] == ["Linear", "Curve"]


@pytest.mark.parametrize("width", [2, 25, 26])
def test_a_plot_without_links_and_a_matrix_beyond_25_series(width):
    x = noise((100, width))
    assert not te.plot(te.granger_network(x, max_lag=1, alpha=1e-4)).patches
    x[:, 1] += 2 * np.roll(x[:, 0], 1)
    ax = te.plot(te.granger_network(x, max_lag=1, alpha=1e-4))
    ax.figure.canvas.draw()
    squares = [one.get_offsets().tolist() for one in ax.collections]
    assert (len(ax.patches), squares) == ((1, []) if width <= 25 else (0, [[[1, 0]]]))
