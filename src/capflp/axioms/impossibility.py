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
from itertools import combinations, permutations
from typing import Any, TypeAlias

import z3

from capflp.axioms.ratios import least_cost
from capflp.axioms.solving import seating, solve
from capflp.groupings import groupings
from capflp.problem import Objective

Profile: TypeAlias = tuple[int | str, ...]
# In place of a report: the position at which that agent is served in the first profile.
SERVED_BEFORE = "y"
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
    agents: int
    capacities: tuple[int, ...]
    axioms: frozenset[str]
    ratio_below: Fraction | None = None
    objective: Objective = "total"

    @property
    def uses_lemma(self) -> bool:
        return {"anonymous", "strategyproof"} <= self.axioms


# A proof, its controls and its file share these terms, which take longer to build than to solve.
@lru_cache(maxsize=8)
def _efficient(x: tuple[Any, ...], far: tuple[Any, ...], capacities: tuple[int, ...]) -> list[Any]:
    """A group can be served no worse from one site iff all its pairs can."""
    agents = range(len(x))
    reach = {(i, j): far[i] + far[j] - abs(x[i] - x[j]) for i in agents for j in agents}
    meets, overlaps = (
        {k: test(t) for k, t in reach.items()} for test in (lambda t: t >= 0, lambda t: t > 0)
    )
    forbidden = []
    for groups in groupings(len(x), capacities):
        no_worse = [meets[pair] for group in groups for pair in combinations(group, 2)]
        gains = [z3.And([overlaps[i, j] for j in group]) for group in groups for i in group]
        forbidden.append(z3.Not(z3.And(*no_worse, z3.Or(gains))))
    return forbidden


def _near_the_optimum(x: list[Any], far: list[Any], demand: Demand) -> Iterator[Any]:
    ratio = z3.RealVal(demand.ratio_below)
    if demand.objective == "total":
        least = least_cost(x, demand.capacities, "total")
        yield z3.Sum(far) < ratio * least if least else z3.Sum(far) <= 0
        return
    for groups in groupings(len(x), demand.capacities):
        spans = [abs(x[i] - x[j]) for group in groups for i, j in combinations(group, 2)]
        yield from (z3.Or(d <= 0, *(2 * d < ratio * span for span in spans)) for d in far)


def _assertions(demand: Demand, profiles: Sequence[Profile]) -> dict[str, list[Any]]:
    """What the solver is told, in the groups of `_MEANINGS`. Empty groups are left out."""
    told: dict[str, list[Any]] = {name: [] for name in _MEANINGS}
    served, true, far = {}, {}, {}
    for index, x in enumerate(profiles, 1):
        served[x], valid = seating(f"profile{index}", demand.agents, demand.capacities)
        true[x] = [served[profiles[0]][i] if a == SERVED_BEFORE else a for i, a in enumerate(x)]
        far[x] = d = [z3.Real(f"profile{index}_distance{i + 1}") for i in range(len(x))]
        told["seats"] += valid
        told["seats"] += [d[i] == z3.Abs(served[x][i] - true[x][i]) for i in range(len(x))]
        if demand.uses_lemma:
            told["lemma"] += [d[i] == d[i + 1] for i in range(len(x) - 1) if x[i] == x[i + 1]]
        if "pareto_optimal" in demand.axioms:
            told["pareto_optimal"] += _efficient(tuple(true[x]), tuple(d), demand.capacities)
        if demand.ratio_below is not None:
            told["ratio"] += _near_the_optimum(true[x], d, demand)
    if "strategyproof" in demand.axioms:
        for x, reported in permutations(profiles, 2):
            for i, places in _liars(x, reported, "anonymous" in demand.axioms):
                lying = [z3.Abs(served[reported][k] - true[x][i]) for k in places]
                told["strategyproof"].append(z3.Or([distance >= far[x][i] for distance in lying]))
    return {name: facts for name, facts in told.items() if facts}


def _liars(x: Profile, told: Profile, anonymous: bool) -> Iterator[tuple[int, list[int]]]:
    """Each agent whose lie turns x into `told`, and the places that they may then have."""
    gone, new = Counter(x) - Counter(told), Counter(told) - Counter(x)
    changed = [i for i in range(len(x)) if x[i] != told[i]]
    if anonymous and gone.total() == 1 and SERVED_BEFORE not in x + told:
        places = [k for k, report in enumerate(told) if report in new]
        yield from ((i, places) for i, report in enumerate(x) if report in gone)
    elif len(changed) == 1:
        yield changed[0], changed


def assumptions(demand: Demand, profiles: Sequence[Profile]) -> list[str]:
    """What the solver assumes of a mechanism here: the lemma, an axiom, or the ratio."""
    return [name for name in _assertions(demand, profiles) if name != "seats"]


def can_be_served(demand: Demand, profiles: Sequence[Profile], *, without: str = "") -> bool:
    """`without` names one of the `assumptions` to leave out."""
    groups = _assertions(demand, profiles)
    kept = [fact for name, facts in groups.items() if name != without for fact in facts]
    return solve(kept) is not None


def smt_lib(demand: Demand, profiles: Sequence[Profile], argument: str) -> str:
    """The impossibility as a file for any solver, which must answer unsat."""
    groups = _assertions(demand, profiles)
    header = [*argument.splitlines(), "", "This file asserts the following, and nothing else."]
    header += [f"[{name}] {_meaning(name, demand)}" for name in groups]
    header += ["", _LEGEND]
    header += [
        f"The report {SERVED_BEFORE} is the variable profile1_agent{x.index(SERVED_BEFORE) + 1}."
        for x in profiles
        if SERVED_BEFORE in x
    ]
    comments = "".join(map(_as_comment, header))

    # Each term is printed as it was built. The solver's own printout is simplified, in an order
    # that changes from run to run.
    body = ""
    for name, facts in groups.items():
        body += f"; [{name}]\n" + "".join(f"(assert {fact.sexpr()})\n" for fact in facts)
    names = sorted(set(re.findall(r"profile\w+", body)))
    declared = "".join(f"(declare-const {n} {'Bool' if 'uses' in n else 'Real'})\n" for n in names)
    return f"{comments}(set-logic QF_LRA)\n{declared}{body}(check-sat)\n"


def _as_comment(paragraph: str) -> str:
    if not paragraph:
        return ";\n"
    return "".join(f"; {line}\n" for line in textwrap.wrap(paragraph, 98))


def _meaning(name: str, demand: Demand) -> str:
    objective = {"total": "total", "max": "maximum"}[demand.objective]
    meaning = _MEANINGS[name].format(objective=objective, ratio=demand.ratio_below)
    if name == "ratio":
        return f"{meaning} {_OPTIMA[demand.objective]}"
    if name == "strategyproof" and "anonymous" in demand.axioms:
        return f"{meaning} By anonymity, the order of the reports is ignored."
    return meaning
