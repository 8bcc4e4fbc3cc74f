"""The commands on the four papers: claims and replicate."""

from __future__ import annotations

from typing import Annotated

from typer import Argument, Exit

from capflp.cli import options as o
from capflp.cli.show import print_json, print_table, say


def claims(
    claim: Annotated[str | None, Argument(metavar="[ID]", help="Run this one check.")] = None,
    json: o.Json = False,
) -> None:
    """List the verdicts, or run one claim's check and explain it."""
    from capflp.pipeline.lookup import check_claim, list_claims

    if claim is None:
        rows, shown = list_claims(), ["id", "verdict", "evidence"]
        if json:
            return print_json(rows)
        return print_table(shown, ([row[column] for column in shown] for row in rows))
    row = check_claim(claim.strip().lower())
    if json:
        return print_json(row)
    say(f"{row['id']}: {row['verdict']} ({row['evidence']})")
    for part in ("statement", "scope", "witness", "correction"):
        if row[part]:
            say(f"{part.capitalize()}:")
            say(row[part], indent="  ")


def replicate(
    arguments: Annotated[list[str] | None, Argument(help="Passed on to Snakemake.")] = None,
) -> None:
    """Rebuild the papers in the current folder."""
    from capflp.pipeline.launch import replicate

    raise Exit(replicate(arguments or []))


EXAMPLES = {claims: "claims bayesian/theorem-5", replicate: "replicate --cores 2"}
