"""This paper's grid, jobs and exhibits."""

from __future__ import annotations

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from capflp.plan import (
    Axis,
    Count,
    Exhibit,
    Integer,
    Job,
    OpenShare,
    Paper,
    Plan,
    Sampling,
    Section,
)
from capflp.problem import exact, scarce_seats

_PAPER = Paper("scarce")
_Weight = Annotated[float, Field(ge=0, le=1)]


class Grid(Section):
    """Shares are fractions of n. Weights are of the uniform, Beta and triangular groups."""

    max_agents: Annotated[Integer, Field(ge=3, le=20)]
    more_facilities: Annotated[list[Annotated[Integer, Field(ge=3, le=4)]], Axis]
    more_max_agents: Annotated[Integer, Field(le=20)]
    agents: Annotated[list[Count], Axis]
    populations: Annotated[list[str], Axis]
    balanced: Annotated[list[OpenShare], Axis]
    unbalanced: Annotated[list[tuple[OpenShare, OpenShare]], Axis]
    mixed_betas: Annotated[list[str], Axis]
    mixed_shares: Annotated[list[OpenShare], Axis]
    mixed_weights: Annotated[list[tuple[_Weight, _Weight, _Weight]], Axis]
    sweep_trials: Annotated[Integer, Field(ge=2)] = 1000

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.more_max_agents <= 2 * min(self.more_facilities):
            raise ValueError(f"more_max_agents must exceed {2 * min(self.more_facilities)}")
        for key, shares in (
            ("balanced", _twice(self.balanced)),
            ("unbalanced", self.unbalanced),
            ("mixed_shares", _twice(self.mixed_shares)),
        ):
            for q1, q2 in shares:
                if exact(q1) + exact(q2) >= 1:
                    raise ValueError(f"{key}: the shares {q1} and {q2} must sum to less than 1")
                if key == "unbalanced" and q1 <= q2:
                    raise ValueError(f"{key}: the first share, {q1}, must exceed the second, {q2}")
                if not scarce_seats(q2, min(self.agents)):
                    raise ValueError(f"{key}: {q2} of {min(self.agents)} agents is no seat")
        for weights in self.mixed_weights:
            if abs(sum(weights) - 1) > 1e-9:
                raise ValueError(f"mixed_weights: {list(weights)} must sum to 1")
        return self


def _twice(shares: list[float]) -> list[tuple[float, float]]:
    return [(share, share) for share in shares]


def _simulations(names: list[str], prefix: str, sampling: Sampling, **arguments: Any) -> list[Job]:
    return [
        job
        for name in names
        for job in _PAPER.simulations(
            "simulate", prefix + name, {"population": name, **arguments}, sampling
        )
    ]


def _example_figures() -> list[Exhibit]:
    subjects = {
        "example-1": ("Two equilibria on the line", "Example 1."),
        "example-2": ("Side-by-side on both axes", "Example 2, as printed and mended."),
        "example-3": ("Wide-gap with all-in-one", "Example 3, as printed and mended."),
        "theorem-14": (
            "Both facilities at the medians",
            "Theorem 14's regions, its worst case, and ours for even n, with two seats each.",
        ),
    }
    return [
        _PAPER.figure(
            f"figure-{number}",
            f"Figure {number}: {title}",
            f"{caption} Arrows lead from served agents to their facilities.",
            "equilibria",
            example=example,
        )
        for number, (example, (title, caption)) in enumerate(subjects.items(), 1)
    ]


def _simulated_figures(identical: list[Job], mixed: list[Job]) -> list[Exhibit]:
    all_three = "Theorem 5 as printed and corrected, and the extremes"
    settings = [
        (5, "balanced capacities", all_three, identical, True),
        (7, "unbalanced capacities", all_three, identical, False),
        (9, "mixed populations with weights of our choice", "Theorem 5 as printed", mixed, True),
    ]
    metrics = [("ratio", "Bayesian ratio"), ("average_ratio", "Average-case ratio")]
    return [
        _PAPER.figure(
            f"figure-{number}",
            f"Figure {number}: {noun}, {setting}",
            f"{drawn}, with 95% intervals.",
            "simulated",
            {"sums": jobs},
            metric=metric,
            balanced=balanced,
        )
        for first, setting, drawn, jobs, balanced in settings
        for number, (metric, noun) in enumerate(metrics, first)
    ]


def plan(grid: Grid, sampling: Sampling) -> Plan:
    agents, shares = sorted(grid.agents), _twice(grid.balanced) + grid.unbalanced
    identical = _simulations(grid.populations, "", sampling, agents=agents, shares=shares)
    mixed = _simulations(
        grid.mixed_betas,
        "mixed-",
        sampling,
        agents=agents,
        shares=_twice(grid.mixed_shares),
        weights=grid.mixed_weights,
    )
    two = _PAPER.job(
        "worst_case", "two", "worst_cases:two_facilities", {"max_agents": grid.max_agents}
    )
    more = _PAPER.job(
        "worst_case",
        "more",
        "worst_cases:more_facilities",
        {"max_agents": grid.more_max_agents, "facilities": grid.more_facilities},
    )
    limits = _PAPER.job(
        "limits",
        "all",
        "limit_ratios:limit_ratios",
        {"populations": grid.populations, "shares": shares},
    )
    ours = [
        _PAPER.table(
            "worst_case",
            "Exact worst cases for two facilities",
            "Every stable percentile mechanism: its exact and printed ratio, and a worst profile.",
            "worst_case",
            {"cases": [two]},
        ),
        _PAPER.table(
            "worst_case_more",
            "Exact worst cases for more facilities",
            "Every stable percentile mechanism for m facilities of one capacity k ≥ 2.",
            "worst_case",
            {"cases": [more]},
        ),
        _PAPER.figure(
            "worst-case-map",
            "Where the printed ratios differ, and which class is best",
            "For two facilities, by capacities and number of agents.",
            "worst_case_map",
            {"cases": [two]},
        ),
        _PAPER.table(
            "ratios",
            "Simulated ratios",
            "The numbers behind Figures 5 to 10, with standard errors.",
            "ratios",
            {"sums": identical + mixed},
        ),
        _PAPER.table(
            "limits",
            "Bayesian ratios in the limit",
            "Each mechanism's percentiles and ratio as the number of agents grows.",
            "limits",
            {"limits": [limits]},
        ),
        _PAPER.figure(
            "limit-ratios",
            "The three mechanisms in the limit",
            "The Bayesian ratios that Figures 5 and 7 approach.",
            "limit_ratios",
            {"limits": [limits]},
        ),
    ]
    sweep = _PAPER.job(
        "sweep",
        "tenths",
        "experiments:sweep",
        {"betas": grid.mixed_betas, "agents": agents, "shares": grid.mixed_shares}
        | {"seed": sampling.seed, "trials": min(sampling.trials, grid.sweep_trials)},
    )
    exact_parts = ("game", "stability", "wide_gap", "together", "spread", "plane", "medians")
    claims = [
        *(_PAPER.claims(part) for part in exact_parts),
        _PAPER.claims("experiments", sums=identical),
        _PAPER.claims("mixed", swept=[sweep]),
    ]
    return Plan([*_example_figures(), *_simulated_figures(identical, mixed), *ours], claims)
