"""This topic's grid, jobs and exhibits."""

from __future__ import annotations

from capflp.plan import Exhibit, Paper, Sampling, Section

_BEYOND = Paper("beyond", package="capflp.beyond.gaps")


class GapsGrid(Section):
    pass


def gaps_exhibits(grid: GapsGrid, sampling: Sampling) -> list[Exhibit]:
    return []
