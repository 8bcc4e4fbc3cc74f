"""A mechanism, or the optimum, on one list of reports."""

from __future__ import annotations

import logging
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from capflp.api.choice import chosen
from capflp.api.place_in_plane import range_diameter, run_in_plane
from capflp.api.setting import bounds_around
from capflp.display import Row, Shown
from capflp.files.headings import ABOUT_DEGREES, names_degrees
from capflp.files.positions import Positions
from capflp.mechanisms.registry import Mechanism
from capflp.mechanisms.running import outcome_of
from capflp.plane.metrics import Metric, Pairs, checked_metric, travelled
from capflp.populations.base import Array, given_numbers
from capflp.problem import (
    InputError,
    Objective,
    Outcome,
    Position,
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
    facilities : tuple
        The position of each facility, in the order of the capacities. It is a float on the line,
        and a pair (x, y) in the plane.
    assignment : tuple of int or None
        For each report, the index from 0 of its facility, or None if that agent is not served.
    total_distance, max_distance : float
        The sum and the largest of the distances that the served agents travel.
    welfare : float or None
        If capacity is scarce, the sum over the served of 1 − distance / (the length of the range).
        In the plane that length is the range's diameter.
    metric : str or None
        In the plane, "euclidean" or "manhattan". This and all that follow are None on the line.
    truthful : bool or None
        Whether no agent can gain by a false report, on any profile with this many agents and these
        capacities. None means that it is not known.
    stable : bool or None
        Likewise, whether all equilibria of the game for scarce seats have one welfare. It is None
        also with enough capacity, where there is no game.
    truthful_reason, stable_reason : str or None
        The ground for each of the two answers, in a sentence.
    """

    regime: str
    facilities: tuple[Position, ...]
    assignment: tuple[int | None, ...]
    total_distance: float
    max_distance: float
    welfare: float | None
    metric: Metric | None = None
    truthful: bool | None = None
    stable: bool | None = None
    truthful_reason: str | None = None
    stable_reason: str | None = None

    def _rows(self) -> list[Row]:
        names = ("regime", "facilities", "assignment", "total_distance", "max_distance")
        rows = [(name, getattr(self, name)) for name in (*names, "welfare", "metric")]
        return [(name, value) for name, value in rows if value is not None] + answers(self)


def answers(placement: Placement) -> list[Row]:
    """In words, whether a mechanism in the plane is truthful, and stable if there is a game."""
    if placement.metric is None:
        return []
    words = {True: "yes", False: "no", None: "not known"}
    rows = [("truthful", f"{words[placement.truthful]}. {placement.truthful_reason}")]
    if placement.regime == "scarce":
        rows.append(("stable", f"{words[placement.stable]}. {placement.stable_reason}"))
    return rows


def place(
    reports: ArrayLike | Positions,
    capacities: Iterable[int],
    mechanism: str | Mechanism = "optimal",
    *,
    ids: Sequence[str] | None = None,
    objective: str | None = None,
    bounds: Iterable[float] | Iterable[Iterable[float]] | None = None,
    metric: str = "euclidean",
    **parameters: object,
) -> Placement:
    """Place one facility for each capacity, and assign the agents who made these reports.

    Parameters
    ----------
    reports : array_like or Positions
        The position that each agent reports: n numbers on the line, or an n × 2 array or data
        frame in the plane. `Positions` bring their ids, and must have no weights.
    capacities : list of int
        The seats of each facility. With fewer seats than agents, capacity is scarce.
    mechanism : str or callable
        "optimal", a registered name, "file.py:function", or a function of the reports and the
        capacities. In the plane the names are "median", "percentile" if capacity is scarce, and
        "extended-ranking" if there is enough, and "optimal" takes 16 agents and 2 facilities.
    ids : list of str, optional
        A name for each agent. Ties and priority then follow the ids, so that the order of the
        reports changes nothing. Without ids they follow that order.
    objective : {"total", "max"}, optional
        The distance that "optimal" minimises, by default the total. With scarce capacity it must
        be the total. Another mechanism with a parameter of this name gets it too.
    bounds : pair of numbers, optional
        The range (low, high) whose length scales the welfare. It must hold all reports, and by
        default runs from the least to the greatest. In the plane give one range for both axes or
        one for each. The default there is the reports' bounding box.
    metric : {"euclidean", "manhattan"}
        The distance in the plane. On the line the two are the same.
    **parameters
        The mechanism's own parameters, such as `percentiles` or `ranks`. In the plane,
        "percentile" takes one list for both axes, or two lists: for x and for y.
        "extended-ranking" takes one list and its `axis`, "x" (the default) or "y", and shares the
        median of the other axis.

    Returns
    -------
    Placement
        The facilities, the assignment and the distances. In the plane it also says whether the
        mechanism is truthful and stable.

    Examples
    --------
    >>> capflp.place([0, 1, 2, 5, 9, 10], capacities=[3, 3], mechanism="inner-point")
    Placement
      regime          enough
      facilities      (2, 5)
      assignment      (0, 0, 0, 1, 1, 1)
      total_distance  12
      max_distance    5
    >>> homes = [(0, 0), (1, 4), (2, 1), (6, 2), (7, 5)]
    >>> placed = capflp.place(homes, [2, 1], "median", metric="manhattan")
    >>> placed.facilities, placed.assignment, placed.truthful
    (((2.0, 2.0), (2.0, 2.0)), (1, 0, 0, None, None), True)
    """
    seats = whole_capacities(capacities)
    x = checked_reports(reports)
    if isinstance(reports, Positions) and ids is None:
        ids = reports.ids
    distance = checked_metric(metric)
    if x.ndim == 1:
        return _on_line(x, seats, mechanism, ids, objective, bounds, parameters)
    headings = getattr(reports, "columns", ())
    if any(names_degrees(str(heading)) for heading in headings):
        logging.getLogger("capflp").warning("Note: %s", ABOUT_DEGREES)
    return _in_plane(x, seats, mechanism, ids, objective, bounds, distance, parameters)


def _on_line(
    x: Array,
    seats: tuple[int, ...],
    mechanism: str | Mechanism,
    ids: Sequence[str] | None,
    objective: str | None,
    bounds: Iterable[Any] | None,
    parameters: dict[str, Any],
) -> Placement:
    goal = checked_objective("total" if objective is None else objective)
    priority = _priority(x, ids)
    ordered = x[priority]
    low, high = bounds_around((float(x.min()), float(x.max())), bounds)
    if isinstance(mechanism, str) and mechanism.strip().lower() == "optimal":
        if parameters:
            raise InputError(f"The optimum takes no {', '.join(parameters)}.")
        outcome = _optimum(ordered, seats, goal)
    else:
        rule = chosen(mechanism, seats, len(x), parameters, objective=objective)
        outcome = outcome_of(rule, ordered.tolist(), seats)

    sites = np.array([float(site) for site in outcome.facilities])
    # As a float, None is NaN.
    facility = np.array(outcome.assignment, dtype=float)
    is_served = ~np.isnan(facility)
    distances = np.abs(ordered[is_served] - sites[facility[is_served].astype(int)])
    total = math.fsum(distances.data)
    is_scarce = sum(seats) < len(x)
    return Placement(
        regime="scarce" if is_scarce else "enough",
        facilities=tuple(sites.tolist()),
        assignment=_as_reported(outcome.assignment, priority),
        total_distance=total,
        max_distance=float(distances.max(initial=0)),
        welfare=len(distances) - total / (high - low) if is_scarce else None,
    )


def _in_plane(
    reports: Pairs,
    seats: tuple[int, ...],
    mechanism: str | Mechanism,
    ids: Sequence[str] | None,
    objective: str | None,
    bounds: Iterable[Any] | None,
    metric: Metric,
    parameters: dict[str, Any],
) -> Placement:
    priority = _priority(reports, ids)
    ordered = reports[priority]
    diameter = range_diameter(reports, bounds, metric)
    outcome = run_in_plane(ordered, seats, mechanism, metric, objective, parameters)
    distances = travelled(ordered, outcome.sites, outcome.assignment, metric)
    total = math.fsum(distances)
    is_scarce = sum(seats) < len(reports)
    return Placement(
        regime="scarce" if is_scarce else "enough",
        facilities=tuple((x, y) for x, y in outcome.sites.tolist()),
        assignment=_as_reported(outcome.assignment, priority),
        total_distance=total,
        max_distance=max(distances, default=0.0),
        welfare=len(distances) - total / diameter if is_scarce else None,
        metric=metric,
        truthful=outcome.truthful.holds,
        stable=outcome.stable.holds,
        truthful_reason=outcome.truthful.reason,
        stable_reason=outcome.stable.reason,
    )


def checked_reports(reports: ArrayLike | Positions) -> Array:
    """The reports as floats, in an array of shape (n,) on the line or (n, 2) in the plane."""
    if isinstance(reports, Positions):
        if reports.weights is not None:
            raise InputError(
                "Each report is one agent, but these have weights. To leave those out, read the "
                "file with weight=False."
            )
        reports = reports.positions
    x = given_numbers(reports, "Reports")
    if x.ndim > 1 and x.shape[1:] != (2,):
        raise InputError(
            "Reports must be a list of one or more finite numbers, or have a row of two "
            f"coordinates for each agent. These have the shape {x.shape}."
        )
    if x.ndim == 0 or not x.size or not (np.abs(x) < _LARGEST_REPORT).all():
        raise InputError("Reports must be a list of one or more finite numbers, below 1e150.")
    return x


def _priority(reports: Array, ids: Sequence[str] | None) -> Array:
    """The indices of the reports, in the order in which a mechanism is to see them."""
    if ids is None:
        return np.arange(len(reports))
    if len(ids) != len(reports):
        raise InputError(f"There are {len(ids)} ids for {len(reports)} reports.")
    names = [str(name) for name in ids]
    # Shorter ids come first, which puts 2 before 10.
    keys = [(len(name), name, at) for name, at in zip(names, reports.tolist(), strict=True)]
    return np.array(sorted(range(len(reports)), key=keys.__getitem__))


def _as_reported(assignment: Sequence[int | None], priority: Array) -> tuple[int | None, ...]:
    """An assignment that follows the priority, put back in the order of the reports."""
    in_order = np.empty(len(priority), dtype=object)
    in_order[priority] = assignment
    return tuple(in_order.tolist())


def _optimum(reports: Array, seats: tuple[int, ...], objective: Objective) -> Outcome:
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
