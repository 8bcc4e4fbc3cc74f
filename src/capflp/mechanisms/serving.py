"""Steps that the mechanisms for enough capacity share."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, islice, repeat

from capflp.problem import InputError, Outcome, Position, require_enough


def two_capacities(name: str, capacities: Sequence[int], agents: int) -> tuple[int, ...]:
    seats = require_enough(capacities, agents)
    if len(seats) != 2:
        raise InputError(f"The mechanism {name} places 2 facilities, not {len(seats)}.")
    if agents < 2:
        raise InputError(f"The mechanism {name} needs at least 2 agents, not {agents}.")
    return seats


def left_to_right(
    agents: int,
    sites: Sequence[Position],
    sizes: Sequence[int],
    facilities: Sequence[int] | None = None,
) -> Outcome:
    """For sorted reports: the k-th group has up to `sizes[k]` agents and goes to `sites[k]`.

    `facilities[k]` is the facility that stands there, by default the k-th.
    """
    labels = list(facilities or range(len(sites)))
    seats = (repeat(label, min(size, agents)) for label, size in zip(labels, sizes, strict=True))
    by_facility = tuple(sites[labels.index(j)] for j in range(len(sites)))
    return Outcome(by_facility, tuple(islice(chain(*seats), agents)))


def filled_at_ranks(
    x: Sequence[Position], ranks: Sequence[int], capacities: Sequence[int]
) -> Outcome:
    """For sorted reports: facility j at rank `ranks[j]`, and the leftmost facility filled first."""
    order = sorted(range(len(ranks)), key=ranks.__getitem__)
    sites, sizes = [x[ranks[j] - 1] for j in order], [capacities[j] for j in order]
    return left_to_right(len(x), sites, sizes, order)


def to_nearest(
    reports: Sequence[Position], sites: Sequence[Position], capacities: Sequence[int]
) -> Outcome:
    """Each agent at the nearest site, the first on a tie. No capacity may bind."""
    if min(capacities) < len(reports):
        raise InputError(
            f"Nearest service needs {len(reports)} seats at every facility, not {min(capacities)}."
        )
    choices = (min((abs(x - y), j) for j, y in enumerate(sites))[1] for x in reports)
    return Outcome(tuple(sites), tuple(choices))
