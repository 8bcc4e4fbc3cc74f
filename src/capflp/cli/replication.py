"""The commands on the four papers: claims and replicate."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit

from capflp.cli import options
from capflp.cli.show import print_json, print_table, say
from capflp.pipeline.project import PROJECT

_LISTED_COLUMNS = ("id", "verdict", "evidence")
_EXPLAINED_COLUMNS = (
    "place",
    "statement",
    "reading",
    "scope",
    "witness",
    "correction",
    "follows_from",
)


def claims(
    claim: Annotated[str | None, Argument(metavar="[ID]", help="Run this one check.")] = None,
    json: options.Json = False,
) -> None:
    """List the verdicts, or run one claim's check and explain it."""
    from capflp.pipeline.lookup import check_claim, list_claims

    if claim is None:
        rows = list_claims()
        if json:
            print_json(rows)
        else:
            _print_verdicts(rows)
    else:
        row = check_claim(claim.strip().lower())
        if json:
            print_json(row)
        else:
            _explain(row)


def _print_verdicts(rows: list[dict[str, str]]) -> None:
    cells = [[row[column] for column in _LISTED_COLUMNS] for row in rows]
    print_table(_LISTED_COLUMNS, cells)


def _explain(row: dict[str, str]) -> None:
    """Print one row of the table of claims, with how the claim is decided and where."""
    from capflp.pipeline.lookup import find_claim

    say(f"{row['id']}: {row['verdict']} ({row['evidence']})")
    for column in _EXPLAINED_COLUMNS:
        if row[column]:
            say(f"{column.replace('_', ' ').capitalize()}:")
            say(row[column], indent="  ")
    found = find_claim(row["id"])
    say("How it is decided:")
    say(found.method, indent="  ")
    file, line = found.file_and_line
    print(f"Check:\n  {row['source']}\n  {_from_here(file)}:{line}")
    if row["script"]:
        print(f"Script:\n  {_from_here(PROJECT / row['script'])}")


def _from_here(path: Path) -> Path:
    """The path from the current folder if it lies inside it, and else in full."""
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def replicate(
    arguments: Annotated[list[str] | None, Argument(help="Passed on to Snakemake.")] = None,
) -> None:
    """Rebuild the papers in the current folder."""
    from capflp.pipeline.launch import replicate

    raise Exit(replicate(arguments or []))


EXAMPLES = {claims: "claims bayesian/theorem-5", replicate: "replicate --cores 2"}
