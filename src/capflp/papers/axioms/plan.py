"""This paper's grid, jobs and exhibits."""

from __future__ import annotations

from typing import Annotated

from pydantic import Field

from capflp.plan import Axis, Exhibit, Integer, Job, Paper, Plan, Sampling, Section

_PAPER = Paper("axioms")
_AgentCounts = Annotated[list[Annotated[Integer, Field(ge=3, le=8)]], Axis]

_NONE_LIKE_IT = "The paper has no tables or figures."
_CERTIFICATE_COLUMNS = (
    "The column “assumes” lists what the row's SMT-LIB file takes as given. There “lemma” stands "
    "in for anonymity and strategyproofness: agents at one position travel equally far. The column "
    "“controls” says that the file becomes satisfiable when any one assumption is dropped, which "
    "guards against an encoding that contradicts itself."
)
_CLAIMS_ABOUT_MECHANISMS = (
    "extended-endpoint-strategyproof",
    "uncapacitated-axioms",
    "uncapacitated-pareto-percentiles",
    "uncapacitated-ratios",
    "theorem-1",
    "capacitated-endpoint",
    "equal-percentiles",
    "two-peaks-pareto",
    "theorem-4",
    "theorem-4-axioms",
    "example-1",
    "three-peaks-pareto",
    "inner-point-ratios",
    "theorem-8",
    "three-agents",
    "extended-endpoint-ratios",
    "theorem-9",
    "theorem-10",
    "single-seat",
    "cap-sd-unequal",
    "theorem-11",
)


class Grid(Section):
    """The numbers of agents in the table of existence, with two facilities and with three."""

    agents: _AgentCounts
    three_facility_agents: _AgentCounts


def _mechanisms_table(survey: Job) -> Exhibit:
    return _PAPER.table(
        "mechanisms",
        "The mechanisms",
        "Each mechanism against the three axioms, with its worst-case ratios for the total and the "
        "maximum distance over all real profiles of $n$ agents. Each axiom that fails has a "
        "witness. Where every capacity is $n$ there is no limit, and a liar uses the site nearest "
        "to their true position.",
        "mechanisms_table",
        {"results": [survey]},
        differs=f"{_NONE_LIKE_IT} It states these properties one at a time in its text, and for "
        "all $n$. We decide them all in small settings, and add mechanisms that the paper lacks.",
        claims=_CLAIMS_ABOUT_MECHANISMS,
    )


def _mechanisms_figure(survey: Job) -> Exhibit:
    return _PAPER.figure(
        "mechanisms",
        "The mechanisms at a glance",
        "Which mechanism has which axiom, and its worst-case ratios, in each setting. With several "
        "facilities, Median opens them all at the median report. The last two rules are the edge "
        "cases that the paper describes after Theorems 8 and 10 and does not name.",
        "mechanisms_figure",
        {"results": [survey]},
        differs=f"{_NONE_LIKE_IT} We add this one to show the table of mechanisms on one page, "
        "under the paper's names.",
        claims=_CLAIMS_ABOUT_MECHANISMS,
    )


def _existence_table(survey: Job) -> Exhibit:
    return _PAPER.table(
        "existence",
        "Where the three axioms are compatible",
        "Whether any mechanism is anonymous, Pareto optimal and strategyproof, for two facilities "
        "with capacities up to $n$ and for three with capacities up to $n - 2$. A row names a "
        "mechanism that is proved to qualify, or gives profiles that no mechanism can serve. "
        f"{_CERTIFICATE_COLUMNS}",
        "existence_table",
        {"results": [survey]},
        "tables/axioms/proofs/",
        differs=f"{_NONE_LIKE_IT} It argues each of Theorems 5, 8 and 10 in one setting, and says "
        "that the proof extends. We examine every small setting on its own.",
        claims=("theorem-5", "theorem-8", "three-agents", "theorem-10", "single-seat"),
    )


def _existence_figure(survey: Job) -> Exhibit:
    return _PAPER.figure(
        "existence",
        "Where the axioms are compatible with two facilities",
        "Whether any mechanism is anonymous, Pareto optimal and strategyproof, for each pair of "
        "capacities that seats all $n$ agents. A square marks a setting in which Theorem 8 or 10 "
        "says that none is, so a dot in a square is a counterexample. The dashed line is the "
        "border in our correction of Theorem 10.",
        "existence_figure",
        {"results": [survey]},
        differs=f"{_NONE_LIKE_IT} We add this one to set its Theorems 8 and 10 against the answer "
        "in each small setting.",
        claims=("theorem-8", "three-agents", "theorem-10", "single-seat"),
    )


def _bounds_table(survey: Job) -> Exhibit:
    return _PAPER.table(
        "bounds",
        "Lower bounds on the ratios",
        "The paper's lower bound (“printed”) beside ours (“bound”). The column “proved” says that "
        "no mechanism with the axioms named has a ratio below ours on all of the row's profiles. "
        "In a second profile, $y$ is where that agent is served in the first. "
        f"{_CERTIFICATE_COLUMNS}",
        "bounds_table",
        {"results": [survey]},
        "tables/axioms/bound-proofs/",
        differs=f"{_NONE_LIKE_IT} Its Theorems 6, 7, 9 and 11 give the printed bounds as formulas, "
        "for all strategyproof mechanisms. Our bounds for the total distance also assume "
        "anonymity.",
        claims=(
            "uncapacitated-maximum-bound",
            "theorem-6-anonymous",
            "theorem-7",
            "maximum-distance-bound",
            "theorem-9",
            "theorem-11",
        ),
    )


def plan(grid: Grid, sampling: Sampling) -> Plan:
    """Nothing in this paper is simulated, so no job depends on the sampling."""
    mechanisms = _PAPER.job("solve", "mechanisms", "surveys:mechanisms")
    existence = _PAPER.job("solve", "existence", "surveys:existence", grid.model_dump())
    bounds = _PAPER.job("solve", "bounds", "surveys:bounds")
    exhibits = [
        _mechanisms_table(mechanisms),
        _mechanisms_figure(mechanisms),
        _existence_table(existence),
        _existence_figure(existence),
        _bounds_table(bounds),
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
