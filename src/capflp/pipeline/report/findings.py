"""`docs/findings.md` and the README's headline, written from the reviewed tables."""

from __future__ import annotations

import re
from pathlib import Path

from capflp.papers import TITLES, citation
from capflp.papers.overviews import OVERVIEWS
from capflp.pipeline.report.claims_page import (
    CAVEAT,
    counted_as,
    counts,
    details,
    of_paper,
    plain,
    read_claims,
    tally,
)

_HEADLINE = re.compile(r"(?<=<!-- headline -->\n).*?(?=<!-- /headline -->)", re.S)
_INTRODUCTION = f"""\
# Findings

<!-- Written from tables/expected/ by `./run snakemake --cores 8 accept`. Do not edit. -->

For the authors, and for anyone about to cite the papers.
{CAVEAT}
[The model](model.md#verdicts) says what each verdict and kind of evidence means, and what makes a
verdict fair. `capflp claims ID` runs one check again and says how far it went, as does
[the full table](../tables/expected/claims.csv). A script repeats a counterexample with Python's
standard library alone. After a build, `site/index.html` has a page for each claim, with a picture
of its witness and the source of its check, and a list of errata for each paper.
"""
_SECTIONS = {
    "refuted": "What does not hold",
    "inherited": "What inherits an error",
    "misprint": "What holds once a slip is mended",
    "undecided": "What is undecided",
    "confirmed": "What holds",
}


def findings(tables: Path) -> str:
    claims = read_claims(tables / "claims.csv")
    parts = [_INTRODUCTION, counts(claims)]
    for paper in TITLES:
        own = of_paper(claims, paper)
        parts.append(f"## {paper}\n\n{citation(paper)} [Our methods](papers/{paper}.md).\n")
        parts.append(f"{OVERVIEWS[paper].summary_of(tables)}\n")
        for verdict, heading in _SECTIONS.items():
            rows = own[counted_as(own) == verdict].to_dict("records")
            if rows:
                parts += [f"### {heading}\n", *map(_entry, rows)]
    return "\n".join(parts)


def _entry(row: dict[str, str]) -> str:
    """A claim with what its verdict rests on, and links to its check and its script."""
    fields = ["reading", "witness", "correction", "follows_from"]
    if row["verdict"] == "undecided" or row["evidence"] in ("written", "cited"):
        fields.append("scope")
    module = row["source"].partition(":")[0]
    links = f"[check](../src/{module.replace('.', '/')}.py)"
    if row["script"]:
        links += f", [script](../{row['script']})"
    heading = f"**{row['place']}** (`{row['id']}`, {row['evidence']}, {links})."
    return f"{heading} {plain(row['statement'])}\n\n{details(row, fields)}".rstrip() + "\n"


def _headline(tables: Path) -> str:
    claims = read_claims(tables / "claims.csv")
    lines = ["| Paper | What we found | Claims |", "|---|---|---|"]
    for paper, overview in OVERVIEWS.items():
        counted = tally(of_paper(claims, paper))
        verdicts = ", ".join(f"{count} {verdict}" for verdict, count in counted.items() if count)
        found = f"{overview.gist_of(tables)} [More](docs/findings.md#{paper})."
        lines.append(f"| `{paper}`: {citation(paper)} | {found} | {verdicts} |")
    return "\n".join(lines) + "\n"


def with_headline(readme: str, tables: Path) -> str:
    return _HEADLINE.sub(lambda _: _headline(tables), readme)


def written_docs(root: Path) -> dict[Path, str]:
    """The two pages as the reviewed tables give them. An installed capflp has no docs to write."""
    tables, page, readme = root / "tables/expected", root / "docs/findings.md", root / "README.md"
    if not page.is_file():
        return {}
    headline = with_headline(readme.read_text(encoding="utf-8"), tables)
    return {page: findings(tables), readme: headline}
