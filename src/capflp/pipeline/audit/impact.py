"""How much each paper's errors matter, in numbers taken from its tables."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

import pandas as pd


def _bayesian(tables: Path) -> str:
    sentences = []
    for name, kind in (("one_facility", "one facility"), ("two_facilities", "two facilities")):
        table = pd.read_csv(tables / f"{name}.csv")
        sentences.append(
            f"For {kind}, {table['differs'].sum()} of the {len(table)} printed cells differ from "
            f"the optimum, and the printed choice loses at most {table['welfare_lost'].max():.2%} "
            "of the welfare."
        )
    ratios = pd.read_csv(tables / "ratios.csv")
    return " ".join([*sentences, f"The largest simulated ratio is {ratios['ratio'].max():.3f}."])


def _scarce(tables: Path) -> str:
    table = pd.read_csv(tables / "worst_case.csv", dtype={"ratio": str, "printed": str})
    table = table.dropna(subset="printed")
    error = table["ratio"].map(Fraction) / table["printed"].map(Fraction)
    worst = table.loc[error.astype(float).idxmax()]
    return (
        f"A printed formula covers {len(table)} of the stable two-facility mechanisms with up to "
        f"{table['n'].max()} agents. It is exact for {(error == 1).sum()}, too low for "
        f"{(error > 1).sum()} and too high for {(error < 1).sum()}. The largest shortfall is at "
        f"n = {worst['n']}, capacities ({worst['k1']}, {worst['k2']}) and ranks ({worst['i1']}, "
        f"{worst['i2']}), where the ratio is {worst['ratio']} and the formula gives "
        f"{worst['printed']}."
    )


def _ranking(tables: Path) -> str:
    table = pd.read_csv(tables / "limits.csv")
    excess = table["ratio"] / table["best_ratio"] - 1
    best, worst = (excess < 1e-6).sum(), table.loc[excess.idxmax()]
    return (
        f"The paper's percentiles are the best ones in {best} of the {len(table)} simulated "
        f"settings. They lose most for the {worst['population']} population with shares "
        f"({worst['q1']}, {worst['q2']}), which they were not tuned to: a limit ratio of "
        f"{worst['ratio']:.3f} where {worst['best_ratio']:.3f} is possible."
    )


def _axioms(tables: Path) -> str:
    table = pd.read_csv(tables / "existence.csv", dtype=str, keep_default_na=False)
    answers = list(table["exists"].str.lower())
    return (
        f"Of the {len(answers)} settings examined, a mechanism with all three axioms exists in "
        f"{answers.count('true')} and none exists in {answers.count('false')}. "
        f"Undecided: {answers.count('')}."
    )


IMPACT: dict[str, Callable[[Path], str]] = {
    "bayesian": _bayesian,
    "scarce": _scarce,
    "ranking": _ranking,
    "axioms": _axioms,
}
