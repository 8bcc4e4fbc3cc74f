"""A search for a profile on which two equilibria differ in welfare, for any number of agents."""

from __future__ import annotations

import math
import random
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from capflp.game.seating import seat_crowds
from capflp.plane.mechanisms import RankPairs
from capflp.plane.metrics import Metric, Pairs, comparable_distances, lengths

# The search tries this many profiles, divided by the number of facilities.
_EFFORT = 4000
# The steps between neighbouring coordinates. Small ones make ties, and large ones put agents aside.
_STEPS = (0, 0, 1, 1, 1, 2, 3, 8)
# Sums of square roots are floats, whose relative error is far below this.
_ROUNDING = 1e-11


class Crowds(NamedTuple):
    """A profile that lists `sizes[k]` agents at `positions[k]`, and the sites that it opens."""

    positions: Pairs
    sizes: list[int]
    sites: Pairs


def unstable_profile(
    agents: int, capacities: Sequence[int], ranks: RankPairs, metric: Metric
) -> Crowds | None:
    """A profile with two equilibria of unequal welfare, if a seeded search finds one.

    The two are the greedy equilibria in which a torn agent takes the first of their nearest
    facilities, and the last. Both fill every seat, so the distances decide. None proves nothing.
    """
    rng = random.Random(0)
    for _ in range(_EFFORT // len(capacities)):
        crowds = _random_crowds(rng, agents, ranks)
        first = _greedy_distance(crowds, capacities, metric)
        backwards = crowds._replace(sites=crowds.sites[::-1])
        last = _greedy_distance(backwards, capacities[::-1], metric)
        if not math.isclose(first, last, rel_tol=_ROUNDING):
            return crowds
    return None


def _greedy_distance(crowds: Crowds, capacities: Sequence[int], metric: Metric) -> float:
    far = comparable_distances(crowds.positions, crowds.sites, metric)
    distances = lengths(crowds.positions[:, np.newaxis] - crowds.sites, metric).tolist()
    seated = seat_crowds(far, crowds.sizes, capacities)
    return math.fsum(taken * distances[crowd][facility] for crowd, facility, taken in seated)


def _random_crowds(rng: random.Random, agents: int, ranks: RankPairs) -> Crowds:
    """Draws the coordinates along each axis, and pairs them in a random order."""
    along_x, along_y = zip(*ranks, strict=True)
    x_runs, site_xs = _random_axis(rng, agents, along_x)
    y_runs, site_ys = _random_axis(rng, agents, along_y)
    positions = []
    sizes = []
    while x_runs:
        x, with_x = x_runs.pop()
        y, with_y = y_runs.pop()
        size = min(with_x, with_y)
        positions.append((x, y))
        sizes.append(size)
        if with_x > size:
            x_runs.append((x, with_x - size))
        if with_y > size:
            y_runs.append((y, with_y - size))
    return Crowds(np.array(positions), sizes, np.column_stack([site_xs, site_ys]))


def _random_axis(
    rng: random.Random, agents: int, ranks: Sequence[int]
) -> tuple[list[tuple[int, int]], list[int]]:
    """Shuffled pairs of a coordinate and how many agents have it, and the coordinate of each rank.

    A run of equal coordinates ends at each of the ranks, so its coordinate is the facility's.
    """
    ends = {0, rng.randint(1, agents), agents}
    for rank in ranks:
        ends.update((rank - 1, rank))
    runs = []
    coordinate_at = {}
    coordinate = 0
    for before, last in pairwise(sorted(ends)):
        coordinate += rng.choice(_STEPS)
        runs.append((coordinate, last - before))
        coordinate_at[last] = coordinate
    rng.shuffle(runs)
    return runs, [coordinate_at[rank] for rank in ranks]
