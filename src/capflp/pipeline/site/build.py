"""Writes the site's pages as Markdown, and has Sphinx turn them into `site/`."""

from __future__ import annotations

import io
import json
import shutil
import tempfile
from pathlib import Path
from typing import Any

import pandas as pd
from sphinx.application import Sphinx
from sphinx.util.console import strip_escape_sequences

from capflp.papers import TITLES, citation
from capflp.papers.overviews import OVERVIEWS
from capflp.pipeline.calls import all_calls
from capflp.pipeline.config import BEYOND, default_config, plans, validated
from capflp.pipeline.project import PROJECT, command_for
from capflp.pipeline.report import provenance
from capflp.pipeline.report.claims_page import CAVEAT, counts, of_paper, read_claims, tally
from capflp.pipeline.site import evidence, folder, manual
from capflp.pipeline.site.tree import Tree
from capflp.pipeline.startup import skip_slow_imports
from capflp.problem import InputError

_THEME = PROJECT / "workflow" / "site"
# Sphinx writes with one process fewer than it is given, and the rule has two cores.
_PROCESSES = 3


def build(
    config: dict[str, Any],
    revision: str,
    docs: list[str],
    examples: dict[str, str],
    witnesses: str,
) -> None:
    """`examples` gives each example notebook's executed copy, and `witnesses` the drawings."""
    skip_slow_imports()
    claims = read_claims(evidence.TABLES / "claims.csv")
    with tempfile.TemporaryDirectory() as scratch:
        tree = Tree(Path(scratch, "pages"), set(claims["id"]))
        drawings = json.loads(Path(witnesses).read_text(encoding="utf-8"))
        settings = validated(config)
        by_paper = plans(settings)
        ordered = {paper: evidence.in_paper_order(claims, paper) for paper in TITLES}
        for paper, own in ordered.items():
            exhibits = by_paper[paper].exhibits
            evidence.add_paper(tree, paper, own, exhibits)
            evidence.add_claims(tree, paper, own, exhibits, drawings)
            for exhibit in exhibits:
                evidence.add_exhibit(tree, exhibit, own)
        for exhibit in by_paper[BEYOND].exhibits:
            evidence.add_exhibit(tree, exhibit, claims=[])
        table = tree.add_download(evidence.TABLES / "claims.csv", "claims.csv")
        tree.add_page("claims/index", "claims", claims=ordered, table=table, counts=counts(claims))

        manual.add_docs(tree, docs, beyond=by_paper[BEYOND].exhibits)
        for name, executed in examples.items():
            manual.add_notebook(tree, Path(executed), name.removesuffix(".ipynb"), "examples")
        manual.add_reference(tree)

        sampling = provenance.sampling_of(all_calls(by_paper, settings.trials))
        tree.add_page(
            "index",
            "front",
            papers=[_about(paper, claims) for paper in TITLES],
            claims=len(claims),
            exhibits=[exhibit for plan in by_paper.values() for exhibit in plan.exhibits],
            manual=manual.in_reading_order(docs),
            examples=list(examples),
            made_with=provenance.in_words(sampling),
            revision=revision,
            other_grids=_other_grids(settings),
            caveat=CAVEAT,
            command=command_for("site"),
        )
        folder.replace_with(_run_sphinx(tree.folder, Path(scratch)))


def _about(paper: str, claims: pd.DataFrame) -> dict[str, Any]:
    return {
        "key": paper,
        "citation": citation(paper),
        "question": OVERVIEWS[paper].question,
        "gist": OVERVIEWS[paper].gist_of(evidence.TABLES),
        "tally": tally(of_paper(claims, paper)),
    }


def _other_grids(settings: Any) -> list[str]:
    """The papers whose part of the config is not the default."""
    default = validated(default_config())
    return [
        paper for paper in (*TITLES, BEYOND) if getattr(settings, paper) != getattr(default, paper)
    ]


def _run_sphinx(pages: Path, scratch: Path) -> Path:
    """Gives the folder of HTML. A warning, such as a link that leads nowhere, is an error."""
    shutil.copytree(_THEME / "static", pages / "_static")
    shutil.copyfile(_THEME / "conf.py", pages / "conf.py")
    html, warnings = scratch / "html", io.StringIO()
    sphinx = Sphinx(
        srcdir=pages,
        confdir=pages,
        outdir=html,
        doctreedir=scratch / "doctrees",
        buildername="html",
        status=None,
        warning=warnings,
        parallel=_PROCESSES,
    )
    sphinx.build()
    if warnings.getvalue():
        found = strip_escape_sequences(warnings.getvalue()).replace(f"{pages}/", "")
        raise InputError(f"The site was not built, because Sphinx found faults:\n{found}")
    return html
