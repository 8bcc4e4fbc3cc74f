"""The docs, the executed notebooks and the reference, as pages of the site."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import capflp
from capflp.pipeline.project import PROJECT
from capflp.pipeline.site.tree import Tree
from capflp.plan import Exhibit

# The site says these at more length, from the build itself.
_REPLACED = {
    "README.md": "/index.md",
    "docs/findings.md": "/claims/index.md",
}
# Pages that are not listed come after these.
_READING_ORDER = [
    "model",
    "command-line",
    "files",
    "plane",
    "python",
    "mechanisms",
    "checking",
    "sampling",
    "workflow",
]
_BEYOND_PAGE = "docs/beyond.md"
_RELATIVE_LINK = re.compile(r"(?<=\]\()(?![a-z]+:)([\w./-]+)(#[\w-]+)?(?=\))")
_REVIEWED_EXHIBIT = re.compile(r"(figures|tables)/expected/(\w+)/([\w.-]+)\.(?:png|csv)")


def in_reading_order(docs: list[str]) -> list[str]:
    """The manual's pages. Those on a paper, and on our own results, are listed apart."""
    first = [f"docs/{name}.md" for name in _READING_ORDER]
    apart = ("docs/papers/", "docs/beyond")
    rest = [name for name in docs if name not in first and not name.startswith(apart)]
    return [name for name in first if name in docs] + rest


def add_docs(tree: Tree, docs: list[str], beyond: Sequence[Exhibit]) -> None:
    """`docs` are paths in the project, such as `docs/model.md`. `beyond` are our own exhibits."""
    for name in docs:
        text = (PROJECT / name).read_text(encoding="utf-8")
        text = _with_site_links(tree, text, posixpath.dirname(name))
        if name == _BEYOND_PAGE:
            topics = [each for each in docs if each.startswith("docs/beyond/")]
            text += tree.render("beyond", exhibits=beyond, topics=topics)
        tree.add_file(name, text)


def add_notebook(tree: Tree, executed: Path, name: str, folder: str, back: str = "") -> None:
    """`folder` is where the project keeps the notebook, and `back` the page that it makes."""
    notebook_name = posixpath.basename(name)
    resources = {"unique_key": notebook_name, "output_files_dir": f"{notebook_name}-outputs"}
    text, resources = _exporter().from_filename(str(executed), resources)
    text = _with_site_links(tree, text, folder, keep=list(resources["outputs"]))
    for file, content in resources["outputs"].items():
        tree.add_file(posixpath.join(posixpath.dirname(name), file), content)
    download = tree.add_download(executed, f"{name}.ipynb")
    tree.add_page(name, "notebook", text=text, download=download, back=back)


@cache
def _exporter() -> Any:
    # Imported late, so that the caller can first keep a slow optional package out.
    from nbconvert import MarkdownExporter

    return MarkdownExporter()


def add_reference(tree: Tree) -> None:
    # The stub does not declare the list, which is made from it.
    names = vars(capflp)["__all__"]
    functions = [name for name in names if name.islower()]
    classes = [name for name in names if isinstance(getattr(capflp, name), type)]
    aliases = {name: getattr(capflp, name) for name in names if name not in functions + classes}
    tree.add_page("reference", "reference", functions=functions, classes=classes, aliases=aliases)


def _with_site_links(tree: Tree, text: str, folder: str, keep: list[str] | None = None) -> str:
    """Markdown whose links into the project lead to the site's pages and copies."""

    def translated(link: re.Match[str]) -> str:
        if link[1] in (keep or []):
            return link[0]
        name, anchor = posixpath.normpath(posixpath.join(folder, link[1])), link[2] or ""
        if name in _REPLACED:
            return _REPLACED[name]
        if exhibit := _REVIEWED_EXHIBIT.fullmatch(name):
            kind, paper, own_name = exhibit.groups()
            is_picture = text[: link.start()].rpartition("[")[0].endswith("!")
            if is_picture:
                return f"/pictures/{paper}-{own_name}.png"
            return f"/{kind}/{paper}/{own_name}.md"
        if name.endswith(".md"):
            return f"/{name}{anchor}"
        if name.startswith("examples/") and name.endswith(".ipynb"):
            return f"/{name.removesuffix('.ipynb')}.md"
        if name.endswith(".py"):
            return tree.add_source(name)
        return tree.add_download(PROJECT / name, name)

    return _RELATIVE_LINK.sub(translated, text)
