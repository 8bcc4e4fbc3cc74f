"""This topic's grid, jobs and exhibits."""

from __future__ import annotations

from capflp.plan import Exhibit, Paper, Sampling, Section

_BEYOND = Paper("beyond", package="capflp.beyond.ranks")


class RanksGrid(Section):
    pass


def ranks_exhibits(grid: RanksGrid, sampling: Sampling) -> list[Exhibit]:
    return []
