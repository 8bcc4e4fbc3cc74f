"""The simulations of section 5. One sample serves every capacity."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd

from capflp.limits.scarce_design import best_stable, scarce_optimum
from capflp.populations import Array, population
from capflp.problem import rank_of, scarce_seats
from capflp.simulation.monte_carlo import sample_sums
from capflp.simulation.welfare_kernels import welfare


def _per_agent(
    groups: list[tuple[list[list[int]], list[list[int]]]], x: Array
) -> tuple[Array, Array]:
    optimal, achieved = zip(*(welfare(x, seats, ranks) for seats, ranks in groups), strict=True)
    return np.hstack(optimal) / x.shape[1], np.hstack(achieved) / x.shape[1]


def simulate(
    populations: list[str],
    shares: list[float],
    pairs: list[list[float]],
    agents: list[int],
    seed: int,
    trials: int,
    shard: list[int],
) -> pd.DataFrame:
    """Running sums, labelled also with the limit welfare of the mechanism and of the optimum."""
    frames, singles = [], [[q] for q in shares]
    for name in populations:
        crowd = population(name)
        best = {tuple(q): best_stable(crowd, q, shared_sites=False) for q in singles + pairs}
        labels = pd.DataFrame(
            {"population": name, "q1": q[0], "q2": q[1] if q[1:] else np.nan}
            | {
                "limit": sum(q) - design.cost,
                "optimal_limit": sum(q) - scarce_optimum(crowd, q).cost,
            }
            for q, design in best.items()
        )
        for n in agents:
            groups = [
                (
                    [[scarce_seats(share, n) for share in q] for q in cells],
                    [[rank_of(p, n) for p in best[tuple(q)].percentiles] for q in cells],
                )
                for cells in (singles, pairs)
            ]
            evaluate = partial(_per_agent, groups)
            sums = sample_sums(crowd, n, evaluate, trials=trials, seed=seed, shard=shard)
            frames.append(labels.assign(n=n).join(sums))
    return pd.concat(frames, ignore_index=True)
