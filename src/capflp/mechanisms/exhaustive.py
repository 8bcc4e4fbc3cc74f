"""Mechanisms that choose among all groupings, and so take only a few agents.

None is in the papers. They show which axioms are compatible.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import product
from typing import TypeAlias

from capflp.groupings import groupings, require_small
from capflp.mechanisms.registry import register
from capflp.mechanisms.running import on_sorted_reports
from capflp.problem import InputError, Outcome, Position, checked_ranks

# For each agent, the agent at whose position they are served.
Hosts: TypeAlias = tuple[int, ...]


@cache
def _choices(agents: int, seats: tuple[int, ...], *, any_member: bool) -> list[Hosts]:
    return [
        tuple(next(h for h, g in zip(hosts, groups, strict=True) if i in g) for i in range(agents))
        for groups in groupings(agents, seats)
        for hosts in product(*(group if any_member else group[:1] for group in groups))
    ]


def _within(kept: list[Hosts], x: Sequence[Position], agent: int, limit: Position) -> list[Hosts]:
    near = {h for h in sorted({hosts[agent] for hosts in kept}) if abs(x[agent] - x[h]) <= limit}
    return [hosts for hosts in kept if hosts[agent] in near]


def _in_turn(kept: list[Hosts], x: Sequence[Position], seats: tuple[int, ...]) -> Outcome:
    for agent in range(len(x)):
        offered = sorted({hosts[agent] for hosts in kept})
        kept = _within(kept, x, agent, min(abs(x[agent] - x[host]) for host in offered))
    hosts = kept[0]
    by_load = sorted(set(hosts), key=lambda host: (-hosts.count(host), host))
    by_size = sorted(range(len(seats)), key=seats.__getitem__, reverse=True)
    host_of = dict(zip(by_size, by_load, strict=False))
    sites = (x[host_of.get(j, 0)] for j in range(len(seats)))
    return Outcome(tuple(sites), tuple(by_size[by_load.index(host)] for host in hosts))


@register("serial-dictatorship")
def serial_dictatorship(reports: Sequence[Position], capacities: Sequence[int]) -> Outcome:
    """In the order given, each agent keeps the solutions in which they travel least.

    Unlike CapSD, it settles last which facility goes where.
    """
    seats = require_small(len(reports), capacities, "Serial dictatorships")
    return _in_turn(_choices(len(reports), seats, any_member=False), reports, seats)


@register("sorted-dictatorship")
@on_sorted_reports
def sorted_dictatorship(
    x: Sequence[Position], capacities: Sequence[int], *, ranks: Sequence[int] = ()
) -> Outcome:
    """Serial dictatorship from left to right, among the solutions with facilities at reports.

    With `ranks`, nobody may travel further than to the nearest report of one of those ranks.
    """
    seats = require_small(len(x), capacities, "Serial dictatorships")
    promised = [x[rank - 1] for rank in checked_ranks(ranks, len(ranks), len(x))]
    kept = _choices(len(x), seats, any_member=bool(promised))
    for agent in range(len(x)) if promised else ():
        kept = _within(kept, x, agent, min(abs(x[agent] - site) for site in promised))
    if not kept:
        raise InputError(f"These capacities cannot keep everyone near the ranks {list(ranks)}.")
    return _in_turn(kept, x, seats)
