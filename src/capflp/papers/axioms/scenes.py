"""From the data of a witness to the panels of its picture."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from capflp.papers.axioms.cases import Capacitated, ProblemSize, Uncapacitated
from capflp.papers.axioms.examine import checker
from capflp.papers.axioms.rules import Rule
from capflp.plots.witnesses import Scene
from capflp.problem import Objective, Outcome, Position


def read_capacitated(case: Mapping[str, Any]) -> Capacitated:
    return Capacitated(case["n"], tuple(case["capacities"]))


def as_fractions(numbers: Iterable[int | str]) -> list[Fraction]:
    return [Fraction(number) for number in numbers]


def outcome_of_rule(rule: Rule, size: ProblemSize, reports: Sequence[Position]) -> Outcome:
    """Without capacities, each agent uses the nearest site, as in the checks."""
    if isinstance(size, Uncapacitated):
        return at_nearest(checker(rule, size).open(reports), reports)
    return rule.function(reports, size.capacities)


def at_nearest(sites: Sequence[Position], positions: Sequence[Position]) -> Outcome:
    """Each agent at the nearest site, and the earlier facility on a tie."""
    assignment = []
    for position in positions:
        distances = [abs(position - site) for site in sites]
        assignment.append(distances.index(min(distances)))
    return Outcome(tuple(sites), tuple(assignment))


def serving_at(served: Sequence[Position], capacities: Sequence[int]) -> Outcome:
    """The outcome with one facility at each of these sites, the larger ones at the busier."""
    busiest_first = [site for site, _ in Counter(served).most_common()]
    largest_first = sorted(range(len(capacities)), key=lambda facility: -capacities[facility])
    facility_at = dict(zip(busiest_first, largest_first, strict=True))
    sites = sorted(facility_at, key=facility_at.__getitem__)
    return Outcome(tuple(sites), tuple(facility_at[site] for site in served))


def cost_of(outcome: Outcome, positions: Sequence[Position], objective: Objective) -> Position:
    if objective == "total":
        return outcome.total_distance(positions)
    return outcome.max_distance(positions)


def scene(title: str, positions: Sequence[Position], outcome: Outcome) -> Scene:
    return Scene(title, positions, outcome.facilities, outcome.assignment)


def scene_with_cost(
    title: str, positions: Sequence[Position], outcome: Outcome, objective: Objective
) -> Scene:
    name = "total distance" if objective == "total" else "maximum distance"
    return scene(f"{title}: {name} {cost_of(outcome, positions, objective)}", positions, outcome)


def truth_and_lie(
    rule: Rule, size: Capacitated, positions: Sequence[Position], liar: int, report: Position
) -> tuple[Scene, Scene]:
    """The outcome if all are truthful, and if one agent, counted from 0, gives this report."""
    reports = list(positions)
    reports[liar] = report
    honest = outcome_of_rule(rule, size, positions)
    lying = outcome_of_rule(rule, size, reports)
    before = honest.distances(positions)[liar]
    after = lying.distances(positions)[liar]
    truth = Scene(
        f"{rule.title}: the ringed agent travels {before}",
        positions,
        honest.facilities,
        honest.assignment,
        marked=liar,
    )
    lie = Scene(
        f"They report {report}, and travel {after}",
        positions,
        lying.facilities,
        lying.assignment,
        marked=liar,
        report=report,
    )
    return truth, lie
