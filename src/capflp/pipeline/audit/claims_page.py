"""The claims of all papers, as one table and as a page."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import get_args

import pandas as pd
from markdown_it import MarkdownIt

from capflp.claims import COLUMNS, Verdict
from capflp.files.atomic import write_whole
from capflp.papers import TITLES
from capflp.pipeline.audit.web import as_page
from capflp.pipeline.results import read_results
from capflp.tables import to_csv, to_markdown

VERDICTS: tuple[str, ...] = get_args(Verdict)
CAVEAT = (
    "Verdicts refer to the versions of the papers named in the docs. They were read from "
    "extracted text, so a misprint may be the extraction's."
)
_NUMBERED = re.compile(r"([a-z]+)-(\d+(?:\.\d+)*)")
_KINDS = [
    "theorem",
    "lemma",
    "corollary",
    "proposition",
    "example",
    "remark",
    "algorithm",
    "mechanism",
    "table",
]


def _place(claim_id: str) -> tuple[int, int, list[int]]:
    paper, _, name = claim_id.partition("/")
    numbered = _NUMBERED.fullmatch(name)
    if numbered and numbered[1] in _KINDS:
        number = [int(part) for part in numbered[2].split(".")]
        return list(TITLES).index(paper), _KINDS.index(numbered[1]), number
    return list(TITLES).index(paper), len(_KINDS), []


def of_paper(claims: pd.DataFrame, paper: str) -> pd.DataFrame:
    return claims[claims["id"].str.startswith(f"{paper}/")]


def counts(claims: pd.DataFrame) -> pd.DataFrame:
    """How many claims of each paper have each verdict."""
    rows = []
    for paper in TITLES:
        verdicts = list(of_paper(claims, paper)["verdict"])
        tally = {verdict: verdicts.count(verdict) for verdict in VERDICTS}
        rows.append({"paper": f"`{paper}`", "claims": len(verdicts), **tally})
    return pd.DataFrame(rows)


def plain(text: str) -> str:
    """Text that Markdown shows as it is."""
    return re.sub(r"([*<])", r"\\\1", text)


def details(row: Mapping[str, str], fields: Iterable[str]) -> str:
    return "".join(f"- {name.capitalize()}: {plain(row[name])}\n" for name in fields if row[name])


def page(claims: pd.DataFrame) -> str:
    parts = [f"# Claims\n\n{CAVEAT}\n\n{to_markdown(counts(claims))}"]
    for paper, title in TITLES.items():
        parts.append(f"## {paper}: {title}\n")
        for row in of_paper(claims, paper).to_dict("records"):
            parts.append(
                f"### `{row['id']}`: {row['verdict']}\n\n{plain(row['statement'])}\n\n"
                + details(row, ["evidence", "scope", "witness", "correction"])
            )
    return "\n".join(parts)


def gather(results: list[str], table: str, readable: str, web_page: str) -> None:
    rows = sorted(read_results(results).to_dict("records"), key=lambda row: _place(row["id"]))
    claims = pd.DataFrame(rows, columns=COLUMNS)
    for repeated in claims["id"][claims["id"].duplicated()]:
        raise ValueError(f"Two checks report on {repeated}.")
    write_whole(table, to_csv(claims))
    write_whole(readable, page(claims))
    write_whole(web_page, as_page(MarkdownIt("js-default").render(page(claims))))
