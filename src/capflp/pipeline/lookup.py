"""Claims outside the workflow: the table of verdicts, and one check run on its own."""

from __future__ import annotations

import pkgutil
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from capflp.claims import Claim
from capflp.papers import TITLES
from capflp.pipeline.config import default_config, plans, validated
from capflp.pipeline.project import expected_folder
from capflp.pipeline.results import as_columns, joined, read_published
from capflp.pipeline.verify.compare import read_rows
from capflp.plan import Job
from capflp.problem import unknown_name


def list_claims() -> list[dict[str, str]]:
    """List every claim of the four papers with its verdict, without running a check.

    The claims come from the `tables/claims.csv` that was built in the current folder. If there is
    none, they come from the reviewed table that ships with capflp.

    Returns
    -------
    list of dict
        A row for each claim, with `id`, `verdict`, `statement` and the table's other columns.

    Examples
    --------
    >>> verdicts = {claim["id"]: claim["verdict"] for claim in capflp.list_claims()}
    >>> verdicts["ranking/theorem-4.2"]
    'confirmed'
    """
    table = Path("tables", "claims.csv")
    if not table.is_file():
        table = expected_folder("tables") / table.name
    _, rows = read_rows(table)
    return rows


def check_claim(claim_id: str) -> dict[str, str]:
    """Run one claim's check afresh, with the default config and whatever jobs it needs.

    Parameters
    ----------
    claim_id
        The paper's key and the claim's name, such as "scarce/theorem-4".

    Returns
    -------
    dict
        The claim's row, with the keys that `list_claims` gives.

    Examples
    --------
    >>> row = capflp.check_claim("bayesian/theorem-5")
    >>> row["verdict"], row["evidence"]
    ('refuted', 'numeric')
    """
    return find_claim(claim_id).row(**claim_inputs(claim_id))


def find_claim(claim_id: str) -> Claim:
    return _claim_and_job(claim_id)[0]


def claims_of(paper: str) -> dict[str, Claim]:
    """A paper's claims by their ids, without running any."""
    return {claim.id: claim for claim, _ in _claims_and_jobs([paper])}


def claim_inputs(claim_id: str, **settings: Any) -> dict[str, Any]:
    """What a claim needs, computed in memory. `settings` replace keys of the default config."""
    claim, job = _claim_and_job(claim_id, **settings)
    done: dict[str, pd.DataFrame] = {}
    return {name: _argument(job, name, done) for name in claim.needs}


def _claims_and_jobs(papers: Iterable[str], **settings: Any) -> Iterator[tuple[Claim, Job]]:
    by_paper = plans(validated(default_config() | settings))
    for paper in papers:
        for job in by_paper[paper].claims:
            for claim in pkgutil.resolve_name(job.function).claims.values():
                yield claim, job


def _claim_and_job(claim_id: str, **settings: Any) -> tuple[Claim, Job]:
    paper = claim_id.partition("/")[0]
    papers = [paper] if paper in TITLES else list(TITLES)
    known = []
    for claim, job in _claims_and_jobs(papers, **settings):
        if claim.id == claim_id:
            return claim, job
        known.append(claim.id)
    raise unknown_name("claim", claim_id, known)


def _argument(job: Job, name: str, done: dict[str, pd.DataFrame]) -> object:
    if name in job.inputs:
        return joined(as_columns(_result(earlier, done)) for earlier in job.inputs[name])
    if name in job.published:
        return read_published(job.published[name])
    return job.arguments[name]


def _result(job: Job, done: dict[str, pd.DataFrame]) -> pd.DataFrame:
    if job.output not in done:
        names = [*job.arguments, *job.inputs, *job.published]
        arguments = {name: _argument(job, name, done) for name in names}
        done[job.output] = pkgutil.resolve_name(job.function)(**arguments)
    return done[job.output]
