"""z3 with a budget of steps and not of time, so that no answer depends on the machine."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any

import z3

# The budget of one question, in z3's own units of work.
_STEPS = 200_000_000


class OutOfReachError(Exception):
    """The solver, or the walk over a function's paths, gave up. This is never a result."""


def satisfiable(solver: Any, *assumed: Any) -> bool:
    """Whether the solver's constraints and the assumed ones have a solution."""
    answer = solver.check(*assumed)
    if answer == z3.unknown:
        raise OutOfReachError("the solver ran out of steps")
    return answer == z3.sat


def new_solver(*constraints: Any) -> Any:
    solver = z3.SimpleSolver()
    solver.set(rlimit=_STEPS)
    solver.add(*constraints)
    return solver


def values(model: Any, terms: Sequence[Any]) -> list[Fraction]:
    # Reading the text is several times quicker than z3's own `as_fraction`.
    return [Fraction(model.eval(term, model_completion=True).as_string()) for term in terms]


def solve(constraints: Sequence[Any], terms: Sequence[Any] = ()) -> list[Fraction] | None:
    """The terms' values in some solution, or None if there is none."""
    solver = new_solver(*constraints)
    if not satisfiable(solver):
        return None
    return values(solver.model(), terms)


def seating(
    name: str, agents: int, capacities: Sequence[int], *, portable: bool
) -> tuple[list[Any], list[Any]]:
    """An unknown solution: the position at which each agent is served, and what makes it valid.

    If `portable`, the capacities are clauses that every SMT-LIB solver reads. Their number grows
    exponentially with the agents, so otherwise z3 does the counting itself.
    """
    sites = [z3.Real(f"{name}_site{j + 1}") for j in range(len(capacities))]
    served = [z3.Real(f"{name}_agent{i + 1}") for i in range(agents)]
    # uses[i][j] says that agent i uses facility j. An agent who uses two only wastes a seat.
    uses = []
    for agent in served:
        uses.append([z3.Bool(f"{agent}_uses{j + 1}") for j in range(len(sites))])
    valid = [z3.Or(facilities) for facilities in uses]
    for j, capacity in enumerate(capacities):
        valid += [z3.Implies(uses[i][j], served[i] == sites[j]) for i in range(agents)]
        if capacity >= agents:
            continue
        if portable:
            # Of any capacity + 1 agents, one stays out.
            for too_many in combinations(range(agents), capacity + 1):
                valid.append(z3.Or([z3.Not(uses[i][j]) for i in too_many]))
        else:
            valid.append(z3.AtMost(*(uses[i][j] for i in range(agents)), capacity))
    return served, valid
