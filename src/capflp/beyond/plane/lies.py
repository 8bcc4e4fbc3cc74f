"""A search for lies that pay in the game for scarce seats, in either metric."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from capflp.plane.guarantees import Guarantee, truthfulness
from capflp.plane.mechanisms import RankPairs, sites_at
from capflp.plane.metrics import METRICS, Metric, Pairs, comparable_distances
from capflp.problem import written
from capflp.simulation.monte_carlo import stream

_AGENTS = 5
_CAPACITIES = (2, 2)
_MECHANISMS: dict[str, RankPairs] = {
    "median": ((3, 3), (3, 3)),
    "side by side": ((2, 3), (3, 3)),
    "wide gap": ((1, 3), (5, 3)),
    "diagonal": ((2, 2), (4, 4)),
    "corners": ((1, 5), (5, 1)),
}
_SEEDED_PROFILES = 200
# Coordinates are whole numbers below this, so that every comparison is exact.
_SIDE = 7


def paying_lies(
    profiles: Pairs, reports: Pairs, capacities: Sequence[int], ranks: RankPairs, metric: Metric
) -> NDArray[np.bool_]:
    """Whether a lie pays against some picks of the others (`scarce`, Definition 1).

    The result has the shape (profiles, liars, reports).
    """
    agents = profiles.shape[1]
    true_positions = profiles[:, np.newaxis]
    honest = comparable_distances(true_positions, sites_at(true_positions, ranks), metric)
    pays = np.zeros((len(profiles), agents, len(reports)), dtype=bool)
    for liar in range(agents):
        reported = np.repeat(true_positions, len(reports), axis=1)
        reported[:, :, liar] = reports
        lying = comparable_distances(true_positions, sites_at(reported, ranks), metric)
        before = _best_replies(honest, liar, capacities)
        after = _best_replies(lying, liar, capacities)
        pays[:, liar] = (after < before).any(axis=-1)
    return pays


def _best_replies(far: NDArray[Any], agent: int, capacities: Sequence[int]) -> NDArray[Any]:
    """How near a seat the agent can get, or infinity. The last axis runs over the others' picks."""
    agents, facilities = far.shape[-2:]
    picks = np.array(list(itertools.product(range(facilities), repeat=agents - 1)))
    wins_ties = np.arange(agents - 1) < agent
    best = np.array(np.inf)
    for facility, capacity in enumerate(capacities):
        own = far[..., [agent], facility]
        others = np.delete(far[..., facility], agent, axis=-1)
        is_ahead = (others < own) | ((others == own) & wins_ties)
        queue = is_ahead.astype(int) @ (picks == facility).T
        best = np.minimum(best, np.where(queue < capacity, own, np.inf))
    return best


def lies(proved: Callable[..., Guarantee] = truthfulness) -> pd.DataFrame:
    """The search for each mechanism and metric. It is an error if it contradicts what is proved."""
    profiles = stream(0, "beyond/plane/lies").integers(_SIDE, size=(_SEEDED_PROFILES, _AGENTS, 2))
    reports = np.array(list(itertools.product(range(_SIDE), repeat=2)))
    rows = []
    for metric, (name, ranks) in itertools.product(METRICS, _MECHANISMS.items()):
        pays = paying_lies(profiles, reports, _CAPACITIES, ranks, metric)
        is_truthful = proved(_AGENTS, _CAPACITIES, ranks, metric).holds
        if is_truthful == pays.any():
            raise AssertionError(
                f"The search finds {pays.sum()} lies that pay under {name} with the {metric} "
                f"distance, but its truthfulness is given as {is_truthful}."
            )
        example = "none"
        if pays.any():
            profile, liar, report = np.argwhere(pays)[0]
            example = (
                f"At {written(profiles[profile])} agent {liar + 1} reports "
                f"{written(reports[report])}"
            )
        rows.append(
            {
                "metric": metric,
                "mechanism": name,
                "n": _AGENTS,
                "capacities": written(_CAPACITIES),
                "ranks": written(ranks),
                "truthful": "yes" if is_truthful else "no",
                "tried": pays.size,
                "paying": int(pays.sum()),
                "example": example,
            }
        )
    return pd.DataFrame(rows)
