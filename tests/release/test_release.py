"""The program and the pickles of release c413446 work as they did.

Draws match exactly. Statistics match to `tol` and p-values to two replicates, which leaves room to
tune the kernels.
"""

import dataclasses
import json
import pickle
from pathlib import Path

import pytest
from matplotlib import pyplot

import tsentropy as te

from . import program

HERE = Path(__file__).parent
EXPECTED = json.loads((HERE / "expected.json").read_text(encoding="utf-8"))
TOL = 1e-3
# The release gave trho under a sieve a hypothesis that it does not test.
for corrected in ("Trho_test_AR", "Trho_test_AR_p"):
    pinned = EXPECTED[f"resampled: {corrected}"]["result"]
    pinned["null_hypothesis"] = "the series is a linear Gaussian process"


def cases(section):
    prefix = f"{section}: "
    return [name.removeprefix(prefix) for name in EXPECTED if name.startswith(prefix)]


@pytest.fixture(scope="module")
def seen():
    yield json.loads(json.dumps(program.observe()))
    pyplot.close("all")


@pytest.fixture(scope="module")
def stored():
    return pickle.loads((HERE / "stored.pickle").read_bytes())


def assert_close(found, expected, path, replicates):
    """`replicates` is the denominator of the p-values, or None if there are no replicates."""
    if isinstance(expected, dict):
        assert list(found) == list(expected), path
        for key in expected:
            assert_close(found[key], expected[key], f"{path}.{key}", replicates)
    elif isinstance(expected, list):
        for found_item, expected_item in zip(found, expected, strict=True):
            assert_close(found_item, expected_item, path, replicates)
    elif not isinstance(expected, float):
        assert found == expected, path
    elif replicates and path.endswith(("pvalue", "p_value")):
        assert found == pytest.approx(expected, abs=2.001 / replicates), path
    else:
        assert found == pytest.approx(expected, rel=TOL), path


@pytest.mark.parametrize("name", cases("draws"))
def test_draws_are_the_same(name, seen):
    assert seen["draws"][name] == EXPECTED[f"draws: {name}"]


@pytest.mark.parametrize("name", cases("estimates"))
def test_estimates_are_within_tol(name, seen):
    assert_close(seen["estimates"][name], EXPECTED[f"estimates: {name}"], name, None)


@pytest.mark.parametrize("section", ["resampled", "methods"])
def test_pvalues_are_within_two_replicates(section, seen):
    for name in cases(section):
        follows_r = name.startswith(("Srho", "Trho"))
        replicates = program.IN_R["B"] if follows_r else program.SEEDED["n_resamples"] + 1
        assert_close(seen[section][name], EXPECTED[f"{section}: {name}"], name, replicates)


def test_every_name_keeps_its_parameters_and_bases(seen):
    def positional(parameters):
        return [parameter for parameter in parameters if parameter.startswith("P ")]

    for name in cases("interface"):
        found, expected = seen["interface"][name], EXPECTED[f"interface: {name}"]
        assert set(expected) <= set(found), name
        assert positional(found)[: len(positional(expected))] == positional(expected), name
        assert all("=" in added for added in set(found) - set(expected)), name


def test_the_program_calls_every_function_and_stores_every_class(stored):
    source = (HERE / "program.py").read_text(encoding="utf-8")
    kinds = {type(item) for item in stored.values()}
    for name in cases("interface"):
        module, _, short = name.rpartition(".")
        item = getattr(__import__(module, fromlist=[short]), short)
        if dataclasses.is_dataclass(item):
            assert item in kinds or item is te.nulls.NullModel, name
        elif module != "tsentropy.exceptions":
            assert short.removesuffix("_p") in source, name


@pytest.mark.parametrize("name", cases("stored"))
def test_a_stored_object_opens_whole(name, stored):
    item, expected = stored[name], EXPECTED[f"stored: {name}"]
    found = json.loads(json.dumps(program.appearance(item)))
    assert set(expected["attributes"]) <= set(found["attributes"])
    assert found["dict"] == expected["dict"]
    assert found["text"] == expected["text"]
    assert str(pickle.loads(pickle.dumps(item))) == expected["text"]


def test_stored_objects_still_work(stored):
    for name, item in stored.items():
        if isinstance(item, te.nulls.NullModel):
            drawn = te.surrogates(program.X[:24], item, n_resamples=1, rng=2**63)
            assert drawn.tolist() == EXPECTED[f"draws: {name} as an object"]
        elif not isinstance(item, te.ScreenRow | te.compat.Surrogates):
            assert te.plot(item).has_data()
            pyplot.close("all")
