"""Simulated ratios beside their limits."""

from __future__ import annotations

import pandas as pd

from capflp.simulation.monte_carlo import estimates

SETTING = ["population", "q1", "q2"]
_LIMIT_COLUMNS = {
    "ratio": "extended-ranking",
    "best_ratio": "extended-ranking-tuned",
    "inner_gap_ratio": "inner-gap",
    "extended_endpoint_ratio": "extended-endpoint",
}


def ratios(sums: pd.DataFrame, limits: pd.DataFrame) -> pd.DataFrame:
    """Each cell's ratio and, where the limit is known and finite, its relative error."""
    known = limits[[*SETTING, *_LIMIT_COLUMNS]].rename(columns=_LIMIT_COLUMNS)
    long = known.melt(SETTING, var_name="mechanism", value_name="limit").astype({"limit": float})
    table = estimates(sums)[[*SETTING, "n", "mechanism", "trials", "ratio", "se"]]
    table = table.merge(long, how="left", on=[*SETTING, "mechanism"])
    return table.assign(
        relative_error=table["ratio"] / table["limit"] - 1,
        relative_error_se=table["se"] / table["limit"],
    )
