"""What the Granger network says when a link may be false or missed, and its remedies."""

import numpy as np
import pandas as pd
import pytest

import tsentropy as te
from support import noise, unwarned
from support.networks import CHAIN, CHAIN_LINKS, links, words
from tsentropy import exceptions


def test_shares_of_a_total_warn_until_one_is_left_out():
    coal, gas, e = noise((3, 300))
    frame = pd.DataFrame({"coal": coal, "gas": gas, "sun": 1 - coal - gas})
    frame["price"] = np.roll(coal, 1) + e
    with pytest.warns(exceptions.CollinearityWarning, match="sun is an .* of coal and gas"):
        te.granger_network(frame, max_lag=2)
    assert list(links(te.granger_network(frame.drop(columns="sun")))) == [("coal", "price")]


def test_a_link_from_a_random_walk_warns_until_it_is_differenced():
    steps, e = noise((2, 400), seed=1)
    walk = steps.cumsum()
    levels = pd.DataFrame({"x": walk[1:], "y": steps[:-1] + e[1:]})
    with pytest.warns(exceptions.UnitRootWarning, match="x cannot be told from a random walk"):
        te.granger_network(levels, max_lag=2)
    assert list(links(te.granger_network(levels.assign(x=steps[1:]), max_lag=2))) == [("x", "y")]


def test_a_cointegrated_pair_gets_that_warning_alone():
    steps, e = noise((2, 400), seed=1)
    walk = steps.cumsum()
    with pytest.warns(exceptions.UnitRootWarning, match="y seems to be cointegrated") as caught:
        te.granger_network({"x": walk[1:], "y": walk[:-1] + e[1:]}, max_lag=2)
    assert len(caught) == 1


def test_a_shared_season_warns_until_its_period_is_given():
    months = np.add.outer(np.arange(360), [0, 2, 5])
    index = pd.period_range("1990-01", periods=360, freq="M")
    frame = pd.DataFrame(2 * np.sin(2 * np.pi * months / 12) + noise((360, 3)), index)
    with pytest.warns(exceptions.SeasonWarning, match="share a clear season.* pass period=12"):
        te.granger_network(frame, max_lag=3)
    adjusted = te.granger_network(frame, max_lag=3, period=12)
    assert not adjusted.links
    assert "season of 12 steps removed" in words(adjusted)


def test_series_that_drift_get_one_warning_even_without_a_link():
    levels = pd.DataFrame((1 + noise((300, 2))).cumsum(axis=0), columns=["a", "b"])
    with pytest.warns(exceptions.UnitRootWarning, match="each of a and b cannot be told") as caught:
        assert not te.granger_network(levels, max_lag=1, alpha=1e-4).links
    assert len(caught) == 1
    assert not te.granger_network(levels.diff(), max_lag=1).links


def test_sources_that_hide_each_other_are_named_until_one_stands_for_both():
    x, e, z = noise((3, 400))
    frame = pd.DataFrame({"x": x, "z": x + 0.05 * z, "y": e + 0.8 * np.roll(x, 1)})
    result = te.granger_network(frame)
    assert not result.links
    assert "not among the links: (x or z) -> y" in words(result).replace("z or x", "x or z")
    for remedied in (frame.drop(columns="z"), {"x": (frame.x + frame.z) / 2, "y": frame.y}):
        result = te.granger_network(remedied)
        assert list(links(result)) == [("x", "y")]
        assert "hide each other" not in words(result)


def test_a_common_cause_that_is_too_short_warns_until_its_stretch_is_tested():
    z, a, b = noise((3, 2000))
    frame = pd.DataFrame({"z": z, "x": 0.8 * np.roll(z, 1) + a, "y": 0.8 * np.roll(z, 2) + b})
    frame.loc[:1849, "z"] = np.nan
    with pytest.warns(exceptions.LevelWarning) as caught:
        te.granger_network(frame, max_lag=3)
    assert any("x -> y may be indirect, as too few rows have z" in str(w.message) for w in caught)
    assert set(links(te.granger_network(frame.dropna(), max_lag=3))) == {("z", "x"), ("z", "y")}


def test_segments_that_differ_in_scale_warn_until_each_is_standardised():
    trials = [CHAIN[100 * k : 100 * k + 100] * 1.6**k for k in range(6)]
    with pytest.warns(exceptions.LevelWarning, match="segments differ so much in scale"):
        te.granger_network(te.Segments(trials), max_lag=3)
    standardised = te.Segments([trial / trial.std() for trial in trials])
    assert links(te.granger_network(standardised, max_lag=3)) == CHAIN_LINKS


def test_a_nearly_deterministic_target_warns():
    x, e = noise((2, 300))
    panel = {"x": x, "y": np.cos(2 * np.roll(x, 1)) + 0.01 * e, "z": np.roll(e, 1) ** 2}
    panel["y"] += 0.03 * np.roll(panel["z"], 1)
    with pytest.warns(exceptions.LevelWarning, match="y is nearly a deterministic"):
        te.granger_network(panel, max_lag=1)


@unwarned
@pytest.mark.parametrize(("length", "is_short"), [(6, True), (30, False)])
def test_short_segments_are_said_to_cost_power(length, is_short):
    x, y = (te.Segments(one.reshape(-1, length)) for one in noise((2, 600)))
    pair = te.granger_test(x, y, max_lag=1, n_resamples=99, rng=1)
    for result in (te.granger_network({"x": x, "y": y}), pair):
        assert ("in segments this short that costs" in words(result)) == is_short


def test_a_lag_beyond_every_segment_is_refused():
    with pytest.raises(ValueError, match="below the length of the longest segment, 6"):
        te.granger_network(te.Segments(noise((60, 6, 3))), max_lag=10)


@unwarned
def test_the_printout_names_the_series_that_were_left_out():
    printed = words(te.granger_network(CHAIN.assign(flat=1.0, again=CHAIN.rain)))
    assert "Left out as unusable: flat." in printed
    assert "Left out: again." in printed
