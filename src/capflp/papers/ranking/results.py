"""Simulated ratios beside their limits."""

from __future__ import annotations

import pandas as pd

from capflp.simulation.monte_carlo import estimates

# The columns that name a population and a pair of shares.
SETTING = ["population", "q1", "q2"]
_MECHANISM_OF_LIMIT = {
    "ratio": "extended-ranking",
    "best_ratio": "extended-ranking-tuned",
    "inner_gap_ratio": "inner-gap",
    "extended_endpoint_ratio": "extended-endpoint",
}


def ratios(sums: pd.DataFrame, limits: pd.DataFrame) -> pd.DataFrame:
    """Each cell's ratio and, where the limit is known and finite, its relative error.

    The relative error is (ratio − limit)/limit, as in section 6.
    """
    known = limits[[*SETTING, *_MECHANISM_OF_LIMIT]].rename(columns=_MECHANISM_OF_LIMIT)
    by_mechanism = known.melt(SETTING, var_name="mechanism", value_name="limit")
    by_mechanism = by_mechanism.astype({"limit": float})
    table = estimates(sums)[[*SETTING, "n", "mechanism", "trials", "ratio", "se"]]
    table = table.merge(by_mechanism, how="left", on=[*SETTING, "mechanism"])
    return table.assign(
        relative_error=table["ratio"] / table["limit"] - 1,
        relative_error_se=table["se"] / table["limit"],
    )
