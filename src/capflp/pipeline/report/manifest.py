"""`codecheck.yml`, the list of outputs for a CODECHECK. What a checker has added to it is kept."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import yaml

from capflp.papers import AUTHORS, REFERENCES, TITLES
from capflp.pipeline.calls import CLAIM_FILES
from capflp.pipeline.config import BEYOND
from capflp.plan import Exhibit

_HEADER = """\
---
# `./run snakemake --cores 8 accept` keeps `papers` and `manifest` up to date, and leaves the rest.
version: https://codecheck.org.uk/spec/config/1.0/
"""
_OUR_COMMENT = re.compile(f"({'|'.join([*TITLES, BEYOND])}): ")


def codecheck(exhibits: Sequence[Exhibit], existing: str = "") -> str:
    """The existing text, with only those of our two blocks rewritten that are out of date."""
    text = existing if existing.strip() else _HEADER
    content = yaml.safe_load(text)
    listed = {paper.get("title"): paper for paper in content.get("papers") or []}
    blocks = {
        "papers": [listed.get(title, _paper(key)) for key, title in TITLES.items()],
        "manifest": _manifest(exhibits, content.get("manifest") or []),
    }
    for key, block in blocks.items():
        if content.get(key) != block:
            text = _with_block(text, key, block)
    return text


def _paper(key: str) -> dict[str, Any]:
    entry = {"title": TITLES[key], "authors": [{"name": name} for name in AUTHORS[key]]}
    if key in REFERENCES:
        entry["reference"] = REFERENCES[key]
    return entry


def _manifest(exhibits: Sequence[Exhibit], listed: list[dict[str, Any]]) -> list[dict[str, Any]]:
    ours = {CLAIM_FILES[0]: "The verdict on every claim"}
    ours |= {exhibit.files[0]: f"{exhibit.paper}: {exhibit.title}" for exhibit in exhibits}
    entries = []
    for entry in listed:
        file, comment = entry.get("file", ""), str(entry.get("comment", ""))
        written_by_us = _OUR_COMMENT.match(comment) is not None
        if file in ours and written_by_us and not comment.startswith(ours[file]):
            entries.append(entry | {"comment": ours[file]})
        elif file in ours or not written_by_us:
            entries.append(entry)
    files = {entry.get("file") for entry in entries}
    return entries + [{"file": file, "comment": ours[file]} for file in ours if file not in files]


def _with_block(text: str, key: str, block: Any) -> str:
    written = yaml.safe_dump({key: block}, sort_keys=False, allow_unicode=True, width=100)
    # A block runs from its key to the last line that is indented or an entry.
    found = re.search(rf"^{key}:.*\n(?:(?:(?:#.*)?\n)*[ -].*\n)*", text.rstrip("\n") + "\n", re.M)
    if found is None:
        return text.rstrip("\n") + "\n" + written
    return text[: found.start()] + written + text[found.end() :]
