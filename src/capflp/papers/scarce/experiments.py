"""Section 5's simulations."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Sequence

import numpy as np
import pandas as pd

from capflp.papers.scarce.corrected import best_wide_gap_ranks
from capflp.papers.scarce.printed import theorem_5
from capflp.populations import Array
from capflp.populations.mixtures import Groups
from capflp.populations.names import population as population_named
from capflp.problem import scarce_seats
from capflp.simulation.monte_carlo import sample_sums
from capflp.simulation.welfare_kernels import optimal_welfare, percentile_welfare


def compared(n: int, k1: int, k2: int) -> dict[str, tuple[int, int]]:
    """The ranks of the three mechanisms."""
    return {
        "printed-best": theorem_5(n, k1, k2)[0],
        "best": best_wide_gap_ranks(n, k1, k2),
        "extremes": (1, n),
    }


def _welfares(x: Array, seats: Array, ranks: Array) -> tuple[Array, Array]:
    distinct, column = np.unique(seats, axis=0, return_inverse=True)
    return optimal_welfare(x, distinct)[:, column.ravel()], percentile_welfare(x, seats, ranks)


def simulate(
    population: str,
    agents: Sequence[int],
    shares: Sequence[Sequence[float]],
    seed: int,
    trials: int,
    shard: Sequence[int],
    weights: Sequence[Sequence[float]] = (),
) -> pd.DataFrame:
    """Running sums for a population or, given `weights`, for its groups with the other two."""
    parts = [
        population_named("uniform"),
        population_named(population),
        population_named("triangular"),
    ]
    frames = []
    for mix in weights or [()]:
        crowd = Groups(parts, mix) if mix else parts[1]
        for n in agents:
            cells = pd.DataFrame(
                {"population": crowd.name, "n": n, "k1": k1, "k2": k2, "mechanism": name}
                | {"q1": q1, "q2": q2, "i1": i1, "i2": i2}
                | {"component": population, "weights": ", ".join(f"{w:g}" for w in mix)}
                for q1, q2 in shares
                for k1, k2 in [(scarce_seats(q1, n), scarce_seats(q2, n))]
                for name, (i1, i2) in compared(n, k1, k2).items()
            )
            evaluate = functools.partial(
                _welfares,
                seats=np.ascontiguousarray(cells[["k1", "k2"]]),
                ranks=np.ascontiguousarray(cells[["i1", "i2"]]),
            )
            sums = sample_sums(crowd, n, evaluate, trials=trials, seed=seed, shard=shard)
            frames.append(cells.join(sums))
    return pd.concat(frames, ignore_index=True)


def _best_equilibrium_apart(x: Array, k: int) -> Array:
    """A lower bound on the optimum (1): the best equilibrium at two ranks 2k − 1 or more apart.

    So far apart the facilities do not compete, and each serves its k nearest agents.
    """
    n, gap = x.shape[1], 2 * k - 1
    alone = percentile_welfare(x, [[k]] * n, [[rank] for rank in range(1, n + 1)])
    best_to_the_left = np.maximum.accumulate(alone, axis=1)
    return (best_to_the_left[:, :-gap] + alone[:, gap:]).max(axis=1)


def _welfares_against_both_optima(x: Array, capacities: list[int]) -> tuple[Array, Array]:
    """A column for each capacity against the bound (12), and then each against an equilibrium."""
    seats = [(k, k) for k in capacities]
    achieved = percentile_welfare(x, seats, [theorem_5(x.shape[1], k, k)[0] for k in capacities])
    equilibria = [_best_equilibrium_apart(x, k) for k in capacities]
    optima = np.column_stack([optimal_welfare(x, seats), *equilibria])
    return optima, np.hstack([achieved, achieved])


def sweep(
    betas: Sequence[str], agents: Sequence[int], shares: Sequence[float], seed: int, trials: int
) -> pd.DataFrame:
    """Running sums for Theorem 5 as printed, on groups with all 66 weights in tenths."""
    tenths = [(u, b, 10 - u - b) for u in range(11) for b in range(11 - u)]
    labels, sums = [], []
    for beta, mix, n in itertools.product(betas, tenths, agents):
        crowd = Groups(
            [population_named("uniform"), population_named(beta), population_named("triangular")],
            mix,
        )
        capacities = [scarce_seats(share, n) for share in shares]
        evaluate = functools.partial(_welfares_against_both_optima, capacities=capacities)
        sums.append(sample_sums(crowd, n, evaluate, trials=trials, seed=seed))
        weights = ", ".join(f"{tenth / 10:g}" for tenth in mix)
        for optimum, share in itertools.product(("bound", "equilibrium"), shares):
            labels.append((weights, beta, n, share, optimum))
    cells = pd.DataFrame(labels, columns=["weights", "beta", "n", "share", "optimum"])
    return cells.join(pd.concat(sums, ignore_index=True))
