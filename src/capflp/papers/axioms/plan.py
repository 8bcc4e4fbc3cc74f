"""This paper's grid, jobs and exhibits."""

from __future__ import annotations

from capflp.plan import Plan, Sampling, Section


class Grid(Section):
    pass


def plan(grid: Grid, sampling: Sampling) -> Plan:
    return Plan(exhibits=[], claims=[])
