"""The first-come-first-served game, on the line or in any dimension.

Each agent picks a facility. A facility serves the nearest of those who picked it, up to its
capacity, and the lower index first at equal distance. A served agent gets √d − distance in d
dimensions, and any other agent gets 0. Source: `scarce`, Sections 2.1 and 4.1.
"""

from __future__ import annotations

import math
import reprlib
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from capflp.problem import InputError, Position, whole_capacities, written

# A number on the line, or else a sequence of coordinates. Results hold the kind that was given.
Point: TypeAlias = Any
PointList: TypeAlias = (
    Sequence[float | Fraction] | Sequence[Sequence[float | Fraction]] | NDArray[Any]
)
# For each agent, the index of the facility that serves them, or None.
Assignment: TypeAlias = tuple[int | None, ...]

# Sums and squares of whole numbers below this fit 64 bits.
_SMALL_INTEGER = 2**28


def coordinates(points: PointList) -> NDArray[Any]:
    """The points as an array of shape (points, dimensions). Fractions stay exact."""
    try:
        array = np.asarray(points)
    except ValueError:
        raise InputError("All points must have the same number of coordinates.") from None
    if not array.size or array.ndim not in (1, 2) or array.dtype.kind not in "iufO":
        raise InputError("Give one or more points, each a number or a sequence of numbers.")
    if array.dtype.kind == "O":
        _require_numbers(array.ravel().tolist())
    elif array.dtype.kind == "f":
        if not np.isfinite(array).all():
            raise InputError("Positions must be finite numbers.")
    else:
        is_small = array.min() > -_SMALL_INTEGER and array.max() < _SMALL_INTEGER
        array = array.astype(int if is_small else object)
    return array.reshape(len(array), -1)


def _require_numbers(values: list[Any]) -> None:
    for value in values:
        # The searches pass only these two types, and so skip the slower test.
        if type(value) is Fraction or type(value) is int:
            continue
        if isinstance(value, float | np.floating | Decimal):
            is_number = math.isfinite(value)
        else:
            # This admits the symbols on which a mechanism is proved.
            is_number = hasattr(type(value), "__float__") and not isinstance(value, str)
        if not is_number:
            raise InputError(f"Positions must be finite numbers, not {reprlib.repr(value)}.")


def require_unit_cube(points: PointList) -> NDArray[Any]:
    """The `coordinates` of the points, provided that all lie between 0 and 1."""
    array = coordinates(points)
    inside = ((array >= 0) & (array <= 1)).all(axis=1)
    if not inside.all():
        first_outside = list(points)[int(np.argmin(inside))]
        raise InputError(
            f"The position {written(first_outside)} lies outside the unit cube. "
            "Utilities need every coordinate between 0 and 1."
        )
    return array


def remoteness(positions: PointList, facilities: PointList) -> NDArray[Any]:
    """How far each agent is from each facility, as an array of shape (agents, facilities).

    On the line this is the distance. In more dimensions it is the distance's square, which ranks
    the facilities alike and keeps ties exact.
    """
    x, y = coordinates(positions), coordinates(facilities)
    dimensions = x.shape[1]
    if y.shape[1] != dimensions:
        raise InputError(f"Agents have {dimensions} coordinates and facilities {y.shape[1]}.")
    offsets = x[:, np.newaxis] - y[np.newaxis]
    if dimensions == 1:
        return abs(offsets[:, :, 0])
    return (offsets * offsets).sum(axis=2)


def checked_capacities(capacities: Sequence[int], facilities: int) -> tuple[int, ...]:
    """The capacities, provided that there is one for each facility."""
    checked = whole_capacities(capacities)
    if len(checked) != facilities:
        raise InputError(f"There are {len(checked)} capacities for {facilities} facilities.")
    return checked


def remoteness_by_pick(
    far: Sequence[Sequence[Position]],
    capacities: Sequence[int],
    strategies: Sequence[int],
    agent: int,
    dimensions: int,
) -> list[Position]:
    """For each facility, how the agent fares by picking it while the others keep their strategies.

    `far` is the `remoteness`, and less is better. An agent who is turned away has the utility 0,
    as if served across the unit cube's diagonal, whose remoteness is the number of dimensions.
    """
    by_pick = []
    for facility, capacity in enumerate(capacities):
        own_priority = (far[agent][facility], agent)
        ahead = 0
        for rival, pick in enumerate(strategies):
            if pick == facility and (far[rival][facility], rival) < own_priority:
                ahead += 1
        by_pick.append(far[agent][facility] if ahead < capacity else dimensions)
    return by_pick


def play(
    positions: PointList,
    facilities: PointList,
    capacities: Sequence[int],
    strategies: Sequence[int],
) -> Assignment:
    """Who is served where when agent i picks the facility `strategies[i]`, counted from 0."""
    far = remoteness(positions, facilities)
    capacities = checked_capacities(capacities, len(facilities))
    if len(strategies) != len(far) or not set(strategies) <= set(range(len(capacities))):
        raise InputError(f"Give {len(far)} strategies, each from 0 to {len(capacities) - 1}.")
    assignment: list[int | None] = [None] * len(far)
    for facility, capacity in enumerate(capacities):
        queue = np.flatnonzero(np.asarray(strategies) == facility)
        nearest_first = queue[np.argsort(far[queue, facility], kind="stable")]
        for agent in nearest_first[:capacity]:
            assignment[agent] = facility
    return tuple(assignment)


def utilities(
    positions: PointList, facilities: PointList, assignment: Assignment
) -> list[Position]:
    """Each agent's utility: √d − distance if served, and else 0. Exact on the line only."""
    (found,) = utilities_of_each(positions, facilities, [assignment])
    return found


def utilities_of_each(
    positions: PointList, facilities: PointList, assignments: Iterable[Assignment]
) -> Iterator[list[Position]]:
    """The `utilities` under each assignment, with the distances worked out only once."""
    x, y = require_unit_cube(positions), require_unit_cube(facilities)
    dimensions = x.shape[1]
    if_served = []
    for far in remoteness(x, y).tolist():
        if dimensions == 1:
            if_served.append([1 - distance for distance in far])
        else:
            if_served.append([math.sqrt(dimensions) - math.sqrt(square) for square in far])
    for assignment in assignments:
        yield [0 if j is None else at[j] for at, j in zip(if_served, assignment, strict=True)]


def welfare(positions: PointList, facilities: PointList, assignment: Assignment) -> Position:
    """The sum of the utilities, taken in sorted order so that equal terms give an equal float."""
    return sum(sorted(utilities(positions, facilities, assignment)))
