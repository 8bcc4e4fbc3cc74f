"""A mechanism, or the optimum, on one list of reports."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from capflp.api.choice import chosen
from capflp.api.setting import bounds_around
from capflp.display import Row, Shown
from capflp.mechanisms.registry import Mechanism
from capflp.mechanisms.running import outcome_of
from capflp.populations.base import given_numbers
from capflp.problem import (
    InputError,
    Objective,
    Outcome,
    checked_objective,
    require_few,
    whole_capacities,
)

# Squares of larger reports would overflow.
_LARGEST_REPORT = 1e150


@dataclass(frozen=True, repr=False)
class Placement(Shown):
    """The facilities and the assignment for one list of reports, as `place` returns them.

    Attributes
    ----------
    regime : str
        "scarce" if there are fewer seats than agents, and else "enough".
    facilities : tuple of float
        The position of each facility, in the order of the capacities.
    assignment : tuple of int or None
        For each report, the index from 0 of its facility, or None if that agent is not served.
    total_distance, max_distance : float
        The sum and the largest of the distances that the served agents travel.
    welfare : float or None
        If capacity is scarce, the sum over the served of 1 − distance / (the length of the range).
    """

    regime: str
    facilities: tuple[float, ...]
    assignment: tuple[int | None, ...]
    total_distance: float
    max_distance: float
    welfare: float | None

    def _rows(self) -> list[Row]:
        return [(name, value) for name, value in vars(self).items() if value is not None]


def place(
    reports: ArrayLike,
    capacities: Iterable[int],
    mechanism: str | Mechanism = "optimal",
    *,
    ids: Sequence[str] | None = None,
    objective: str | None = None,
    bounds: Iterable[float] | None = None,
    **parameters: object,
) -> Placement:
    """Place one facility for each capacity, and assign the agents who made these reports.

    Parameters
    ----------
    reports : array_like
        The position that each agent reports.
    capacities : list of int
        The seats of each facility. With fewer seats than agents, capacity is scarce.
    mechanism : str or callable
        "optimal", a registered name, "file.py:function", or a function of the reports and the
        capacities.
    ids : list of str, optional
        A name for each agent. Ties and priority then follow the ids, so that the order of the
        reports changes nothing. Without ids they follow that order.
    objective : {"total", "max"}, optional
        The distance that "optimal" minimises, by default the total. With scarce capacity it must
        be the total. Another mechanism with a parameter of this name gets it too.
    bounds : pair of numbers, optional
        The range (low, high) whose length scales the welfare. It must hold all reports, and by
        default runs from the least to the greatest.
    **parameters
        The mechanism's own parameters, such as `percentiles`.

    Returns
    -------
    Placement
        The facilities, the assignment and the distances.

    Examples
    --------
    >>> capflp.place([0, 1, 2, 5, 9, 10], capacities=[3, 3], mechanism="inner-point")
    Placement
      regime          enough
      facilities      (2, 5)
      assignment      (0, 0, 0, 1, 1, 1)
      total_distance  12
      max_distance    5
    """
    seats = whole_capacities(capacities)
    x = _checked_reports(reports)
    goal = checked_objective("total" if objective is None else objective)
    priority = _priority(x, ids)
    ordered = [x[agent] for agent in priority]
    low, high = bounds_around((min(x), max(x)), bounds)
    if isinstance(mechanism, str) and mechanism.strip().lower() == "optimal":
        if parameters:
            raise InputError(f"The optimum takes no {', '.join(parameters)}.")
        outcome = _optimum(ordered, seats, goal)
    else:
        rule = chosen(mechanism, seats, len(x), parameters, objective=objective)
        outcome = outcome_of(rule, ordered, seats)

    assignment: list[int | None] = [None] * len(x)
    for agent, facility in zip(priority, outcome.assignment, strict=True):
        if facility is not None:
            assignment[agent] = int(facility)
    distances = outcome.distances(ordered)
    total = math.fsum(distances)
    is_scarce = sum(seats) < len(x)
    return Placement(
        regime="scarce" if is_scarce else "enough",
        facilities=tuple(map(float, outcome.facilities)),
        assignment=tuple(assignment),
        total_distance=total,
        max_distance=float(max(distances, default=0)),
        welfare=len(distances) - total / (high - low) if is_scarce else None,
    )


def _checked_reports(reports: ArrayLike) -> list[float]:
    x = given_numbers(reports, "Reports")
    if x.ndim != 1 or not x.size or not (np.abs(x) < _LARGEST_REPORT).all():
        raise InputError("Reports must be a list of one or more finite numbers, below 1e150.")
    return x.tolist()


def _priority(reports: list[float], ids: Sequence[str] | None) -> list[int]:
    """The indices of the reports, in the order in which a mechanism is to see them."""
    if ids is None:
        return list(range(len(reports)))
    if len(ids) != len(reports):
        raise InputError(f"There are {len(ids)} ids for {len(reports)} reports.")
    names = [str(name) for name in ids]
    # Shorter ids come first, which puts 2 before 10.
    keys = [(len(name), name, report) for name, report in zip(names, reports, strict=True)]
    return sorted(range(len(reports)), key=lambda agent: keys[agent])


def _optimum(reports: list[float], seats: tuple[int, ...], objective: Objective) -> Outcome:
    # Imported late, since Numba is slow to import and mechanisms do not need it.
    from capflp.optimum.capacitated import capacitated_optimum
    from capflp.optimum.scarce import forced_optimum

    if sum(seats) >= len(reports):
        return capacitated_optimum(reports, seats, objective)
    if objective == "max":
        raise InputError(
            f"With {sum(seats)} seats for {len(reports)} agents the optimum is of total welfare."
        )
    require_few(len(seats))
    return forced_optimum(reports, seats)
