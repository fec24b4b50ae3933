"""The examples in docstrings and in the manual give the output that they show."""

import doctest
import importlib.metadata
import inspect
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from matplotlib import pyplot

import tsentropy as te
from support import PUBLIC, ROOT
from support.pages import PAGES, run_examples

RELATIVE_LINK = re.compile(r"\]\((?!http)([^)#]+)")
SECTION_LINK = re.compile(r"\]\((?!http)([^)#]*)#([^)]+)\)")
LISTED_PAGE = re.compile(r"^\| \[.*?\]\((.*?)\)", re.MULTILINE)


@pytest.mark.parametrize("name", sorted(PUBLIC.keys() - {"NullModel", "exceptions"}))
def test_docstring(name):
    text = inspect.getdoc(PUBLIC[name])
    example = doctest.DocTestParser().get_doctest(text, {"te": te, "np": np}, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    pyplot.close("all")
    assert not failed
    assert attempted or inspect.ismodule(PUBLIC[name])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_page(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for printed, shown in run_examples(page):
        assert printed == shown
    for link in RELATIVE_LINK.findall(page.read_text(encoding="utf-8")):
        assert (page.parent / link).exists()
        is_drawn_by_its_examples = (tmp_path / Path(link).name).exists()
        assert is_drawn_by_its_examples or not link.endswith(".png")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_each_link_to_a_section_has_its_heading(page):
    for path, anchor in SECTION_LINK.findall(page.read_text(encoding="utf-8")):
        assert anchor in anchors(page.parent / path if path else page), path


def test_the_demo_walks_the_readme_s_path_and_saves_its_figures(tmp_path):
    command = [sys.executable, "-X", "utf8", ROOT / "examples/us_economy.py", tmp_path]
    done = subprocess.run(command, capture_output=True, check=True, encoding="utf-8")
    assert "Warning" not in done.stderr
    for title in ("Innovation test", "Granger network", "How investment depends on consumption"):
        assert title in done.stdout
    assert {file.name for file in tmp_path.iterdir()} == {"test.png", "network.png", "explain.png"}


def test_every_page_is_in_a_table_of_contents():
    listed = {
        (contents.parent / link).resolve()
        for contents in (ROOT / "README.md", *ROOT.glob("docs/*/index.md"))
        for link in LISTED_PAGE.findall(contents.read_text(encoding="utf-8"))
    }
    assert {page.resolve() for page in PAGES if page.is_relative_to(ROOT / "docs")} <= listed


def test_what_the_indexes_show_has_no_link_into_the_repository():
    description = importlib.metadata.metadata("tsentropy").json["description"]
    of_crate = (ROOT / "rust/tsentropy/README.md").read_text(encoding="utf-8")
    for text in (description, of_crate):
        assert "innovation_test" in text
        assert not RELATIVE_LINK.search(text)


def test_the_reference_has_every_public_name():
    pages = "".join(page.read_text(encoding="utf-8") for page in ROOT.glob("docs/reference/*.rst"))
    documented = set(re.findall(r"^\.\. auto\w+:: tsentropy\.(\w+)$", pages, re.MULTILINE))
    assert documented == set(te.__all__)
