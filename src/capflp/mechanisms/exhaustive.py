"""Mechanisms that choose among all groupings, and so take only a few agents.

None is in the papers. They show which axioms are compatible. Each opens its facilities at reports,
and the agent at whose report a group is served is that group's *host*.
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

# A solution, as each agent's host.
Hosts: TypeAlias = tuple[int, ...]


@cache
def _solutions(agents: int, capacities: tuple[int, ...], *, any_member: bool) -> list[Hosts]:
    """Every grouping, with each group hosted by its first member, or by any of its members."""
    solutions = []
    for groups in groupings(agents, capacities):
        candidates = [group if any_member else group[:1] for group in groups]
        for chosen in product(*candidates):
            host_of: dict[int, int] = {}
            for group, host in zip(groups, chosen, strict=True):
                host_of.update(dict.fromkeys(group, host))
            solutions.append(tuple(host_of[agent] for agent in range(agents)))
    return solutions


def _hosts_offered(solutions: list[Hosts], agent: int) -> list[int]:
    return sorted({hosts[agent] for hosts in solutions})


def _within(
    solutions: list[Hosts], x: Sequence[Position], agent: int, limit: Position
) -> list[Hosts]:
    """The solutions in which the agent travels no further than the limit."""
    near = {host for host in _hosts_offered(solutions, agent) if abs(x[agent] - x[host]) <= limit}
    return [hosts for hosts in solutions if hosts[agent] in near]


def _chosen_in_turn(solutions: list[Hosts], x: Sequence[Position]) -> Hosts:
    """Each agent in turn keeps the solutions in which they travel least."""
    for agent in range(len(x)):
        least = min(abs(x[agent] - x[host]) for host in _hosts_offered(solutions, agent))
        solutions = _within(solutions, x, agent, least)
    return solutions[0]


def _as_outcome(hosts: Hosts, x: Sequence[Position], capacities: Sequence[int]) -> Outcome:
    """The larger a group, the larger its facility. Any left over open at the first report."""
    busiest_first = sorted(sorted(set(hosts)), key=hosts.count, reverse=True)
    largest_first = sorted(range(len(capacities)), key=capacities.__getitem__, reverse=True)
    facility_of = dict(zip(busiest_first, largest_first, strict=False))
    sites = [x[0]] * len(capacities)
    for host, facility in facility_of.items():
        sites[facility] = x[host]
    return Outcome(tuple(sites), tuple(facility_of[host] for host in hosts))


@register("serial-dictatorship")
def serial_dictatorship(reports: Sequence[Position], capacities: Sequence[int]) -> Outcome:
    """In the order given, each agent keeps the solutions in which they travel least.

    Unlike CapSD, it settles last which facility goes where.
    """
    checked = require_small(len(reports), capacities, "Serial dictatorships")
    solutions = _solutions(len(reports), checked, any_member=False)
    return _as_outcome(_chosen_in_turn(solutions, reports), reports, checked)


@register("sorted-dictatorship")
@on_sorted_reports
def sorted_dictatorship(
    x: Sequence[Position], capacities: Sequence[int], *, ranks: Sequence[int] = ()
) -> Outcome:
    """Serial dictatorship from left to right, among the solutions with facilities at reports.

    With `ranks`, nobody may travel further than to the nearest report of one of those ranks.
    """
    checked = require_small(len(x), capacities, "Serial dictatorships")
    promised = [x[rank - 1] for rank in checked_ranks(ranks, len(ranks), len(x))]
    solutions = _solutions(len(x), checked, any_member=bool(promised))
    if promised:
        for agent, position in enumerate(x):
            limit = min(abs(position - site) for site in promised)
            solutions = _within(solutions, x, agent, limit)
    if not solutions:
        raise InputError(f"These capacities cannot keep everyone near the ranks {list(ranks)}.")
    return _as_outcome(_chosen_in_turn(solutions, x), x, checked)
