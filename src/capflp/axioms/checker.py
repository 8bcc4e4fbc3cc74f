"""Anonymity, Pareto optimality and strategyproofness of one mechanism.

The mechanism's own function runs on symbolic reals, and each path is replayed on numbers, so a
proof covers all real profiles of the size given. Where it cannot run that way, profiles of numbers
are searched, and `evidence` says so.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from itertools import chain, islice, product
from typing import Any, TypeAlias

import z3

from capflp.axioms import violations as v
from capflp.axioms.orders import order_dependent_profile
from capflp.axioms.profiles import Profile
from capflp.axioms.replay import replayed_paths
from capflp.axioms.solving import OutOfReachError, new_solver, satisfiable, seating, solve, values
from capflp.axioms.subject import RoundingDecidesError, Subject
from capflp.axioms.symbolic import in_order, piecewise, within
from capflp.axioms.symbols import term, variables
from capflp.display import Row, Shown

AXIOMS = ("anonymous", "pareto_optimal", "strategyproof")
# How many varied profiles are searched in place of a proof, and after one.
SEARCHED, SEARCHED_AFTER_PROOF = 600, 60
_LIES_PER_PROFILE = 20
# How many tests on the grid may look for a plainer witness than the solver's.
_FOR_PLAINER = 10_000

_Test: TypeAlias = Callable[[], v.Violation | None]


@dataclass(frozen=True, repr=False)
class Check(Shown):
    """Whether one axiom holds. In an `if` it is true only if it does.

    `evidence` is proof, witness, or exhaustive if a finite search found no violation.
    """

    holds: bool
    evidence: str
    witness: dict[str, Any] | None
    explanation: str

    def __bool__(self) -> bool:
        return self.holds

    @property
    def answer(self) -> str:
        if self.evidence == "exhaustive":
            return "no violation found (not proved)"
        return "yes (proof)" if self.holds else "no (witness)"

    def _rows(self) -> list[Row]:
        return [("holds", self.answer), ("explanation", self.explanation)]


@dataclass(frozen=True, repr=False)
class Axioms(Shown):
    """A `Check` for each axiom. In an `if` it is true only if all three hold."""

    anonymous: Check
    pareto_optimal: Check
    strategyproof: Check

    def __bool__(self) -> bool:
        return all(getattr(self, axiom) for axiom in AXIOMS)

    def _rows(self) -> list[Row]:
        checks: dict[str, Check] = {axiom: getattr(self, axiom) for axiom in AXIOMS}
        return [
            (axiom, check.answer if check else f"{check.answer}. {check.explanation}")
            for axiom, check in checks.items()
        ]


class Checker(Subject):
    """The axioms of one mechanism at one size."""

    @cached_property
    def ordered(self) -> bool:
        """Whether sorted reports stand for all reports."""
        return self.sorts_first or self._anonymity.holds

    def check(self, axiom: str) -> Check:
        if axiom == "anonymous":
            return self._anonymity
        check = self._settle(axiom)
        if check.evidence != "proof" or self._anonymity.evidence != "exhaustive":
            return check
        note = "It is proved for sorted reports. Other orders rest on anonymity, which is not."
        return Check(True, "exhaustive", None, note)

    def violation(self, axiom: str) -> v.Violation | None:
        """None is a proof. Raises OutOfReachError where the symbolic run gives up."""
        provers = (self._order_that_matters, self._improvement, self._profitable_lie)
        return provers[AXIOMS.index(axiom)]()

    def lie_pays(self, x: list[Fraction], agent: int, lie: Fraction) -> v.Violation | None:
        """Whether this one agent, counted from 0, gains by this one report."""
        choices = self.open if self.free_choice else None
        return v.profitable_lie(self.serve, x, agent, lie, choices=choices)

    @cached_property
    def _anonymity(self) -> Check:
        return self._settle("anonymous")

    def _settle(self, axiom: str) -> Check:
        return self.without_chance(partial(self._prove_or_search, axiom))

    def _prove_or_search(self, axiom: str) -> Check:
        try:
            violation, evidence = self.violation(axiom), "proof"
            if violation:
                # A witness from the grid is smaller, and does not depend on the solver's choices.
                violation = self._search(islice(self._grid_tests(axiom), _FOR_PLAINER)) or violation
            elif not self.built_in:
                violation = self._search(self._varied_tests(axiom, SEARCHED_AFTER_PROOF))
            where = "" if self.bounds is None else " in the range"
            note = f"It holds for all real profiles{where} with n = {self.agents}."
        except OutOfReachError as reason:
            tests = chain(self._grid_tests(axiom), self._varied_tests(axiom, SEARCHED))
            violation, evidence = self._search(tests), "exhaustive"
            note = (
                f"No violation on a grid, nor on {SEARCHED} profiles with fractions and near-ties "
                f"at several scales. This is not a proof: the symbolic run stopped "
                f"({str(reason).rstrip('.')})."
            )
        if violation:
            return Check(False, "witness", violation.witness, violation.explanation)
        return Check(True, evidence, None, note)

    def _search(self, tests: Iterable[_Test]) -> v.Violation | None:
        for test in tests:
            with suppress(RoundingDecidesError):
                if violation := test():
                    return violation
        return None

    def _grid_tests(self, axiom: str) -> Iterator[_Test]:
        lies = list(product(range(self.agents), self.profiles.grid_lies()))
        for x in self.grid(ordered=axiom != "anonymous" and self.ordered):
            yield from self._tests(axiom, x, lies)

    def _varied_tests(self, axiom: str, count: int) -> Iterator[_Test]:
        for x in self.profiles.varied(count, ordered=axiom != "anonymous" and self.ordered):
            yield from self._tests(axiom, x, self.profiles.lies(x, _LIES_PER_PROFILE))

    def _tests(self, axiom: str, x: Profile, lies: Iterable[tuple[int, Fraction]]) -> list[_Test]:
        if axiom == "anonymous":
            return [partial(v.order_matters, self.serve, x)]
        if axiom == "pareto_optimal":
            return [partial(v.improvement, self.serve, x, self.seats)]
        return [partial(self.lie_pays, x, agent, lie) for agent, lie in lies]

    @cached_property
    def served(self) -> list[Any]:
        """Where each agent is served, as one term over all the function's paths."""
        return self._as_terms(self.run)

    def require_replayed(self) -> None:
        """Raise OutOfReachError unless every symbolic path gives the same outcome on numbers."""
        _ = self.served

    @cached_property
    def _opened(self) -> list[Any]:
        """Where the facilities open, likewise."""
        return self._as_terms(self.sites)

    def _as_terms(self, positions: v.Serve) -> list[Any]:
        paths = replayed_paths(self, positions, ordered=self.ordered)
        return piecewise([(region, [*map(term, forms)]) for region, forms in paths])

    def _domain(self, x: list[Any]) -> list[Any]:
        return (in_order(x) if self.ordered else []) + within(x, self.bounds)

    def _order_that_matters(self) -> v.Violation | None:
        # The symbolic run also shows that the function gives an outcome on every profile.
        if self.sorts_first and self.served:
            return None
        found = order_dependent_profile(self)
        if found:
            return self._replayed(found, partial(v.order_matters, self.serve))
        # The orders were held to the sorted reports, and this holds those to the symbolic run.
        replayed_paths(self, self.run, ordered=True)
        return None

    def _improvement(self) -> v.Violation | None:
        x, (better, valid) = variables(self.agents), seating("better", self.agents, self.seats)
        pairs = [
            (z3.Abs(at - new), z3.Abs(at - old))
            for at, new, old in zip(x, better, self.served, strict=True)
        ]
        gains = [*(a <= b for a, b in pairs), z3.Or([a < b for a, b in pairs])]
        found = solve([*valid, *gains, *self._domain(x)], x)
        replay = partial(v.improvement, self.serve, capacities=self.seats)
        return self._replayed(found, replay) if found else None

    def _profitable_lie(self) -> v.Violation | None:
        x, sites, lie = variables(self.agents), self.served, z3.Real("lie")
        solver = new_solver(*self._domain(x))
        for i in range(self.agents):
            for rank in range(self.agents) if self.ordered else [i]:
                told = x[:i] + x[i + 1 :]
                told.insert(rank, lie)
                usable = self._opened if self.free_choice else [sites[rank]]
                after = [z3.substitute(site, *zip(x, told, strict=True)) for site in usable]
                solver.push()
                solver.add(lie != x[i], *self._domain(told))
                solver.add(z3.Or([z3.Abs(x[i] - site) < z3.Abs(x[i] - sites[i]) for site in after]))
                if satisfiable(solver):
                    return self._replayed(
                        values(solver.model(), [*x, lie]), partial(self._lying, i)
                    )
                solver.pop()
        return None

    def _lying(self, agent: int, numbers: list[Fraction]) -> v.Violation | None:
        *x, lie = numbers
        if violation := self.lie_pays(x, agent, lie):
            return violation
        # The liar's place among equal reports, before and after the lie, may decide the facility.
        true, others = x[agent], x[:agent] + x[agent + 1 :]
        for a, b in product(range(others.count(true) + 1), range(others.count(lie) + 1)):
            ahead = [true] * a + [lie] * b
            behind = (Counter(others) - Counter(ahead)).elements()
            if violation := self.lie_pays([*ahead, true, *behind], a + b, lie):
                return violation
        return None

    def _replayed(
        self, found: list[Fraction], replay: Callable[[list[Fraction]], v.Violation | None]
    ) -> v.Violation:
        """The solver's witness, evaluated on numbers, and in whole ones if that works too."""
        for numbers in filter(self.profiles.allows, (v.whole(found), found)):
            with suppress(RoundingDecidesError):
                if violation := replay(numbers):
                    return violation
        raise OutOfReachError("a symbolic witness did not repeat on numbers")
