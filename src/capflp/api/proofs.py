"""The axioms, for a mechanism given by name, by file or as a function."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from capflp.api.choice import chosen
from capflp.mechanisms.registry import Mechanism
from capflp.problem import require_enough
from capflp.proofs.axioms import Axioms, check_axioms


def check(
    mechanism: str | Mechanism, agents: int, capacities: Iterable[int], **parameters: Any
) -> Axioms:
    """Prove or break anonymity, Pareto optimality and strategyproofness for this many agents.

    The result has `anonymous`, `pareto_optimal` and `strategyproof`, each with `holds`,
    `evidence`, `witness` and `explanation`.
    """
    seats = require_enough(capacities, agents)
    return check_axioms(chosen(mechanism, seats, agents, parameters), agents, seats)
