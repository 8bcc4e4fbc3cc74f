"""This paper's grid, jobs and exhibits."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import product
from typing import Annotated

from pydantic import AfterValidator, Field, model_validator

from capflp.plan import Axis, Count, Exhibit, Job, OpenShare, Paper, Plan, Sampling, Section
from capflp.problem import MAX_FACILITIES, exact, scarce_seats

_PAPER = Paper("bayesian")
# The populations of Figures 2 and 3, and the one of Figure 4.
_MAIN_POPULATIONS = ["beta(2,2)", "beta(6,2)", "nested-uniform"]
_FIGURE_4_POPULATION = "beta(6,2)"


def _scarce(pair: tuple[float, float]) -> tuple[float, float]:
    if exact(pair[0]) + exact(pair[1]) >= 1:
        raise ValueError("must sum to less than 1")
    return pair


ScarcePair = Annotated[tuple[OpenShare, OpenShare], AfterValidator(_scarce)]


class Grid(Section):
    beta_parameters: Annotated[list[Count], Axis]
    shares: Annotated[list[OpenShare], Axis]
    pairs: Annotated[list[ScarcePair], Axis]
    agents: Annotated[list[Count], Axis]
    more_facilities: Annotated[list[Annotated[Count, Field(le=MAX_FACILITIES)]], Axis]
    more_totals: Annotated[list[OpenShare], Axis]

    @model_validator(mode="after")
    def _every_share_has_a_seat(self) -> Grid:
        least_in_pairs = min(min(pair) for pair in self.pairs)
        least = min(min(self.shares), least_in_pairs)
        if not scarce_seats(least, min(self.agents)):
            raise ValueError(f"agents: {min(self.agents)} leaves a share of {least:g} no seat")
        return self


@dataclass(frozen=True)
class _BayesianJobs:
    """The jobs whose results the exhibits and the claims read."""

    # The best percentiles in the limit.
    one_facility: list[Job]
    two_facilities: list[Job]
    more_facilities: list[Job]
    # Simulations of Figure 4's population, of the main ones, and of all. Each holds the one before.
    figure_4_sums: list[Job]
    main_sums: list[Job]
    all_sums: list[Job]
    # Simulations with a true equilibrium in place of the forced optimum.
    equilibria: list[Job]


def plan(grid: Grid, sampling: Sampling) -> Plan:
    jobs = _jobs(grid, sampling)
    exhibits = [
        _figure_1(),
        *_percentile_tables(jobs),
        *_figures_2_to_4(jobs),
        *_figures_5_to_8(grid, jobs),
        *_our_ratio_tables(jobs),
        *_our_exhibits_on_more_facilities(jobs),
    ]
    return Plan(exhibits, _claims(jobs))


def _jobs(grid: Grid, sampling: Sampling) -> _BayesianJobs:
    pairs = [list(pair) for pair in grid.pairs]

    def simulations(label: str, populations: list[str]) -> list[Job]:
        cells = {
            "populations": populations,
            "shares": grid.shares,
            "pairs": pairs,
            "agents": grid.agents,
        }
        return _PAPER.simulations("simulate", label, cells, sampling)

    # A main population has jobs of its own, so that Figures 2 to 4 wait for no other.
    main_sums = []
    for name in _MAIN_POPULATIONS:
        main_sums += simulations(name, [name])

    # The others share a job for each α, since starting a job costs more than simulating one.
    other_sums = []
    for alpha in grid.beta_parameters:
        names = [f"beta({alpha},{beta})" for beta in grid.beta_parameters]
        others = [name for name in names if name not in _MAIN_POPULATIONS]
        if others:
            other_sums += simulations(f"alpha-{alpha}", others)

    one_facility = _PAPER.job(
        "design",
        "one_facility",
        "designs:one_facility",
        {"beta_parameters": grid.beta_parameters, "shares": grid.shares},
        published={"printed": "bayesian/one_facility.csv"},
    )
    two_facilities = _PAPER.job(
        "design",
        "two_facilities",
        "designs:two_facilities",
        {"beta_parameters": grid.beta_parameters, "shares": pairs},
        published={"printed": "bayesian/two_facilities.csv"},
    )
    more_facilities = _PAPER.job(
        "design",
        "more-facilities",
        "designs:more_facilities",
        {
            "populations": _MAIN_POPULATIONS,
            "facilities": grid.more_facilities,
            "totals": grid.more_totals,
        },
    )
    return _BayesianJobs(
        one_facility=[one_facility],
        two_facilities=[two_facilities],
        more_facilities=[more_facilities],
        figure_4_sums=simulations(_FIGURE_4_POPULATION, [_FIGURE_4_POPULATION]),
        main_sums=main_sums,
        all_sums=main_sums + other_sums,
        equilibria=_equilibria(grid, sampling),
    )


def _equilibria(grid: Grid, sampling: Sampling) -> list[Job]:
    """Only for the most agents and the largest total share, where stability costs most."""
    cells = {
        "populations": _betas(grid),
        "pair": list(max(grid.pairs, key=sum)),
        "n": max(grid.agents),
    }
    shards = _PAPER.simulations("equilibria", "betas", cells, sampling)
    function = "capflp.papers.bayesian.experiments:simulate_equilibria"
    return [replace(job, function=function) for job in shards]


def _betas(grid: Grid) -> list[str]:
    return [f"beta({alpha},{beta})" for alpha, beta in product(grid.beta_parameters, repeat=2)]


def _claims(jobs: _BayesianJobs) -> list[Job]:
    tables = _PAPER.claims(
        "tables", one_facility=jobs.one_facility, two_facilities=jobs.two_facilities
    )
    return [
        _PAPER.claims("preliminaries"),
        _PAPER.claims("radius"),
        _PAPER.claims("one"),
        _PAPER.claims("two"),
        _PAPER.claims("search"),
        replace(tables, published={"printed_pairs": "bayesian/two_facilities.csv"}),
        _PAPER.claims("experiments", sums=jobs.all_sums, equilibria=jobs.equilibria),
        _PAPER.claims("convergence", sums=jobs.all_sums, two_facilities=jobs.two_facilities),
    ]


# Sentences that several exhibits share.
_RATIO = (
    "The Bayesian ratio is the optimum's expected welfare over that of the best percentile "
    "mechanism."
)
_ERROR = (
    "The absolute error is the optimum's expected welfare less that of the best percentile "
    "mechanism, per agent."
)
_BANDS = (
    "Bands are 95% intervals, and most are thinner than their lines. Some curves zigzag because "
    "a percentile is rounded down to a whole rank, by an amount that varies with $n$."
)
_FORCED = (
    "The optimum here forces agents to their facilities, so ratios and errors against it are upper "
    "bounds."
)
_MIRRORS = (
    r"A population with $\alpha < \beta$ is the mirror image of one that is shown, and its own "
    "numbers are in the CSV."
)
_OUR_PERCENTILES = "We simulate the percentiles that we computed, and not the printed ones."
_OUR_OPTIMUM = "The paper's optimum is the best equilibrium, which ours bounds from above."
_UNSEEN_PANELS = (
    "The paper's caption does not list its Beta populations, so we take those of section 5."
)
_BOUND_ELSEWHERE = "Section 5.2 states the dotted bound for the cases of Figures 2 and 4."


def _figure_1() -> Exhibit:
    return _PAPER.figure(
        "figure-1",
        "Figure 1: median and decile",
        "One facility has seats for a fifth of the agents, whose density is $2(1 - x)$. A vertical "
        "line marks where each mechanism puts it in the limit, and the shaded agents are served. "
        "Welfare is per agent.",
        "motivation",
        differs="The colours differ, and the legend adds each welfare. The paper's text computes "
        "those from positions and radii that it first rounds to two decimals.",
        claims=["motivating-example"],
    )


def _percentile_tables(jobs: _BayesianJobs) -> list[Exhibit]:
    return [
        _PAPER.table(
            "one_facility",
            "Tables 1 and 2: best percentiles for one facility",
            r"For Beta($\alpha$, $\beta$) agents and each share $q$, the percentile with the "
            "highest limit welfare, beside the printed one. In the CSV, welfare_lost is the part "
            "of that welfare which the printed percentile loses.",
            "percentiles",
            {"designs": jobs.one_facility},
            "tables/bayesian/one_facility.tex",
            differs="The paper finds a root of the derivative in Theorem 5 by bisection, and we "
            "minimise the cost itself. The CSV gives that root too, as p_theorem_5. The left part "
            "of Table 1 is a block of Table 2, so it appears once.",
            claims=["table-1", "table-2", "median-for-symmetric-betas", "theorem-5"],
        ),
        _PAPER.table(
            "two_facilities",
            "Tables 1 and 3: best percentiles for two facilities",
            r"For Beta($\alpha$, $\beta$) agents, the percentiles at least $q_1 + q_2$ apart with "
            "the highest limit welfare, beside the printed ones. The first percentile goes with "
            "$q_1$, and of two orders that tie, $q_1$ is on the left. A question mark is a number "
            "that our text of the paper lacks.",
            "percentiles",
            {"designs": jobs.two_facilities},
            "tables/bayesian/two_facilities.tex",
            differs="The paper runs Algorithm 1, which keeps the larger facility on the left, and "
            "we search both orders. The right part of Table 1 is our block for $q = (0.2, 0.2)$. "
            "The CSV adds the welfare that each printed pair loses, and the least cost if the "
            "facilities may share a site.",
            claims=["table-1-right", "table-3", "algorithm-1", "search-finds-best"],
        ),
    ]


def _figures_2_to_4(jobs: _BayesianJobs) -> list[Exhibit]:
    return [
        _PAPER.figure(
            "figure-2",
            "Figure 2: Bayesian ratio, one facility",
            f"{_RATIO} The facility serves the share $q$ of the agents. {_BANDS}",
            "curves",
            {"sums": jobs.main_sums},
            differs=f"{_OUR_PERCENTILES} We add the intervals, and the bound that section 5.2 "
            "states. The paper's caption speaks of both the ratio and the absolute error, and we "
            "follow its text, which says the ratio.",
            claims=[
                "ratio-below-1.02-one-facility",
                "ratio-below-1.02-non-identical",
                "ratio-decreases-one-facility",
                "ratio-decreases-non-identical",
            ],
            populations=_MAIN_POPULATIONS,
            facilities=1,
            measures=["ratio"],
            hidden_shares=[],
        ),
        _PAPER.figure(
            "figure-3",
            "Figure 3: error, one facility",
            f"{_ERROR} Both axes are logarithmic. {_BANDS}",
            "curves",
            {"sums": jobs.main_sums},
            differs=f"{_OUR_PERCENTILES} We add the intervals. Section 5.3 calls this figure "
            "Figure 4.",
            claims=["convergence-one-facility"],
            populations=_MAIN_POPULATIONS,
            facilities=1,
            measures=["gap"],
            hidden_shares=[],
        ),
        _PAPER.figure(
            "figure-4",
            "Figure 4: Bayesian ratio and error, two facilities",
            f"{_RATIO} {_ERROR} {_FORCED} The last panel measures the mechanism against its own "
            f"limit instead. {_BANDS}",
            "curves",
            {"sums": jobs.figure_4_sums},
            differs="The last panel is ours, and so are the intervals and the line at the stated "
            f"bound. {_OUR_PERCENTILES} {_OUR_OPTIMUM}",
            claims=["ratio-below-1.02", "convergence-two-facilities", "convergence-to-own-limit"],
            populations=[_FIGURE_4_POPULATION],
            facilities=2,
            measures=["ratio", "gap", "limit_gap"],
            hidden_shares=[],
        ),
    ]


def _figures_5_to_8(grid: Grid, jobs: _BayesianJobs) -> list[Exhibit]:
    # With every share, the lines of a small panel would hide each other.
    every_second_share = sorted(grid.shares)[1::2]
    fewer_lines = "Every second share is drawn, and the CSV has them all."
    return [
        _PAPER.figure(
            "figure-5",
            "Figure 5: Bayesian ratio, one facility",
            f"{_RATIO} {_BOUND_ELSEWHERE} {fewer_lines} {_MIRRORS} {_BANDS}",
            "curves",
            {"sums": jobs.all_sums},
            differs=f"{_UNSEEN_PANELS} {_OUR_PERCENTILES}",
            claims=["ratio-decreases-one-facility"],
            populations=_betas(grid),
            facilities=1,
            measures=["ratio"],
            hidden_shares=every_second_share,
        ),
        _PAPER.figure(
            "figure-6",
            "Figure 6: error, one facility",
            f"{_ERROR} {fewer_lines} {_MIRRORS} {_BANDS}",
            "curves",
            {"sums": jobs.all_sums},
            differs=f"{_UNSEEN_PANELS} {_OUR_PERCENTILES}",
            claims=["convergence-one-facility"],
            populations=_betas(grid),
            facilities=1,
            measures=["gap"],
            hidden_shares=every_second_share,
        ),
        _PAPER.figure(
            "figure-7",
            "Figure 7: Bayesian ratio, two facilities",
            f"{_RATIO} {_FORCED} {_BOUND_ELSEWHERE} {_MIRRORS} {_BANDS}",
            "curves",
            {"sums": jobs.all_sums},
            differs=f"{_UNSEEN_PANELS} {_OUR_PERCENTILES} {_OUR_OPTIMUM}",
            claims=["ratio-decreases"],
            populations=_betas(grid),
            facilities=2,
            measures=["ratio"],
            hidden_shares=[],
        ),
        _PAPER.figure(
            "figure-8",
            "Figure 8: error, two facilities",
            f"{_ERROR} {_FORCED} {_MIRRORS} {_BANDS}",
            "curves",
            {"sums": jobs.all_sums},
            differs=f"{_UNSEEN_PANELS} {_OUR_PERCENTILES} {_OUR_OPTIMUM}",
            claims=["convergence-two-facilities"],
            populations=_betas(grid),
            facilities=2,
            measures=["gap"],
            hidden_shares=[],
        ),
    ]


def _our_ratio_tables(jobs: _BayesianJobs) -> list[Exhibit]:
    return [
        _PAPER.table(
            "ratios",
            "Bayesian ratios",
            "The numbers of Figures 2 to 8, with their standard errors. Per agent, gap is the "
            "absolute error against the optimum, and limit_gap is the error against the "
            "mechanism's own limit. With two facilities the optimum forces the assignment.",
            "ratios",
            {"sums": jobs.all_sums},
            differs="The paper only plots these numbers. We list them, so that each can be "
            "checked, and add two facilities for the non-identical agents.",
            claims=[
                "ratio-below-1.02",
                "ratio-below-1.02-one-facility",
                "ratio-below-1.02-non-identical",
                "ratio-decreases",
                "ratio-decreases-one-facility",
                "ratio-decreases-non-identical",
                "narrow-intervals",
                "convergence-one-facility",
                "convergence-to-own-limit",
            ],
        ),
        _PAPER.table(
            "equilibrium_ratios",
            "Bayesian ratios against true equilibria",
            "Two bounds on the ratio for two facilities, from the same samples. The upper one "
            "forces the assignment, and the lower one lets agents choose between the same sites. "
            "Each Beta population appears at the grid's largest $n$ and largest total share.",
            "equilibrium_ratios",
            {"sums": jobs.all_sums, "equilibria": jobs.equilibria},
            differs="The paper has no such table. We add it because only a lower bound can show "
            "that a ratio is too high.",
            claims=["ratio-below-1.02", "ratio-decreases"],
        ),
        _PAPER.table(
            "rates",
            "Convergence rates",
            "The power of $n$ that best fits each curve of errors, against the optimum (gap) and "
            r"against the mechanism's own limit (limit_gap). The rate $1/\sqrt{n}$ is the power "
            "$-1/2$.",
            "rates",
            {"sums": jobs.all_sums},
            differs=r"The paper fits no rate, and compares its plots with $1/\sqrt{n}$. Our fits "
            "only illustrate the claims, since so few agents cannot decide a rate.",
            claims=[
                "convergence-one-facility",
                "convergence-to-own-limit",
                "convergence-two-facilities",
            ],
        ),
    ]


def _our_exhibits_on_more_facilities(jobs: _BayesianJobs) -> list[Exhibit]:
    title = "More than two facilities"
    caption = (
        "A total share is split equally among $m$ facilities, which may share sites. The limit "
        "ratio is the limit welfare of the forced optimum over that of the best percentiles whose "
        "adjacent sites are the sum of their shares apart."
    )
    differs = "The paper stops at two facilities, and names more as future work in section 6."
    inputs = {"designs": jobs.more_facilities}
    return [
        _PAPER.figure("more-facilities", title, caption, "more_figure", inputs, differs=differs),
        _PAPER.table("more_facilities", title, caption, "more_table", inputs, differs=differs),
    ]
