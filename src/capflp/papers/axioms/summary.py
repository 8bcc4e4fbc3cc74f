"""What stands, which errors matter and how much, in numbers taken from the paper's tables."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import pandas as pd

from capflp.problem import written


def _read(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, dtype=str, keep_default_na=False)


def _witness(claims: pd.DataFrame, slug: str) -> dict[str, Any]:
    return json.loads(str(claims.loc[f"axioms/{slug}", "witness_data"]))


def summary(tables: Path) -> str:
    """One paragraph on the paper. `tables` is the folder of all tables."""
    claims = _read(tables / "claims.csv").set_index("id")
    existence = _read(tables / "axioms" / "existence.csv")
    bounds = _read(tables / "axioms" / "bounds.csv")

    theorem_9 = _witness(claims, "theorem-9")
    theorem_11 = _witness(claims, "theorem-11")
    # The two witnesses share their number of agents and their ratios, as a test holds.
    agents = theorem_9["case"]["n"]
    ratios = theorem_9["values"]
    spare = written(theorem_9["case"]["capacities"])
    unequal = written(theorem_11["case"]["capacities"])

    assumed = pd.concat([existence["assumes"], bounds["assumes"]])
    files = (assumed != "").sum()
    with_lemma = assumed.str.contains("lemma").sum()

    return (
        "We judge a preprint; the published version may differ. "
        "Its theorems without capacities stand (Theorem 3 by citation), as does Theorem 5's "
        "impossibility; Theorem 6 is partly open. "
        "For two facilities, InnerPoint is not the only anonymous, Pareto optimal and "
        "strategyproof mechanism (Theorem 4), if equal reports may be served apart. "
        "Contrary to Theorems 8 and 10, such a mechanism exists whenever the smaller facility "
        "seats half the agents, rounded down. "
        "ExtendedEndPoint is manipulable at some capacities, and Theorems 9 and 11 overstate the "
        f"best approximation ratio for total distance: with {agents} agents and capacities {spare} "
        f"or {unequal} it is {ratios['true']}, not {ratios['printed']} or more. "
        f"Of our {files} SMT-LIB impossibility proofs, {with_lemma} assume, in place of anonymity "
        "and strategyproofness, our written lemma that agents at one position travel equally far."
    )
