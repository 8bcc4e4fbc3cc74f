"""This paper's grid, jobs and exhibits."""

from __future__ import annotations

from typing import Annotated

from pydantic import Field

from capflp.plan import Axis, Exhibit, Integer, Paper, Plan, Sampling, Section

_PAPER = Paper("axioms")
_Sizes = Annotated[list[Annotated[Integer, Field(ge=3, le=8)]], Axis]
_TEXTS = {
    "mechanisms": (
        "The mechanisms",
        "Each mechanism against the three axioms and both worst-case ratios.",
    ),
    "existence": (
        "Existence",
        "Where a mechanism can be anonymous, Pareto optimal and strategyproof.",
    ),
    "bounds": ("Lower bounds", "Ratios that no mechanism with the axioms named can stay below."),
}


class Grid(Section):
    agents: _Sizes
    three_facility_agents: _Sizes


def plan(grid: Grid, sampling: Sampling) -> Plan:
    results = {
        name: [_PAPER.job("solve", name, f"surveys:{name}", arguments)]
        for name, arguments in [
            ("mechanisms", {}),
            ("existence", grid.model_dump()),
            ("bounds", {}),
        ]
    }

    def table(name: str, *extras: str) -> Exhibit:
        return _PAPER.table(
            name, *_TEXTS[name], f"{name}_table", {"results": results[name]}, *extras
        )

    def figure(name: str) -> Exhibit:
        return _PAPER.figure(name, *_TEXTS[name], f"{name}_figure", {"results": results[name]})

    exhibits = [
        table("mechanisms"),
        figure("mechanisms"),
        table("existence", "tables/axioms/proofs/"),
        figure("existence"),
        table("bounds", "tables/axioms/bound-proofs/"),
    ]
    claims = [
        _PAPER.claims("uncapacitated"),
        _PAPER.claims("uncapacitated_bounds"),
        _PAPER.claims("percentiles"),
        _PAPER.claims("mechanisms"),
        _PAPER.claims("theorems"),
        _PAPER.claims("bounds"),
        _PAPER.claims("extended_endpoint"),
    ]
    return Plan(exhibits, claims)
