"""Whether any mechanism can serve a finite set of profiles, with facilities anywhere on the line.

If none can, no mechanism exists. If one can, nothing follows.
"""

from __future__ import annotations

import re
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, permutations, product
from typing import Any, TypeAlias

import z3

from capflp.axioms.ratios import least_cost
from capflp.axioms.solving import seating, solve
from capflp.groupings import Grouping, groupings
from capflp.problem import Objective

# A profile in a proof. Each report is a whole number, or else `SERVED_BEFORE`.
ProofProfile: TypeAlias = tuple[int | str, ...]
# In place of a report: the position at which that agent is served in the first profile.
SERVED_BEFORE = "y"
_COMMENT_WIDTH = 98
_LEGEND = (
    "Below, profile1_agent2 is where agent 2 is served in the first profile, "
    "profile1_agent2_uses1 says that facility 1 does it, and profile1_site1 is where that stands."
)
# What each group of assertions says. All but the first are assumptions about the mechanism.
_MEANINGS = {
    "seats": "Each agent uses a facility, none is over its capacity, and distances are measured "
    "to it.",
    "lemma": "Agents at one position travel the same distance. This stands in for anonymity and "
    "strategyproofness. It follows from them by a written proof (docs/papers/axioms.md), which "
    "the solver does not check.",
    "pareto_optimal": "Pareto optimality: no other solution helps one agent and harms none. This "
    "needs no quantifier. Each agent is no worse off within an interval about their position, and "
    "intervals on a line share a point if each pair does. So for each grouping of the agents that "
    "fits the capacities, one assertion denies that the intervals meet pairwise in every group "
    "while the interior of one meets all those of its group.",
    "ratio": "In each profile the {objective} distance is below {ratio} times the least possible, "
    "or is 0.",
    "strategyproof": "Strategyproofness: no agent gains by a lie that turns one of these profiles "
    "into another.",
}
_OPTIMA = {
    "total": "The least possible appears as a constant, which was computed outside the solver.",
    "max": "The least possible is half the widest span of a group, in the best grouping of the "
    "agents that fits the capacities. So the bound is asserted for every such grouping.",
}


@dataclass(frozen=True)
class Demand:
    """What is asked of a mechanism: these axioms at this size, and perhaps a low ratio."""

    agents: int
    capacities: tuple[int, ...]
    axioms: frozenset[str]
    ratio_below: Fraction | None = None
    objective: Objective = "total"

    @property
    def uses_lemma(self) -> bool:
        """Whether agents at one position travel equally far, by docs/papers/axioms.md's lemma."""
        return {"anonymous", "strategyproof"} <= self.axioms


# A proof, its controls and its file share these terms, which take longer to build than to solve.
@lru_cache(maxsize=8)
def _pareto_optimal(
    x: tuple[Any, ...], distances: tuple[Any, ...], capacities: tuple[int, ...]
) -> list[Any]:
    """No grouping that fits the capacities can be served so as to help one and harm none.

    Ours. Agent i is no worse off in [xᵢ − dᵢ, xᵢ + dᵢ], and better off in its interior. Two such
    intervals meet if dᵢ + dⱼ − |xᵢ − xⱼ| ≥ 0, and intervals on a line share a point if each pair
    does. So i can gain at no cost to the group if, besides, that is > 0 for each j in it, i too.
    """
    slack = {}
    for i, j in product(range(len(x)), repeat=2):
        slack[i, j] = distances[i] + distances[j] - abs(x[i] - x[j])
    meets = {pair: term >= 0 for pair, term in slack.items()}
    overlaps = {pair: term > 0 for pair, term in slack.items()}
    forbidden = []
    for groups in groupings(len(x), capacities):
        harms_none, gains = [], []
        for group in groups:
            harms_none += [meets[pair] for pair in combinations(group, 2)]
            for i in group:
                gains.append(z3.And([overlaps[i, j] for j in group]))
        forbidden.append(z3.Not(z3.And(*harms_none, z3.Or(gains))))
    return forbidden


def _without_repeats(candidates: Sequence[Grouping], x: ProofProfile) -> list[Grouping]:
    """Groupings with the same spans as these. The first agent with a report stands for all."""
    distinct = set()
    for groups in candidates:
        firsts = [tuple(sorted({x.index(x[i]) for i in group})) for group in groups]
        distinct.add(tuple(sorted(firsts)))
    return sorted(distinct)


def _below_the_ratio(
    profile: ProofProfile, unknowns: _Unknowns, demand: Demand, *, for_file: bool
) -> list[Any]:
    """The cost is 0, or below the demand's ratio times the least possible."""
    x, distances = unknowns.positions, unknowns.distances
    ratio = z3.RealVal(demand.ratio_below)
    if demand.objective == "total":
        least = least_cost(x, demand.capacities, "total")
        if least == 0:
            return [z3.Sum(distances) <= 0]
        return [z3.Sum(distances) < ratio * least]
    # A grouping's maximum distance is half its widest span, and the bound must hold for each.
    candidates = groupings(len(x), demand.capacities)
    if not for_file:
        candidates = _without_repeats(candidates, profile)
    facts = []
    for groups in candidates:
        spans = []
        for group in groups:
            spans += [abs(x[i] - x[j]) for i, j in combinations(group, 2)]
        for distance in distances:
            facts.append(z3.Or(distance <= 0, *(2 * distance < ratio * span for span in spans)))
    return facts


@dataclass(frozen=True)
class _Unknowns:
    """For one profile, each agent's true position, where they are served, and how far that is."""

    positions: list[Any]
    served: list[Any]
    distances: list[Any]


def _assertions(
    demand: Demand, profiles: Sequence[ProofProfile], *, for_file: bool = False
) -> dict[str, list[Any]]:
    """What the solver is told, in the groups of `_MEANINGS`. Empty groups are left out.

    A file spells out every grouping, in terms that any solver reads. Otherwise it is said briefly.
    """
    facts: dict[str, list[Any]] = {name: [] for name in _MEANINGS}
    agents = range(demand.agents)
    unknowns: dict[ProofProfile, _Unknowns] = {}
    served_before: list[Any] = []
    for number, x in enumerate(profiles, start=1):
        name = f"profile{number}"
        served, fits = seating(name, demand.agents, demand.capacities, portable=for_file)
        if number == 1:
            served_before = served
        positions = [served_before[i] if x[i] == SERVED_BEFORE else x[i] for i in agents]
        distances = [z3.Real(f"profile{number}_distance{i + 1}") for i in agents]
        unknowns[x] = _Unknowns(positions, served, distances)

        facts["seats"] += fits
        facts["seats"] += [distances[i] == z3.Abs(served[i] - positions[i]) for i in agents]
        if demand.uses_lemma:
            tied_with_next = [i for i in agents[:-1] if x[i] == x[i + 1]]
            facts["lemma"] += [distances[i] == distances[i + 1] for i in tied_with_next]
        if "pareto_optimal" in demand.axioms:
            facts["pareto_optimal"] += _pareto_optimal(
                tuple(positions), tuple(distances), demand.capacities
            )
        if demand.ratio_below is not None:
            facts["ratio"] += _below_the_ratio(x, unknowns[x], demand, for_file=for_file)
    if "strategyproof" in demand.axioms:
        facts["strategyproof"] = _no_lie_pays(unknowns, anonymous="anonymous" in demand.axioms)
    return {name: group for name, group in facts.items() if group}


def _no_lie_pays(unknowns: dict[ProofProfile, _Unknowns], *, anonymous: bool) -> list[Any]:
    """No agent gains by a lie that turns one of the profiles into another.

    Among several equal reports, the liar's is only known to be one. So one of them must not pay.
    """
    facts = []
    for x, told in permutations(unknowns, 2):
        for liar, places in _liars(x, told, anonymous):
            true = unknowns[x].positions[liar]
            by_truth = unknowns[x].distances[liar]
            by_lying = [z3.Abs(unknowns[told].served[place] - true) for place in places]
            facts.append(z3.Or([distance >= by_truth for distance in by_lying]))
    return facts


def _liars(x: ProofProfile, told: ProofProfile, anonymous: bool) -> Iterator[tuple[int, list[int]]]:
    """Each agent whose lie turns x into `told`, and the places in `told` that they may have."""
    withdrawn = Counter(x) - Counter(told)
    added = Counter(told) - Counter(x)
    if anonymous and withdrawn.total() == 1 and SERVED_BEFORE not in x + told:
        # The order of the reports does not count.
        places = [place for place, report in enumerate(told) if report in added]
        for agent, report in enumerate(x):
            if report in withdrawn:
                yield agent, places
        return
    changed = [agent for agent in range(len(x)) if x[agent] != told[agent]]
    if len(changed) == 1:
        yield changed[0], changed


def assumptions(demand: Demand, profiles: Sequence[ProofProfile]) -> list[str]:
    """What the solver assumes of a mechanism here: the lemma, an axiom, or the ratio."""
    return [name for name in _assertions(demand, profiles) if name != "seats"]


def can_be_served(demand: Demand, profiles: Sequence[ProofProfile], *, without: str = "") -> bool:
    """Whether some sites and assignments meet the demand at all these profiles.

    `without` names one of the `assumptions` to leave out.
    """
    kept = []
    for name, facts in _assertions(demand, profiles).items():
        if name != without:
            kept += facts
    return solve(kept) is not None


def smt_lib(demand: Demand, profiles: Sequence[ProofProfile], argument: str) -> str:
    """The impossibility as a file for any solver, which must answer unsat."""
    groups = _assertions(demand, profiles, for_file=True)
    header = [*argument.splitlines(), "", "This file asserts the following, and nothing else."]
    header += [f"[{name}] {_meaning(name, demand)}" for name in groups]
    header += ["", _LEGEND]
    for x in profiles:
        if SERVED_BEFORE in x:
            agent = x.index(SERVED_BEFORE) + 1
            header.append(f"The report {SERVED_BEFORE} is the variable profile1_agent{agent}.")
    comments = "".join(_as_comment(paragraph) for paragraph in header)

    # Each term is printed as it was built. The solver's own printout is simplified, in an order
    # that changes from run to run.
    body = ""
    for name, facts in groups.items():
        body += f"; [{name}]\n" + "".join(f"(assert {fact.sexpr()})\n" for fact in facts)
    declared = ""
    for variable in sorted(set(re.findall(r"profile\w+", body))):
        sort = "Bool" if "uses" in variable else "Real"
        declared += f"(declare-const {variable} {sort})\n"
    return f"{comments}(set-logic QF_LRA)\n{declared}{body}(check-sat)\n"


def _as_comment(paragraph: str) -> str:
    if not paragraph:
        return ";\n"
    return "".join(f"; {line}\n" for line in textwrap.wrap(paragraph, _COMMENT_WIDTH))


def _meaning(name: str, demand: Demand) -> str:
    objective = {"total": "total", "max": "maximum"}[demand.objective]
    meaning = _MEANINGS[name].format(objective=objective, ratio=demand.ratio_below)
    if name == "ratio":
        return f"{meaning} {_OPTIMA[demand.objective]}"
    if name == "strategyproof" and "anonymous" in demand.axioms:
        return f"{meaning} By anonymity, the order of the reports is ignored."
    return meaning
