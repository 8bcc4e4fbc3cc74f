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

# Sentences that several exhibits share.
_SCALES = "Each panel has its own vertical scale, and bands are 95% intervals, often very thin."
_LIMITS = "Hollow marks at ∞ are the limits."
_SMALL_ERROR = (
    "The dashed line is the paper's bound for uniform and normal agents from $n = 20$ on, which it "
    "does not claim for very unequal shares."
)
_TRIALS = (
    "Each of the paper's points is an average over 500 instances. Ours is a ratio of mean costs, "
    "from as many instances as the config asks for."
)


def _larger_first(pair: tuple[float, float]) -> tuple[float, float]:
    q1, q2 = pair
    if q1 <= q2:
        raise ValueError("must give the larger share first")
    if exact(q1) + exact(q2) < 1:
        raise ValueError("must sum to at least 1, to seat every agent")
    return pair


# With two agents the optimum costs nothing, and there is no ratio.
_SimulatedAgents = Annotated[list[Annotated[Integer, Field(ge=3)]], Axis]
_UnequalPair = Annotated[tuple[OpenShare, OpenShare], AfterValidator(_larger_first)]


class Grid(Section):
    """The section `ranking` of the config."""

    populations: Annotated[list[Literal["uniform", "normal", "exponential"]], Axis]
    agents: _SimulatedAgents
    balanced_shares: Annotated[list[Annotated[float, Field(ge=0.5, lt=1)]], Axis]
    unbalanced_shares: Annotated[list[_UnequalPair], Axis]
    convergence_agents: _SimulatedAgents
    convergence_trials: Annotated[Count, Field(ge=2)]
    map_steps: Annotated[Integer, Field(ge=4, le=1000)]


def plan(grid: Grid, sampling: Sampling) -> Plan:
    shares = [[q, q] for q in grid.balanced_shares] + [list(q) for q in grid.unbalanced_shares]
    limits = [
        _PAPER.job("limits", name, "limits:limits", {"population": name, "shares": shares})
        for name in grid.populations
    ]

    def simulations(step: str, agents: list[int], trials: int, rivals: bool) -> Inputs:
        """The simulations of all populations, and the limits to compare them with."""
        own_sampling = replace(sampling, trials=trials)
        sums = []
        for population, its_limits in zip(grid.populations, limits, strict=True):
            cells = {"population": population, "agents": sorted(agents), "rivals": rivals}
            sums += _PAPER.simulations(step, population, cells, own_sampling, limits=[its_limits])
        return {"sums": sums, "limits": limits}

    few_agents = simulations("simulate", grid.agents, sampling.trials, rivals=True)
    fewer_trials = min(sampling.trials, grid.convergence_trials)
    many_agents = simulations("convergence", grid.convergence_agents, fewer_trials, rivals=False)
    theorem_map = _PAPER.job("map", "theorem-5.3", "limits:theorem_map", {"steps": grid.map_steps})

    exact_parts = ("feasibility", "incentives", "endpoint", "limits", "design", "uniform")
    claims = [_PAPER.claims(part) for part in exact_parts]
    claims.append(_PAPER.claims("experiments", **few_agents))
    exhibits = [
        *_figures_of_the_paper(few_agents),
        *_figures_of_ours(few_agents, many_agents, theorem_map),
        *_tables(few_agents, many_agents),
    ]
    return Plan(exhibits, claims)


def _figures_of_the_paper(few_agents: Inputs) -> list[Exhibit]:
    return [
        _PAPER.figure(
            "figure-1",
            "Figure 1: equal capacities",
            "Each mechanism's expected cost over the optimum's, for two facilities with the equal "
            "shares $q$. The Extended Ranking Mechanism (ERM) has the percentiles of Theorem 5.3 "
            "for every population. Extended Endpoint has a strip of its own above each panel, and "
            f"no finite limit where the population is unbounded. {_SCALES} {_LIMITS}",
            "comparison",
            few_agents,
            differs="The populations, shares and sizes are the paper's. We add the limits, and "
            f"InnerGap is our reconstruction, since the paper does not define it. {_TRIALS}",
            claims=[
                "tuned-erm-beats-all",
                "erm-mostly-best",
                "erm-beats-endpoint",
                "inner-gap-wins-at-0.7",
                "inner-gap-same-limit",
            ],
            shares="equal",
            mechanisms=["extended-ranking", "extended-endpoint", "inner-gap"],
        ),
        _PAPER.figure(
            "figure-2",
            "Figure 2: unequal capacities",
            "Each mechanism's expected cost over the optimum's, for two facilities with the "
            "unequal shares $q$. The Extended Ranking Mechanism (ERM) has the percentiles of "
            "Theorem 5.3, with the larger facility on the left. Extended Endpoint has no finite "
            f"limit where the population is unbounded. {_SCALES} {_LIMITS}",
            "comparison",
            few_agents,
            differs="The paper has the uniform and normal rows, and we add the exponential one and "
            "the limits. Its conference text does not give Extended Endpoint's routine, so we use "
            f"Walsh's, with the larger facility in the more crowded half. {_TRIALS}",
            claims=[
                "endpoint-limit-2.62",
                "erm-limit-1.62",
                "erm-much-lower-unbalanced",
                "limit-is-1",
                "erm-nears-1",
                "endpoint-above-1.79",
                "endpoint-worsens",
            ],
            shares="unequal",
            mechanisms=["extended-ranking", "extended-endpoint"],
        ),
        _PAPER.figure(
            "figure-3",
            "Figure 3: the relative error of the limit",
            "How far the ratio of the paper's Extended Ranking Mechanism is from its limit, for "
            "each pair of shares $q$. A line can zigzag because seats and ranks are rounded to "
            f"whole numbers. {_SMALL_ERROR} {_SCALES}",
            "relative_error",
            few_agents,
            differs="The paper has the uniform and normal populations, and we add the exponential "
            f"one. {_TRIALS}",
            claims=["error-decreases", "error-below-0.05", "largest-error-0.33"],
        ),
    ]


def _figures_of_ours(few_agents: Inputs, many_agents: Inputs, theorem_map: Job) -> list[Exhibit]:
    return [
        _PAPER.figure(
            "tuned",
            "The ERM tuned to each population",
            "The paper's Extended Ranking Mechanism (ERM) beside two that are tuned to the "
            "population. The one that is best in the limit is drawn only where it is not the "
            "paper's. The other takes the feasible ranks of least expected cost at each $n$, and "
            f"we compute no limit for it. {_SCALES} {_LIMITS}",
            "comparison",
            few_agents,
            differs="The paper has no such figure. It says that a well-tuned ERM beats its rivals, "
            "but tunes only to the uniform population, so we show what further tuning gains.",
            claims=["tuned-erm-beats-all"],
            shares="all",
            mechanisms=[
                "extended-ranking",
                "extended-ranking-tuned",
                "extended-ranking-best-ranks",
            ],
        ),
        _PAPER.figure(
            "convergence",
            "Convergence to the limit",
            "The relative error of Figure 3 for many more agents, from a separate run whose trials "
            f"are capped by the config key convergence_trials. {_SMALL_ERROR} {_SCALES}",
            "relative_error",
            many_agents,
            differs="The paper has no such figure. Its experiments stop at 50 agents, which is too "
            "few to see the error vanish as Theorem 4.2 says.",
            claims=["theorem-4.2"],
        ),
        _PAPER.figure(
            "theorem-map",
            "Where Theorem 5.3 is not optimal",
            "Theorem 5.3 names the best Extended Ranking Mechanism (ERM) for uniform agents and "
            "two shares. On the left is how much its limit cost, as printed, exceeds the least. On "
            "the right is why: a misprint hides the theorem's case (iii), or the all-median "
            "mechanism, which the theorem overlooks, is better. In the white corners the shares "
            "are out of order or seat too few agents.",
            "theorem_map",
            {"cells": [theorem_map]},
            differs="The paper has no such figure. We add it to show at which shares the misprint "
            "and the error matter, and how much.",
            claims=["theorem-5.1", "theorem-5.3", "theorem-5.3-cases"],
        ),
    ]


def _tables(few_agents: Inputs, many_agents: Inputs) -> list[Exhibit]:
    return [
        _PAPER.table(
            "limits",
            "Limit ratios",
            "For each population and pair of shares: the paper's percentiles and the best ones, "
            "their limit ratios, and the rivals' where they are compared and finite.",
            "limits",
            {"limits": few_agents["limits"]},
            differs="The conference text has no such table, and quotes only a few limits. We list "
            "them all, since the relative errors are measured from them.",
            claims=[
                "example-1",
                "endpoint-limit-2.62",
                "erm-limit-1.62",
                "experiment-percentiles",
                "limit-is-1",
                "inner-gap-same-limit",
            ],
        ),
        _PAPER.table(
            "ratios",
            "Simulated ratios",
            "The numbers of Figures 1 to 3 and of the tuned mechanisms: each ratio of mean costs "
            "with its standard error and, where the limit is known and finite, its relative error.",
            "ratios",
            few_agents,
            differs="The paper's numbers are in Tables 1 to 3 of its full version, which we have "
            "not read. We add the tuned mechanisms, Extended Endpoint with fixed sides, and the "
            "exponential population at unequal shares.",
            claims=[
                "tuned-erm-beats-all",
                "erm-mostly-best",
                "erm-beats-endpoint",
                "inner-gap-wins-at-0.7",
                "erm-much-lower-unbalanced",
                "erm-nears-1",
                "endpoint-above-1.79",
                "endpoint-worsens",
                "error-decreases",
                "error-below-0.05",
                "largest-error-0.33",
            ],
        ),
        _PAPER.table(
            "convergence",
            "Ratios for many agents",
            "The numbers of the figure on convergence, with their standard errors.",
            "ratios",
            many_agents,
            differs="The paper has no such table, since its experiments stop at 50 agents.",
            claims=["theorem-4.2"],
        ),
    ]
