"""The exact worst-case ratio of a mechanism with enough capacity, over all real profiles.

On each path of the function, every distance is linear in the profile. So is the optimum, once its
contiguous groups are fixed. The worst ratio is thus the largest value of a few linear programmes.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from typing import Any

import z3

from capflp.groupings import Groups, groupings
from capflp.problem import Objective, Position
from capflp.proofs.axioms import Checker
from capflp.proofs.solving import OutOfReachError, new_solver, satisfiable, solve, values
from capflp.proofs.symbolic import Explorer
from capflp.proofs.symbols import as_term, variables
from capflp.proofs.violations import whole

_NUDGE = Fraction(1, 10**4)


@dataclass(frozen=True)
class Ratio:
    """`value` is None if unbounded. Where the supremum is not attained, `witness` comes near it.

    `evidence` is proof, or exhaustive if this is only the worst ratio on a finite grid.
    """

    value: Fraction | None
    witness: tuple[Fraction, ...]
    evidence: str = "proof"

    def __str__(self) -> str:
        return "unbounded" if self.value is None else str(self.value)


@cache
def _contiguous(agents: int, seats: tuple[int, ...]) -> list[Groups]:
    return [
        groups
        for groups in groupings(agents, seats)
        if all(group[-1] - group[0] + 1 == len(group) for group in groups)
    ]


def _optima(x: Sequence[Position], seats: tuple[int, ...], objective: Objective) -> list[list[Any]]:
    """For each split of sorted x into contiguous groups, terms whose largest is its cost."""
    splits = _contiguous(len(x), seats)
    if objective == "max":
        return [[(x[g[-1]] - x[g[0]]) * Fraction(1, 2) for g in groups] for groups in splits]
    return [
        [sum((x[g[-1 - k]] - x[g[k]] for g in groups for k in range(len(g) // 2)), 0 * x[0])]
        for groups in splits
    ]


def least_cost(x: Sequence[Position], seats: tuple[int, ...], objective: Objective) -> Position:
    return min(map(max, _optima(sorted(x), seats, objective)))


def _ratio_at(checker: Checker, x: list[Fraction], objective: Objective) -> Any:
    far = [abs(a - b) for a, b in zip(x, checker.serve(x), strict=True)]
    cost = sum(far) if objective == "total" else max(far)
    least = least_cost(x, checker.seats, objective)
    return cost / least if least else math.inf if cost else Fraction(1)


def worst_ratio(checker: Checker, objective: Objective) -> Ratio:
    """The supremum of the mechanism's cost over the optimum's, with 0/0 read as 1."""
    with suppress(OutOfReachError):
        ratio = exact_worst_ratio(checker, objective)
        if ratio.value is None or checker.check("anonymous").evidence != "exhaustive":
            return ratio
        return replace(ratio, evidence="exhaustive")
    x = max(checker.grid(ordered=checker.ordered), key=lambda x: _ratio_at(checker, x, objective))
    value = _ratio_at(checker, x, objective)
    return Ratio(None, tuple(x)) if value == math.inf else Ratio(value, tuple(x), "exhaustive")


def exact_worst_ratio(checker: Checker, objective: Objective) -> Ratio:
    """Raises OutOfReachError where the symbolic run gives up."""
    agents, seats = checker.agents, checker.seats
    x, explorer = variables(agents), Explorer(agents, ordered=checker.ordered)
    reports, order = explorer.x, explorer.domain

    def run() -> tuple[list[Any], list[list[Any]]]:
        far = [abs(a - b) for a, b in zip(reports, checker.run(reports), strict=True)]
        costs = [sum(far)] if objective == "total" else far
        optima = _optima(sorted(reports), seats, objective)
        return list(map(as_term, costs)), [list(map(as_term, terms)) for terms in optima]

    worst = Ratio(Fraction(1), (Fraction(0),) * agents)
    for path, (costs, optima) in explorer.paths(run):
        region = [path.closure, *order]
        solver, scale = new_solver(*region), z3.Real("scale")
        solver.add(z3.Or([z3.And([t <= scale for t in terms]) for terms in optima]))
        while satisfiable(solver, z3.Or([c > z3.RealVal(worst.value) * scale for c in costs])):
            model = solver.model()
            cost = max(costs, key=lambda c: values(model, [c]))
            terms = min(optima, key=lambda terms: max(values(model, terms)))
            value, at = _largest(region, cost, terms, x, worst)
            # The maximum may lie on the path's border, so step into the path if it does not repeat.
            inside = solve([path.condition, *order], x) or at
            needed = value if value is not None else 100
            for step in (0, _NUDGE, _NUDGE**2, _NUDGE**3):
                near = [a + step * (b - a) for a, b in zip(at, inside, strict=True)]
                if _ratio_at(checker, near, objective) >= needed * (1 - _NUDGE * bool(step)):
                    break
            else:
                raise OutOfReachError("a worst profile did not repeat in fractions")
            # Whole numbers are easier to follow, and win if they are as bad.
            x_worst = max(whole(near), near, key=lambda at: _ratio_at(checker, at, objective))
            worst = Ratio(value, tuple(x_worst))
            if value is None:
                return worst
    return worst


def _largest(
    region: list[Any], cost: Any, optimum: list[Any], x: list[Any], known: Ratio
) -> tuple[Fraction | None, list[Fraction]]:
    if free := solve([*region, cost > 0, *(term <= 0 for term in optimum)], x):
        return None, free
    programme = z3.Optimize()
    programme.add(*region, *(term <= 1 for term in optimum))
    bound = programme.maximize(cost)
    if satisfiable(programme) and "oo" not in str(bound.value()):
        value, *at = values(programme.model(), [cost, *x])
        if value > (known.value or 0):
            return value, at
    raise OutOfReachError("the mechanism's worst ratio depends on the profile's scale")
