"""From running sums to ratios, errors and convergence rates."""

from __future__ import annotations

import numpy as np
import pandas as pd

from capflp.simulation.monte_carlo import estimates

# The columns that name one curve over n. With one facility, q2 is empty.
CURVE = ["population", "q1", "q2"]


def ratios(sums: pd.DataFrame) -> pd.DataFrame:
    """The Bayesian ratio E[optimal welfare] / E[achieved welfare] (bayesian, section 2).

    Per agent, `gap` is the optimum's lead, which is the absolute error of section 5.3, and
    `limit_gap` is the lead of the mechanism's own limit. `limit_ratio` and `gap_in_limit` are what
    the ratio and the gap tend to.
    """
    table = estimates(sums.astype({"q2": float}))
    # Adding zero turns −0.0 into 0.0.
    gap_in_limit = (table["optimal_limit"] - table["limit"]).round(10) + 0.0
    return table[[*CURVE, "n", "trials", "ratio", "se", "gap", "gap_se"]].assign(
        limit_gap=table["limit"] - table["denominator"],
        limit_gap_se=table["denominator_se"],
        limit_ratio=table["optimal_limit"] / table["limit"],
        gap_in_limit=gap_in_limit,
    )


def ratio_bounds(sums: pd.DataFrame, equilibria: pd.DataFrame) -> pd.DataFrame:
    """For each cell, a `lower` and an `upper` bound on the ratio that the paper defines.

    With one facility they are equal. With two, `upper` forces the assignment, and `lower` comes
    from true equilibria where those were simulated. Elsewhere it is 1, the mechanism's own.
    """
    cell = [*CURVE, "n"]
    upper = ratios(sums).rename(columns={"ratio": "upper", "se": "upper_se"})
    lower = estimates(equilibria).rename(columns={"ratio": "lower", "se": "lower_se"})
    table = upper[[*cell, "trials", "upper", "upper_se"]].merge(
        lower[[*cell, "lower", "lower_se"]], how="left", on=cell
    )
    one_facility = table["q2"].isna()
    table["lower"] = table["upper"].where(one_facility, table["lower"].fillna(1.0))
    table["lower_se"] = table["upper_se"].where(one_facility, table["lower_se"].fillna(0.0))
    return table


def equilibrium_ratios(sums: pd.DataFrame, equilibria: pd.DataFrame) -> pd.DataFrame:
    """The bounds in the cells for which equilibria were simulated."""
    return ratio_bounds(sums, equilibria).merge(equilibria[[*CURVE, "n"]].drop_duplicates())


def rates(table: pd.DataFrame) -> pd.DataFrame:
    """Least-squares slopes of log error on log n, with the sampling error carried through.

    Ours. With x the centred log n, the slope is Σ wᵢ log eᵢ for the weights w = x / Σ xᵢ². To first
    order log eᵢ has the standard error seᵢ / eᵢ, and the sizes are sampled independently.
    """
    rows = []
    for labels, curve in table.groupby(CURVE, dropna=False, sort=False):
        row = dict(zip(CURVE, labels, strict=True))
        x = np.log(curve["n"]) - np.log(curve["n"]).mean()
        weights = x / (x @ x)
        for measure in ("gap", "limit_gap"):
            # An error of zero has no logarithm, and leaves the slope empty.
            error = curve[measure].abs().replace(0, np.nan)
            row[f"{measure}_exponent"] = weights @ np.log(error)
            row[f"{measure}_exponent_se"] = np.linalg.norm(weights * curve[f"{measure}_se"] / error)
        rows.append(row)
    return pd.DataFrame(rows)


def capacity_label(q1: float, q2: float) -> str:
    return f"q = {q1:g}" if pd.isna(q2) else f"q = ({q1:g}, {q2:g})"


def population_label(name: str) -> str:
    return "Non-identical agents" if name == "nested-uniform" else name.capitalize()


def cell_label(row: pd.Series) -> str:
    return f"{population_label(row['population'])}, {capacity_label(row['q1'], row['q2'])}"
