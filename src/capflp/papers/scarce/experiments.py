"""Section 5's simulations."""

from __future__ import annotations

import functools
from collections.abc import Sequence

import numpy as np
import pandas as pd

from capflp.papers.scarce.corrected import best_wide_gap_ranks
from capflp.papers.scarce.printed import theorem_5
from capflp.populations import Array
from capflp.populations.mixtures import Groups
from capflp.populations.names import population as named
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
    parts = [named("uniform"), named(population), named("triangular")]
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
