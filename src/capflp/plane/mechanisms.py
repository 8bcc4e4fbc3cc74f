"""Mechanisms that take each coordinate of a facility from the report of a fixed rank."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from capflp.game.rules import Assignment
from capflp.game.seating import seat_agents
from capflp.mechanisms.ranking import extended_ranking
from capflp.plane.metrics import Metric, Pairs, comparable_distances
from capflp.problem import InputError, Share, as_list, chosen_ranks, is_list, rank_of

# For each facility, its rank from 1 along x and along y.
RankPairs: TypeAlias = tuple[tuple[int, int], ...]


def sites_at(reports: Pairs, ranks: RankPairs) -> Pairs:
    """The facilities' positions (`scarce`, Section 4), for one profile or an array of them."""
    ordered = np.sort(reports, axis=-2)
    return ordered[..., np.array(ranks) - 1, [0, 1]]


def median_ranks(agents: int, facilities: int) -> RankPairs:
    """Every facility at the lower median of both axes."""
    middle = rank_of("1/2", agents)
    return ((middle, middle),) * facilities


def coordinatewise_ranks(
    agents: int, facilities: int, *, percentiles: Any = None, ranks: Any = None
) -> RankPairs:
    """The ranks from one list for both axes, or from two lists: that for x, and that for y."""
    along_x, along_y = (
        chosen_ranks(axis_percentiles, axis_ranks, facilities, agents)
        for axis_percentiles, axis_ranks in zip(
            _for_each_axis(percentiles, "percentiles"), _for_each_axis(ranks, "ranks"), strict=True
        )
    )
    return tuple(zip(along_x, along_y, strict=True))


def _for_each_axis(given: Any, name: str) -> list[Any]:
    if given is None:
        return [None, None]
    entries = as_list(given, f"The {name}")
    if not any(map(is_list, entries)):
        return [entries, entries]
    if len(entries) != 2 or not all(map(is_list, entries)):
        raise InputError(f"Give one list of {name} for both axes, or two lists: for x and for y.")
    return entries


def ranks_along_an_axis(
    agents: int,
    facilities: int,
    *,
    percentiles: Sequence[Share] | None = None,
    ranks: Sequence[int] | None = None,
    axis: str = "x",
) -> RankPairs:
    """The given ranks along one axis, and the lower median on the other."""
    name = str(axis).strip().lower()
    if name not in ("x", "y"):
        raise InputError(f"The axis is x, the first coordinate, or y, the second, not {axis!r}.")
    along = chosen_ranks(
        _one_list(percentiles, "percentiles"), _one_list(ranks, "ranks"), facilities, agents
    )
    middle = rank_of("1/2", agents)
    if name == "x":
        return tuple((rank, middle) for rank in along)
    return tuple((middle, rank) for rank in along)


def _one_list(given: Any, name: str) -> list[Any] | None:
    if given is None:
        return None
    entries = as_list(given, f"The {name}")
    if any(map(is_list, entries)):
        raise InputError(
            f"The mechanism extended-ranking takes one list of {name}, for its axis. The "
            "facilities share the median of the other, since ranks on both could overload one."
        )
    return entries


def at_ranks(
    reports: Pairs, capacities: Sequence[int], ranks: RankPairs, metric: Metric
) -> tuple[Pairs, Assignment]:
    """The facilities at these ranks, and who is served where.

    With scarce capacity the agents play the greedy equilibrium. With enough, the facilities must
    share their rank on one axis. The other axis then decides which is nearest, in either metric,
    and the extended ranking mechanism of the line seats everyone there.
    """
    sites = sites_at(reports, ranks)
    if sum(capacities) < len(reports):
        return sites, seat_agents(comparable_distances(reports, sites, metric), capacities)
    along_x, along_y = zip(*ranks, strict=True)
    if len(set(along_y)) == 1:
        on_the_line = extended_ranking(reports[:, 0].tolist(), capacities, ranks=along_x)
    elif len(set(along_x)) == 1:
        on_the_line = extended_ranking(reports[:, 1].tolist(), capacities, ranks=along_y)
    else:
        raise InputError("With a seat for everyone, the facilities must share a rank on one axis.")
    return sites, on_the_line.assignment
