"""The grid and the exhibits of all topics."""

from __future__ import annotations

from capflp.beyond.gaps.plan import GapsGrid, gaps_exhibits
from capflp.beyond.objectives.plan import ObjectivesGrid, objectives_exhibits
from capflp.beyond.plane.plan import PlaneGrid, plane_exhibits
from capflp.beyond.ranks.plan import RanksGrid, ranks_exhibits
from capflp.plan import Plan, Sampling, Section


class Grid(Section):
    ranks: RanksGrid
    objectives: ObjectivesGrid
    gaps: GapsGrid
    plane: PlaneGrid


def plan(grid: Grid, sampling: Sampling) -> Plan:
    exhibits = [
        *ranks_exhibits(grid.ranks, sampling),
        *objectives_exhibits(grid.objectives, sampling),
        *gaps_exhibits(grid.gaps, sampling),
        *plane_exhibits(grid.plane, sampling),
    ]
    return Plan(exhibits, claims=[])
