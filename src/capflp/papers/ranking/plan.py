"""This paper's grid, jobs and exhibits."""

from __future__ import annotations

from dataclasses import replace
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from capflp.plan import (
    Axis,
    Count,
    Exhibit,
    Inputs,
    Integer,
    Job,
    OpenShare,
    Paper,
    Plan,
    Sampling,
    Section,
)
from capflp.problem import exact

_PAPER = Paper("ranking")


def _larger_first(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] <= pair[1]:
        raise ValueError("must give the larger share first")
    if exact(pair[0]) + exact(pair[1]) < 1:
        raise ValueError("must sum to at least 1, to seat every agent")
    return pair


# With two agents the optimum costs nothing, and there is no ratio.
Sizes = Annotated[list[Annotated[Integer, Field(ge=3)]], Axis]


class Grid(Section):
    populations: Annotated[list[Literal["uniform", "normal", "exponential"]], Axis]
    agents: Sizes
    balanced_shares: Annotated[list[Annotated[float, Field(ge=0.5, lt=1)]], Axis]
    unbalanced_shares: Annotated[
        list[Annotated[tuple[OpenShare, OpenShare], AfterValidator(_larger_first)]], Axis
    ]
    convergence_agents: Sizes
    convergence_trials: Annotated[Count, Field(ge=2)]
    map_steps: Annotated[Integer, Field(ge=4, le=1000)]


def plan(grid: Grid, sampling: Sampling) -> Plan:
    shares = [[q, q] for q in grid.balanced_shares] + [list(q) for q in grid.unbalanced_shares]
    limits = [
        _PAPER.job("limits", name, "limits:limits", {"population": name, "shares": shares})
        for name in grid.populations
    ]

    def simulations(step: str, agents: list[int], trials: int, rivals: bool) -> list[Job]:
        jobs, capped = [], replace(sampling, trials=trials)
        for name, designs in zip(grid.populations, limits, strict=True):
            cells = {"population": name, "agents": sorted(agents), "rivals": rivals}
            jobs += _PAPER.simulations(step, name, cells, capped, limits=[designs])
        return jobs

    sums = simulations("simulate", grid.agents, sampling.trials, rivals=True)
    fewer = min(sampling.trials, grid.convergence_trials)
    convergence = simulations("convergence", grid.convergence_agents, fewer, rivals=False)
    theorem_map = _PAPER.job("map", "theorem-5.3", "limits:theorem_map", {"steps": grid.map_steps})
    small, large = {"sums": sums, "limits": limits}, {"sums": convergence, "limits": limits}

    exact_parts = ("feasibility", "incentives", "endpoint", "limits", "design", "uniform")
    claims = [_PAPER.claims(part) for part in exact_parts]
    claims.append(_PAPER.claims("experiments", **small))
    return Plan(_exhibits(small, large, theorem_map), claims)


def _exhibits(small: Inputs, large: Inputs, theorem_map: Job) -> list[Exhibit]:
    figure, table = _PAPER.figure, _PAPER.table
    bands = "Bands are 95% intervals."
    marks = f"{bands} Hollow marks at ∞ are the finite limits."
    return [
        figure(
            "figure-1",
            "Figure 1: equal capacities",
            "The ERM and our reconstruction of InnerGap, with Extended Endpoint on its own scale "
            f"above them. {marks}",
            "comparison",
            small,
            shares="equal",
            mechanisms=["extended-ranking", "extended-endpoint", "inner-gap"],
        ),
        figure(
            "figure-2",
            "Figure 2: unequal capacities",
            f"The ERM and Extended Endpoint. The exponential row is our addition. {marks}",
            "comparison",
            small,
            shares="unequal",
            mechanisms=["extended-ranking", "extended-endpoint"],
        ),
        figure(
            "figure-3",
            "Figure 3: the relative error of the limit",
            f"How far the ERM's ratio is from its limit. The exponential is our addition. {bands}",
            "relative_error",
            small,
        ),
        figure(
            "tuned",
            "The ERM tuned to each population",
            "The paper's ERM, the best ranks at each n, and the ERM that is best in the limit "
            f"where it is not the paper's. {marks}",
            "comparison",
            small,
            shares="all",
            mechanisms=[
                "extended-ranking",
                "extended-ranking-tuned",
                "extended-ranking-best-ranks",
            ],
        ),
        figure(
            "convergence",
            "Convergence to the limit",
            f"Figure 3 continued to many more agents. {bands}",
            "relative_error",
            large,
        ),
        figure(
            "theorem-map",
            "Where Theorem 5.3 is not optimal",
            "The printed mechanism against the best one, for the uniform population.",
            "theorem_map",
            {"cells": [theorem_map]},
        ),
        table(
            "limits",
            "Limit ratios",
            "The paper's percentiles and the best ones, with their limit ratios.",
            "limits",
            {"limits": small["limits"]},
        ),
        table("ratios", "Simulated ratios", "The numbers of Figures 1 to 3.", "ratios", small),
        table(
            "convergence",
            "Ratios for many agents",
            "The numbers of the figure on convergence.",
            "ratios",
            large,
        ),
    ]
