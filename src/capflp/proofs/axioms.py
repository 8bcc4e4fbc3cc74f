"""Anonymity, Pareto optimality and strategyproofness of one mechanism.

The mechanism's own function runs on symbolic reals, so a proof covers all real profiles of the
size given. Where it cannot run that way, a grid of profiles is searched, and `evidence` says so.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from itertools import combinations_with_replacement, product
from typing import Any

import z3

from capflp.mechanisms.registry import Mechanism
from capflp.problem import InputError
from capflp.proofs import violations as v
from capflp.proofs.solving import OutOfReachError, new_solver, satisfiable, seating, solve, values
from capflp.proofs.symbolic import as_term, in_order, paths, variables

AXIOMS = ("anonymous", "pareto_optimal", "strategyproof")
# The orders of more agents, with their ties, are too many to walk.
MAX_AGENTS_IN_ANY_ORDER = 5
_POINTS, _LIES = (0, 1, 2, 3, 4), (0, 1, 2, 3, 4, 5, -1, 8, -4)


@dataclass(frozen=True)
class Check:
    """`evidence` is proof, witness, or exhaustive for a finite grid."""

    holds: bool
    evidence: str
    witness: dict[str, Any] | None
    explanation: str


@dataclass(frozen=True)
class Axioms:
    anonymous: Check
    pareto_optimal: Check
    strategyproof: Check


class Checker:
    """The checks of one mechanism at one size. With `ordered`, they cover sorted reports only."""

    def __init__(self, function: Mechanism, agents: int, capacities: Sequence[int]) -> None:
        self.n, self.seats = agents, v.require_small(agents, capacities)
        self.symbolic = self.serve = v.server(function, self.seats)
        try:
            exact = all(isinstance(y, Fraction | int) for y in self.serve(self._grid(True)[-2]))
        except (InputError, IndexError):
            exact = False
        if not exact:
            self.serve = v.server(function, self.seats, floats=True)
        self.x = variables(agents)
        self._sites = cache(self._sites_as_terms)

    def _sites_as_terms(self, ordered: bool) -> list[Any]:
        """Where each agent is served, as one term over all the function's paths."""
        if not ordered and self.n > MAX_AGENTS_IN_ANY_ORDER:
            raise OutOfReachError(f"it has over {MAX_AGENTS_IN_ANY_ORDER} agents in any order")
        first, *others = paths(
            lambda x: list(map(as_term, self.symbolic(x))), self.n, ordered=ordered
        )
        sites = first.value
        for path in others:
            condition = path.condition
            sites = [z3.If(condition, a, b) for a, b in zip(path.value, sites, strict=True)]
        return sites

    def _grid(self, ordered: bool) -> list[list[Fraction]]:
        rising = list(combinations_with_replacement(_POINTS, self.n))
        if not ordered and self.n <= MAX_AGENTS_IN_ANY_ORDER:
            rising = list(product(_POINTS, repeat=self.n))
        elif not ordered:
            turned = (x[k:] + x[:k] for x in rising for k in range(self.n))
            rising = sorted({*turned, *(x[::-1] for x in rising)})
        return [list(map(Fraction, x)) for x in rising]

    def _settle(
        self,
        prove: Callable[[], v.Violation | None],
        search: Iterator[v.Violation | None],
        ordered: bool,
    ) -> Check:
        try:
            violation, evidence = prove(), "proof"
            if violation:
                # A witness from the grid is smaller, and does not depend on the solver's choices.
                violation = next(filter(None, search), violation)
            note = f"It holds for all real profiles of {self.n} agents."
            if ordered and self.n > MAX_AGENTS_IN_ANY_ORDER:
                note += " The proof is for sorted reports, and anonymity carries it to any order."
        except OutOfReachError as reason:
            violation, evidence = next(filter(None, search), None), "exhaustive"
            note = (
                f"No violation on a grid of profiles over {_POINTS}. This is not a proof: the "
                f"symbolic run stopped ({str(reason).rstrip('.')})."
            )
        if violation:
            return Check(False, "witness", violation.witness, violation.explanation)
        return Check(True, evidence, None, note)

    @staticmethod
    def _replayed(
        found: list[Fraction], replay: Callable[[list[Fraction]], v.Violation | None]
    ) -> v.Violation:
        violation = replay(v.whole(found)) or replay(found)
        if violation is None:
            raise OutOfReachError("a symbolic witness did not repeat in fractions")
        return violation

    def anonymous(self) -> Check:
        def prove() -> v.Violation | None:
            if self.n > MAX_AGENTS_IN_ANY_ORDER:
                raise OutOfReachError(
                    f"all orders are walked only to {MAX_AGENTS_IN_ANY_ORDER} agents"
                )
            for path in paths(lambda x: v.treats_alike(self.symbolic, x), self.n, ordered=False):
                if not path.value and (found := solve([path.condition], self.x)):
                    return self._replayed(found, lambda x: v.order_matters(self.serve, x))
            return None

        return self._settle(
            prove, (v.order_matters(self.serve, x) for x in self._grid(False)), False
        )

    def pareto_optimal(self, ordered: bool) -> Check:
        def replay(x: list[Fraction]) -> v.Violation | None:
            return v.improvement(self.serve, x, self.seats)

        def prove() -> v.Violation | None:
            better, valid = seating("better", self.n, self.seats)
            pairs = [
                (z3.Abs(x - new), z3.Abs(x - old))
                for x, new, old in zip(self.x, better, self._sites(ordered), strict=True)
            ]
            gains = [*(a <= b for a, b in pairs), z3.Or([a < b for a, b in pairs])]
            found = solve([*valid, *gains, *(in_order(self.x) if ordered else [])], self.x)
            return self._replayed(found, replay) if found else None

        return self._settle(prove, map(replay, self._grid(ordered)), ordered)

    def strategyproof(self, ordered: bool) -> Check:
        def replay(agent: int, numbers: list[Fraction]) -> v.Violation | None:
            # Among equal reports, the liar's place in the list may decide the facility.
            *x, lie = numbers
            others, places = x[:agent] + x[agent + 1 :], [agent, *range(self.n)]
            tries = (
                v.profitable_lie(self.serve, [*others[:k], x[agent], *others[k:]], k, lie)
                for k in places
            )
            return next(filter(None, tries), None)

        def prove() -> v.Violation | None:
            x, sites, lie = self.x, self._sites(ordered), z3.Real("lie")
            solver = new_solver(*(in_order(x) if ordered else []))
            for i in range(self.n):
                for rank in range(self.n) if ordered else [i]:
                    told = x[:i] + x[i + 1 :]
                    told.insert(rank, lie)
                    site = z3.substitute(sites[rank], *zip(x, told, strict=True))
                    solver.push()
                    solver.add(z3.Abs(x[i] - site) < z3.Abs(x[i] - sites[i]))
                    solver.add(in_order(told) if ordered else [])
                    if satisfiable(solver):
                        return self._replayed(values(solver.model(), [*x, lie]), partial(replay, i))
                    solver.pop()
            return None

        search = (
            v.profitable_lie(self.serve, x, agent, Fraction(lie))
            for x in self._grid(ordered)
            for agent, lie in product(range(self.n), _LIES)
        )
        return self._settle(prove, search, ordered)


def check_axioms(function: Mechanism, agents: int, capacities: Sequence[int]) -> Axioms:
    """A proof or a witness for each axiom, for this many agents and these capacities."""
    checker = Checker(function, agents, capacities)
    anonymous = checker.anonymous()
    ordered = anonymous.holds
    return Axioms(anonymous, checker.pareto_optimal(ordered), checker.strategyproof(ordered))
