"""Nash welfare for one scarce facility, in the limit.

An agent who is not served has the utility 0, so the product over all agents is always 0. We take
the geometric mean over those who are served.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import product

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from capflp.limits.chains import best_chain, refine
from capflp.limits.radius import radius, site_cost
from capflp.populations import Array, Beta, Mixture, Population
from capflp.populations import population as as_population

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(32)
_COARSE_STEPS = 200
# The welfare is flat at its maximum, so later digits of a percentile carry no meaning.
_PERCENTILE_DIGITS = 4


def population_named(name: str) -> Population:
    """Any of the usual names, or two-peaks: 60% of the agents near 0, and 40% near 1."""
    if name == "two-peaks":
        return Mixture([Beta(2, 20), Beta(20, 2)], weights=[3, 2])
    return as_population(name)


def nash_welfare(population: Population, share: float, percentiles: ArrayLike) -> Array:
    """exp((1/q) ∫ log(1 − |x − y|) f(x) dx) over [y − R, y + R], for the site y = F⁻¹(p).

    Ours: the facility serves the same agents as under the sum, those within the radius R. The
    density must be smooth on [0, 1], since each side of the site gets one Gauss–Legendre rule.
    """
    y = population.quantile(percentiles)
    r = radius(population, share, y)
    integral = np.zeros_like(y)
    for direction, room in ((-1, y), (1, 1 - y)):
        reach = np.minimum(r, room)
        distances = reach[..., None] * (1 + _NODES) / 2
        density = population.pdf(y[..., None] + direction * distances)
        integral += reach / 2 * ((np.log1p(-distances) * density) @ _WEIGHTS)
    return np.exp(integral / share)


def _least(loss: Callable[[Array], Array]) -> float:
    """The percentile of least loss, from a full grid and then finer ones."""
    grid = np.linspace(0, 1, _COARSE_STEPS + 1)
    rough = best_chain([loss(grid)], grid)
    (best,) = refine(lambda p: [loss(p)], rough, 1 / _COARSE_STEPS, 0, 1)
    return round(float(best), _PERCENTILE_DIGITS)


def _distance(population: Population, share: float, p: Array) -> Array:
    return site_cost(population, share, population.quantile(p))


def _nash_loss(population: Population, share: float, p: Array) -> Array:
    return 1 - nash_welfare(population, share, p)


def nash_designs(populations: Sequence[str], shares: Sequence[float]) -> pd.DataFrame:
    """For each population and share, the best percentiles for the sum and for Nash welfare."""
    rows = []
    for name, share in product(populations, shares):
        population = population_named(name)
        p_sum = _least(partial(_distance, population, share))
        p_nash = _least(partial(_nash_loss, population, share))
        at_sum, at_nash = nash_welfare(population, share, [p_sum, p_nash]).tolist()
        rows.append(
            {
                "population": name,
                "q": share,
                "p_sum": p_sum,
                "p_nash": p_nash,
                "sum_design_welfare": at_sum,
                "nash_welfare": at_nash,
                "ratio": at_nash / at_sum,
            }
        )
    return pd.DataFrame(rows)
