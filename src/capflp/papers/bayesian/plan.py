"""This paper's grid, jobs and exhibits."""

from __future__ import annotations

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, model_validator

from capflp.plan import Axis, Count, Exhibit, Job, OpenShare, Plan, Sampling, Section
from capflp.problem import exact, scarce_seats

HEADLINE = ["beta(2,2)", "beta(6,2)", "nested-uniform"]
_HERE = "capflp.papers.bayesian"


def _scarce(pair: tuple[float, float]) -> tuple[float, float]:
    if sum(map(exact, pair)) >= 1:
        raise ValueError("must sum to less than 1")
    return pair


class Grid(Section):
    beta_parameters: Annotated[list[Count], Axis]
    shares: Annotated[list[OpenShare], Axis]
    pairs: Annotated[list[Annotated[tuple[OpenShare, OpenShare], AfterValidator(_scarce)]], Axis]
    agents: Annotated[list[Count], Axis]
    more_facilities: Annotated[list[Annotated[Count, Field(le=6)]], Axis]
    more_totals: Annotated[list[OpenShare], Axis]

    @model_validator(mode="after")
    def _every_share_has_a_seat(self) -> Grid:
        least = min(*self.shares, *map(min, self.pairs))
        if not scarce_seats(least, min(self.agents)):
            raise ValueError(f"agents: {min(self.agents)} leaves a share of {least:g} no seat")
        return self


def plan(grid: Grid, sampling: Sampling) -> Plan:
    def job(step: str, label: str, function: str, arguments: dict[str, Any], **more: Any) -> Job:
        return Job("bayesian", step, label, f"{_HERE}.{function}", arguments, **more)

    def simulate(label: str, names: list[str]) -> list[Job]:
        cells = {"populations": names, "shares": grid.shares, "pairs": pairs, "agents": grid.agents}
        return [
            job("simulate", label + suffix, "experiments:simulate", cells | shard)
            for suffix, shard in sampling.shards().items()
            if names
        ]

    def exhibit(kind: Literal["figure", "table"], name: str, *rest: Any, **more: Any) -> Exhibit:
        return Exhibit("bayesian", kind, name, *rest, **more)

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
        designs[name] = [job("design", name, f"designs:{name}", cells, published=printed)]
        title = f"Tables 1 and {number}: best percentiles for {name.replace('_', ' ')}"
        caption = "Computed percentiles beside the printed ones, and the welfare that those lose."
        inputs, latex = {"designs": designs[name]}, [f"tables/bayesian/{name}.tex"]
        exhibits.append(exhibit("table", name, title, caption, "percentiles", inputs, extras=latex))

    cells = {
        "populations": HEADLINE,
        "facilities": grid.more_facilities,
        "totals": grid.more_totals,
    }
    more = {"designs": [job("design", "more-facilities", "designs:more_facilities", cells)]}
    sums, open_problem = {"sums": everything}, "More than two facilities"
    cost = "The limit ratio of the best stable mechanism, for equal shares."
    exhibits += [
        exhibit("table", "ratios", "Bayesian ratios", "Every simulated cell.", "ratios", sums),
        exhibit("table", "rates", "Convergence rates", "Fitted powers of n.", "rates", sums),
        exhibit("table", "more_facilities", open_problem, cost, "more_table", more),
        exhibit("figure", "more-facilities", open_problem, cost, "more_figure", more),
        exhibit(
            "figure",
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
        shown = {"populations": names, "facilities": facilities, "measures": measures}
        exhibits.append(
            exhibit("figure", f"figure-{number}", title, caption, "curves", {"sums": jobs}, shown)
        )

    claims = [job("claims", part, f"claims_{part}:claims", {}) for part in ("one", "two")]
    claims.append(job("claims", "tables", "claims_tables:claims", {}, inputs=designs))
    claims.append(job("claims", "experiments", "claims_experiments:claims", {}, inputs=sums))
    return Plan(exhibits, claims)
