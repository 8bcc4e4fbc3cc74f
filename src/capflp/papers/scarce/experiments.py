"""Section 5's simulations."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from capflp.papers.scarce.corrected import best_wide_gap_ranks
from capflp.papers.scarce.printed import theorem_5, theorem_8_gap
from capflp.populations import Array, Population
from capflp.populations.mixtures import Groups
from capflp.populations.names import population as population_named
from capflp.problem import scarce_seats
from capflp.simulation.monte_carlo import sample_sums
from capflp.simulation.samplers import Sampler
from capflp.simulation.welfare_kernels import optimal_welfare, percentile_welfare


def compared_ranks(n: int, k1: int, k2: int) -> dict[str, tuple[int, int]]:
    """The ranks of the three mechanisms: Theorem 5 as printed, its correction, and the extremes."""
    printed_ranks, _ = theorem_5(n, k1, k2)
    return {
        "printed-best": printed_ranks,
        "best": best_wide_gap_ranks(n, k1, k2),
        "extremes": (1, n),
    }


@functools.cache
def _group(name: str) -> Population:
    """One object for each name, so that a sampler tabulates it once for all the weights."""
    return population_named(name)


def _three_groups(beta: str, weights: Sequence[float]) -> Population:
    """Section 5.2's population: a uniform, a Beta and a triangular group of fixed sizes."""
    parts = [_group(name) for name in ("uniform", beta, "triangular")]
    return Groups(parts, weights)


def _weights_as_text(weights: Sequence[float]) -> str:
    return ", ".join(f"{weight:g}" for weight in weights)


def _cells(population: Population, n: int, shares: Sequence[Sequence[float]]) -> pd.DataFrame:
    """A row for each pair of shares and each mechanism."""
    rows = []
    for q1, q2 in shares:
        k1, k2 = scarce_seats(q1, n), scarce_seats(q2, n)
        for mechanism, (i1, i2) in compared_ranks(n, k1, k2).items():
            rows.append((population.name, n, k1, k2, mechanism, q1, q2, i1, i2))
    columns = ["population", "n", "k1", "k2", "mechanism", "q1", "q2", "i1", "i2"]
    return pd.DataFrame(rows, columns=columns)


def _welfares(profiles: Array, capacities: Array, ranks: Array) -> tuple[Array, Array]:
    """The bound (12) and the mechanism's welfare, each with a column for each cell."""
    # Mechanisms with the same capacities share their optimum, which is the costly part.
    distinct, column_of_cell = np.unique(capacities, axis=0, return_inverse=True)
    optima = optimal_welfare(profiles, distinct)[:, column_of_cell.ravel()]
    return optima, percentile_welfare(profiles, capacities, ranks)


def simulate(
    population: str,
    agents: Sequence[int],
    shares: Sequence[Sequence[float]],
    seed: int,
    trials: int,
    shard: Sequence[int],
    weights: Sequence[Sequence[float]] = (),
    sampler: str = "direct",
) -> pd.DataFrame:
    """Running sums for the named population, with a row for each n, shares and mechanism.

    Given `weights`, the population is instead the Beta group of three, for each of the weights.
    """
    if weights:
        sources = [(_three_groups(population, mix), _weights_as_text(mix)) for mix in weights]
    else:
        sources = [(population_named(population), "")]
    shared_sampler = Sampler(sampler)
    frames = []
    for (source, label), n in itertools.product(sources, agents):
        cells = _cells(source, n, shares).assign(component=population, weights=label)
        evaluate = functools.partial(
            _welfares,
            capacities=np.ascontiguousarray(cells[["k1", "k2"]]),
            ranks=np.ascontiguousarray(cells[["i1", "i2"]]),
        )
        sums = sample_sums(
            source, n, evaluate, trials=trials, seed=seed, shard=shard, sampler=shared_sampler
        )
        frames.append(cells.join(sums))
    return pd.concat(frames, ignore_index=True)


def _best_equilibrium_apart(profiles: Array, k: int) -> Array:
    """A lower bound on the optimum (1): the best equilibrium at two ranks 2k − 1 or more apart.

    So far apart the facilities do not compete, and each serves its k nearest agents.
    """
    n = profiles.shape[1]
    gap = theorem_8_gap(k)
    # A column for each rank: the welfare of one facility there, and the best up to that rank.
    alone = percentile_welfare(profiles, [[k]] * n, [[rank] for rank in range(1, n + 1)])
    best_so_far = np.maximum.accumulate(alone, axis=1)
    left, right = best_so_far[:, :-gap], alone[:, gap:]
    return (left + right).max(axis=1)


def _welfares_against_both_optima(profiles: Array, capacities: list[int]) -> tuple[Array, Array]:
    """A column for each capacity against the bound (12), and then each against an equilibrium."""
    n = profiles.shape[1]
    pairs = [(k, k) for k in capacities]
    ranks = [compared_ranks(n, k, k)["printed-best"] for k in capacities]
    achieved = percentile_welfare(profiles, pairs, ranks)
    equilibria = [_best_equilibrium_apart(profiles, k) for k in capacities]
    optima = np.column_stack([optimal_welfare(profiles, pairs), *equilibria])
    return optima, np.hstack([achieved, achieved])


def _splits_of_ten() -> Iterator[tuple[int, int, int]]:
    """The 66 ways to split ten agents into a uniform, a Beta and a triangular group."""
    for uniform in range(11):
        for beta in range(11 - uniform):
            yield uniform, beta, 10 - uniform - beta


def sweep(
    betas: Sequence[str],
    agents: Sequence[int],
    shares: Sequence[float],
    seed: int,
    trials: int,
    sampler: str = "direct",
) -> pd.DataFrame:
    """Running sums for Theorem 5 as printed, on groups with all 66 weights in tenths."""
    shared_sampler = Sampler(sampler)
    labels = []
    sums = []
    for beta, tenths, n in itertools.product(betas, _splits_of_ten(), agents):
        population = _three_groups(beta, tenths)
        capacities = [scarce_seats(share, n) for share in shares]
        evaluate = functools.partial(_welfares_against_both_optima, capacities=capacities)
        sums.append(
            sample_sums(population, n, evaluate, trials=trials, seed=seed, sampler=shared_sampler)
        )
        weights = _weights_as_text([tenth / 10 for tenth in tenths])
        for optimum, share in itertools.product(("bound", "equilibrium"), shares):
            labels.append((weights, beta, n, share, optimum))
    cells = pd.DataFrame(labels, columns=["weights", "beta", "n", "share", "optimum"])
    return cells.join(pd.concat(sums, ignore_index=True))
