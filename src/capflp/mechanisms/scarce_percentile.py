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
    """All-in-one if the ranks are equal, side-by-side if consecutive, and else wide-gap."""
    distinct = set(ranks)
    if len(distinct) == 1:
        return "all-in-one"
    return "side-by-side" if max(distinct) - min(distinct) < len(distinct) else "wide-gap"


def coordinatewise(reports: Sequence[Point], ranks: Sequence[Sequence[int]]) -> tuple[Point, ...]:
    """The facilities, where `ranks[axis][j]` picks that coordinate of facility j.

    On the line they are numbers, and else tuples.
    """
    columns = np.sort(coordinates(reports), axis=0).T.tolist()
    if len(ranks) != len(columns):
        raise InputError(f"Give ranks for each of {len(columns)} axes, not {len(ranks)}.")
    picked = [
        [column[rank - 1] for rank in checked_ranks(row, len(ranks[0]), len(column))]
        for column, row in zip(columns, ranks, strict=True)
    ]
    return tuple(picked[0]) if len(picked) == 1 else tuple(zip(*picked, strict=True))


@register("scarce-percentile", "scarce")
def scarce_percentile(
    reports: Sequence[Position],
    capacities: Sequence[int],
    *,
    percentiles: Sequence[Share] | None = None,
    ranks: Sequence[int] | None = None,
) -> Outcome:
    """Open each facility at the report of its rank, and play the greedy equilibrium."""
    seats = require_scarce(capacities, len(reports))
    facilities = coordinatewise(
        reports, [chosen_ranks(percentiles, ranks, len(seats), len(reports))]
    )
    return greedy_equilibrium(reports, facilities, seats)


def all_aside_ranks(facilities: int, left: int, right: int) -> tuple[int, ...]:
    return (left,) * ((facilities + 1) // 2) + (right,) * (facilities // 2)


@register("all-aside", "scarce")
def all_aside(
    reports: Sequence[Position], capacities: Sequence[int], *, ranks: Sequence[int] | None = None
) -> Outcome:
    """Open the first ⌈m/2⌉ facilities at rank a and the rest at rank b ≥ a + seats − 1.

    `ranks` is (a, b), by default the two extremes.
    """
    seats, agents = require_scarce(capacities, len(reports)), len(reports)
    if ranks is not None and len(ranks) != 2:
        raise InputError(f"The mechanism all-aside takes two ranks, not {len(ranks)}.")
    left, right = checked_ranks((1, agents) if ranks is None else ranks, 2, agents)
    if right - left < sum(seats) - 1:
        raise InputError(
            f"With {sum(seats)} seats the second rank must exceed the first by "
            f"{sum(seats) - 1} or more, but they are {left} and {right}."
        )
    return scarce_percentile(reports, seats, ranks=all_aside_ranks(len(seats), left, right))
