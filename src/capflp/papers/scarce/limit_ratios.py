"""The Bayesian ratios that section 5's simulations approach."""

from __future__ import annotations

from collections.abc import Sequence

import pandas as pd

from capflp.limits.scarce_design import scarce_optimum
from capflp.limits.served import limit_cost
from capflp.papers.scarce.experiments import compared
from capflp.populations.names import population as population_named
from capflp.problem import exact_shares, scarce_seats

# So many agents that rank / n is the limit percentile to the last digit that matters.
_MANY = 10**12


def limit_ratios(populations: Sequence[str], shares: Sequence[Sequence[float]]) -> pd.DataFrame:
    """Each mechanism's Bayesian ratio as n grows: (q − least cost) / (q − its cost)."""
    rows = []
    for name in populations:
        crowd = population_named(name)
        for q1, q2 in shares:
            exact = exact_shares((q1, q2))
            optimum = q1 + q2 - scarce_optimum(crowd, exact).cost
            seats = (scarce_seats(q1, _MANY), scarce_seats(q2, _MANY))
            for mechanism, ranks in compared(_MANY, *seats).items():
                p1, p2 = (round(rank / _MANY, 9) for rank in ranks)
                cost = limit_cost(crowd, exact, crowd.quantile([p1, p2]).tolist())
                rows.append(
                    {"population": name, "q1": q1, "q2": q2, "mechanism": mechanism}
                    | {"p1": p1, "p2": p2, "limit_ratio": optimum / (q1 + q2 - cost)}
                )
    return pd.DataFrame(rows)
