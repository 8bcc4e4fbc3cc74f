"""The exact worst-case ratio of a mechanism with enough capacity, over all real profiles.

On each path of the function, every distance is linear in the profile. So is the optimum, once its
contiguous groups are fixed. The worst ratio is thus the largest value of a few linear programmes.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, partial
from typing import Any

import z3

from capflp.axioms.checker import SEARCHED, SEARCHED_AFTER_PROOF, Checker
from capflp.axioms.solving import OutOfReachError, new_solver, satisfiable, solve, values
from capflp.axioms.subject import RoundingDecidesError
from capflp.axioms.symbolic import Explorer, Region
from capflp.axioms.symbols import Form, as_form, term, variables
from capflp.axioms.violations import rounding_error, whole
from capflp.display import Row, Shown, with_decimal
from capflp.groupings import Groups, groupings
from capflp.problem import Objective, Position

# The witness of an unbounded ratio has at least this ratio.
_LARGE = 100
_NUDGE = Fraction(1, 10**4)


@dataclass(frozen=True, repr=False)
class Ratio(Shown):
    """`value` is None if unbounded. Where the supremum is not attained, `witness` comes near it.

    `evidence` is proof, or exhaustive if this is only the worst ratio that a search found.
    """

    value: Fraction | None
    witness: tuple[Fraction, ...]
    evidence: str = "proof"

    def __str__(self) -> str:
        if self.value is None:
            return "unbounded"
        return str(self.value) if self.evidence == "proof" else self.answer

    @property
    def answer(self) -> str:
        if self.value is None:
            return f"unbounded ({self.evidence})"
        if self.evidence == "proof":
            return f"{with_decimal(self.value)} (proof)"
        return f"at least {with_decimal(self.value)} (not proved)"

    def _rows(self) -> list[Row]:
        return [("value", self.answer), ("witness", self.witness)]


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
    """The ratio on one profile, or 0 if rounding decides the outcome there."""
    try:
        served = checker.serve(x)
    except RoundingDecidesError:
        return Fraction(0)
    error = rounding_error(x, served)
    far = [abs(a - b) if abs(a - b) > error else 0 for a, b in zip(x, served, strict=True)]
    cost = sum(far) if objective == "total" else max(far)
    least = least_cost(x, checker.seats, objective)
    if least == 0:
        return math.inf if cost else Fraction(1)
    return (cost / least).limit_denominator(10**5) if error else cost / least


def worst_ratio(checker: Checker, objective: Objective) -> Ratio:
    """The supremum of the mechanism's cost over the optimum's, with 0/0 read as 1."""
    return checker.without_chance(partial(_prove_or_search, checker, objective))


def _prove_or_search(checker: Checker, objective: Objective) -> Ratio:
    try:
        ratio = exact_worst_ratio(checker, objective)
    except OutOfReachError:
        return _worst_found(checker, objective, SEARCHED)
    if ratio.value is None:
        return ratio
    if not checker.built_in:
        found = _worst_found(checker, objective, SEARCHED_AFTER_PROOF)
        if found.value is None or found.value > ratio.value * (1 + _NUDGE):
            return found
    if checker.check("anonymous").evidence == "exhaustive":
        return replace(ratio, evidence="exhaustive")
    return ratio


def _worst_found(checker: Checker, objective: Objective, varied: int) -> Ratio:
    profiles = checker.grid(ordered=checker.ordered)
    profiles += checker.profiles.varied(varied, ordered=checker.ordered)
    x = max(profiles, key=lambda x: _ratio_at(checker, x, objective))
    value = _ratio_at(checker, x, objective)
    if value == math.inf:
        # One profile with a cost where the optimum has none is a proof.
        return Ratio(None, tuple(x))
    return Ratio(value, tuple(x), "exhaustive")


def exact_worst_ratio(checker: Checker, objective: Objective) -> Ratio:
    """Raises OutOfReachError where the symbolic run gives up."""
    agents, seats = checker.agents, checker.seats
    checker.require_replayed()
    explorer = Explorer(agents, ordered=checker.ordered, bounds=checker.bounds)
    reports = explorer.x

    def run() -> tuple[list[Form], list[list[Form]]]:
        served = checker.on_symbols(checker.run, reports)
        far = [abs(a - b) for a, b in zip(reports, served, strict=True)]
        costs = [as_form(cost, agents) for cost in ([sum(far)] if objective == "total" else far)]
        optima = _optima(sorted(reports), seats, objective)
        return costs, [[as_form(part, agents) for part in parts] for parts in optima]

    worst = Ratio(Fraction(1), tuple(checker.grid(ordered=True)[0]))
    for path, (costs, optima) in explorer.paths(run):
        programme = _Programme(explorer, path, costs, optima)
        while worst.value is not None and (larger := programme.above(worst.value)):
            value, approach = larger
            worst = Ratio(value, _attaining(checker, objective, value, approach))
        if worst.value is None:
            break
    return worst


def _attaining(
    checker: Checker, objective: Objective, value: Fraction | None, approach: list[list[Fraction]]
) -> tuple[Fraction, ...]:
    """The first profile of the approach on which the function, run on numbers, nears the value."""
    needed = _LARGE if value is None else value * (1 - _NUDGE)
    ratio_at = partial(_ratio_at, checker, objective=objective)
    for x in approach:
        if ratio_at(x) >= needed:
            # Whole numbers are easier to follow, and win if they are as bad.
            allowed = [each for each in (whole(x), x) if checker.profiles.allows(each)]
            return tuple(max(allowed, key=ratio_at))
    raise OutOfReachError("a worst profile did not repeat on numbers")


class _Programme:
    """The ratio on one path, whose costs and optima are forms in the profile x.

    A ratio of forms with constants is linear only in (z, t) with x = z/t, where each constant is
    multiplied by t ≥ 0. Then t = 0 stands for profiles that grow without bound.
    """

    def __init__(
        self, explorer: Explorer, path: Region, costs: list[Form], optima: list[list[Form]]
    ) -> None:
        self._x = variables(len(explorer.x))
        self._inside = [path.condition, *explorer.domain]
        self._costs = [term(cost) for cost in costs]
        self._optima = [[term(part) for part in parts] for parts in optima]
        signs = path.signs + explorer.limits
        if any(form[-1] for form in [*costs, *(form for form, _ in signs)]):
            self._t = z3.Real("t")
            self._costs = [self._scaled(cost) for cost in costs]
            self._cone = [self._t >= 0]
            for form, negative in signs:
                self._cone.append(self._scaled(form) <= 0 if negative else self._scaled(form) >= 0)
        else:
            self._t = z3.RealVal(1)
            self._cone = [path.closure, *explorer.domain]
        self._solver, self._least = new_solver(*self._cone), z3.Real("scale")
        self._solver.add(z3.Or([z3.And([p <= self._least for p in ps]) for ps in self._optima]))

    def _scaled(self, form: Form) -> Any:
        return term((*form[:-1], 0)) + z3.RealVal(form[-1]) * self._t

    def above(self, known: Fraction) -> tuple[Fraction | None, list[list[Fraction]]] | None:
        """A ratio above the known one, if the path has one, and profiles that approach it."""
        worse = z3.Or([cost > z3.RealVal(known) * self._least for cost in self._costs])
        if not satisfiable(self._solver, worse):
            return None
        model = self._solver.model()
        cost = max(self._costs, key=lambda cost: values(model, [cost]))
        optimum = min(self._optima, key=lambda parts: max(values(model, parts)))
        value, (*z, t) = self._largest(cost, optimum)
        if value is not None and value <= known:
            raise OutOfReachError("the solver found no worst profile")
        # The maximum may lie on the path's border, so the profiles step into the path from there.
        inside = solve(self._inside, self._x) or z
        approach = []
        for step in (Fraction(0), *(_NUDGE**power for power in range(1, 6))):
            weight = t + step * (1 - t)
            if weight > 0:
                pairs = zip(z, inside, strict=True)
                approach.append([(a + step * (b - a)) / weight for a, b in pairs])
        return value, approach

    def _largest(self, cost: Any, optimum: list[Any]) -> tuple[Fraction | None, list[Fraction]]:
        """The largest cost for an optimum of at most 1, or None if unbounded, and its (z, t)."""
        unknowns = [*self._x, self._t]
        if free := solve([*self._cone, cost > 0, *(part <= 0 for part in optimum)], unknowns):
            return None, free
        programme = z3.Optimize()
        programme.add(*self._cone, *(part <= 1 for part in optimum))
        programme.maximize(cost)
        if not satisfiable(programme):
            raise OutOfReachError("the solver found no worst profile")
        value, *at = values(programme.model(), [cost, *unknowns])
        return value, at
