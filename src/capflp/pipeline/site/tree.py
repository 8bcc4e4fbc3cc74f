"""The folder of Markdown pages that Sphinx reads."""

from __future__ import annotations

import re
import shutil
from collections.abc import Collection
from pathlib import Path
from typing import Any

import jinja2

from capflp.pipeline.project import PROJECT, source_file

_SPECIAL = re.compile(r"([\\*_<\[\]|#&])")
_VERBATIM = r"`[^`]+`|\$[^$]+\$"
_DOC = r"\bdocs/[\w/]+\.md\b"
_CLAIM_ID = r"\b[a-z]+/[a-z][\w.-]*\w"


class Tree:
    """Page names and links start at the top of the site, such as `/claims/scarce/theorem-4`."""

    def __init__(self, folder: Path, claim_ids: Collection[str]) -> None:
        self.folder = folder
        self._claim_ids = claim_ids
        self._templates = jinja2.Environment(
            loader=jinja2.FileSystemLoader(PROJECT / "workflow" / "site" / "templates"),
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        self._templates.filters["prose"] = self.prose

    def render(self, template: str, **values: Any) -> str:
        return self._templates.get_template(f"{template}.md.jinja").render(**values)

    def add_page(self, name: str, template: str, **values: Any) -> str:
        return self.add_file(f"{name}.md", self.render(template, **values))

    def add_file(self, name: str, content: str | bytes) -> str:
        """Gives the link to the file."""
        self._path(name).write_bytes(content.encode() if isinstance(content, str) else content)
        return f"/{name}"

    def add_download(self, file: Path, name: str) -> str:
        shutil.copyfile(file, self._path(f"files/{name}"))
        return f"/files/{name}"

    def add_source(self, name: str) -> str:
        """A page for one of the project's Python files, such as `src/capflp/problem.py`."""
        page = f"source/{name.removesuffix('.py')}"
        code = source_file(name).read_text(encoding="utf-8")
        return self.add_page(page, "source", file=name, code=code)

    def _path(self, name: str) -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    def prose(self, text: str, paper: str = "") -> str:
        """Plain text as Markdown, with a link for each claim and page of the docs that it names."""
        parts = re.split(f"({_VERBATIM}|{_DOC}|{_CLAIM_ID})", text)
        return "".join(self._marked_up(part, paper) for part in parts)

    def _marked_up(self, part: str, paper: str) -> str:
        name = part.strip("`")
        if name in self._claim_ids:
            return f"[`{name}`](/claims/{name}.md)"
        if name != part and f"{paper}/{name}" in self._claim_ids:
            return f"[`{name}`](/claims/{paper}/{name}.md)"
        if re.fullmatch(_DOC, part) and (PROJECT / part).is_file():
            return f"[{part}](/{part})"
        if re.fullmatch(_VERBATIM, part):
            return part
        return escaped(part)


def escaped(text: str) -> str:
    """Text that Markdown shows as it is."""
    return _SPECIAL.sub(r"\\\1", text)
