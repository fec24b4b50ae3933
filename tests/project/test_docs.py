"""The examples in docstrings and in the manual give the output that they show."""

import doctest
import inspect
import re

import numpy as np
import pytest
from matplotlib import pyplot

import tsentropy as te
from support import PUBLIC, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# Python code, and the output shown straight after it.
EXAMPLE = re.compile(r"```python\n(.*?)```\n(?:\n```text\n(.*?)```)?", re.DOTALL)


@pytest.mark.parametrize("name", sorted(PUBLIC.keys() - {"NullModel", "exceptions"}))
def test_docstring(name):
    text = inspect.getdoc(PUBLIC[name])
    example = doctest.DocTestParser().get_doctest(text, {"te": te, "np": np}, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    pyplot.close("all")
    assert not failed
    assert attempted or inspect.ismodule(PUBLIC[name])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, namespace = page.read_text(), {}
    for code, shown in EXAMPLE.findall(text):
        exec(code, namespace)
        assert capsys.readouterr().out == shown
    pyplot.close("all")
    for link in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (page.parent / link).exists()
