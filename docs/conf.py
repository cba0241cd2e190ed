"""Settings of the manual's site. It needs no network: equations become MathML, which browsers typeset."""

from typing import Any

from docutils import nodes
from latex2mathml.converter import convert

import he3_backend

project, release = "he3_backend", he3_backend.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
exclude_patterns = ["README.md"]  # index.rst includes it

# Only what GitHub shows too, so that each page reads the same in the repository
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
smartquotes_action = "D"  # dashes alone

default_role = "code"  # docstrings mark code with single backticks, as Markdown does
autodoc_member_order = "bysource"
napoleon_use_param = False  # so that arguments which share a description share a line

html_theme, html_title = "furo", "he3_backend"
html_show_copyright = html_copy_source = False
html_math_renderer = "mathml"
html_static_path, html_css_files = ["site.css"], ["site.css"]


def _write_mathml(writer: Any, node: nodes.Element) -> None:
    mathml = convert(node.astext(), display="block" if isinstance(node, nodes.math_block) else "inline")
    writer.body.append(mathml)
    raise nodes.SkipNode


def _drop_field_numbers(app: Any, kind: str, name: str, member: Any, options: Any, lines: list[str]) -> None:
    """Python describes each field of a named tuple only by its place."""
    lines[:] = [line for line in lines if not line.startswith("Alias for field number")]


def _add_calculator(app: Any, error: Exception | None) -> None:
    if error is None and app.builder.format == "html":
        he3_backend.export("web", app.outdir / "calculator")


def setup(app: Any) -> None:
    app.connect("autodoc-process-docstring", _drop_field_numbers)
    app.connect("build-finished", _add_calculator)
    app.add_html_math_renderer("mathml", (_write_mathml, None), (_write_mathml, None))
