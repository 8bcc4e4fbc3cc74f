"""What stands, which errors matter and how much, in numbers taken from the paper's tables."""

from __future__ import annotations

import re
from fractions import Fraction
from pathlib import Path

import pandas as pd

from capflp.papers.scarce.printed import MIXED_PEAK


def _mixed_peaks(tables: Path) -> str:
    """The range of the peaks over all weights, which only the claim's scope records."""
    scopes = pd.read_csv(tables / "claims.csv", index_col="id")["scope"]
    peaks = re.search(r"peaks run from (\d+\.\d+) to (\d+\.\d+)", scopes["scarce/mixed-peak-1.01"])
    if peaks is None:
        return ""
    lowest, highest = map(float, peaks.groups())
    return (
        f", but mixed populations peak at {lowest:.2f} to {highest:.2f}, not the reported "
        f"{MIXED_PEAK}"
    )


def summary(tables: Path) -> str:
    """One paragraph on the paper, from the tables in this folder."""
    cases = pd.read_csv(tables / "scarce" / "worst_case.csv", dtype={"ratio": str, "printed": str})
    cases = cases.dropna(subset="printed")
    exact = (cases["ratio"].map(Fraction) == cases["printed"].map(Fraction)).sum()
    return (
        "On the line the core stands: percentile mechanisms are absolutely truthful, the "
        "stability conditions hold from two seats up, and so does the abstract's bound. "
        f"The printed two-facility ratios are exact for {exact} of {len(cases)} mechanisms with up "
        f"to {cases['n'].max()} agents, and slips explain nearly all the rest. "
        "Theorem 5 can miss the best ranks, Theorems 4 and 12 can misstate the ratio, and "
        "Theorems 9 and 10 have small miscounts. "
        "Unequal capacities can beat the ratio called best, and distinct sites can be stable with "
        "fewer agents than claimed. "
        "In the plane even the median can be manipulated, against Theorem 13, and Theorem 14's "
        "ratio is too low for even n. "
        f"The simulations' main qualitative findings hold{_mixed_peaks(tables)}."
    )
