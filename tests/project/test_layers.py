"""The crate's modules form layers, without cycles. `lint-imports` checks the Python ones."""

import ast
import re
from graphlib import TopologicalSorter
from importlib.util import find_spec

import pytest

from support import ROOT

CRATES = [ROOT / "rust/tsentropy/src", ROOT / "rust/tsentropy-py/src"]


def sources(crate):
    """{module path: its code, without comments or tests}."""
    found = {}
    for file in crate.rglob("*.rs"):
        path = tuple(p for p in file.relative_to(crate).with_suffix("").parts if p != "mod")
        if path[-1] not in ("tests", "testing"):
            code = re.split(r"#\[cfg\(test\)\]\nmod \w+ \{", file.read_text(encoding="utf-8"))[0]
            found[() if path == ("lib",) else path] = re.sub(r"//.*", "", code)
    return found


def expand(tree):
    """The paths in the text of a `use`: "a::{b, c}" gives ("a", "b") and ("a", "c")."""
    tree = re.sub(r"\s+as\s+\w+|\s", "", tree)
    innermost = re.compile(r"([\w:]*)\{([^{}]*)\}")
    while innermost.search(tree):
        tree = innermost.sub(lambda m: ",".join(m[1] + p for p in m[2].split(",") if p), tree)
    return [tuple(path.split("::")) for path in tree.split(",")]


def absolute(module, path):
    if path[0] == "crate":
        return path[1:]
    while path[0] == "super":
        module, path = module[:-1], path[1:]
    return module + path


def dependencies(crate):
    """{module: the modules that define what it uses}."""
    code = sources(crate)
    exported = {}
    for module, text in code.items():
        for tree in re.findall(r"^pub(?:\(\w+\))? use ([^;]+);", text, re.MULTILINE):
            exported |= {(*module, path[-1]): absolute(module, path) for path in expand(tree)}

    def home(path):
        if path in code:
            return path
        return home(exported.get(path, path[:-1]))

    graph = {}
    for module, text in code.items():
        trees = re.findall(r"^\s*use ([^;]+);", text, re.MULTILINE)
        rest = re.sub(r"\buse [^;]+;", "", text)
        trees += re.findall(r"(?<![\w:])\w+(?:::\w+)+", rest)
        paths = [absolute(module, path) for tree in trees for path in expand(tree)]
        graph[module] = {home(path) for path in paths} - {module, ()}
    return graph


@pytest.mark.parametrize("crate", CRATES, ids=lambda crate: crate.parent.name)
def test_no_module_depends_on_itself(crate):
    graph = dependencies(crate)
    assert sum(map(len, graph.values())) > 2 * len(graph)
    # Raises an error that lists the cycle.
    TopologicalSorter(graph).prepare()


def test_a_layer_uses_only_those_declared_before_it():
    layers = re.findall(r"mod (\w+);", sources(CRATES[0])[()])
    for module, used in dependencies(CRATES[0]).items():
        for other in used:
            assert layers.index(other[0]) <= layers.index(module[0]), (module, other)


def test_python_modules_take_only_modules_from_the_package_root():
    """`lint-imports` must ignore imports from the root, as it takes `_core` for one."""
    package, names = ROOT / "python/tsentropy", set()
    for file in package.rglob("*.py"):
        depth = len(file.relative_to(package).parts)
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and (node.level, node.module) == (depth, None):
                names |= {alias.name for alias in node.names}
    assert "_core" in names
    assert [name for name in names if find_spec(f"tsentropy.{name}") is None] == []
