"""The same work as capflp's kernels, as a careful user of NumPy or spopt would write it."""

from __future__ import annotations

import warnings

import numpy as np

from capflp.populations import Array


def vectorised_welfare(x: Array, capacities: list[int], ranks: list[int]) -> tuple[Array, Array]:
    """The optimum's and the mechanism's welfare for one facility, along the last axis."""
    n = x.shape[-1]
    prefix = np.concatenate([np.zeros((*x.shape[:-1], 1)), np.cumsum(x, axis=-1)], axis=-1)
    optimum, mechanism = [], []
    for k, rank in zip(capacities, ranks, strict=True):
        starts = n - k + 1
        half = k // 2
        # For each window of k agents, the sums of its upper and its lower half.
        upper = prefix[..., k:] - prefix[..., k - half : k - half + starts]
        lower = prefix[..., half : half + starts] - prefix[..., :starts]
        optimum.append(k - (upper - lower).min(axis=-1))
        distances = np.abs(x - x[..., rank - 1, None])
        mechanism.append(k - np.partition(distances, k - 1, axis=-1)[..., :k].sum(axis=-1))
    return np.stack(optimum, axis=-1), np.stack(mechanism, axis=-1)


def spopt_cost(x: Array, capacity: int) -> float:
    """The capacitated 2-median, with the agents' positions as the candidate sites."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import pulp
        from spopt.locate import PMedian

        distances = np.abs(np.subtract.outer(x, x))
        seats = np.full(len(x), capacity)
        model = PMedian.from_cost_matrix(distances, np.ones(len(x)), 2, facility_capacities=seats)
        model.solve(pulp.PULP_CBC_CMD(msg=False), results=False)
        return float(model.problem.objective.value())
