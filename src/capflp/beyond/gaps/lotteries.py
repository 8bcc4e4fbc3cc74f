"""Serial dictatorship in a random order, where no deterministic mechanism has the three axioms.

A *draw* is one order of the agents. The solver settles what holds in every draw, on all real
profiles. What holds in expectation is enumerated exactly, over all orders and a grid of profiles.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import permutations, product
from operator import itemgetter
from typing import Any, TypeAlias

import pandas as pd
import z3

from capflp.axioms.checker import AXIOMS, Checker
from capflp.axioms.existence import decide
from capflp.axioms.impossibility import Demand
from capflp.axioms.solving import satisfiable, values
from capflp.groupings import groupings
from capflp.mechanisms.registry import Mechanism, mechanism
from capflp.problem import written

# A position for each agent: their report, or where they are served.
Positions: TypeAlias = tuple[int, ...]


class Lotteries:
    """A mechanism that gets the reports in a random one of the `orders`, on a grid of profiles."""

    def __init__(
        self,
        rule: Mechanism,
        capacities: Sequence[int],
        points: Sequence[int],
        orders: Iterable[Sequence[int]],
    ) -> None:
        self._capacities = tuple(capacities)
        self._points = points
        self._orders = list(orders)
        self._agents = range(len(self._orders[0]))
        self.profiles = list(product(points, repeat=len(self._agents)))
        served = {x: _served(rule, x, self._capacities) for x in self.profiles}
        # For each profile, how many orders give each solution.
        self.counts: dict[Positions, Counter[Positions]] = {x: Counter() for x in self.profiles}
        for order in self._orders:
            in_turn = itemgetter(*order)
            by_agent = itemgetter(*(order.index(agent) for agent in self._agents))
            for x in self.profiles:
                self.counts[x][by_agent(served[in_turn(x)])] += 1

    def expected_distance(self, reports: Positions, agent: int, position: int) -> Fraction:
        """How far this agent, who is truly at the position, expects to travel."""
        counts = self.counts[reports]
        total = sum(count * abs(served[agent] - position) for served, count in counts.items())
        return Fraction(total, len(self._orders))

    def is_anonymous(self) -> bool:
        """Whether two agents who swap their reports just swap their places in the lottery."""
        for x, first in product(self.profiles, self._agents[:-1]):
            swapped = {_swapped(served, first): count for served, count in self.counts[x].items()}
            if swapped != self.counts[_swapped(x, first)]:
                return False
        return True

    def is_strategyproof(self) -> bool:
        """Whether no lie on the grid lowers the liar's expected distance."""
        for x, agent in product(self.profiles, self._agents):
            honest = self.expected_distance(x, agent, x[agent])
            for lie in self._points:
                told = (*x[:agent], lie, *x[agent + 1 :])
                if self.expected_distance(told, agent, x[agent]) < honest:
                    return False
        return True

    def against_pareto_optimality(self) -> str | None:
        """In words, a sorted profile where another lottery is better in expectation, if any."""
        for x in self.profiles:
            if list(x) != sorted(x):
                continue
            expected = [self.expected_distance(x, agent, x[agent]) for agent in self._agents]
            least = least_total_harming_none(x, self._capacities, expected)
            if least < sum(expected):
                return (
                    f"The agents at {written(x)} expect to travel {written(expected)}, in total "
                    f"{sum(expected)}. Another lottery harms none and has the total {least}."
                )
        return None


def _served(rule: Mechanism, x: Positions, capacities: tuple[int, ...]) -> Positions:
    outcome = rule(x, capacities)
    return tuple(outcome.facilities[j] for j in outcome.assignment if j is not None)


def _swapped(positions: Positions, first: int) -> Positions:
    """The same, with one agent and the next exchanged."""
    return (*positions[:first], positions[first + 1], positions[first], *positions[first + 2 :])


def least_total_harming_none(
    x: Positions, capacities: tuple[int, ...], expected: Sequence[Fraction]
) -> Fraction:
    """The least expected total distance of a lottery in which nobody expects more than here.

    Each group's site may be kept to its own reports. A site between two neighbouring ones gives the
    same expected distances as a lottery over those two, and a site outside them helps nobody.
    """
    agents = range(len(x))
    solutions = set()
    for groups in groupings(len(x), capacities):
        for sites in product(*({x[i] for i in group} for group in groups)):
            site_of = {i: site for group, site in zip(groups, sites, strict=True) for i in group}
            solutions.add(tuple(abs(x[i] - site_of[i]) for i in agents))
    chances = {distances: z3.Real(f"chance{distances}") for distances in sorted(solutions)}
    travelled = [
        z3.Sum([distances[i] * chance for distances, chance in chances.items()]) for i in agents
    ]
    is_lottery = [z3.Sum(list(chances.values())) == 1, *(each >= 0 for each in chances.values())]
    harms_none = [travelled[i] <= z3.RealVal(expected[i]) for i in agents]
    optimiser = z3.Optimize()
    optimiser.add(*is_lottery, *harms_none)
    optimiser.minimize(z3.Sum(travelled))
    if not satisfiable(optimiser):
        raise ValueError(f"No lottery at {written(x)} keeps to the distances {written(expected)}.")
    return values(optimiser.model(), [z3.Sum(travelled)])[0]


def random_dictatorship(settings: Sequence[dict[str, Any]], points: Sequence[int]) -> pd.DataFrame:
    """A row for each setting, which has the number of `agents` and the `capacities`."""
    return pd.DataFrame([_row(s["agents"], tuple(s["capacities"]), points) for s in settings])


def _row(agents: int, capacities: tuple[int, ...], points: Sequence[int]) -> dict[str, Any]:
    rule = mechanism("serial-dictatorship")
    deterministic = decide(Demand(agents, capacities, frozenset(AXIOMS)))
    # One order stands for all, since the others only rename the agents.
    checker = Checker(rule, agents, capacities)
    in_each_draw = {axiom: checker.check(axiom).answer for axiom in AXIOMS}
    orders = list(permutations(range(agents)))
    lotteries = Lotteries(rule, capacities, points, orders)
    witness = lotteries.against_pareto_optimality()
    return {
        "n": agents,
        "capacities": written(capacities),
        "deterministic_exists": deterministic.answer,
        **{f"ex_post_{axiom}": answer for axiom, answer in in_each_draw.items()},
        "orders": len(orders),
        "profiles": len(lotteries.profiles),
        "ex_ante_anonymous": _on_the_grid(lotteries.is_anonymous()),
        "ex_ante_pareto_optimal": _on_the_grid(witness is None),
        "ex_ante_strategyproof": _on_the_grid(lotteries.is_strategyproof()),
        "witness": witness or "",
    }


def _on_the_grid(holds: bool) -> str:
    return "yes (grid)" if holds else "no (witness)"
