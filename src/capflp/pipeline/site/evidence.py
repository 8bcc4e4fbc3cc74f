"""The pages of the papers, their claims and their exhibits."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from capflp.papers import ERRATA_NOTES, TITLES, citation
from capflp.papers.axioms.proof_files import files_by_claim
from capflp.papers.overviews import OVERVIEWS
from capflp.pipeline.project import command_for, command_for_claim, source_file
from capflp.pipeline.report.claims_page import CAVEAT, of_paper
from capflp.pipeline.site.checks import check_source
from capflp.pipeline.site.errata import errata
from capflp.pipeline.site.manual import add_notebook
from capflp.pipeline.site.numbers import numbers_of
from capflp.pipeline.site.tree import Tree
from capflp.pipeline.verify.compare import CsvRow
from capflp.plan import Exhibit

TABLES = Path("tables")
# A table that the paper prints is also shown in the paper's layout, if that is this short.
_MOST_LINES = 100


def in_paper_order(claims: pd.DataFrame, paper: str) -> list[CsvRow]:
    rows = of_paper(claims, paper).to_dict("records")
    return sorted(rows, key=lambda row: OVERVIEWS[paper].position(row["place"]))


def add_paper(tree: Tree, paper: str, claims: list[CsvRow], exhibits: Sequence[Exhibit]) -> None:
    about = {"paper": paper, "title": TITLES[paper], "citation": citation(paper), "caveat": CAVEAT}
    about["note"] = ERRATA_NOTES.get(paper, "")
    entries = errata(claims)
    letter = tree.render("errata", **about, errata=entries, download=None)
    download = tree.add_file(f"files/{paper}-errata.txt", letter)
    tree.add_page(f"papers/{paper}-errata", "errata", **about, errata=entries, download=download)
    tree.add_page(
        f"papers/{paper}",
        "paper",
        **about,
        summary=OVERVIEWS[paper].summary_of(TABLES),
        errata=entries,
        claims=claims,
        exhibits=exhibits,
        command=command_for(paper),
    )


def add_claims(
    tree: Tree,
    paper: str,
    claims: list[CsvRow],
    exhibits: Sequence[Exhibit],
    drawings: Mapping[str, Mapping[str, str]],
) -> None:
    proofs = files_by_claim(TABLES) if paper == "axioms" else {}
    for index, claim in enumerate(claims):
        slug = claim["id"].partition("/")[2]
        check = check_source(claim["source"])
        picture = None
        if claim["id"] in drawings:
            drawing = drawings[claim["id"]]
            link = tree.add_file(f"witnesses/{paper}-{slug}.svg", drawing["svg"])
            picture = {"link": link, "caption": drawing["caption"]}
        script = None
        if claim["script"]:
            file = source_file(claim["script"])
            script = {
                "code": file.read_text(encoding="utf-8").rstrip(),
                "link": tree.add_download(file, claim["script"]),
                "definitions": tree.add_source("counterexamples/definitions.py"),
            }
        tree.add_page(
            f"claims/{claim['id']}",
            "claim",
            paper=paper,
            claim=claim,
            witness_data=_indented(claim["witness_data"]),
            picture=picture,
            check=check,
            module=tree.add_source(check.file),
            script=script,
            proofs=[_download(tree, file) for file in proofs.get(slug, [])],
            heirs=[other for other in claims if other["follows_from"] == claim["id"]],
            exhibits=[exhibit for exhibit in exhibits if slug in exhibit.claims],
            previous=claims[index - 1] if index > 0 else None,
            following=claims[index + 1] if index + 1 < len(claims) else None,
            command=command_for_claim(claim["id"]),
        )


def _indented(witness_data: str) -> str:
    """The witness's JSON, with one line for each value."""
    lines = []
    for part, values in json.loads(witness_data or "{}").items():
        named = values if isinstance(values, dict) else {"": values}
        lines.append(f"{part}:")
        lines += (f"  {k}: {json.dumps(v, ensure_ascii=False)}" for k, v in named.items())
    return "\n".join(lines)


def _download(tree: Tree, file: Path) -> dict[str, str]:
    return {"name": file.name, "link": tree.add_download(file, file.as_posix())}


def add_exhibit(tree: Tree, exhibit: Exhibit, claims: list[CsvRow]) -> None:
    files = [Path(file) for file in (*exhibit.files, *exhibit.extras)]
    in_folders = [file for folder in files if folder.is_dir() for file in _visible(folder)]
    notebook = f"notebooks/{exhibit.stem}"
    add_notebook(
        tree,
        Path(f"{exhibit.stem}.ipynb"),
        notebook,
        f"notebooks/{exhibit.paper}",
        back=f"[{tree.prose(exhibit.title)}](/{exhibit.stem}.md)",
    )
    picture = None
    if exhibit.kind == "figure":
        name = f"pictures/{exhibit.paper}-{exhibit.name}.png"
        picture = tree.add_file(name, Path(f"{exhibit.stem}.png").read_bytes())
    tree.add_page(
        exhibit.stem,
        "exhibit",
        exhibit=exhibit,
        picture=picture,
        laid_out=_laid_out(exhibit),
        numbers=numbers_of(Path(f"{exhibit.stem}.csv")),
        claims=[claim for claim in claims if claim["id"].partition("/")[2] in exhibit.claims],
        downloads=[_download(tree, file) for file in files if file.is_file()],
        further=[_download(tree, file) for file in in_folders],
        notebook=notebook,
        command=command_for(exhibit.files[0]),
    )


def _visible(folder: Path) -> list[Path]:
    return sorted(file for file in folder.iterdir() if not file.name.startswith("."))


def _laid_out(exhibit: Exhibit) -> str:
    """The table's Markdown, if its notebook gave it a layout of its own."""
    if exhibit.kind != "table":
        return ""
    lines = Path(f"{exhibit.stem}.md").read_text(encoding="utf-8").splitlines()
    rows = len(Path(f"{exhibit.stem}.csv").read_text(encoding="utf-8").splitlines())
    is_plain = len(lines) == rows + 1
    return "" if is_plain or len(lines) > _MOST_LINES else "\n".join(lines)
