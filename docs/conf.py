"""Sphinx's settings. The site's root is the repository's, so a link works in both."""

import re
import shutil
from pathlib import Path

import tsentropy

project = "tsentropy"
release = tsentropy.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
root_doc = "README"
# The pages whose tables list other pages.
CONTENTS = (root_doc, "docs/methods/index", "docs/validation/index")
include_patterns = ["README.md", "CHANGELOG.md", "CONTRIBUTING.md", "docs/**"]
exclude_patterns = [".*", "dist", "site", "target"]

html_theme = "furo"
html_title = f"tsentropy {release}"
html_static_path = ["static"]
html_css_files = ["tables.css"]
html_show_copyright = False
html_show_sourcelink = False
myst_heading_anchors = 3

# A name in single backticks links to its entry.
default_role = "py:obj"
autodoc_default_options = {"members": True, "inherited-members": True}
autodoc_member_order = "bysource"
# The docstrings say in words what the long unions of types stand for.
autodoc_typehints = "none"
# So that several names can share one description.
napoleon_custom_sections = [("Attributes", "params_style")]
napoleon_attr_annotations = False
napoleon_use_param = False
napoleon_use_rtype = False


def add_sidebar(_app, name, source):
    """The tables of pages are the site's contents, the README's each under its first heading."""
    if name not in CONTENTS:
        return
    tables = re.findall(r"^\| (.*) \| What it holds \|\n((?:\|.*\n)+)", source[0], re.M)
    for heading, rows in tables:
        pages = re.findall(r"^\| \[(.*?)\]\((.*?)\.(?:md|rst)\)", rows, re.M)
        entries = "".join(f"{title} <{path}>\n" for title, path in pages)
        caption = f":caption: {heading}\n" if name == root_doc else ""
        source[0] += f"\n```{{toctree}}\n:hidden:\n{caption}\n{entries}```\n"


def add_index(app, error):
    """A web server looks for index.html."""
    if error is None:
        shutil.copy(Path(app.outdir, f"{root_doc}.html"), Path(app.outdir, "index.html"))


def setup(app):
    app.connect("source-read", add_sidebar)
    app.connect("build-finished", add_index)
