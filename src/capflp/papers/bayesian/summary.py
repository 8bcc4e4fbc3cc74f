"""What stands, which errors matter and how much, in numbers taken from the paper's tables."""

from __future__ import annotations

from pathlib import Path

import pandas as pd

from capflp.papers.bayesian.results import cell_label

# Table 1 gives both facilities this share. In Table 3 the first one has more.
_TABLE_1_SHARE = 0.2


def summary(tables: Path) -> str:
    folder = tables / "bayesian"
    table_2 = pd.read_csv(folder / "one_facility.csv").dropna(subset="p_published")
    pairs = pd.read_csv(folder / "two_facilities.csv")
    table_3 = pairs[pairs["legible"] & (pairs["q1"] > _TABLE_1_SHARE)]
    ratios = pd.read_csv(folder / "ratios.csv")
    for_one = ratios.loc[ratios["q2"].isna(), "ratio"].max()
    for_two = _highest_lower_bound(pd.read_csv(folder / "equilibrium_ratios.csv"))
    return (
        "The main result stands: for one facility, the right percentile mechanism is optimal in "
        "the limit. "
        f"Theorem 5's derivative has a spurious term, so {table_2['differs'].sum()} of Table 2's "
        f"{len(table_2)} percentiles differ from the optimum at two decimals, losing at most "
        f"{table_2['welfare_lost'].max():.2%} of the welfare. "
        "For two facilities, Algorithm 1 tries only one left-right order, so Theorem 14 fails and "
        f"Table 3 loses up to {table_3['mirrored_welfare_lost'].max():.2%} "
        f"({table_3['welfare_lost'].max():.2%} on a stricter reading). "
        "The stability condition (1) overlooks facilities at one site, which can be best, though "
        "not in the paper's experiments. "
        f"Simulated ratios of optimal to achieved welfare reach about {for_one:.2f} with one "
        "facility, as reported. "
        f"With two they reach {for_two['lower']:.2f} for {cell_label(for_two)}, and the gap to the "
        "optimum persists as agents are added."
    )


def _highest_lower_bound(bounds: pd.DataFrame) -> pd.Series:
    """The row with the highest lower bound, for Figure 4's population if the grid has it."""
    of_figure_4 = bounds[bounds["population"] == "beta(6,2)"]
    if not of_figure_4.empty:
        bounds = of_figure_4
    return bounds.sort_values("lower").iloc[-1]
