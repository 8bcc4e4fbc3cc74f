"""This topic's grid, jobs and exhibits."""

from __future__ import annotations

from capflp.plan import Exhibit, Paper, Sampling, Section

_BEYOND = Paper("beyond", package="capflp.beyond.objectives")


class ObjectivesGrid(Section):
    pass


def objectives_exhibits(grid: ObjectivesGrid, sampling: Sampling) -> list[Exhibit]:
    return []
