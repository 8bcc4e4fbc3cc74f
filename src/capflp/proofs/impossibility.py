"""Whether any mechanism can serve a finite set of profiles, with facilities anywhere on the line.

If none can, no mechanism exists. If one can, nothing follows.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, permutations
from typing import Any, TypeAlias

import z3

from capflp.groupings import groupings
from capflp.problem import Objective
from capflp.proofs.ratios import least_cost
from capflp.proofs.solving import seating, solve

Profile: TypeAlias = tuple[int | str, ...]
# In place of a report: the position at which that agent is served in the first profile.
SERVED_BEFORE = "y"
_LEGEND = "Below, agent1 is where agent 1 is served, and agent1_uses2 says that facility 2 does it."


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

    def without(self, axiom: str) -> Demand:
        return replace(self, axioms=self.axioms - {axiom})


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


def constraints(demand: Demand, profiles: Sequence[Profile]) -> list[Any]:
    served, true, far, needed = {}, {}, {}, []
    for index, x in enumerate(profiles, 1):
        served[x], valid = seating(f"profile{index}", demand.agents, demand.capacities)
        true[x] = [served[profiles[0]][i] if a == SERVED_BEFORE else a for i, a in enumerate(x)]
        far[x] = d = [z3.Real(f"profile{index}_distance{i + 1}") for i in range(len(x))]
        needed += valid
        needed += [d[i] == z3.Abs(served[x][i] - true[x][i]) for i in range(len(x))]
        if demand.uses_lemma:
            needed += [d[i] == d[i + 1] for i in range(len(x) - 1) if x[i] == x[i + 1]]
        if "pareto_optimal" in demand.axioms:
            needed += _efficient(tuple(true[x]), tuple(d), demand.capacities)
        if demand.ratio_below is not None:
            needed += _near_the_optimum(true[x], d, demand)
    for x, told in permutations(profiles, 2) if "strategyproof" in demand.axioms else ():
        for i, places in _liars(x, told, "anonymous" in demand.axioms):
            lying = [z3.Abs(served[told][k] - true[x][i]) for k in places]
            needed.append(z3.Or([distance >= far[x][i] for distance in lying]))
    return needed


def _liars(x: Profile, told: Profile, anonymous: bool) -> Iterator[tuple[int, list[int]]]:
    """Each agent whose lie turns x into `told`, and the places that they may then have."""
    gone, new = Counter(x) - Counter(told), Counter(told) - Counter(x)
    changed = [i for i in range(len(x)) if x[i] != told[i]]
    if anonymous and gone.total() == 1 and SERVED_BEFORE not in x + told:
        places = [k for k, report in enumerate(told) if report in new]
        yield from ((i, places) for i, report in enumerate(x) if report in gone)
    elif len(changed) == 1:
        yield changed[0], changed


def can_be_served(demand: Demand, profiles: Sequence[Profile]) -> bool:
    return solve(constraints(demand, profiles)) is not None


def smt_lib(demand: Demand, profiles: Sequence[Profile], argument: str) -> str:
    """The impossibility as a file for any solver, which must answer unsat."""
    # Each term is printed as it was built. The solver's own printout is simplified, in an order
    # that changes from run to run.
    facts = "".join(f"(assert {fact.sexpr()})\n" for fact in constraints(demand, profiles))
    names = sorted(set(re.findall(r"profile\w+", facts)))
    declared = "".join(f"(declare-const {n} {'Bool' if 'uses' in n else 'Real'})\n" for n in names)
    comments = "".join(f"; {line}\n" for line in [*argument.splitlines(), _LEGEND])
    return f"{comments}(set-logic QF_LRA)\n{declared}{facts}(check-sat)\n"
