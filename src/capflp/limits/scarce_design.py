"""The best stable percentile mechanism, and the optimum, in the limit under scarce capacity."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from capflp.display import Row, Shown
from capflp.limits.edges import sides
from capflp.limits.radius import bounded_support
from capflp.limits.scarce_search import PricedPercentiles, search_optimum, search_stable
from capflp.populations import Population, PopulationLike
from capflp.populations import population as as_population
from capflp.problem import InputError, Share

# In widths of the support. Further from 0, sums of positions lose the digits that the search needs.
_FARTHEST = 1e6


@dataclass(frozen=True, repr=False)
class ScarceDesign(Shown):
    """Where facilities of scarce capacity stand, and what that costs in the limit of many agents.

    `best_stable` and `scarce_optimum` return it. Tuples follow the order of the shares.

    Attributes
    ----------
    percentiles : tuple of Fraction
        The share of the population that lies left of each facility.
    positions : tuple of float
        Each facility's position. For a percentile at a gap between the agents, the gap's left side.
    cost : float
        The distance per agent in the population's units, with the unserved counted as 0. For a
        population on [0, 1], the welfare per agent is the sum of the shares less this.
    """

    percentiles: tuple[Fraction, ...]
    positions: tuple[float, ...]
    cost: float

    def _rows(self) -> list[Row]:
        return list(vars(self).items())


def best_stable(
    population: PopulationLike, shares: Iterable[Share], *, shared_sites: bool = True
) -> ScarceDesign:
    """Find the stable percentile mechanism of least cost in the limit, when capacity is scarce.

    It minimises Σⱼ W(yⱼ) over the sites, where W(y) is the distance per agent when a site at y
    serves its share of nearest agents. Adjacent sites must be at least the sum of their shares
    apart in percentile. For two facilities these are (9) and (8) of the `bayesian` paper. Of orders
    that tie, the one with the earlier facility on the left is returned.

    This is the bare search. `design` also takes a range, compares with the optimum, and refuses the
    few populations whose cost cannot be trusted.

    Parameters
    ----------
    population : str, SciPy distribution, array_like, Positions or Population
        Anything that `capflp.population` takes. Its support must be bounded, and need not be
        [0, 1]: no range is assumed, and positions and costs are in the population's own units.
    shares : list of numbers
        The fraction of the agents that each facility can serve. Up to six, with a sum of at most 1.
    shared_sites : bool
        Whether facilities may stand at one site and pool their capacity.

    Returns
    -------
    ScarceDesign
        The percentiles, the positions and the cost.

    Raises
    ------
    InputError
        If the support is unbounded or more than a million times its width from 0, or if the shares
        leave no room for separate sites.

    Examples
    --------
    >>> capflp.best_stable("beta(2,2)", [0.2, 0.2], shared_sites=False)
    ScarceDesign
      percentiles  (0.3, 0.7)
      positions    (0.363257, 0.636743)
      cost         0.0144...
    """
    if shared_sites not in (True, False):
        raise InputError(f"shared_sites must be True or False, not {shared_sites!r}.")
    population = _searchable(population)
    return _with_positions(population, search_stable(population, shares, shared_sites))


def scarce_optimum(population: PopulationLike, shares: Iterable[Share]) -> ScarceDesign:
    """Find the least cost in the limit at which every seat is filled, when capacity is scarce.

    Each facility serves a window of neighbouring agents from its median, and the windows are the
    cheapest that do not overlap, in any order. This is the limit of the bound (12) of the `scarce`
    paper. Agents are assigned and do not choose, so no equilibrium costs less.

    Parameters
    ----------
    population : str, SciPy distribution, array_like, Positions or Population
        Anything that `capflp.population` takes. Its support must be bounded, and need not be
        [0, 1]: no range is assumed, and positions and costs are in the population's own units.
    shares : list of numbers
        The fraction of the agents that each facility can serve. Up to six, with a sum of at most 1.

    Returns
    -------
    ScarceDesign
        The middles of the windows as percentiles and as positions, and the cost.

    Raises
    ------
    InputError
        If the support is unbounded, or more than a million times its width from 0.

    Examples
    --------
    Among uniform agents, a window of the share q costs q²/4.

    >>> round(capflp.scarce_optimum("uniform", [0.4, 0.2]).cost, 6)
    0.05
    """
    population = _searchable(population)
    return _with_positions(population, search_optimum(population, shares))


def _searchable(description: PopulationLike) -> Population:
    population = as_population(description)
    left, right = bounded_support(population)
    if right > left and abs(left) > _FARTHEST * (right - left):
        raise InputError(
            f"{population.name} lies around {left:g}, too far from 0 for floats to resolve its "
            "spread. Subtract that offset from it, or use design."
        )
    return population


def _with_positions(population: Population, found: PricedPercentiles) -> ScarceDesign:
    positions, _ = sides(population, np.array(found.percentiles, dtype=float))
    return ScarceDesign(found.percentiles, tuple(positions.tolist()), found.cost)
