"""What the pictures on the line and in the plane share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from capflp.game.equilibria import greedy_equilibrium
from capflp.game.rules import Point, welfare
from capflp.papers.scarce.claims.sizes import GameSize
from capflp.plots.witnesses import Scene
from capflp.problem import Position


def size_of(case: dict[str, Any]) -> GameSize:
    return GameSize(case["n"], tuple(case["capacities"]))


def played(
    name: str, profile: Sequence[Point], sites: Sequence[Point], capacities: Sequence[int]
) -> tuple[Scene, Position]:
    """The greedy equilibrium at these sites, and its welfare, which is also in the title."""
    assignment = greedy_equilibrium(profile, sites, capacities).assignment
    total = welfare(profile, sites, assignment)
    shown = f"{total:.4f}" if isinstance(total, float) else str(total)
    return Scene(f"{name}: welfare {shown}", profile, sites, assignment), total
