"""Percentile mechanisms for scarce capacity: they place facilities, and the agents compete."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from capflp.game.equilibria import greedy_equilibrium
from capflp.game.rules import Point, coordinates
from capflp.mechanisms.registry import register
from capflp.problem import (
    InputError,
    Outcome,
    Position,
    Share,
    checked_ranks,
    chosen_ranks,
    require_scarce,
)


def percentile_class(ranks: Sequence[int]) -> str:
    """All-in-one if the ranks are equal, side-by-side if consecutive, and else wide-gap.

    Source: `scarce`, Section 3.1.
    """
    distinct = set(ranks)
    if len(distinct) == 1:
        return "all-in-one"
    if max(distinct) - min(distinct) + 1 == len(distinct):
        return "side-by-side"
    return "wide-gap"


def coordinatewise(reports: Sequence[Point], ranks: Sequence[Sequence[int]]) -> tuple[Point, ...]:
    """The facilities, where `ranks[axis][j]` picks that coordinate of facility j.

    On the line they are numbers, and else tuples. Source: `scarce`, Section 4.
    """
    columns = np.sort(coordinates(reports), axis=0).T.tolist()
    if len(ranks) != len(columns):
        raise InputError(f"Give ranks for each of {len(columns)} axes, not {len(ranks)}.")
    facilities = len(ranks[0])
    by_axis = []
    for column, axis_ranks in zip(columns, ranks, strict=True):
        checked = checked_ranks(axis_ranks, facilities, len(column))
        by_axis.append([column[rank - 1] for rank in checked])
    if len(by_axis) == 1:
        return tuple(by_axis[0])
    return tuple(zip(*by_axis, strict=True))


@register("scarce-percentile", "scarce")
def scarce_percentile(
    reports: Sequence[Position],
    capacities: Sequence[int],
    *,
    percentiles: Sequence[Share] | None = None,
    ranks: Sequence[int] | None = None,
) -> Outcome:
    """Open each facility at the report of its rank, and play the greedy equilibrium.

    Source: `scarce`, Definition 4.
    """
    capacities = require_scarce(capacities, len(reports))
    ranks = chosen_ranks(percentiles, ranks, len(capacities), len(reports))
    facilities = coordinatewise(reports, [ranks])
    return greedy_equilibrium(reports, facilities, capacities)


def all_aside_ranks(facilities: int, left: int, right: int) -> tuple[int, ...]:
    """The rank `left` for the first ⌈m/2⌉ facilities, and `right` for the other ⌊m/2⌋."""
    on_the_right = facilities // 2
    return (left,) * (facilities - on_the_right) + (right,) * on_the_right


@register("all-aside", "scarce")
def all_aside(
    reports: Sequence[Position], capacities: Sequence[int], *, ranks: Sequence[int] | None = None
) -> Outcome:
    """Open the first ⌈m/2⌉ facilities at rank a and the rest at rank b ≥ a + seats − 1.

    `ranks` is (a, b), by default the two extremes. Source: `scarce`, Mechanism 1, which asks for a
    wider gap than stability needs.
    """
    agents = len(reports)
    capacities = require_scarce(capacities, agents)
    if ranks is None:
        ranks = (1, agents)
    if len(ranks) != 2:
        raise InputError(f"The mechanism all-aside takes two ranks, not {len(ranks)}.")
    left, right = checked_ranks(ranks, 2, agents)
    seats = sum(capacities)
    if right - left < seats - 1:
        raise InputError(
            f"With {seats} seats the second rank must exceed the first by "
            f"{seats - 1} or more, but they are {left} and {right}."
        )
    each_rank = all_aside_ranks(len(capacities), left, right)
    return scarce_percentile(reports, capacities, ranks=each_rank)
