"""Whether any mechanism can serve a finite set of profiles, with facilities anywhere on the line.

If none can, no mechanism exists. If one can, nothing follows.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, permutations
from typing import Any, TypeAlias

import z3

from capflp.proofs.ratios import Objective, least_cost
from capflp.proofs.solving import new_solver, seating, solve
from capflp.proofs.violations import groupings, written

Profile: TypeAlias = tuple[int, ...]
_LEMMA = "Under anonymity and strategyproofness, agents at one position travel the same distance."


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


def _efficient(x: Profile, far: list[Any], capacities: tuple[int, ...]) -> Iterator[Any]:
    """A group can be served no worse from one site iff all its pairs can."""
    agents = range(len(x))
    reach = {(i, j): far[i] + far[j] - abs(x[i] - x[j]) for i in agents for j in agents}
    meets, overlaps = (
        {k: test(t) for k, t in reach.items()} for test in (lambda t: t >= 0, lambda t: t > 0)
    )
    for groups in groupings(len(x), capacities):
        no_worse = [meets[pair] for group in groups for pair in combinations(group, 2)]
        gains = [z3.And([overlaps[i, j] for j in group]) for group in groups for i in group]
        yield z3.Not(z3.And(*no_worse, z3.Or(gains)))


def constraints(demand: Demand, profiles: Sequence[Profile]) -> list[Any]:
    served, far, needed = {}, {}, []
    for index, x in enumerate(profiles, 1):
        served[x], valid = seating(f"profile{index}", demand.agents, demand.capacities)
        far[x] = d = [z3.Abs(at - a) for a, at in zip(x, served[x], strict=True)]
        needed += valid
        if demand.uses_lemma:
            needed += [d[i] == d[i + 1] for i in range(len(x) - 1) if x[i] == x[i + 1]]
        if "pareto_optimal" in demand.axioms:
            needed += _efficient(x, d, demand.capacities)
        if demand.ratio_below is not None:
            least = least_cost(list(map(Fraction, x)), demand.capacities, demand.objective)
            bound = z3.RealVal(demand.ratio_below * least)
            costs = [z3.Sum(d)] if demand.objective == "total" else d
            needed += [cost < bound if least else cost <= 0 for cost in costs]
    for x, told in permutations(profiles, 2) if "strategyproof" in demand.axioms else ():
        for i, places in _liars(x, told, "anonymous" in demand.axioms):
            needed.append(z3.Or([z3.Abs(served[told][k] - x[i]) >= far[x][i] for k in places]))
    return needed


def _liars(x: Profile, told: Profile, anonymous: bool) -> Iterator[tuple[int, list[int]]]:
    """Each agent whose lie turns x into `told`, and the places that they may then have."""
    gone, new = Counter(x) - Counter(told), Counter(told) - Counter(x)
    changed = [i for i in range(len(x)) if x[i] != told[i]]
    if anonymous and gone.total() == 1:
        places = [k for k, report in enumerate(told) if report in new]
        yield from ((i, places) for i, report in enumerate(x) if report in gone)
    elif len(changed) == 1:
        yield changed[0], changed


def can_be_served(demand: Demand, profiles: Sequence[Profile]) -> bool:
    return solve(constraints(demand, profiles)) is not None


def _candidates(demand: Demand) -> Iterator[list[Profile]]:
    n = demand.agents
    split = [(0,) * k + (10,) * (n - k) for k in range(n // 2, 0, -1)]
    if demand.uses_lemma:
        yield from ([x] for x in split)
        if len(demand.capacities) > 2:
            three = combinations_with_replacement((0, 10, 30), n)
            yield from ([x] for x in three if len(set(x)) == 3)
    for x in split:
        k = x.count(0)
        yield [x, *((*x[:i], w, *x[i + 1 :]) for i in (k - 1, k) for w in (1, 9))]


def impossible_profiles(demand: Demand) -> list[Profile] | None:
    """Profiles that no mechanism can serve, none of which can be left out, if any are found."""
    for profiles in _candidates(demand):
        if not can_be_served(demand, profiles):
            for x in list(profiles):
                fewer = [other for other in profiles if other != x]
                profiles = profiles if can_be_served(demand, fewer) else fewer
            return profiles
    return None


def smt_lib(demand: Demand, profiles: Sequence[Profile]) -> str:
    """The impossibility as a file for any solver, which must answer unsat."""
    comments = "".join(f"; {line}\n" for line in in_words(demand, profiles).splitlines())
    body = new_solver(*constraints(demand, profiles)).sexpr()
    return f"{comments}(set-logic QF_LRA)\n{body}(check-sat)\n"


def in_words(demand: Demand, profiles: Sequence[Profile]) -> str:
    x, seats = profiles[0], demand.capacities
    lines = [
        f"Take the capacities {written(seats)} and agents at {' or '.join(map(written, profiles))}."
    ]
    if demand.uses_lemma:
        lines.append(_LEMMA)
    simple = demand.uses_lemma and demand.ratio_below is None and len(profiles) == 1
    if simple and len(seats) == 2 and len(set(x)) == 2 and min(Counter(x).values()) > min(seats):
        lines += [
            f"Each position has more than {min(seats)} agents, so the larger "
            "facility serves some at "
            "both, and everyone travels as far as to that facility.",
            "It is away from at least one position. Filling the smaller facility there helps some "
            "agents and harms none, so the outcome is not Pareto optimal.",
        ]
    elif simple:
        lines.append(
            f"For every such outcome, one of the {len(groupings(len(x), seats))} "
            "groupings that fit "
            "the capacities can be served so that someone gains and nobody loses."
        )
    else:
        ratio = f" with a ratio below {demand.ratio_below}" if demand.ratio_below else ""
        lines.append(f"No real positions and assignments there satisfy the axioms{ratio}.")
    return "\n".join(lines)
