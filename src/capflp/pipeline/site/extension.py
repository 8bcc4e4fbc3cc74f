"""A Sphinx extension that typesets the formulas in running text, with MathJax from the disk."""

from __future__ import annotations

import re
import shutil
from importlib import metadata
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.search.en import SearchEnglish

from capflp.pipeline.site.typeset import as_tex, spans

# This one file holds the fonts too, so a page needs nothing else.
_MATHJAX = "sphinx-mathjax-offline/static/mathjax/tex-svg.js"


class _QuickEnglish(SearchEnglish):
    """Stems each word once for the search, and not once for each page that has it."""

    def __init__(self, options: dict[str, str]) -> None:
        super().__init__(options)
        self._stems: dict[str, str] = {}

    def stem(self, word: str) -> str:
        if word not in self._stems:
            self._stems[word] = super().stem(word)
        return self._stems[word]


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_search_language(_QuickEnglish)
    app.connect("autodoc-process-docstring", _keep_bars, priority=100)
    app.connect("doctree-read", _typeset, priority=100)
    app.connect("build-finished", _copy_mathjax)
    return {"parallel_read_safe": True, "parallel_write_safe": True}


def _keep_bars(*event: Any) -> None:
    """Docstrings write |x| for an absolute value, which reStructuredText takes for a command."""
    lines = event[-1]
    lines[:] = [re.sub(r"\|(?=\S)(?=[^|]*\S\|)", r"\\|", line) for line in lines]


def _typeset(_: Sphinx, page: nodes.document) -> None:
    for text in list(page.findall(nodes.Text)):
        # Code, links and headings stay as they are written.
        if type(text.parent) not in (nodes.paragraph, nodes.strong):
            continue
        parts: list[nodes.Node] = []
        for span in spans(text.astext().replace("\n", " ")):
            if span.is_formula:
                parts.append(nodes.math(span.text, as_tex(span.text)))
            else:
                parts.append(nodes.Text(span.text))
        text.parent.replace(text, parts)


def _copy_mathjax(app: Sphinx, _: Exception | None) -> None:
    source = metadata.distribution("sphinx-mathjax-offline").locate_file(_MATHJAX)
    target = Path(app.outdir, "_static", app.config.mathjax_path)
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(str(source), target)
