"""A mechanism against the optimum at a finite number of agents."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from capflp.api.choice import chosen
from capflp.api.design import best_percentiles
from capflp.api.setting import Setting, setting
from capflp.mechanisms.registry import Mechanism
from capflp.mechanisms.running import outcome_of
from capflp.populations import Array
from capflp.problem import InputError, Share, ample_seats, rank_of, require_enough, scarce_seats
from capflp.simulation.cost_kernels import nearest_cost_at_ranks, optimal_cost
from capflp.simulation.monte_carlo import Z95, estimates, sample_sums, stream
from capflp.simulation.welfare_kernels import optimal_welfare, welfare

MAX_AGENTS = 10**7
MAX_DRAWS = 10**11


@dataclass(frozen=True)
class Simulation:
    """A ratio of means, at least 1, with its standard error and 95% interval.

    `achieved` and `optimal` are means per agent: welfare if capacity is scarce, else distance.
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
    if not 1 <= agents <= MAX_AGENTS or agents * trials > MAX_DRAWS:
        raise InputError(
            f"The limits are 1 to {MAX_AGENTS:,} agents and {MAX_DRAWS:,} agents times trials, "
            f"not {agents:,} agents and {trials:,} trials."
        )
    if not 0 <= threads <= 1024:
        raise InputError(f"Threads must be from 0 (all cores) to 1024, not {threads}.")
    problem = setting(population, shares, bounds)
    seats, scarce = _seats(problem, agents), bool(problem.bounds)
    capacities, percentiles = np.array([seats]), None
    if mechanism is None and parameters:
        mechanism = "percentile" if scarce else "extended-ranking"
    if mechanism is None:
        percentiles, _ = best_percentiles(problem)
        ranks = np.array([[rank_of(p, agents) for p in percentiles]])
    else:
        rule = chosen(mechanism, seats, agents, parameters)

    def evaluate(x: Array) -> tuple[Array, Array]:
        if mechanism is None and scarce:
            return welfare(x, capacities, ranks)
        if mechanism is None:
            return nearest_cost_at_ranks(x, ranks), optimal_cost(x, capacities)
        achieved = _one_by_one(rule, x, seats, seed)
        if scarce:
            return optimal_welfare(x, capacities), achieved
        return achieved, optimal_cost(x, capacities)

    sums = sample_sums(
        problem.scaled,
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
    return Simulation(
        regime=problem.regime,
        capacities=seats,
        percentiles=percentiles,
        trials=trials,
        ratio=ratio,
        se=se,
        interval=(ratio - Z95 * se, ratio + Z95 * se),
        achieved=smaller if scarce else larger,
        optimal=larger if scarce else smaller,
    )


def _seats(problem: Setting, agents: int) -> tuple[int, ...]:
    if not problem.bounds:
        return require_enough((ample_seats(share, agents) for share in problem.shares), agents)
    least = min(problem.shares)
    if not scarce_seats(least, agents):
        raise InputError(f"A share of {float(least):g} gives no seat among {agents} agents.")
    return tuple(scarce_seats(share, agents) for share in problem.shares)


def _one_by_one(rule: Mechanism, samples: Array, seats: tuple[int, ...], seed: int) -> Array:
    # A mechanism need not be anonymous, so it must not be handed sorted reports.
    shuffled = stream(seed, "order", float(samples[0, 0])).permuted(samples, axis=1)
    scarce, values = sum(seats) < samples.shape[1], []
    for reports in shuffled.tolist():
        outcome = outcome_of(rule, reports, seats)
        values.append(outcome.welfare(reports) if scarce else outcome.total_distance(reports))
    return np.array(values, dtype=float)[:, None]
