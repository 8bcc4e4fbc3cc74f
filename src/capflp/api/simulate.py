"""A mechanism against the optimum at a finite number of agents."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from capflp.api.choice import chosen, is_users_own
from capflp.api.design import best_percentiles
from capflp.api.setting import Setting, setting
from capflp.display import Row, Shown
from capflp.mechanisms.registry import Mechanism
from capflp.mechanisms.running import outcome_of
from capflp.populations import Array
from capflp.problem import (
    InputError,
    Share,
    enough_seats,
    rank_of,
    require_enough,
    scarce_seats,
    whole_number,
)
from capflp.simulation.cost_kernels import nearest_cost_at_ranks, optimal_cost
from capflp.simulation.monte_carlo import Z95, Evaluate, estimates, sample_sums, stream
from capflp.simulation.welfare_kernels import optimal_welfare, welfare

MAX_SIMULATED_AGENTS = 10**7
MAX_DRAWS = 10**11


@dataclass(frozen=True, repr=False)
class Simulation(Shown):
    """A ratio of means, at least 1, with its standard error and 95% interval.

    `achieved` and `optimal` are means per agent: welfare if capacity is scarce, else distance. If
    only the optimum cost nothing in every trial, the ratio and its standard error are infinite.
    """

    regime: str
    capacities: tuple[int, ...]
    percentiles: tuple[Fraction, ...] | None
    trials: int
    ratio: float
    se: float
    interval: tuple[float, float]
    achieved: float
    optimal: float

    def _rows(self) -> list[Row]:
        return [(name, value) for name, value in vars(self).items() if value is not None]


def simulate(
    population: Any,
    shares: Iterable[Share],
    agents: int,
    *,
    trials: int = 10_000,
    seed: int = 0,
    mechanism: str | Mechanism | None = None,
    bounds: Iterable[float] | None = None,
    threads: int = 1,
    progress: Callable[[int], object] | None = None,
    **parameters: Any,
) -> Simulation:
    """Estimate the Bayesian ratio of the best design, or of `mechanism` with its `parameters`.

    `threads` (0 for all cores) does not change the result. `progress` is called with the number of
    trials just finished. The other arguments are those of `design`.
    """
    agents = whole_number(agents, "The number of agents")
    trials, seed = whole_number(trials, "The number of trials"), whole_number(seed, "The seed")
    threads = whole_number(threads, "The number of threads")
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function, not {progress!r}.")
    if not 1 <= agents <= MAX_SIMULATED_AGENTS or agents * trials > MAX_DRAWS:
        raise InputError(
            f"The limits are 1 to {MAX_SIMULATED_AGENTS:,} agents and {MAX_DRAWS:,} agents times "
            f"trials, not {agents:,} agents and {trials:,} trials."
        )
    if not 0 <= threads <= 1024:
        raise InputError(f"Threads must be from 0 (all cores) to 1024, not {threads}.")
    problem = setting(population, shares, bounds)
    seats, percentiles = _seats(problem, agents), None
    sampled = problem.scaled
    spread = float(np.ptp(sampled.quantile([0.01, 0.99])))
    if not problem.is_scarce and (0 < spread < 1e-100 or spread > 1e100):
        raise InputError(f"A spread of {spread:g} cannot be squared in floats. Use other units.")
    if mechanism is None and not parameters:
        percentiles, _ = best_percentiles(problem)
        evaluate = _at_ranks(seats, [rank_of(p, agents) for p in percentiles], problem.is_scarce)
    else:
        if mechanism is None:
            mechanism = "percentile" if problem.is_scarce else "extended-ranking"
        rule = chosen(mechanism, seats, agents, parameters)
        if is_users_own(mechanism):
            # The same draws, in the units that the function was written for.
            sampled = problem.population.named(sampled.name)
            evaluate = _one_by_one(rule, seats, seed, problem.to_scale, problem.length)
        else:
            evaluate = _one_by_one(rule, seats, seed, np.asarray, 1.0)

    sums = sample_sums(
        sampled,
        agents,
        evaluate,
        trials=trials,
        seed=seed,
        threads=threads or os.cpu_count() or 1,
        progress=progress,
    )
    row = estimates(sums).iloc[0]
    ratio, se = float(row["ratio"]), float(row["se"])
    larger, smaller = float(row["numerator"]) / agents, float(row["denominator"]) / agents
    interval = (ratio - Z95 * se, ratio + Z95 * se)
    if math.isinf(ratio):
        se, interval = math.inf, (1.0, math.inf)
    return Simulation(
        regime=problem.regime,
        capacities=seats,
        percentiles=percentiles,
        trials=trials,
        ratio=ratio,
        se=se,
        interval=interval,
        achieved=smaller if problem.is_scarce else larger,
        optimal=larger if problem.is_scarce else smaller,
    )


def _seats(problem: Setting, agents: int) -> tuple[int, ...]:
    if not problem.is_scarce:
        return require_enough((enough_seats(share, agents) for share in problem.shares), agents)
    least = min(problem.shares)
    if not scarce_seats(least, agents):
        raise InputError(f"A share of {float(least):g} gives no seat among {agents} agents.")
    return tuple(scarce_seats(share, agents) for share in problem.shares)


def _at_ranks(seats: tuple[int, ...], ranks: list[int], scarce: bool) -> Evaluate:
    """A percentile mechanism and the optimum, in compiled kernels."""
    capacities, at = np.array([seats]), np.array([ranks])

    def evaluate(x: Array) -> tuple[Array, Array]:
        if scarce:
            return welfare(x, capacities, at)
        achieved, least = nearest_cost_at_ranks(x, at), optimal_cost(x, capacities)
        return _without_rounding(achieved, x), _without_rounding(least, x)

    return evaluate


def _one_by_one(
    rule: Mechanism,
    seats: tuple[int, ...],
    seed: int,
    to_scale: Callable[[Array], Array],
    length: float,
) -> Evaluate:
    """Any mechanism, on reports in whose units the range of welfare has this `length`."""
    capacities = np.array([seats])

    def evaluate(samples: Array) -> tuple[Array, Array]:
        x, scarce = to_scale(samples), sum(seats) < samples.shape[1]
        # A mechanism need not be anonymous, so it must not be handed sorted reports.
        shuffled = stream(seed, "order", float(x[0, 0])).permuted(samples, axis=1)
        values = []
        for reports in shuffled.tolist():
            distances = outcome_of(rule, reports, seats).distances(reports)
            values.append(sum(1 - d / length for d in distances) if scarce else sum(distances))
        achieved = np.array(values, dtype=float)[:, None]
        if scarce:
            return optimal_welfare(x, capacities), achieved
        return _without_rounding(achieved, x), _without_rounding(optimal_cost(x, capacities), x)

    return evaluate


def _without_rounding(costs: Array, x: Array) -> Array:
    """The costs, with 0 for those that are only the rounding error of sums of the positions."""
    farthest = np.maximum(np.abs(x[:, :1]), np.abs(x[:, -1:]))
    agents = x.shape[1]
    return np.where(costs > 1e-15 * agents**1.5 * farthest, costs, 0.0)
