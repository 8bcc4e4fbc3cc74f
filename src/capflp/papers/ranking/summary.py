"""What stands, which errors matter and how much, in numbers taken from the paper's tables."""

from __future__ import annotations

import json
from pathlib import Path

import pandas as pd

from capflp.papers.ranking import printed


def summary(tables: Path) -> str:
    claims = pd.read_csv(tables / "claims.csv", index_col="id")
    pooling = json.loads(claims.loc["ranking/theorem-5.1", "witness_data"])["values"]
    lie = json.loads(claims.loc["ranking/endpoint-truthful", "witness_data"])["values"]
    excess = pooling["printed"] / pooling["true"] - 1

    ratios = pd.read_csv(tables / "ranking" / "ratios.csv")
    erm = ratios[ratios["mechanism"] == "extended-ranking"]
    most_agents = erm["n"].max()
    largest_error = erm.loc[erm["n"] == most_agents, "relative_error"].abs().max()
    unmatched = ""
    if claims.loc["ranking/largest-error-0.33", "verdict"] == "refuted":
        unmatched = (
            f"; the {printed.LARGEST_ERROR:.0%} error reported for very unequal capacities is not "
            "reproduced"
        )
    return (
        "The main results stand: which Extended Ranking Mechanisms are feasible, their "
        "truthfulness, and the limit of their expected cost over the optimum's. "
        f"With {most_agents} agents, our simulated ratios are within {largest_error:.1%} of that "
        f"limit{unmatched}. "
        "The recipe for the best mechanism (Theorems 5.1 and 5.3) overlooks that facilities at one "
        "site pool their seats, which can matter when capacities are very unequal or barely "
        "suffice. "
        f"In our example it costs {excess:.0%} more than putting both at the median; the paper's "
        "experiments are unaffected. "
        "Extended Endpoint, a rival from earlier work, is not truthful as the paper analyses it: "
        f"one lie cuts an agent's distance from {lie['printed']} to {lie['true']}. "
        "We read the conference text, without the full version's appendices."
    )
