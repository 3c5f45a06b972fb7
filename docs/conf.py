"""Sphinx's settings for `make book`.

The source folder is the project's root, so that the same relative links work in
the book, in JupyterLab and in a plain viewer.
"""

from docutils import nodes
from sphinx.application import Sphinx

project = html_title = "The Grace companion"
author = "the Grace companion's maintainers"
html_show_copyright = False
root_doc = "docs/index"
include_patterns = [
    "README.md",
    "docs/*.md",
    "notebooks/*.ipynb",
    "notebooks/lessons/*.ipynb",
]
exclude_patterns = ["**.failed.ipynb", ".venv", "build"]

extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx-mathjax-offline",
]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
nb_execution_mode = "off"  # nbval checks that the committed outputs are current
nb_render_markdown_format = "myst"
autodoc_typehints = "none"
napoleon_use_ivar = True
napoleon_use_rtype = False
default_role = "literal"

html_theme = "sphinx_book_theme"
html_theme_options = {"use_download_button": True, "navbar_persistent": []}
html_context = {"default_mode": "light"}  # the figures have white backgrounds
html_static_path = ["_static"]
html_css_files = ["book.css"]
html_extra_path = ["_extra"]


def _keep_formulas_as_written(app: Sphinx, tree: nodes.document) -> None:
    """Stop Sphinx from wrapping a formula in `split`, where a tag is an error."""
    for formula in tree.findall(nodes.math_block):
        formula["nowrap"] = formula["no-wrap"] = True
        formula[:] = [nodes.Text(rf"\[{formula.astext()}\]")]


def setup(app: Sphinx) -> None:
    """Register the hook above."""
    app.connect("doctree-read", _keep_formulas_as_written)
