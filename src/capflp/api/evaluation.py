"""How a simulation evaluates a mechanism: in a compiled kernel if it has one, or else one by one.

Each path gives a *measure*, from sorted samples to a column of welfare if capacity is scarce, and
else of the cost under a norm. `against_optimum` puts the optimum's beside it.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from capflp.mechanisms.registry import Mechanism
from capflp.mechanisms.running import outcome_of
from capflp.norms import TOTAL, Norm
from capflp.populations import Array
from capflp.simulation.competition_kernels import competing_welfare
from capflp.simulation.cost_kernels import extended_endpoint_cost
from capflp.simulation.monte_carlo import Evaluate, stream
from capflp.simulation.norm_kernels import assigned_norm_cost, norm_cost_at_ranks, optimal_norm_cost
from capflp.simulation.welfare_kernels import (
    are_apart,
    optimal_welfare,
    percentile_welfare,
    welfare,
)

_Measure: TypeAlias = Callable[[Array], Array]

# The mechanisms whose facilities stand at fixed ranks, by who is served where. In the first kind an
# agent's rank decides, unless the parameter `nearest` is set.
_SERVED_BY_RANK = {
    "all-median",
    "endpoint",
    "inner-point",
    "leftmost",
    "median",
    "percentile",
    "ranking",
}
_SERVED_BY_NEAREST = {"extended-ranking", "inner-gap", "three-agents"}
_SERVED_BY_COMPETITION = {
    "all-aside",
    "all-median",
    "endpoint",
    "extremes",
    "leftmost",
    "median",
    "percentile",
    "scarce-percentile",
}


def of_design(seats: tuple[int, ...], agents: int, ranks: Sequence[int], norm: Norm) -> Evaluate:
    """The mechanism that `design` finds, at these ranks."""
    if sum(seats) < agents:
        return partial(welfare, capacities=[seats], ranks=[ranks])
    return against_optimum(partial(norm_cost_at_ranks, ranks=[ranks], norm=norm), seats, norm=norm)


def of_registered(
    name: str,
    parameters: Mapping[str, Any],
    rule: Mechanism,
    seats: tuple[int, ...],
    agents: int,
    seed: int,
    norm: Norm = TOTAL,
) -> Evaluate:
    """The `rule` that was chosen by this name and these parameters, by its quickest path."""
    name = name.strip().lower()
    if sum(seats) < agents:
        measure = _compiled_welfare(name, rule, seats, agents, seed)
    else:
        measure = _compiled_cost(name, parameters, rule, seats, agents, norm)
    if measure is None:
        measure = one_by_one(rule, seats, seed, norm=norm)
    return against_optimum(measure, seats, norm=norm)


def _compiled_cost(
    name: str,
    parameters: Mapping[str, Any],
    rule: Mechanism,
    seats: tuple[int, ...],
    agents: int,
    norm: Norm,
) -> _Measure | None:
    if name == "optimal" and not norm.is_total:
        # The registered function knows no l_p cost.
        return partial(optimal_norm_cost, capacities=[seats], norm=norm)
    if name == "extended-endpoint" and norm.is_total:
        _ranks_and_assignment(rule, seats, agents)  # For its refusals.
        fixed_sides = bool(parameters.get("fixed_sides"))
        return partial(extended_endpoint_cost, capacities=[seats], fixed_sides=fixed_sides)
    if name not in _SERVED_BY_RANK | _SERVED_BY_NEAREST:
        return None
    ranks, assignment = _ranks_and_assignment(rule, seats, agents)
    if name in _SERVED_BY_NEAREST or parameters.get("nearest"):
        return partial(norm_cost_at_ranks, ranks=[ranks], norm=norm)
    return partial(assigned_norm_cost, ranks=np.array(ranks)[[assignment]], norm=norm)


def _compiled_welfare(
    name: str, rule: Mechanism, seats: tuple[int, ...], agents: int, seed: int
) -> _Measure | None:
    if name not in _SERVED_BY_COMPETITION:
        return None
    ranks, _ = _ranks_and_assignment(rule, seats, agents)
    # Facilities that share a site serve as one, as long as no other site competes with them.
    sites = sorted(set(ranks))
    pooled = [0] * len(sites)
    for capacity, rank in zip(seats, ranks, strict=True):
        pooled[sites.index(rank)] += capacity
    if are_apart(pooled, sites):
        return partial(percentile_welfare, capacities=[pooled], ranks=[sites])

    def measure(x: Array) -> Array:
        def arrivals() -> Array:
            return _shuffled(np.tile(np.arange(agents), (len(x), 1)), x, seed)

        return competing_welfare(x, seats, ranks, arrivals)

    return measure


def _ranks_and_assignment(
    rule: Mechanism, seats: tuple[int, ...], agents: int
) -> tuple[list[int], tuple[Any, ...]]:
    """Run the rule on the profile 1, ..., n, where a position is a rank.

    A rule with fixed ranks refuses this profile just as it would any other.
    """
    outcome = outcome_of(rule, np.arange(1.0, agents + 1).tolist(), seats)
    return [int(site) for site in outcome.facilities], outcome.assignment


def one_by_one(
    rule: Mechanism,
    seats: tuple[int, ...],
    seed: int,
    to_scale: Callable[[Array], Array] = np.asarray,
    length: float = 1.0,
    norm: Norm = TOTAL,
) -> _Measure:
    """Any mechanism, on reports in whose units the range of welfare has this `length`."""

    def measure(samples: Array) -> Array:
        is_scarce = sum(seats) < samples.shape[1]
        # A mechanism need not be anonymous, so it must not be handed sorted reports.
        shuffled = _shuffled(samples, to_scale(samples), seed)
        achieved = np.empty((len(samples), 1))
        for trial, reports in enumerate(shuffled.tolist()):
            distances = outcome_of(rule, reports, seats).distances(reports)
            if is_scarce:
                achieved[trial] = sum(1 - distance / length for distance in distances)
            elif norm.is_total:
                # A plain sum, so that a released seed keeps its last digits.
                achieved[trial] = sum(distances)
            else:
                achieved[trial] = norm.of(distances)
        return achieved

    return measure


def _shuffled(rows: Array, x: Array, seed: int) -> Array:
    """The first position of `x` tells the blocks apart, and so gives each its own shuffle."""
    return stream(seed, "order", float(x[0, 0])).permuted(rows, axis=1)


def against_optimum(
    measure: _Measure,
    seats: tuple[int, ...],
    to_scale: Callable[[Array], Array] = np.asarray,
    norm: Norm = TOTAL,
) -> Evaluate:
    """The mechanism's measure and the optimum's, with the one that is never smaller first."""

    def evaluate(samples: Array) -> tuple[Array, Array]:
        achieved = measure(samples)
        x = to_scale(samples)
        if sum(seats) < x.shape[1]:
            return optimal_welfare(x, [seats]), achieved
        least = optimal_norm_cost(x, [seats], norm)
        rounding = _rounding(x, norm)
        return np.where(achieved > rounding, achieved, 0.0), np.where(least > rounding, least, 0.0)

    return evaluate


def _rounding(x: Array, norm: Norm) -> Array:
    """For each trial, the cost up to which it is only the rounding error of sums of positions."""
    farthest = np.maximum(np.abs(x[:, :1]), np.abs(x[:, -1:]))
    agents = x.shape[1]
    # A total is up to n times the farthest position, and its n roundings add up like √n.
    return 1e-15 * agents ** (1.5 if norm.is_total else 0.5) * farthest
