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
_WEIGHT_ROUNDING = 1e-9

# Sentences that the simulated figures share.
_BAYESIAN = "The mean of the paper's bound (12) on the optimum, over the mechanism's mean welfare."
_AVERAGE = "The mean quotient of the paper's bound (12) on the optimum and the mechanism's welfare."
_ONE_SEAT = "Facilities of one seat each serve the agents at their ranks, which is always optimal."
_OUR_TRIALS = "The config sets our number of trials, where the paper has 500."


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
            if abs(sum(weights) - 1) > _WEIGHT_ROUNDING:
                raise ValueError(f"mixed_weights: {list(weights)} must sum to 1")
        return self


def _twice(shares: list[float]) -> list[tuple[float, float]]:
    return [(share, share) for share in shares]


def _simulations(
    populations: list[str], prefix: str, sampling: Sampling, **arguments: Any
) -> list[Job]:
    jobs = []
    for name in populations:
        jobs += _PAPER.simulations(
            "simulate", prefix + name, {"population": name, **arguments}, sampling
        )
    return jobs


def _example_figures() -> list[Exhibit]:
    arrows = "An arrow leads from each served agent to its facility, which has two seats."
    return [
        _PAPER.figure(
            "figure-1",
            "Figure 1: Two equilibria on the line",
            "The two equilibria of Example 1. The agent $x_3$ is equally near both facilities, and "
            f"its pick decides which outer agent gets the last seat. {arrows}",
            "equilibria",
            differs="It shows the same two equilibria. We find them by listing all pure "
            "equilibria, and add their welfares.",
            claims=["example-1"],
            example="example-1",
        ),
        _PAPER.figure(
            "figure-2",
            "Figure 2: Side-By-Side on both axes",
            "Example 2 as printed, above, and with one agent moved, below. Only in the mended "
            f"example does the welfare depend on the equilibrium. {arrows}",
            "equilibria",
            differs="The paper draws two equilibria with the facilities at (0.4, 0.4) and "
            "(0.5, 0.5), but its mechanism does not open them there. We draw where it does, and "
            "then move the agent at (0.4, 0.4) to (0.5, 0.4), which gives the paper's sites.",
            claims=["example-2"],
            example="example-2",
        ),
        _PAPER.figure(
            "figure-3",
            "Figure 3: Wide-Gap with All-In-One",
            "Example 3 as printed, above, and with one percentile mended, below. There the agent "
            f"$x_2$ is equally near both facilities, and its pick changes the welfare. {arrows}",
            "equilibria",
            differs="The paper draws two equilibria with the second facility at (0.4, 0), but its "
            "percentile 0.3 selects the agent before that one. We draw that case, and then take "
            "the percentile 1/3, which gives the paper's sites.",
            claims=["example-3"],
            example="example-3",
        ),
        _PAPER.figure(
            "figure-4",
            "Figure 4: Both facilities at the medians",
            "Above, the four regions into which the proof of Theorem 14 cuts the square. Below, "
            "the proof's worst case, and a worse one with an even number of agents. The two "
            f"facilities stand at one point. {arrows}",
            "equilibria",
            differs="The paper's figure is of the four regions. The five agents that we put in "
            "them are ours, and we add the two lower panels.",
            claims=["theorem-14", "theorem-14-odd"],
            example="theorem-14",
        ),
    ]


def _figures_of_one_population(sums: list[Job]) -> list[Exhibit]:
    drawn = (
        "Each row is a population, and each column a pair of capacities. Where Theorem 5 as "
        "printed and as corrected agree, the square lies inside the circle. The bands are 95% "
        "intervals, and are often thinner than the lines."
    )
    balanced = (
        "The rows are those of the paper's caption, and the capacities those of its section 5. "
        f"We add the corrected Theorem 5. {_OUR_TRIALS}"
    )
    unbalanced = (
        "The paper's text names only the triangular distribution and two pairs of capacities. We "
        "draw the three distributions of its caption, and the three pairs that section 5 lists. "
        f"We add the corrected Theorem 5. {_OUR_TRIALS}"
    )
    return [
        _PAPER.figure(
            "figure-5",
            "Figure 5: Bayesian ratio, balanced capacities",
            f"{_BAYESIAN} {drawn} {_ONE_SEAT}",
            "simulated",
            {"sums": sums},
            differs=balanced,
            claims=["best-beats-extremes", "extremes-worsen", "constant-in-n", "near-optimal"],
            metric="ratio",
            balanced=True,
        ),
        _PAPER.figure(
            "figure-6",
            "Figure 6: Average-Case ratio, balanced capacities",
            f"{_AVERAGE} {drawn} {_ONE_SEAT}",
            "simulated",
            {"sums": sums},
            differs=balanced,
            claims=[
                "average-best-beats-extremes",
                "average-extremes-worsen",
                "average-constant-in-n",
                "average-near-optimal",
            ],
            metric="average_ratio",
            balanced=True,
        ),
        _PAPER.figure(
            "figure-7",
            "Figure 7: Bayesian ratio, unbalanced capacities",
            f"{_BAYESIAN} {drawn}",
            "simulated",
            {"sums": sums},
            differs=unbalanced,
            claims=["best-beats-extremes", "steadier-when-unbalanced"],
            metric="ratio",
            balanced=False,
        ),
        _PAPER.figure(
            "figure-8",
            "Figure 8: Average-Case ratio, unbalanced capacities",
            f"{_AVERAGE} {drawn}",
            "simulated",
            {"sums": sums},
            differs=unbalanced,
            claims=["average-best-beats-extremes", "average-steadier-when-unbalanced"],
            metric="average_ratio",
            balanced=False,
        ),
    ]


def _figures_of_mixed_populations(sums: list[Job]) -> list[Exhibit]:
    drawn = (
        "The mechanism is that of Theorem 5 as printed. The agents form a uniform, a Beta and a "
        "triangular group. Each column gives the sizes of the groups, and each row names the Beta "
        f"distribution. The bands are 95% intervals. {_ONE_SEAT}"
    )
    our_weights = (
        "The paper gives the sizes of its groups only inside its figures, which our copy of its "
        "text lacks, so ours are our own choice (the config's mixed_weights). The claims do not "
        f"rest on that choice, since they try all weights in tenths. {_OUR_TRIALS}"
    )
    return [
        _PAPER.figure(
            "figure-9",
            "Figure 9: Bayesian ratio, mixed populations",
            f"{_BAYESIAN} {drawn}",
            "simulated",
            {"sums": sums},
            differs=our_weights,
            claims=["mixed-peak-1.01", "mixed-constant-in-n", "mixed-interval-0.003"],
            metric="ratio",
            balanced=True,
        ),
        _PAPER.figure(
            "figure-10",
            "Figure 10: Average-Case ratio, mixed populations",
            f"{_AVERAGE} {drawn}",
            "simulated",
            {"sums": sums},
            differs=our_weights,
            claims=["mixed-average-near-optimal", "mixed-average-interval-tighter"],
            metric="average_ratio",
            balanced=True,
        ),
    ]


def _table_of_ratios(sums: list[Job]) -> Exhibit:
    return _PAPER.table(
        "ratios",
        "Simulated ratios",
        "The numbers behind Figures 5 to 10, with standard errors. The mechanism printed-best is "
        "Theorem 5 as printed, best is its correction, and extremes has the ranks 1 and n.",
        "ratios",
        {"sums": sums},
        differs="The paper has no table. We add this one so that the figures can be checked.",
        claims=[
            "best-beats-extremes",
            "extremes-worsen",
            "constant-in-n",
            "steadier-when-unbalanced",
            "near-optimal",
            "average-best-beats-extremes",
            "average-extremes-worsen",
            "average-constant-in-n",
            "average-steadier-when-unbalanced",
            "average-near-optimal",
        ],
    )


def _worst_case_exhibits(grid: Grid) -> list[Exhibit]:
    two = _PAPER.job(
        "worst_case", "two", "worst_cases:two_facilities", {"max_agents": grid.max_agents}
    )
    more = _PAPER.job(
        "worst_case",
        "more",
        "worst_cases:more_facilities",
        {"max_agents": grid.more_max_agents, "facilities": grid.more_facilities},
    )
    columns = (
        "Each row has the exact ratio, the printed one if the paper has a formula, and a worst "
        "profile as the witness. The column attained says that an equilibrium reaches the bound "
        "(12) on that profile, so that the ratio also holds against the optimum (1)."
    )
    return [
        _PAPER.table(
            "worst_case",
            "Exact worst cases for two facilities",
            f"Every stable percentile mechanism, up to mirror images. {columns}",
            "worst_case",
            {"cases": [two]},
            differs="The paper has no such table. We add it to set the formulas of Theorems 4 "
            "and 6 beside the exact ratios.",
            claims=["theorem-4", "theorem-4-cases", "theorem-5", "theorem-6", "theorem-6-median"],
        ),
        _PAPER.table(
            "worst_case_more",
            "Exact worst cases for more facilities",
            f"Every stable percentile mechanism for m facilities of one capacity k ≥ 2. {columns}",
            "worst_case",
            {"cases": [more]},
            differs="The paper has no such table. We add it to set the formulas of Theorems 9, 11 "
            "and 12 beside the exact ratios. We apply Theorem 11 to ranks mk − 1 or more apart, "
            "where the paper asks for 2mk.",
            claims=["theorem-9", "theorem-9-cases", "theorem-11", "theorem-12", "distinct-sites"],
        ),
        _PAPER.figure(
            "worst-case-map",
            "Printed ratios and best classes",
            "Each cell is a number of agents and the capacities of two facilities. On the left, "
            "a/b means that Theorems 4 and 6 give a ratio for b mechanisms, and that a of these "
            "differ from the exact one. On the right is the least ratio of any stable percentile "
            "mechanism. A cell is empty if the seats would be enough for all agents.",
            "worst_case_map",
            {"cases": [two]},
            differs="The paper has no such figure. We add it to show where its formulas fail, and "
            "where no Wide-Gap mechanism is the best.",
            claims=["theorem-4", "theorem-4-cases", "theorem-6"],
        ),
    ]


def _limit_exhibits(grid: Grid, shares: list[tuple[float, float]]) -> list[Exhibit]:
    limits = _PAPER.job(
        "limits",
        "all",
        "limit_ratios:limit_ratios",
        {"populations": grid.populations, "shares": shares},
    )
    return [
        _PAPER.table(
            "limits",
            "Bayesian ratios in the limit",
            "Each mechanism's percentiles, p1 and p2, and its Bayesian ratio as the number of "
            "agents grows. The capacities are the shares q1 and q2 of the agents.",
            "limits",
            {"limits": [limits]},
            differs="The paper has no such table, and leaves these limits as future work. We "
            "compute them without sampling, which also checks our simulations.",
        ),
        _PAPER.figure(
            "limit-ratios",
            "The three mechanisms in the limit",
            "The Bayesian ratios that Figures 5 and 7 approach as the number of agents grows. "
            "Where Theorem 5 as printed and as corrected agree, the square lies inside the circle.",
            "limit_ratios",
            {"limits": [limits]},
            differs="The paper has no such figure, and its simulations stop at 50 agents. We add "
            "it to show whether their findings last.",
            claims=["best-beats-extremes", "extremes-worsen"],
        ),
    ]


def plan(grid: Grid, sampling: Sampling) -> Plan:
    agents = sorted(grid.agents)
    shares = _twice(grid.balanced) + grid.unbalanced
    identical = _simulations(grid.populations, "", sampling, agents=agents, shares=shares)
    mixed = _simulations(
        grid.mixed_betas,
        "mixed-",
        sampling,
        agents=agents,
        shares=_twice(grid.mixed_shares),
        weights=grid.mixed_weights,
    )
    sweep = _PAPER.job(
        "sweep",
        "tenths",
        "experiments:sweep",
        {
            "betas": grid.mixed_betas,
            "agents": agents,
            "shares": grid.mixed_shares,
            **sampling.arguments,
            "trials": min(sampling.trials, grid.sweep_trials),
        },
    )
    exhibits = [
        *_example_figures(),
        *_figures_of_one_population(identical),
        *_figures_of_mixed_populations(mixed),
        _table_of_ratios(identical + mixed),
        *_worst_case_exhibits(grid),
        *_limit_exhibits(grid, shares),
    ]
    exact_parts = ("game", "stability", "wide_gap", "together", "spread", "plane", "medians")
    claims = [_PAPER.claims(part) for part in exact_parts]
    claims.append(_PAPER.claims("experiments", sums=identical))
    claims.append(_PAPER.claims("mixed", swept=[sweep]))
    return Plan(exhibits, claims)
