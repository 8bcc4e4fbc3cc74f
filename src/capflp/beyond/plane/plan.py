"""This topic's grid, jobs and exhibits."""

from __future__ import annotations

from typing import Annotated

from pydantic import Field

from capflp.plan import Axis, Exhibit, Integer, Paper, Sampling, Section

_BEYOND = Paper("beyond", package="capflp.beyond.plane")


class PlaneGrid(Section):
    # The exact optimum takes 16 agents.
    agents: Annotated[list[Annotated[Integer, Field(ge=3, le=16)]], Axis]


def plane_exhibits(grid: PlaneGrid, sampling: Sampling) -> list[Exhibit]:
    worst = _BEYOND.job("plane", "worst-cases", "worst_cases:worst_cases", {"agents": grid.agents})
    lies = _BEYOND.job("plane", "lies", "lies:lies")
    ratio_question = (
        "Theorem 14 of the scarce paper gives the median's worst case for the Euclidean distance, "
        "by an argument for an odd number of agents. It has no other metric."
    )
    return [
        _BEYOND.figure(
            "plane-median",
            "The median's worst cases in the plane",
            "Above, the worst-case ratio of two facilities at the medians of the unit square, if "
            "no capacity exceeds half the agents. Lines are the proved formulas, and markers the "
            "ratios that the worst profiles reach. Below are those profiles, for 7 or 8 agents. "
            "The star is the facilities' site.",
            "plane_median_figure",
            {"worst_cases": [worst]},
            differs=ratio_question,
        ),
        _BEYOND.table(
            "plane_median",
            "The median's worst-case ratio in two metrics",
            "For n agents and two facilities with `seats` in all, `proved` is the worst-case "
            "ratio. `reached` is the ratio on the worst profile, against the exact optimum. "
            "`searched` bounds the ratio from above on seeded profiles, and may not exceed "
            "`proved`.",
            "plane_median_table",
            {"worst_cases": [worst]},
            differs=ratio_question,
        ),
        _BEYOND.table(
            "plane_lies",
            "Lies that pay in the plane",
            "On seeded profiles, each agent tries every report on a grid, against all picks of the "
            "others. `paying` counts the lies that gain against some picks. `truthful` is what we "
            "prove, and the build fails if the search disagrees.",
            "plane_lies_table",
            {"lies": [lies]},
            differs="The scarce paper takes its percentile mechanisms to stay absolutely truthful "
            "in the plane. They do with the Manhattan distance, but not with its Euclidean one.",
        ),
    ]
