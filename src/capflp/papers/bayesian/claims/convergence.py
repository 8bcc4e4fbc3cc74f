"""How fast the welfare converges: section 5.3. The proofs are in docs/papers/bayesian.md."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from capflp.claims import ClaimSet, Correction, Finding, Witness, judge, search
from capflp.claims.simulated import CLEAR_MISS
from capflp.papers.bayesian.claims.cases import (
    EXACT,
    SimulatedRow,
    TwoFacilities,
    counted,
    pair_meets_assumptions,
)
from capflp.papers.bayesian.claims.two import stable_shortfall
from capflp.papers.bayesian.families import BETA_6_2
from capflp.papers.bayesian.results import ratios
from capflp.populations import population as population_named

claims = ClaimSet("bayesian")
ErrorBound: TypeAlias = Callable[[SimulatedRow], float]

# Nearer than this to a site, the slope of a chord is mostly rounding error.
_SHORTEST_CHORD = 1e-6
_FIGURE_4_SHARES = ((0.4, 0.4), (0.4, 0.3), (0.4, 0.2), (0.3, 0.3), (0.3, 0.2), (0.2, 0.2))
_TWO_FACILITIES = (
    "For two facilities and Beta agents, the expected welfare per agent of the best stable "
    "percentile mechanism is within O(1/√n) of"
)
_OWN_LIMIT = f"{_TWO_FACILITIES} its own limit."


class SimulatedCell(NamedTuple):
    population: str
    q1: float
    q2: float
    n: int


def _exceeds(cell: SimulatedRow, error: float, se: float, bound: float) -> Witness | None:
    if abs(error) <= bound + CLEAR_MISS * se:
        return None
    case = SimulatedCell(cell.population, cell.q1, cell.q2, cell.n)
    text = f"At n = {cell.n} the error is {abs(error):.4f}, over the bound of {bound:.4f}."
    return Witness(case, text, {"error": abs(error), "bound": bound})


def _one_facility_bound(cell: SimulatedRow) -> float:
    """1/√n + 3/n. Ours: the gap is at most 2D + 3/n, and E D ≤ 1/(2√n) for D = ∫ |Fₙ − F|."""
    return 1 / np.sqrt(cell.n) + 3 / cell.n


def _is_one_facility(cell: SimulatedRow) -> bool:
    return pd.isna(cell.q2)


@claims.add(
    "convergence-one-facility",
    place="Section 5.3",
    statement="For one facility, the expected welfare per agent of the optimal percentile "
    "mechanism is within O(1/√n) of the optimum's, whether or not the agents are identical.",
    hypotheses=_is_one_facility,
    cases=ratios,
)
def convergence_one_facility(
    cells: pd.DataFrame, bound: ErrorBound = _one_facility_bound
) -> Finding:
    """Rests on the written proof, and holds every simulated gap to the bound that it gives."""

    def far_from_optimum(cell: SimulatedRow) -> Witness | None:
        return _exceeds(cell, cell.gap, cell.gap_se, bound(cell))

    return judge(
        witness=search(cells.itertuples(index=False), far_from_optimum),
        evidence="written",
        scope="docs/papers/bayesian.md proves that the gap is at most 1/√n + 3/n for every "
        f"density. {len(cells)} simulated cells were held to that.",
    )


def cells_with_percentiles(sums: pd.DataFrame, two_facilities: pd.DataFrame) -> pd.DataFrame:
    """The simulated cells for two facilities and Beta agents, each with its mechanism."""
    names = [f"beta({row.alpha},{row.beta})" for row in two_facilities.itertuples()]
    mechanisms = two_facilities[["q1", "q2", "p1", "p2"]].assign(population=names)
    return ratios(sums).merge(mechanisms)


@cache
def _least_chord_slope(name: str, p: float) -> float:
    """The largest c with |F(x) − p| ≥ c|x − F⁻¹(p)| on a grid of x."""
    population = population_named(name)
    x = np.linspace(0, 1, 201)
    y = population.quantile(p)
    away = x[np.abs(x - y) > _SHORTEST_CHORD]
    return float(((population.cdf(away) - p) / (away - y)).min())


def _two_facility_bound(cell: SimulatedRow) -> float:
    """The sum over both facilities of (1 + q/c)(1/(2√n) + 2/n), with c the least chord slope.

    Ours: the sample moves the cost by D = ∫ |Fₙ − F|, and a site that is d off moves it by qd.
    """
    sites = ((cell.q1, cell.p1), (cell.q2, cell.p2))
    factor = sum(1 + q / _least_chord_slope(cell.population, p) for q, p in sites)
    return factor * (0.5 / np.sqrt(cell.n) + 2 / cell.n)


def _far_from_own_limit(
    cell: SimulatedRow, bound: ErrorBound = _two_facility_bound
) -> Witness | None:
    return _exceeds(cell, cell.limit_gap, cell.limit_gap_se, bound(cell))


def _is_beta_with_two_facilities(cell: SimulatedRow) -> bool:
    return pd.notna(cell.q2) and cell.population.startswith("beta")


@claims.add(
    "convergence-to-own-limit",
    place="Section 5.3",
    statement=_OWN_LIMIT,
    hypotheses=_is_beta_with_two_facilities,
    cases=cells_with_percentiles,
    reading="This is what the abstract, the introduction and the opening of section 5.3 describe.",
)
def convergence_to_own_limit(
    cells: pd.DataFrame, bound: ErrorBound = _two_facility_bound
) -> Finding:
    """Rests on the written proof, and holds every simulated error to the bound that it gives."""
    rows = cells.itertuples(index=False)
    return judge(
        witness=search(rows, lambda cell: _far_from_own_limit(cell, bound)),
        evidence="written",
        scope="docs/papers/bayesian.md proves it for every continuous density that is positive at "
        f"both sites. {len(cells)} simulated cells were held to its bound.",
    )


def _is_beta_pair(case: TwoFacilities) -> bool:
    return pair_meets_assumptions(case) and case.population.name.startswith("beta")


@claims.add(
    "convergence-two-facilities",
    place="Section 5.3",
    statement=f"{_TWO_FACILITIES} the optimum's.",
    hypotheses=_is_beta_pair,
    cases=lambda: [TwoFacilities(BETA_6_2, shares) for shares in _FIGURE_4_SHARES],
    reading="Section 5.3 defines the error against the optimum, says that it plots that error, and "
    "concludes the rate from it, so this is no typo. The conclusion is a natural one, because the "
    "gap does lie below 1/√n for n ≤ 100. The surrounding words speak of the mechanism's own "
    "limit, and that rate holds (`convergence-to-own-limit`). We have not seen the figure.",
)
def convergence_two_facilities(
    cases: list[TwoFacilities],
    sums: pd.DataFrame,
    two_facilities: pd.DataFrame,
    gap_in_limit: Callable[[TwoFacilities], float] = stable_shortfall,
) -> Finding:
    """Looks for an equilibrium at fixed sites that beats the mechanism in the limit."""

    def gap_stays(case: TwoFacilities) -> Witness | None:
        gap = gap_in_limit(case)
        if gap <= EXACT:
            return None
        text = f"For {case}, the gap per agent tends to {gap:.4f} or more, and not to 0."
        return Witness(case, text, {"printed": 0, "true": gap})

    cells = list(cells_with_percentiles(sums, two_facilities).itertuples(index=False))
    return judge(
        witness=search(cases, gap_stays),
        evidence="numeric",
        scope=f"The limit game in {counted(cases)}.",
        correction=Correction(_OWN_LIMIT, cells, _far_from_own_limit),
        # A gap that vanishes could still do so too slowly.
        decided=False,
    )
