"""This paper's grid, jobs and exhibits."""

from __future__ import annotations

from typing import Annotated

from pydantic import Field

from capflp.plan import Exhibit, Job, Plan, Sampling, Section, Whole

_HERE = "capflp.papers.axioms"


class Grid(Section):
    max_agents: Annotated[Whole, Field(ge=3, le=8)] = 5


def plan(grid: Grid, sampling: Sampling) -> Plan:
    def table(name: str, title: str, **arguments: int) -> Exhibit:
        job = Job("axioms", "solve", name, f"{_HERE}.results:{name}", arguments)
        caption = "Anonymity, Pareto optimality and strategyproofness."
        return Exhibit("axioms", "table", name, title, caption, "table", {"rows": [job]})

    exhibits = [
        table("mechanisms", "Mechanisms against the axioms"),
        table("existence", "Where the axioms are compatible", max_agents=grid.max_agents),
    ]
    return Plan(exhibits, [Job("axioms", "claims", "theorems", f"{_HERE}.claims:claims")])
