"""One scarce facility for agents who share a Gaussian factor, in the limit.

Agent i is at F⁻¹(Φ(√ρ Z + √(1 − ρ) εᵢ)), where Z and the εᵢ are independent standard normals and
Φ is their cdf. Each agent alone still has the distribution F. Given Z they are independent, so the
limit of an expected cost is the mean over Z of the limit for independent agents.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from capflp.populations import Array, Population
from capflp.populations import population as as_population

# Given Z, the agents are this many equal cells. Percentiles are the levels that part the cells.
_CELLS = 1000
PERCENTILES = np.arange(1, _CELLS) / _CELLS
_MIDDLES = (np.arange(_CELLS) + 0.5) / _CELLS
# The mean over Z is a sum over these values, weighted by the normal density.
_FACTORS = np.linspace(-5.5, 5.5, 45)
_CHANCES = np.exp(-(_FACTORS**2) / 2) / np.exp(-(_FACTORS**2) / 2).sum()
# F⁻¹ ∘ Φ is smooth and slow, so it is interpolated between these values.
_SCORES = np.linspace(-8, 8, 16001)


class FactorModel:
    """A population on [0, 1] whose agents' normal scores can be correlated."""

    def __init__(self, population: Population) -> None:
        self._positions = population.quantile(ndtr(_SCORES))

    def limit_costs(self, share: float, correlation: float) -> tuple[Array, float]:
        """The expected distance per agent at each of `PERCENTILES`, and that of the optimum.

        The optimum sees the reports, and so takes the best site for each Z.
        """
        own = np.sqrt(1 - correlation)
        cell_scores = own * ndtri(_MIDDLES)
        site_scores = own * ndtri(PERCENTILES)
        given_factor = []
        for common in np.sqrt(correlation) * _FACTORS:
            x = np.interp(common + cell_scores, _SCORES, self._positions)
            sites = np.interp(common + site_scores, _SCORES, self._positions)
            given_factor.append(_site_costs(x, sites, share))
        costs = np.array(given_factor)
        return _CHANCES @ costs, float(_CHANCES @ costs.min(axis=1))


def _site_costs(x: Array, sites: Array, share: float) -> Array:
    """The distance per agent if each site serves the nearest cells. Site j follows the cell j.

    A run of cells gains by moving right while the cell that it gains is nearer than the one that
    it loses, which is while their midpoint is left of the site.
    """
    served = round(share * _CELLS)
    split = np.arange(1, _CELLS)
    midpoints = (x[:-served] + x[served:]) / 2
    start = np.clip(np.searchsorted(midpoints, sites), split - served, split)
    stop = start + served
    sums = np.append(0, np.cumsum(x))
    left = sites * (split - start) - (sums[split] - sums[start])
    right = (sums[stop] - sums[split]) - sites * (stop - split)
    return (left + right) / _CELLS


def correlated_designs(
    populations: Sequence[str], shares: Sequence[float], correlations: Sequence[float]
) -> pd.DataFrame:
    """For each setting, the best percentile and its ratio, and the ratio if ρ is taken to be 0."""
    models = {name: FactorModel(as_population(name)) for name in populations}
    rows = []
    for name, given_share in product(populations, shares):
        share = round(given_share * _CELLS) / _CELLS
        independent_costs, _ = models[name].limit_costs(share, 0)
        if_independent = independent_costs.argmin()
        for correlation in correlations:
            costs, least = models[name].limit_costs(share, correlation)
            ratios = (share - least) / (share - costs)
            best = costs.argmin()
            rows.append(
                {
                    "population": name,
                    "q": share,
                    "correlation": correlation,
                    "p": PERCENTILES[best],
                    "cost": costs[best],
                    "optimal_cost": least,
                    "ratio": ratios[best],
                    "independent_design_ratio": ratios[if_independent],
                }
            )
    return pd.DataFrame(rows)
