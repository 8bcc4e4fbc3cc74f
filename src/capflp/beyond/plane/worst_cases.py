"""The worst-case ratio of two facilities at the medians of the unit square.

A served agent gets the square's diameter less their distance, and no capacity exceeds half the
agents. docs/beyond/plane.md has the proofs.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from capflp.api.place import place
from capflp.plane.mechanisms import median_ranks, sites_at
from capflp.plane.metrics import METRICS, Metric, Pairs, lengths
from capflp.simulation.monte_carlo import stream

_DIAMETERS = {"euclidean": math.sqrt(2), "manhattan": 2.0}
# How far the two nearest of an odd number of agents can both be from the medians.
_BALANCED_DISTANCES = {"euclidean": 2 - math.sqrt(2), "manhattan": 2 / 3}
_SEEDED_PROFILES = 20_000
_ROUNDING = 1e-9


def proved_ratio(agents: int, seats: int, metric: Metric) -> float:
    """KD / (KD − T), for K seats and the diameter D, where T is the most that the served travel.

    T is K for even n. For odd n it is K − 1, except that for K = 2 it is 4 − 2√2 (Euclidean) or 4/3
    (Manhattan). The Euclidean ratio for odd n and K ≥ 3 is (8) in `scarce`, and the rest are ours.
    """
    if agents % 2 == 0:
        most_travelled: float = seats
    elif seats == 2:
        most_travelled = 2 * _BALANCED_DISTANCES[metric]
    else:
        most_travelled = seats - 1
    return _ratio_to_no_travel(most_travelled, seats, metric)


def _ratio_to_no_travel(travelled: float, seats: int, metric: Metric) -> float:
    most_welfare = seats * _DIAMETERS[metric]
    return most_welfare / (most_welfare - travelled)


def worst_profile(agents: int, seats: int, metric: Metric) -> Pairs:
    """A profile that reaches `proved_ratio`."""
    half = agents // 2
    if agents % 2 == 0:
        return np.array([(0, 1)] * half + [(1, 0)] * half)
    if seats > 2:
        return np.array([(0, 0)] * half + [(0, 1)] + [(1, 1)] * half)
    median = 1 - _BALANCED_DISTANCES[metric]
    return np.array([(0, 0)] * half + [(median, 1), (1, median)] + [(1, 1)] * (half - 1))


def reached_ratio(profile: Pairs, capacities: Sequence[int], metric: Metric) -> float:
    """The optimum's welfare over the median's."""
    best = place(profile, capacities, "optimal", metric=metric, bounds=(0, 1)).welfare
    at_medians = place(profile, capacities, "median", metric=metric, bounds=(0, 1)).welfare
    assert best is not None
    assert at_medians is not None
    return best / at_medians


def _most_travelled_in_search(agents: int, metric: Metric) -> list[float]:
    """For each number of seats from 1, the most that the served travel on the seeded profiles."""
    rng = stream(0, "beyond/plane/worst-cases", agents)
    # Clipping puts half of the coordinates on the square's sides, where the worst profiles are.
    twelfths = rng.integers(-6, 19, size=(_SEEDED_PROFILES, agents, 2))
    profiles = np.clip(twelfths / 12, 0, 1)
    distances = lengths(profiles - sites_at(profiles, median_ranks(agents, 1)), metric)
    return np.sort(distances, axis=1).cumsum(axis=1).max(axis=0).tolist()


def worst_cases(
    agents: Sequence[int], formula: Callable[[int, int, Metric], float] = proved_ratio
) -> pd.DataFrame:
    """The formula beside its witness and a search. It is an error if either contradicts it."""
    rows = []
    for metric in METRICS:
        for n in agents:
            most_travelled = _most_travelled_in_search(n, metric)
            for seats in range(2, n):
                capacities = (seats - seats // 2, seats // 2)
                proved = formula(n, seats, metric)
                reached = reached_ratio(worst_profile(n, seats, metric), capacities, metric)
                searched = _ratio_to_no_travel(most_travelled[seats - 1], seats, metric)
                if abs(reached - proved) > _ROUNDING or searched > proved + _ROUNDING:
                    raise AssertionError(
                        f"For {n} agents and {seats} seats the {metric} formula gives {proved}, "
                        f"but the witness {reached} and the search {searched}."
                    )
                rows.append((metric, n, seats, proved, reached, searched))
    return pd.DataFrame(rows, columns=["metric", "n", "seats", "proved", "reached", "searched"])
