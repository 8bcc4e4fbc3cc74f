"""Best percentiles in the limit, beside the printed ones."""

from __future__ import annotations

from itertools import product

import numpy as np
import pandas as pd

from capflp.limits.radius import site_cost
from capflp.limits.scarce_design import best_stable, scarce_optimum
from capflp.limits.served import limit_cost
from capflp.papers.bayesian.printed import theorem_5_root
from capflp.populations import Array, Beta
from capflp.populations import population as population_named
from capflp.problem import exact

# Half a unit in the last printed place, and a margin for floating-point error.
ROUNDING = 0.005 + 1e-6
TABLE_1_SHARES = (0.2, 0.2)


def one_facility(
    beta_parameters: list[int], shares: list[float], printed: pd.DataFrame
) -> pd.DataFrame:
    """Tables 1 and 2: a row for each share q and each population Beta(α, β)."""
    cells = product(shares, beta_parameters, beta_parameters)
    return pd.DataFrame([_one_facility_row(q, alpha, beta, printed) for q, alpha, beta in cells])


def _one_facility_row(q: float, alpha: int, beta: int, printed: pd.DataFrame) -> dict[str, float]:
    population = Beta(alpha, beta)
    cell = {"q": q, "alpha": alpha, "beta": beta}
    best = best_stable(population, [q])
    p = float(best.percentiles[0])
    [published] = _published(printed, cell, ["p"])
    published_cost = np.nan
    if not np.isnan(published):
        published_cost = float(site_cost(population, q, population.quantile(published)))
    return {
        **cell,
        "p": p,
        "cost": best.cost,
        "p_published": published,
        "differs": bool(abs(p - published) > ROUNDING),
        "welfare_lost": welfare_lost(q, published_cost, best.cost),
        "p_theorem_5": theorem_5_root(population, q),
    }


def two_facilities(
    beta_parameters: list[int], shares: list[list[float]], printed: pd.DataFrame
) -> pd.DataFrame:
    """Tables 1 and 3: a row for each pair of shares and each population Beta(α, β).

    `shared_cost` is the best cost if the two facilities may also stand at one site. A printed cell
    is `legible` if it has both numbers and they can be a stable pair's.
    """
    rows = []
    for (q1, q2), alpha, beta in product(shares, beta_parameters, beta_parameters):
        rows.append(_two_facility_row(q1, q2, alpha, beta, printed))
    return pd.DataFrame(rows)


def _two_facility_row(
    q1: float, q2: float, alpha: int, beta: int, printed: pd.DataFrame
) -> dict[str, float]:
    population = Beta(alpha, beta)
    shares = (q1, q2)
    total = q1 + q2
    cell = {"q1": q1, "q2": q2, "alpha": alpha, "beta": beta}
    best = best_stable(population, shares, shared_sites=False)
    at_one_site = best_stable(population, [exact(q1) + exact(q2)])
    optimal_welfare = total - scarce_optimum(population, shares).cost

    percentiles = np.array(best.percentiles, dtype=float)
    published = _published(printed, cell, ["p1", "p2"])
    # Equal facilities may be listed in either order.
    comparable = np.sort(published) if q1 == q2 else published
    literal_cost = _pair_cost(population, shares, published)
    mirrored_cost = _pair_cost(population, shares, mirrored(published, alpha, beta, q1, q2))
    return {
        **cell,
        "p1": percentiles[0],
        "p2": percentiles[1],
        "cost": best.cost,
        "p1_published": published[0],
        "p2_published": published[1],
        "differs": bool((np.abs(percentiles - comparable) > ROUNDING).any()),
        "welfare_lost": welfare_lost(total, literal_cost, best.cost),
        "shared_cost": min(best.cost, at_one_site.cost),
        "limit_ratio": optimal_welfare / (total - best.cost),
        "mirrored_welfare_lost": welfare_lost(total, mirrored_cost, best.cost),
        "legible": bool(abs(published[1] - published[0]) >= total - 2 * ROUNDING),
    }


def more_facilities(
    populations: list[str], facilities: list[int], totals: list[float]
) -> pd.DataFrame:
    """The best stable design for m equal shares that sum to a total, with shared sites allowed."""
    rows = []
    for name, m, total in product(populations, facilities, totals):
        population = population_named(name)
        shares = [exact(total) / m] * m
        best = best_stable(population, shares)
        optimal_cost = scarce_optimum(population, shares).cost
        rows.append(
            {
                "population": name,
                "facilities": m,
                "total": total,
                "sites": len(set(best.percentiles)),
                "percentiles": " ".join(f"{float(p):.3f}" for p in best.percentiles),
                "cost": best.cost,
                "optimal_cost": optimal_cost,
                "limit_ratio": (total - optimal_cost) / (total - best.cost),
            }
        )
    return pd.DataFrame(rows)


def mirrored(published: Array, alpha: int, beta: int, q1: float, q2: float) -> Array:
    """The percentiles of q₁ and q₂, if a printed cell with α < β mirrors its transpose.

    Table 3 then lists the two from left to right, and Table 1 counts them from the right.
    """
    if alpha >= beta:
        return published
    if (q1, q2) == TABLE_1_SHARES:
        return 1 - published
    return published[::-1]


def welfare_lost(total: float, cost: float, least_cost: float) -> float:
    """(W − W*) / (Q − W*): the part of the best welfare that a choice of cost W loses.

    Ours. Facilities with the total share Q have the limit welfare Q − W (bayesian, equation 9).
    """
    lost = round((cost - least_cost) / (total - least_cost), 10)
    # Adding zero turns −0.0 into 0.0.
    return lost + 0.0


def _published(printed: pd.DataFrame, cell: dict[str, float], columns: list[str]) -> Array:
    """The printed numbers of a cell, with NaN for any that the paper's text lacks."""
    is_this_cell = (printed[list(cell)] == pd.Series(cell)).all(axis=1)
    if not is_this_cell.any():
        return np.full(len(columns), np.nan)
    # Table 2 repeats the block of Table 1, and comes later.
    return printed.loc[is_this_cell, columns].iloc[-1].to_numpy(float)


def _pair_cost(population: Beta, shares: tuple[float, float], percentiles: Array) -> float:
    if np.isnan(percentiles).any():
        return np.nan
    return limit_cost(population, shares, population.quantile(percentiles).tolist())
