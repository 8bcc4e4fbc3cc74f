"""Anonymity, Pareto optimality and strategyproofness of one mechanism."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import product
from typing import Any

import z3

from capflp.problem import InputError, Outcome, require_enough
from capflp.proofs.pareto import dominated, partitions
from capflp.proofs.symbolic import paths, solver, term

AXIOMS = ("anonymous", "pareto_optimal", "strategyproof")
MAX_AGENTS, MAX_FACILITIES = 8, 3


@dataclass(frozen=True)
class Result:
    holds: bool
    evidence: str
    witness: dict[str, Any] | None
    explanation: str


@dataclass(frozen=True)
class Axioms:
    anonymous: Result
    pareto_optimal: Result
    strategyproof: Result


def require_small(agents: int, capacities: Sequence[int]) -> tuple[int, ...]:
    seats = require_enough(capacities, agents)
    if not 2 <= agents <= MAX_AGENTS or len(seats) > MAX_FACILITIES:
        raise InputError(
            f"The limit is 2 to {MAX_AGENTS} agents and {MAX_FACILITIES} facilities, "
            f"not {agents} and {len(seats)}."
        )
    return seats


def _served(function: Any, reports: Sequence[Any], seats: tuple[int, ...]) -> list[Any]:
    """The position at which each agent is served."""
    try:
        result = function(list(reports), seats)
        outcome: Any = result if isinstance(result, Outcome) else Outcome(*map(tuple, result))
        loads = [outcome.assignment.count(j) for j in range(len(seats))]
        if len(outcome.facilities) != len(seats) or {sum(loads), len(outcome.assignment)} != {
            len(reports)
        }:
            raise InputError(
                "A mechanism returns a position per capacity and a facility per report."
            )
        if any(load > seat for load, seat in zip(loads, seats, strict=True)):
            raise InputError(f"The mechanism serves {loads} agents with capacities {list(seats)}.")
        return [outcome.facilities[j] for j in outcome.assignment]
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"The mechanism failed: {type(error).__name__}: {error}") from None


def _violation(axiom: str, at: Any, x: Any, other: Any, seats: tuple[int, ...]) -> Result | None:
    """Evaluate a profile, and `other` for two of the axioms, with no solver."""
    y, z = at(x), at(other)
    witness = {"reports": list(map(str, x)), "served_at": list(map(str, y))}
    text = f"Agents at {', '.join(map(str, x))} are served at {', '.join(map(str, y))}. "
    if axiom == "pareto_optimal":
        d = [abs(a - b) for a, b in zip(x, y, strict=True)]
        broken = any(d) and dominated(x, d, partitions(len(x), seats))
        text += "Another solution is better for one and worse for none."
    else:
        witness |= {"other_reports": list(map(str, other)), "then_at": list(map(str, z))}
        if axiom == "anonymous":
            broken = sorted(zip(x, y, strict=True)) != sorted(zip(other, z, strict=True))
            text += f"Reordered as {', '.join(map(str, other))}, "
            text += f"they are served at {', '.join(map(str, z))}."
        else:
            i = next((i for i in range(len(x)) if x[i] != other[i]), 0)
            broken = abs(x[i] - z[i]) < abs(x[i] - y[i])
            text += f"Agent {i + 1} gains by reporting {other[i]}, and is served at {z[i]}."
    return Result(False, "witness", witness, text) if broken else None


def _others(axiom: str, x: Any, lies: Any) -> list[Any]:
    if axiom == "anonymous":  # A swap and a rotation generate every permutation.
        return [(x[1], x[0], *x[2:]), (*x[1:], x[0])]
    if axiom == "strategyproof":
        return [(*x[:i], lie, *x[i + 1 :]) for i in range(len(x)) for lie in lies]
    return [x]


def _prove(axiom: str, graph: Any, x: Any, y: Any, at: Any, seats: Any) -> Result | None:
    """None if the solver does not settle it."""
    z = z3.RealVector("z", len(x))
    for i, other in enumerate(_others(axiom, x, [z3.Real("lie")])):
        search = solver()
        d = [z3.Abs(a - b) for a, b in zip(x, y, strict=True)]
        search.add(graph, z3.substitute(graph, *zip([*x, *y], [*other, *z], strict=True)))
        if axiom == "pareto_optimal":
            search.add(dominated(x, d, partitions(len(x), seats), z3.And, z3.Or))
        elif axiom == "strategyproof":
            search.add(z3.Abs(x[i] - z[i]) < d[i])
        else:

            def count(u: Any, v: Any, k: int) -> Any:
                return z3.Sum(
                    [z3.If(z3.And(a == x[k], b == y[k]), 1, 0) for a, b in zip(u, v, strict=True)]
                )

            search.add(z3.Or([count(x, y, k) != count(other, z, k) for k in range(len(x))]))
        answer = search.check()
        if answer == z3.sat:
            first, second = (
                tuple(search.model().eval(v, True).as_fraction() for v in p) for p in (x, other)
            )
            return _violation(axiom, at, first, second, seats)
        if answer != z3.unsat:
            return None
    return Result(True, "proof", None, f"Holds on all real profiles of {len(x)} agents.")


def check_axioms(function: Any, agents: int, capacities: Sequence[int]) -> Axioms:
    """Search a grid for witnesses, then prove the rest over the reals where the function allows."""
    seats = require_small(agents, capacities)
    grid = [0, 1, 3, 7][: 4 if agents <= 5 else 3 if agents == 6 else 2]

    @cache
    def at(profile: Any) -> list[Any]:
        try:
            served = _served(function, [Fraction(v) for v in profile], seats)
        except InputError:  # Much of NumPy takes floats only.
            served = _served(function, [float(v) for v in profile], seats)
        try:
            exact = [
                Fraction(v).limit_denominator(10**6) if isinstance(v, float) else Fraction(v)
                for v in served
            ]
            return [int(v) if v.denominator == 1 else v for v in exact]
        except (TypeError, ValueError, OverflowError):
            raise InputError(
                "The mechanism returns a position that is not a finite number."
            ) from None

    x, y = z3.RealVector("x", agents), z3.RealVector("y", agents)
    try:
        graph = z3.Or(
            [
                z3.And(condition, *(a == term(b) for a, b in zip(y, served, strict=True)))
                for condition, served in paths(lambda reports: _served(function, reports, seats), x)
            ]
        )
    except (InputError, OverflowError, TypeError, ValueError):
        graph = None
    results = []
    for axiom in AXIOMS:
        cases = ((p, o) for p in product(grid, repeat=agents) for o in _others(axiom, p, grid))
        result = next(filter(None, (_violation(axiom, at, p, o, seats) for p, o in cases)), None)
        if result is None and graph is not None:
            result = _prove(axiom, graph, x, y, at, seats)
        results.append(
            result
            or Result(
                True, "exhaustive", None, f"Not proved, but no violation with reports in {grid}."
            )
        )
    return Axioms(*results)
