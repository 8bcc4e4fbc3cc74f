"""The Bayesian ratios that section 5's simulations approach."""

from __future__ import annotations

from collections.abc import Sequence

import pandas as pd

from capflp.limits.scarce_design import scarce_optimum
from capflp.limits.served import limit_cost
from capflp.papers.scarce.experiments import compared_ranks
from capflp.populations.names import population as population_named
from capflp.problem import exact_shares, scarce_seats

# So many agents that rank / n is the limit percentile to the last digit that matters.
_MANY_AGENTS = 10**12
_PERCENTILE_DECIMALS = 9


def limit_ratios(populations: Sequence[str], shares: Sequence[Sequence[float]]) -> pd.DataFrame:
    """Each mechanism's Bayesian ratio as n grows: (q − least cost)/(q − its cost).

    The formula is ours. A share q = q₁ + q₂ of the agents is served and each gets 1 less its
    distance, so the welfare per agent is q less the cost, which is the distance per agent.
    """
    rows = []
    for name in populations:
        population = population_named(name)
        for q1, q2 in shares:
            exact = exact_shares((q1, q2))
            optimum = q1 + q2 - scarce_optimum(population, exact).cost
            k1, k2 = scarce_seats(q1, _MANY_AGENTS), scarce_seats(q2, _MANY_AGENTS)
            for mechanism, ranks in compared_ranks(_MANY_AGENTS, k1, k2).items():
                p1, p2 = (round(rank / _MANY_AGENTS, _PERCENTILE_DECIMALS) for rank in ranks)
                sites = population.quantile([p1, p2]).tolist()
                welfare = q1 + q2 - limit_cost(population, exact, sites)
                rows.append((name, q1, q2, mechanism, p1, p2, optimum / welfare))
    columns = ["population", "q1", "q2", "mechanism", "p1", "p2", "limit_ratio"]
    return pd.DataFrame(rows, columns=columns)
