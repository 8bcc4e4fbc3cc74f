"""This paper's grid, jobs and exhibits."""

from __future__ import annotations

from typing import Annotated, Any, cast

from pydantic import Field

from capflp.plan import Axis, Exhibit, Job, Plan, Sampling, Section, Whole

_Sizes = Annotated[list[Annotated[Whole, Field(ge=3, le=8)]], Axis]


class Grid(Section):
    agents: _Sizes
    three_facility_agents: _Sizes


def plan(grid: Grid, sampling: Sampling) -> Plan:
    here = __package__
    mechanisms = [Job("axioms", "solve", "mechanisms", f"{here}.surveys:mechanisms")]
    existence = [
        Job("axioms", "solve", "existence", f"{here}.surveys:existence", grid.model_dump())
    ]
    checked = "Each mechanism against the three axioms and both worst-case ratios."
    compatible = "Where a mechanism can be anonymous, Pareto optimal and strategyproof."
    exhibits = [
        Exhibit(
            "axioms",
            cast(Any, kind),
            name,
            title,
            caption,
            f"{name}_{kind}",
            {"results": jobs},
            {},
            extras,
        )
        for kind, name, title, caption, jobs, extras in (
            ("table", "mechanisms", "The mechanisms", checked, mechanisms, []),
            ("figure", "mechanisms", "The mechanisms", checked, mechanisms, []),
            ("table", "existence", "Existence", compatible, existence, ["tables/axioms/proofs/"]),
            ("figure", "existence", "Existence", compatible, existence, []),
        )
    ]
    claims = [
        Job("axioms", "claims", "uncapacitated", f"{here}.claims_uncapacitated:claims"),
        Job("axioms", "claims", "mechanisms", f"{here}.claims_mechanisms:claims"),
        Job(
            "axioms",
            "claims",
            "theorems",
            f"{here}.claims_theorems:claims",
            {},
            {"existence": existence},
        ),
    ]
    return Plan(exhibits, claims)
