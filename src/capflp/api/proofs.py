"""The axioms, for a mechanism given by name, by file or as a function."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from capflp.api.choice import chosen
from capflp.mechanisms.registry import Mechanism
from capflp.problem import checked_objective, require_enough
from capflp.proofs import ratios
from capflp.proofs.axioms import AXIOMS, Axioms, Checker


def checker_for(
    mechanism: str | Mechanism, agents: int, capacities: Iterable[int], parameters: dict[str, Any]
) -> Checker:
    seats = require_enough(capacities, agents)
    return Checker(chosen(mechanism, seats, agents, parameters), agents, seats)


def check(
    mechanism: str | Mechanism, agents: int, capacities: Iterable[int], **parameters: Any
) -> Axioms:
    """Prove or break anonymity, Pareto optimality and strategyproofness for this many agents.

    The result has `anonymous`, `pareto_optimal` and `strategyproof`, each with `holds`,
    `evidence`, `witness` and `explanation`.
    """
    return Axioms(*map(checker_for(mechanism, agents, capacities, parameters).check, AXIOMS))


def worst_ratio(
    mechanism: str | Mechanism,
    agents: int,
    capacities: Iterable[int],
    objective: str = "total",
    **parameters: Any,
) -> ratios.Ratio:
    """The worst-case ratio for the `total` or `max` distance, when everyone has a seat.

    The result has `value` (a fraction, or None if it is unbounded), `witness` and `evidence`.
    """
    checker = checker_for(mechanism, agents, capacities, parameters)
    return ratios.worst_ratio(checker, checked_objective(objective))
