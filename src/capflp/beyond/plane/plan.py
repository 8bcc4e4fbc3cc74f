"""This topic's grid, jobs and exhibits."""

from __future__ import annotations

from capflp.plan import Exhibit, Paper, Sampling, Section

_BEYOND = Paper("beyond", package="capflp.beyond.plane")


class PlaneGrid(Section):
    pass


def plane_exhibits(grid: PlaneGrid, sampling: Sampling) -> list[Exhibit]:
    return []
