"""The claims of all papers, as one table and as a page."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from pathlib import Path

import pandas as pd
from markdown_it import MarkdownIt

from capflp.claims import COLUMNS
from capflp.claims.places import in_order
from capflp.files.atomic import write_whole
from capflp.papers import TITLES, citation
from capflp.pipeline.report.web import as_page
from capflp.pipeline.results import read_results
from capflp.tables import to_csv, to_markdown

CAVEAT = (
    "The papers were read from extracted text, so a misprint may be the extraction's, and a later "
    "version may differ."
)
HOW_COUNTED = (
    "Numbered results are theorems, lemmas, examples, tables and the like, and sentences are "
    "claims made in the prose. A result whose parts fare differently counts once for each part. "
    "Each error counts once: a claim that fails only through another's error is `inherited`."
)
_KINDS = {"numbered": "numbered results", "sentence": "sentences"}
_COUNTED = ["confirmed", "misprint", "refuted", "inherited", "undecided"]
_TEX = re.compile(r"\$([^$]+)\$")


def _position(row: Mapping[str, str]) -> tuple[int, tuple[int, list[str]]]:
    paper = row["id"].partition("/")[0]
    return list(TITLES).index(paper), in_order(row["place"])


def of_paper(claims: pd.DataFrame, paper: str) -> pd.DataFrame:
    return claims[claims["id"].str.startswith(f"{paper}/")]


def counted_as(claims: pd.DataFrame) -> pd.Series:
    """Each claim's verdict, or `inherited` if its error is already counted at another claim."""
    fails = claims["verdict"].isin(["misprint", "refuted"])
    return claims["verdict"].mask(fails & (claims["follows_from"] != ""), "inherited")


def tally(claims: pd.DataFrame) -> dict[str, int]:
    """How many of these claims count as each verdict."""
    verdicts = list(counted_as(claims))
    return {verdict: verdicts.count(verdict) for verdict in _COUNTED}


def counts(claims: pd.DataFrame) -> str:
    """A table of how many claims of each paper and kind have each verdict, and how it counts."""
    rows = []
    for paper in TITLES:
        own = of_paper(claims, paper)
        for kind, name in _KINDS.items():
            of_kind = own[own["kind"] == kind]
            rows.append(
                {"paper": f"`{paper}`", "kind": name, "claims": len(of_kind)} | tally(of_kind)
            )
    return f"{to_markdown(pd.DataFrame(rows))}\n{HOW_COUNTED}\n"


def plain(text: str) -> str:
    """Text that Markdown shows as it is, with its TeX in the form that GitHub typesets."""
    parts = _TEX.split(text)
    parts[0::2] = [re.sub(r"([*<_])", r"\\\1", prose) for prose in parts[0::2]]
    parts[1::2] = [f"$`{formula}`$" for formula in parts[1::2]]
    return "".join(parts)


def details(row: Mapping[str, str], fields: Iterable[str]) -> str:
    """A list item for each of these fields that is not empty."""
    labels = {name: name.replace("_", " ").capitalize() for name in fields if row[name]}
    return "".join(f"- {label}: {plain(row[name])}\n" for name, label in labels.items())


def page(claims: pd.DataFrame) -> str:
    fields = ["place", "reading", "evidence", "scope", "witness", "correction", "follows_from"]
    parts = [f"# Claims\n\n{CAVEAT}\n\n{counts(claims)}"]
    for paper in TITLES:
        parts.append(f"## {paper}\n\n{citation(paper)}\n")
        for row in of_paper(claims, paper).to_dict("records"):
            parts.append(
                f"### `{row['id']}`: {row['verdict']}\n\n{plain(row['statement'])}\n\n"
                + details(row, [*fields, "source", "script"])
            )
    return "\n".join(parts)


def web_page(claims: pd.DataFrame) -> str:
    return as_page(MarkdownIt("js-default").render(page(claims)))


def read_claims(table: Path) -> pd.DataFrame:
    return pd.read_csv(table, dtype=str, keep_default_na=False)


def gather(results: list[str], table: str, readable: str, html: str) -> None:
    rows = sorted(read_results(results).to_dict("records"), key=_position)
    claims = pd.DataFrame(rows, columns=COLUMNS)
    repeated = claims["id"][claims["id"].duplicated()]
    if len(repeated) > 0:
        raise ValueError(f"Two checks report on {', '.join(repeated)}.")
    write_whole(table, to_csv(claims))
    write_whole(readable, page(claims))
    write_whole(html, web_page(claims))
