"""Searches of given profiles for a failure of stability or of absolute truthfulness.

They take any rule that maps reports to facilities, in any dimension. Finding nothing proves
nothing beyond those profiles.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from capflp.game.equilibria import equilibrium_assignments, require_small
from capflp.game.rules import (
    Point,
    admitted,
    coordinates,
    remoteness,
    require_unit_cube,
    welfare,
    written,
)
from capflp.problem import Position, require_scarce
from capflp.proofs.stability import Instability

Locate: TypeAlias = Callable[[Sequence[Point]], Sequence[Point]]
# Sums of square roots are compared as floats.
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Manipulation:
    """The `agent` gains by `report` when the others keep to their `strategies`. All from 0."""

    profile: tuple[Point, ...]
    agent: int
    report: Point
    strategies: tuple[int, ...]

    def __str__(self) -> str:
        picks = [pick + 1 for i, pick in enumerate(self.strategies) if i != self.agent]
        return (
            f"With the agents at {written(self.profile)} and the others picking the facilities "
            f"{written(picks)}, agent {self.agent + 1} gains by reporting {written(self.report)}."
        )


def find_instability(
    locate: Locate, capacities: Sequence[int], profiles: Iterable[Sequence[Point]]
) -> Instability | None:
    """The first profile with two equilibria of unequal welfare."""
    for profile in profiles:
        require_unit_cube(profile)
        facilities = tuple(locate(profile))
        seats = require_scarce(capacities, len(profile))
        first, *others = equilibrium_assignments(profile, facilities, seats)
        value = welfare(profile, facilities, first) if others else 0
        for other in others:
            difference = abs(welfare(profile, facilities, other) - value)
            if difference > (_ROUNDING if isinstance(difference, float) else 0):
                return Instability(tuple(profile), facilities, (first, other))
    return None


def find_manipulation(
    locate: Locate,
    capacities: Sequence[int],
    profiles: Iterable[Sequence[Point]],
    reports: Sequence[Point],
) -> Manipulation | None:
    """The first strict gain from one of the `reports`, against any strategies of the others.

    The game is played on true positions, and the agent picks its best facility either way.
    """
    for profile in profiles:
        seats = require_scarce(capacities, len(profile))
        require_small(len(profile), len(seats))
        require_unit_cube(profile)
        unserved = coordinates(profile).shape[1]
        honest = remoteness(profile, locate(profile)).tolist()
        for i, report in itertools.product(range(len(profile)), reports):
            moved = remoteness(profile, locate([*profile[:i], report, *profile[i + 1 :]])).tolist()
            if moved == honest:
                continue
            for picks in itertools.product(range(len(seats)), repeat=len(profile)):
                if picks[i] == 0 and _nearest_seat(moved, seats, picks, i, unserved) < (
                    _nearest_seat(honest, seats, picks, i, unserved)
                ):
                    return Manipulation(tuple(profile), i, report, picks)
    return None


def _nearest_seat(
    far: list[list[Position]], seats: Sequence[int], picks: Sequence[int], i: int, unserved: int
) -> Position:
    open_to = (far[i][j] for j in range(len(seats)) if admitted(far, seats, picks, i, j))
    return min(open_to, default=unserved)
