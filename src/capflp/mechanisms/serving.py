"""Steps that the mechanisms for enough capacity share."""

from __future__ import annotations

from collections.abc import Sequence

from capflp.problem import InputError, Outcome, Position, require_enough


def two_capacities(name: str, capacities: Sequence[int], agents: int) -> tuple[int, ...]:
    """The capacities, provided that there are two and that they seat two or more agents."""
    checked = require_enough(capacities, agents)
    if len(checked) != 2:
        raise InputError(f"The mechanism {name} places 2 facilities, not {len(checked)}.")
    if agents < 2:
        raise InputError(f"The mechanism {name} needs at least 2 agents, not {agents}.")
    return checked


def count_nearer_left(x: Sequence[Position], left: Position, right: Position) -> int:
    """How many of the positions are at or before the midpoint of two sites."""
    return sum(1 for position in x if 2 * position <= left + right)


def left_to_right(
    agents: int,
    sites: Sequence[Position],
    sizes: Sequence[int],
    facilities: Sequence[int] | None = None,
) -> Outcome:
    """For sorted reports: the k-th group has up to `sizes[k]` agents and goes to `sites[k]`.

    `facilities[k]` is the facility that stands there, by default the k-th.
    """
    if facilities is None:
        facilities = range(len(sites))
    site_of: list[Position] = [None] * len(sites)
    assignment: list[int] = []
    for facility, site, size in zip(facilities, sites, sizes, strict=True):
        site_of[facility] = site
        assignment += [facility] * min(size, agents - len(assignment))
    return Outcome(tuple(site_of), tuple(assignment))


def filled_at_ranks(
    x: Sequence[Position], ranks: Sequence[int], capacities: Sequence[int]
) -> Outcome:
    """For sorted reports: facility j at rank `ranks[j]`, and the leftmost facility filled first."""
    from_left = sorted(range(len(ranks)), key=ranks.__getitem__)
    sites = [x[ranks[j] - 1] for j in from_left]
    sizes = [capacities[j] for j in from_left]
    return left_to_right(len(x), sites, sizes, from_left)


def to_nearest(
    reports: Sequence[Position], sites: Sequence[Position], capacities: Sequence[int]
) -> Outcome:
    """Each agent at the nearest site, the first on a tie. No capacity may bind."""
    if min(capacities) < len(reports):
        raise InputError(
            f"Nearest service needs {len(reports)} seats at every facility, not {min(capacities)}."
        )
    assignment = []
    for report in reports:
        _, nearest = min((abs(report - site), j) for j, site in enumerate(sites))
        assignment.append(nearest)
    return Outcome(tuple(sites), tuple(assignment))
