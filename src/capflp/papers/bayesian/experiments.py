"""The simulations of section 5. One sample serves every capacity."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from capflp.limits.scarce_design import ScarceDesign, best_stable, scarce_optimum
from capflp.papers.bayesian.equilibria import equilibrium_welfare
from capflp.populations import Array, Population
from capflp.populations import population as population_named
from capflp.problem import rank_of, scarce_seats
from capflp.simulation.monte_carlo import sample_sums
from capflp.simulation.samplers import Sampler
from capflp.simulation.welfare_kernels import percentile_welfare, welfare


class _BestSpaced(NamedTuple):
    """The shares of one or two facilities, and the percentile mechanism that the paper seeks."""

    shares: list[float]
    design: ScarceDesign

    def capacities(self, n: int) -> list[int]:
        return [scarce_seats(share, n) for share in self.shares]

    def ranks(self, n: int) -> list[int]:
        return [rank_of(p, n) for p in self.design.percentiles]


def _best_spaced(population: Population, shares: list[float]) -> _BestSpaced:
    return _BestSpaced(shares, best_stable(population, shares, shared_sites=False))


def simulate(
    populations: list[str],
    shares: list[float],
    pairs: list[list[float]],
    agents: list[int],
    seed: int,
    trials: int,
    shard: list[int],
    sampler: str = "direct",
) -> pd.DataFrame:
    """Running sums, labelled also with the limit welfare of the mechanism and of the optimum."""
    shared_sampler = Sampler(sampler)
    frames = []
    for name in populations:
        population = population_named(name)
        for_one = [_best_spaced(population, [share]) for share in shares]
        for_two = [_best_spaced(population, pair) for pair in pairs]
        labels = pd.DataFrame([_labels(name, population, best) for best in for_one + for_two])
        for n in agents:
            # The kernel takes one number of facilities at a time.
            batches = [_batch(for_one, n), _batch(for_two, n)]
            evaluate = partial(_forced_and_achieved, batches)
            sums = sample_sums(
                population,
                n,
                evaluate,
                trials=trials,
                seed=seed,
                shard=shard,
                sampler=shared_sampler,
            )
            frames.append(labels.assign(n=n).join(sums))
    return pd.concat(frames, ignore_index=True)


def _labels(name: str, population: Population, best: _BestSpaced) -> dict[str, str | float]:
    total = sum(best.shares)
    return {
        "population": name,
        "q1": best.shares[0],
        "q2": best.shares[1] if len(best.shares) == 2 else np.nan,
        "limit": total - best.design.cost,
        "optimal_limit": total - scarce_optimum(population, best.shares).cost,
    }


class _MechanismBatch(NamedTuple):
    """A row for each mechanism, and a column for each facility."""

    capacities: list[list[int]]
    ranks: list[list[int]]


def _batch(mechanisms: list[_BestSpaced], n: int) -> _MechanismBatch:
    capacities = [best.capacities(n) for best in mechanisms]
    ranks = [best.ranks(n) for best in mechanisms]
    return _MechanismBatch(capacities, ranks)


def _forced_and_achieved(batches: list[_MechanismBatch], samples: Array) -> tuple[Array, Array]:
    """The welfare per agent of the forced optimum and of the mechanism, in a column for each."""
    n = samples.shape[1]
    forced = []
    achieved = []
    for batch in batches:
        of_optimum, of_mechanism = welfare(samples, batch.capacities, batch.ranks)
        forced.append(of_optimum)
        achieved.append(of_mechanism)
    return np.hstack(forced) / n, np.hstack(achieved) / n


def simulate_equilibria(
    populations: list[str],
    pair: list[float],
    n: int,
    seed: int,
    trials: int,
    shard: list[int],
    sampler: str = "direct",
) -> pd.DataFrame:
    """Running sums on the samples of `simulate`, with a true equilibrium for the optimum."""
    frames = []
    for name in populations:
        population = population_named(name)
        best = _best_spaced(population, pair)
        evaluate = partial(_equilibrium_and_achieved, best.capacities(n), best.ranks(n))
        sums = sample_sums(
            population, n, evaluate, trials=trials, seed=seed, shard=shard, sampler=sampler
        )
        frames.append(sums.assign(population=name, q1=pair[0], q2=pair[1], n=n))
    return pd.concat(frames, ignore_index=True)


def _equilibrium_and_achieved(
    capacities: list[int], ranks: list[int], samples: Array
) -> tuple[Array, Array]:
    """The welfare per agent of the better of two equilibria, and of the mechanism's own."""
    n = samples.shape[1]
    at_best_windows = equilibrium_welfare(samples, capacities)[:, None]
    achieved = percentile_welfare(samples, [capacities], [ranks])
    return np.maximum(at_best_windows, achieved) / n, achieved / n
