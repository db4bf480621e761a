"""Sphinx extension: each page's prose, as a script from which the search page quotes."""

import json
import re
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

NOT_PROSE = nodes.section, nodes.title, nodes.FixedTextElement, addnodes.desc_signature
SYMBOLS = {
    "alpha": "α",
    "chi": "χ",
    "delta": "δ",
    "epsilon": "ε",
    "eta": "η",
    "phi": "φ",
    "psi": "ψ",
    "rho": "ρ",
    "Pi": "Π",
    "le": "≤",
    "ge": "≥",
    "times": "×",
    "min": "min",
    "max": "max",
}


def plain_formula(tex: str) -> str:
    """A simple formula in plain characters; any other is left out."""
    if set(re.findall(r"\\([a-zA-Z]+)", tex)) - SYMBOLS.keys():
        return "…"
    return re.sub(r"\\\W|[{}_]", "", re.sub(r"\\([a-zA-Z]+)", lambda m: SYMBOLS[m[1]], tex))


def prose(node: nodes.Node) -> str:
    if isinstance(node, nodes.math):
        return plain_formula(node.astext())
    if isinstance(node, nodes.Text):
        return str(node.astext())
    if isinstance(node, NOT_PROSE) or "cell" in node["classes"]:
        return ""
    text = "".join(map(prose, node.children))
    return f"{text} " if isinstance(node, nodes.paragraph) else text


def write_excerpts(app: Sphinx, error: Exception | None) -> None:
    if app.builder.name != "html" or error:
        return
    pages = {
        page: {
            section["ids"][0]: " ".join("".join(map(prose, section.children)).split())
            for section in app.env.get_doctree(page).findall(nodes.section)
        }
        for page in sorted(app.env.found_docs)
    }
    Path(app.outdir, "_static/excerpts.js").write_text(f"const EXCERPTS = {json.dumps(pages)};")


def load_on_search_page(app: Sphinx, page: str, *_: Any) -> None:
    if page == "search":
        app.add_js_file("excerpts.js", loading_method="defer")
        app.add_js_file("search.js", loading_method="defer")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("html-page-context", load_on_search_page)
    app.connect("build-finished", write_excerpts)
    return {"parallel_read_safe": True}
