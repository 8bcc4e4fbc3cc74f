"""Claims outside the workflow: the table of verdicts, and one check run on its own."""

from __future__ import annotations

import pkgutil
from pathlib import Path

import pandas as pd

from capflp.pipeline.audit.compare import read_rows
from capflp.pipeline.audit.expected import expected_folder
from capflp.pipeline.config import default_config, plans, validated
from capflp.pipeline.results import as_columns, joined, read_published
from capflp.plan import Job
from capflp.problem import unknown_name


def list_claims() -> list[dict[str, str]]:
    """The rows of the `tables/claims.csv` built in this folder, or else of the reviewed one."""
    built = Path("tables", "claims.csv")
    return read_rows(built if built.is_file() else expected_folder() / built.name)[1]


def check_claim(claim_id: str) -> dict[str, str]:
    """Run one claim's check afresh with the default config, and whatever jobs it needs."""
    known: list[str] = []
    by_paper = plans(validated(default_config()))
    paper = claim_id.partition("/")[0]
    for plan in [by_paper[paper]] if paper in by_paper else by_paper.values():
        for job in plan.claims:
            claims = pkgutil.resolve_name(job.function).claims
            if claim_id in claims:
                claim = claims[claim_id]
                return claim.row(**{name: _argument(job, name, {}) for name in claim.needs})
            known += claims
    raise unknown_name("claim", claim_id, known)


def _argument(job: Job, name: str, done: dict[str, pd.DataFrame]) -> object:
    if name in job.inputs:
        return joined(as_columns(_result(earlier, done)) for earlier in job.inputs[name])
    return read_published(job.published[name]) if name in job.published else job.arguments[name]


def _result(job: Job, done: dict[str, pd.DataFrame]) -> pd.DataFrame:
    if job.output not in done:
        names = [*job.arguments, *job.inputs, *job.published]
        arguments = {name: _argument(job, name, done) for name in names}
        done[job.output] = pkgutil.resolve_name(job.function)(**arguments)
    return done[job.output]
