"""This paper's grid, jobs and exhibits."""

from __future__ import annotations

from typing import Annotated, Any

from pydantic import AfterValidator, Field, model_validator

from capflp.plan import Axis, Count, Job, OpenShare, Paper, Plan, Sampling, Section
from capflp.problem import MAX_FACILITIES, exact, scarce_seats

HEADLINE = ["beta(2,2)", "beta(6,2)", "nested-uniform"]
_PAPER = Paper("bayesian")


def _scarce(pair: tuple[float, float]) -> tuple[float, float]:
    if sum(map(exact, pair)) >= 1:
        raise ValueError("must sum to less than 1")
    return pair


class Grid(Section):
    beta_parameters: Annotated[list[Count], Axis]
    shares: Annotated[list[OpenShare], Axis]
    pairs: Annotated[list[Annotated[tuple[OpenShare, OpenShare], AfterValidator(_scarce)]], Axis]
    agents: Annotated[list[Count], Axis]
    more_facilities: Annotated[list[Annotated[Count, Field(le=MAX_FACILITIES)]], Axis]
    more_totals: Annotated[list[OpenShare], Axis]

    @model_validator(mode="after")
    def _every_share_has_a_seat(self) -> Grid:
        least = min(*self.shares, *map(min, self.pairs))
        if not scarce_seats(least, min(self.agents)):
            raise ValueError(f"agents: {min(self.agents)} leaves a share of {least:g} no seat")
        return self


def plan(grid: Grid, sampling: Sampling) -> Plan:
    def simulate(label: str, names: list[str]) -> list[Job]:
        cells = {"populations": names, "shares": grid.shares, "pairs": pairs, "agents": grid.agents}
        return _PAPER.simulations("simulate", label, cells, sampling) if names else []

    pairs, values = [list(pair) for pair in grid.pairs], grid.beta_parameters
    rows = {a: [f"beta({a},{b})" for b in values] for a in values}
    betas = [name for row in rows.values() for name in row]
    headline = {name: simulate(name, [name]) for name in HEADLINE}
    main = [shard for shards in headline.values() for shard in shards]
    everything = list(main)
    for a, row in rows.items():
        everything += simulate(f"alpha-{a}", [name for name in row if name not in HEADLINE])

    cells: dict[str, Any]
    exhibits, designs = [], {}
    for name, number, shares in (("one_facility", 2, grid.shares), ("two_facilities", 3, pairs)):
        cells = {"beta_parameters": values, "shares": shares}
        printed = {"printed": f"bayesian/{name}.csv"}
        designs[name] = [_PAPER.job("design", name, f"designs:{name}", cells, printed)]
        title = f"Tables 1 and {number}: best percentiles for {name.replace('_', ' ')}"
        caption = "Computed percentiles beside the printed ones, and the welfare that those lose."
        inputs, latex = {"designs": designs[name]}, f"tables/bayesian/{name}.tex"
        exhibits.append(_PAPER.table(name, title, caption, "percentiles", inputs, latex))

    cells = {
        "populations": HEADLINE,
        "facilities": grid.more_facilities,
        "totals": grid.more_totals,
    }
    more = {"designs": [_PAPER.job("design", "more-facilities", "designs:more_facilities", cells)]}
    sums, open_problem = {"sums": everything}, "More than two facilities"
    cost = "The limit ratio of the best stable mechanism, for equal shares."
    exhibits += [
        _PAPER.table("ratios", "Bayesian ratios", "Every simulated cell.", "ratios", sums),
        _PAPER.table("rates", "Convergence rates", "Fitted powers of n.", "rates", sums),
        _PAPER.table("more_facilities", open_problem, cost, "more_table", more),
        _PAPER.figure("more-facilities", open_problem, cost, "more_figure", more),
        _PAPER.figure(
            "figure-1",
            "Figure 1: median and decile",
            "Who is served when the density is 2(1 − x).",
            "motivation",
        ),
    ]
    for number, names, facilities, measures, jobs in (
        (2, HEADLINE, 1, ["ratio"], main),
        (3, HEADLINE, 1, ["gap"], main),
        (4, ["beta(6,2)"], 2, ["ratio", "gap", "limit_gap"], headline["beta(6,2)"]),
        (5, betas, 1, ["ratio"], everything),
        (6, betas, 1, ["gap"], everything),
        (7, betas, 2, ["ratio"], everything),
        (8, betas, 2, ["gap"], everything),
    ):
        what = " and ".join({"ratio": "Bayesian ratio", "gap": "error"}[m] for m in measures[:2])
        title = (
            f"Figure {number}: {what}, {'one facility' if facilities == 1 else 'two facilities'}"
        )
        caption = "The best percentile mechanism, with 95% intervals. Errors are per agent."
        shown: dict[str, Any] = {
            "populations": names,
            "facilities": facilities,
            "measures": measures,
        }
        exhibits.append(
            _PAPER.figure(f"figure-{number}", title, caption, "curves", {"sums": jobs}, **shown)
        )

    claims = [_PAPER.claims("one"), _PAPER.claims("two")]
    claims += [_PAPER.claims("tables", **designs), _PAPER.claims("experiments", **sums)]
    return Plan(exhibits, claims)
