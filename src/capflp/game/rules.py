"""The first-come-first-served game, on the line or in any dimension.

Each agent picks a facility. A facility serves the nearest of those who picked it, up to its
capacity, and the lower index first at equal distance. A served agent gets √d − distance in d
dimensions, and any other agent gets 0. A point is a number or a sequence of coordinates.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from capflp.problem import InputError, Position, whole_capacities, written

Point: TypeAlias = Any
Assignment: TypeAlias = tuple[int | None, ...]


def coordinates(points: Sequence[Point]) -> NDArray[Any]:
    """The points as an array of shape (points, dimensions). Fractions stay exact."""
    try:
        array = np.asarray(points)
    except ValueError:
        raise InputError("All points must have the same number of coordinates.") from None
    if not array.size or array.ndim not in (1, 2) or array.dtype.kind not in "iufO":
        raise InputError("Give one or more points, each a number or a sequence of numbers.")
    if array.dtype.kind == "f" and not np.isfinite(array).all():
        raise InputError("Positions must be finite numbers.")
    if array.dtype.kind in "iu":
        # Sums and squares of large whole numbers would overflow.
        array = array.astype(int if array.min() > -(2**28) and array.max() < 2**28 else object)
    return array.reshape(len(array), -1)


def require_unit_cube(points: Sequence[Point]) -> None:
    array = coordinates(points)
    outside = np.flatnonzero(~((array >= 0) & (array <= 1)).all(axis=1))
    if outside.size:
        raise InputError(
            f"The position {written(points[outside[0]])} lies outside the unit cube. "
            "Utilities need every coordinate between 0 and 1."
        )


def remoteness(agents: Sequence[Point], facilities: Sequence[Point]) -> NDArray[Any]:
    """Distances on the line, else their squares, which keep ties exact: (agents, facilities)."""
    x, y = coordinates(agents), coordinates(facilities)
    if x.shape[1] != y.shape[1]:
        raise InputError(f"Agents have {x.shape[1]} coordinates and facilities {y.shape[1]}.")
    offsets = x[:, None] - y[None]
    return abs(offsets[..., 0]) if x.shape[1] == 1 else (offsets * offsets).sum(axis=2)


def seats_of(facilities: Sequence[Point], capacities: Sequence[int]) -> list[int]:
    seats = list(whole_capacities(capacities))
    if len(seats) != len(facilities):
        raise InputError(f"There are {len(seats)} capacities for {len(facilities)} facilities.")
    return seats


def admitted(
    far: Sequence[Sequence[Position]], seats: Sequence[int], picks: Sequence[int], i: int, j: int
) -> bool:
    """Whether facility j would serve agent i, given the `remoteness` and the others' picks."""
    ahead = sum((far[a][j], a) < (far[i][j], i) for a, pick in enumerate(picks) if pick == j)
    return ahead < seats[j]


def play(
    agents: Sequence[Point],
    facilities: Sequence[Point],
    capacities: Sequence[int],
    strategies: Sequence[int],
) -> Assignment:
    """Who is served where when agent i picks the facility `strategies[i]`, counted from 0."""
    far, seats = remoteness(agents, facilities), seats_of(facilities, capacities)
    if len(strategies) != len(far) or not set(strategies) <= set(range(len(seats))):
        raise InputError(f"Give {len(far)} strategies, each from 0 to {len(seats) - 1}.")
    assignment: list[int | None] = [None] * len(far)
    for j, capacity in enumerate(seats):
        queue = np.flatnonzero(np.asarray(strategies) == j)
        for i in queue[np.argsort(far[queue, j], kind="stable")[:capacity]]:
            assignment[i] = j
    return tuple(assignment)


def utilities(
    agents: Sequence[Point], facilities: Sequence[Point], assignment: Assignment
) -> list[Position]:
    """Each agent's utility. Exact on the line, and floats in higher dimensions."""
    require_unit_cube(agents)
    require_unit_cube(facilities)
    dimensions = coordinates(agents).shape[1]
    rows = zip(remoteness(agents, facilities).tolist(), assignment, strict=True)
    if dimensions == 1:
        return [0 if j is None else 1 - far[j] for far, j in rows]
    return [0 if j is None else math.sqrt(dimensions) - math.sqrt(far[j]) for far, j in rows]


def welfare(
    agents: Sequence[Point], facilities: Sequence[Point], assignment: Assignment
) -> Position:
    """The sum of the utilities, taken in sorted order so that equal terms give an equal float."""
    return sum(sorted(utilities(agents, facilities, assignment)))
