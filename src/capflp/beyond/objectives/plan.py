"""This topic's grid, jobs and exhibits."""

from __future__ import annotations

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from capflp.norms import LARGEST_POWER
from capflp.plan import Axis, Exhibit, Job, OpenShare, Paper, Sampling, Section
from capflp.problem import exact

_BEYOND = Paper("beyond", package="capflp.beyond.objectives")
_STEP = "objectives"


def _seats_everyone(pair: tuple[float, float]) -> tuple[float, float]:
    if exact(pair[0]) + exact(pair[1]) < 1:
        raise ValueError("must sum to at least 1, to seat every agent")
    return pair


_Pair = Annotated[tuple[OpenShare, OpenShare], AfterValidator(_seats_everyone)]
_Skewed = Literal["triangular", "nested-uniform", "beta(2,6)", "beta(6,2)"]


class ObjectivesGrid(Section):
    """The section `beyond.objectives` of the config."""

    populations: Annotated[list[Literal["uniform", _Skewed]], Axis]
    pairs: Annotated[list[_Pair], Axis]
    powers: Annotated[list[Annotated[float, Field(gt=1, le=LARGEST_POWER)]], Axis]
    # A flat density has no single best percentile for one scarce facility.
    nash_populations: Annotated[list[Literal["two-peaks", _Skewed]], Axis]
    nash_shares: Annotated[list[OpenShare], Axis]
    correlated_populations: Annotated[list[_Skewed], Axis]
    correlated_shares: Annotated[list[Annotated[float, Field(ge=0.01, le=0.99)]], Axis]
    correlations: Annotated[list[Annotated[float, Field(ge=0, le=0.95)]], Axis]


def objectives_exhibits(grid: ObjectivesGrid, sampling: Sampling) -> list[Exhibit]:
    objectives = ["total", *(f"l{power:g}" for power in sorted(grid.powers)), "max"]
    pairs = [list(pair) for pair in grid.pairs]
    norms = _BEYOND.job(
        _STEP,
        "norms",
        "designs:designs",
        {"populations": grid.populations, "pairs": pairs, "objectives": objectives},
    )
    nash = _BEYOND.job(
        _STEP,
        "nash",
        "nash:nash_designs",
        {"populations": grid.nash_populations, "shares": sorted(grid.nash_shares)},
    )
    correlated = _BEYOND.job(
        _STEP,
        "correlated",
        "correlated:correlated_designs",
        {
            "populations": grid.correlated_populations,
            "shares": grid.correlated_shares,
            "correlations": sorted(grid.correlations),
        },
    )
    return [*_norms(norms), *_nash(nash), *_correlated(correlated)]


def _norms(job: Job) -> list[Exhibit]:
    question = (
        "The ranking paper's conclusion asks for the maximum cost and the $l_p$ costs. Its full "
        "version treats them, and we have not compared our numbers with it."
    )
    return [
        _BEYOND.figure(
            "objectives",
            "The best ERM for other objectives",
            "For two facilities with the shares $q$, the best feasible Extended Ranking Mechanism "
            "(ERM) in the limit under each objective. Above are its two percentiles, which "
            "coincide if the facilities share a site. Below is its cost over that objective's own "
            "optimum.",
            "objectives_figure",
            {"designs": [job]},
            differs=question,
        ),
        _BEYOND.table(
            "objectives",
            "Designs for other objectives",
            "For each population, pair of shares and objective: the best percentiles, their limit "
            "cost and ratio, and the ratio of the design for the total distance.",
            "objectives_table",
            {"designs": [job]},
            differs=question,
        ),
    ]


def _nash(job: Job) -> list[Exhibit]:
    question = (
        "The bayesian paper's conclusion asks for other objectives, such as Nash welfare. We "
        "answer for one facility, with the geometric mean taken over the agents who are served."
    )
    return [
        _BEYOND.figure(
            "nash",
            "Nash welfare for one scarce facility",
            "On the left, how far the best percentile moves when Nash welfare replaces the sum of "
            "the utilities. On the right, how much Nash welfare that move gains. Both scales are "
            "logarithmic, except close to 0. Two-peaks has 60% of the agents near 0, and the "
            "rest near 1.",
            "nash_figure",
            {"designs": [job]},
            differs=question,
        ),
        _BEYOND.table(
            "nash",
            "Designs for Nash welfare",
            "For each population and share: the best percentile for the sum of the utilities and "
            "for their geometric mean, and the Nash welfare of each in the limit.",
            "nash_table",
            {"designs": [job]},
            differs=question,
        ),
    ]


def _correlated(job: Job) -> list[Exhibit]:
    question = (
        "The bayesian paper's conclusion asks what happens if the agents are not independent. We "
        "answer for one facility, and for agents who share one Gaussian factor."
    )
    return [
        _BEYOND.figure(
            "correlated",
            "Correlated agents and one scarce facility",
            "Above, the best percentile for the share $q$ as the agents' correlation grows. Below, "
            "the optimum's expected welfare over the mechanism's in the limit, at that percentile "
            "and at the one that is best for independent agents.",
            "correlated_figure",
            {"designs": [job]},
            differs=question,
        ),
        _BEYOND.table(
            "correlated",
            "Designs for correlated agents",
            "For each population, share and correlation: the best percentile, its limit cost and "
            "ratio, and the ratio of the design for independent agents.",
            "correlated_table",
            {"designs": [job]},
            differs=question,
        ),
    ]
