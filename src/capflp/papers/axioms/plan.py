"""This paper's grid, jobs and exhibits."""

from __future__ import annotations

from typing import Annotated, Any, Literal

from pydantic import Field

from capflp.plan import Axis, Exhibit, Job, Plan, Sampling, Section, Whole

_Sizes = Annotated[list[Annotated[Whole, Field(ge=3, le=8)]], Axis]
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


def _solved(name: str, **arguments: Any) -> list[Job]:
    return [Job("axioms", "solve", name, f"{__package__}.surveys:{name}", arguments)]


def _claims(name: str, **inputs: list[Job]) -> Job:
    return Job("axioms", "claims", name, f"{__package__}.claims_{name}:claims", inputs=inputs)


def plan(grid: Grid, sampling: Sampling) -> Plan:
    results = {name: _solved(name) for name in ("mechanisms", "bounds")}
    results["existence"] = _solved("existence", **grid.model_dump())

    def exhibit(kind: Literal["figure", "table"], name: str, *extras: str) -> Exhibit:
        inputs, notebook = {"results": results[name]}, f"{name}_{kind}"
        return Exhibit("axioms", kind, name, *_TEXTS[name], notebook, inputs, extras=extras)

    exhibits = [
        exhibit("table", "mechanisms"),
        exhibit("figure", "mechanisms"),
        exhibit("table", "existence", "tables/axioms/proofs/"),
        exhibit("figure", "existence"),
        exhibit("table", "bounds", "tables/axioms/bound-proofs/"),
    ]
    claims = [
        _claims("uncapacitated"),
        _claims("mechanisms"),
        _claims("theorems", existence=results["existence"]),
        _claims("bounds", bounds=results["bounds"]),
    ]
    return Plan(exhibits, claims)
