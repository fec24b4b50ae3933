"""The programs and the pickles of every release work as they did.

Draws match exactly. Statistics match to `tol` and p-values to two replicates, which leaves room to
tune the kernels. The statistics of the package's own tests have no `tol`, and match more closely.
"""

import ast
import dataclasses
import json
import pickle
import pkgutil
import re
import textwrap
from functools import cached_property
from pathlib import Path

import pytest
from matplotlib import pyplot

import tsentropy as te
from support import ROOT

from .corrections import corrected
from .r01_c413446 import program as first
from .r02_70c89ee import program as second

TOL = {"rel": 1e-3}
# A score can be near zero, and the kernels differ in it by a few millionths of its sd of 1. The
# values of S_rho behind it are small, and get no absolute tolerance.
OWN_TOL = {"rel": 1e-4, "abs": 2e-5}
TOLERANCES = {
    "estimates": TOL,
    "resampled": TOL,
    "own_tests": OWN_TOL,
    "methods": TOL,
    "environment": TOL,
}
EXACT = ("draws", "errors_and_warnings")


class Release:
    """A pinned program, with what it saw and stored under its release."""

    def __init__(self, program):
        self.program = program
        self.folder = Path(program.__file__).parent
        self.expected = json.loads((self.folder / "expected.json").read_text(encoding="utf-8"))

    def names(self, section):
        prefix = f"{section}: "
        return [key.removeprefix(prefix) for key in self.expected if key.startswith(prefix)]

    @cached_property
    def seen(self):
        seen = json.loads(json.dumps(self.program.observe()))
        pyplot.close("all")
        return seen

    @cached_property
    def stored(self):
        return pickle.loads((self.folder / "stored.pickle").read_bytes())


# Oldest first.
RELEASES = [Release(first), Release(second)]

# Corrected results are amended here, each with its reason.

# The first release gave trho under a sieve a hypothesis that it does not test.
for name in ("Trho_test_AR", "Trho_test_AR_p"):
    pinned = RELEASES[0].expected[f"resampled: {name}"]["result"]
    pinned["null_hypothesis"] = "the series is a linear Gaussian process"

# A star now means a rejection after adjustment. The stored stars all are that, so only the key
# changes.
STARRED = "* Rejected at the 5% level after adjustment"
KEYS = {
    "asymptotic bds_test": ("* Rejected at the 5% level, before adjustment.", f"{STARRED}."),
    "delta_test": ("* Lags rejected one by one: 2. After adjustment: 2.", f"{STARRED}: lag 2."),
}
for release in RELEASES[:2]:
    for name, (then, now) in KEYS.items():
        pinned = release.expected[f"stored: {name}"]
        pinned["text"] = pinned["text"].replace(then, now)

# The title of a Granger test now gives its direction.
pinned = RELEASES[1].expected["stored: granger_test"]
pinned["text"] = pinned["text"].replace(": cause and effect", " from cause to effect")

# A printout now says what the parts of a score respond to, and names the wild bootstrap.
MEANINGS = {
    "fine": "local shape",
    "coarse": "smooth shape",
    "bend": "U shape",
    "product": "interaction",
    "leverage": "asymmetric variance",
}


def with_meanings(match):
    parts = re.sub("|".join(MEANINGS), lambda name: f"{name[0]} ({MEANINGS[name[0]]})", match[1])
    return textwrap.fill(f"A score combines several statistics. Their own p-values: {parts}", 80)


for name in RELEASES[1].names("stored"):
    pinned = RELEASES[1].expected[f"stored: {name}"]
    text = pinned["text"].replace("sign-flip replicates", "wild bootstrap replicates")
    pinned["text"] = re.sub(r"(?ms)^P-value of each part: (.*?\.)$", with_meanings, text)

# The innovation and conditional tests depended on the seed, on signs and on the order of columns,
# and their variance parts responded to the mean.
corrections = json.loads((RELEASES[1].folder / "corrected.json").read_text(encoding="utf-8"))
for name, fields in corrections.items():
    key = f"own_tests: {name}"
    RELEASES[1].expected[key] = corrected(RELEASES[1].expected[key], fields)


each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.folder.name)


def each_case(*sections):
    cases = [
        pytest.param(release, section, name, id=f"{release.folder.name}: {section}: {name}")
        for release in RELEASES
        for section in sections
        for name in release.names(section)
    ]
    return pytest.mark.parametrize(("release", "section", "name"), cases)


def assert_close(found, expected, path, tolerance, replicates):
    """`replicates` is the denominator of the p-values, or None if there are no replicates."""
    if isinstance(expected, dict):
        assert list(found) == list(expected), path
        for key in expected:
            assert_close(found[key], expected[key], f"{path}.{key}", tolerance, replicates)
    elif isinstance(expected, list):
        for found_item, expected_item in zip(found, expected, strict=True):
            assert_close(found_item, expected_item, path, tolerance, replicates)
    elif not isinstance(expected, float):
        assert found == expected, path
    elif replicates and re.search("p_?value", path):
        assert found == pytest.approx(expected, abs=2.001 / replicates), path
    elif path.endswith("parts.statistic"):
        assert found == pytest.approx(expected, rel=tolerance["rel"]), path
    else:
        assert found == pytest.approx(expected, **tolerance), path


def replicates_of(program, section, name):
    if section == "estimates":
        return None
    follows_r = name.startswith(("Srho", "Trho"))
    return program.IN_R["B"] if follows_r else program.SEEDED["n_resamples"] + 1


def words_of(program):
    """The names, attributes and keywords in a program, and the strings that it may look up."""
    kinds = {ast.Name: "id", ast.Attribute: "attr", ast.keyword: "arg", ast.Constant: "value"}
    nodes = ast.walk(ast.parse(Path(program.__file__).read_text(encoding="utf-8")))
    return {getattr(node, kinds[type(node)]) for node in nodes if type(node) in kinds}


def test_every_release_is_listed_and_pinned_in_both_languages():
    listed = [release.folder.name for release in RELEASES]
    for tests in (ROOT / "tests/release", ROOT / "rust/tsentropy/tests/release"):
        assert sorted(folder.name for folder in tests.glob("r[0-9]*_*")) == listed


@each_release
def test_every_pinned_section_is_compared(release):
    sections = {key.partition(": ")[0] for key in release.expected}
    assert sections <= {*EXACT, *TOLERANCES, "interface", "stored"}


@each_case(*EXACT)
def test_draws_errors_and_warnings_are_the_same(release, section, name):
    assert release.seen[section][name] == release.expected[f"{section}: {name}"]


@each_case(*TOLERANCES)
def test_results_are_within_tolerance(release, section, name):
    found, expected = release.seen[section][name], release.expected[f"{section}: {name}"]
    replicates = replicates_of(release.program, section, name)
    assert_close(found, expected, name, TOLERANCES[section], replicates)


@each_release
def test_every_name_keeps_its_parameters_and_bases(release):
    def positional(parameters):
        return [parameter for parameter in parameters if parameter.startswith("P ")]

    for name in release.names("interface"):
        found, expected = release.seen["interface"][name], release.expected[f"interface: {name}"]
        assert set(expected) <= set(found), name
        assert positional(found)[: len(positional(expected))] == positional(expected), name
        assert all("=" in added for added in set(found) - set(expected)), name


@each_release
def test_the_programs_use_every_name_and_store_every_class(release):
    so_far = RELEASES[: RELEASES.index(release) + 1]
    words = set().union(*(words_of(each.program) for each in so_far))
    kinds = {type(item) for item in release.stored.values()}
    for name in release.names("interface"):
        owner, _, short = name.rpartition(".")
        item = getattr(pkgutil.resolve_name(owner), short, None)
        if dataclasses.is_dataclass(item) or item is te.Segments:
            assert item in kinds or item is te.nulls.NullModel, name
        # The first program only records the bases of the exceptions.
        elif owner != "tsentropy.exceptions" or release is not RELEASES[0]:
            assert short.removesuffix("_p") in words, name


@pytest.mark.parametrize("position", range(1, len(RELEASES)))
def test_a_program_passes_every_option_that_its_release_added(position):
    before, release = RELEASES[position - 1 : position + 1]
    words = words_of(release.program) | set(release.program.SEEDED)
    for name in release.names("interface"):
        key = f"interface: {name}"
        added = set(release.expected[key]) - set(before.expected.get(key, []))
        options = re.findall(r"^K (\w+)", "\n".join(added), re.MULTILINE)
        assert set(options) <= words, name


@each_case("stored")
def test_a_stored_object_opens_whole(release, section, name):
    item, expected = release.stored[name], release.expected[f"{section}: {name}"]
    found = json.loads(json.dumps(release.program.appearance(item)))
    assert set(expected["attributes"]) <= set(found["attributes"])
    assert found["dict"] == expected["dict"]
    assert found["text"] == expected["text"]
    assert str(pickle.loads(pickle.dumps(item))) == expected["text"]


@each_release
def test_stored_objects_still_work(release):
    for name, item in release.stored.items():
        if isinstance(item, te.nulls.NullModel):
            drawn = te.surrogates(release.program.X[:24], item, n_resamples=1, rng=2**63)
            assert drawn.tolist() == release.expected[f"draws: {name} as an object"]
        elif isinstance(item, te.Segments):
            assert te.srho(item, max_lag=1).n_segments == len(item)
        elif not isinstance(item, te.ScreenRow | te.Parts | te.compat.Surrogates):
            assert te.plot(item).has_data()
            pyplot.close("all")
