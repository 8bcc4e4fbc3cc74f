"""The simulated cells of section 6, and the verdict on a comparison under both estimators."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from capflp.claims import Correction, Finding, Witness, judge, judge_simulated, se_at
from capflp.papers.ranking.cases import decimals
from capflp.papers.ranking.results import SETTING
from capflp.simulation.monte_carlo import estimates

KEYS = [*SETTING, "n"]
# The paper defines the first, and its experiments speak of an average over instances.
DEFINED = "ratio of mean costs"
AVERAGED = "mean of the instances' ratios"
_ESTIMATORS = {DEFINED: ("ratio", "se"), AVERAGED: ("average_ratio", "average_ratio_se")}
_COLUMN_OF_MECHANISM = {
    "extended-ranking": "erm",
    "extended-ranking-tuned": "tuned",
    "extended-ranking-best-ranks": "best_ranks",
    "extended-endpoint": "endpoint",
    "inner-gap": "inner_gap",
}
_PAPER_TRIALS = 500
# With fewer, a standard error is itself so noisy that chance could refute a statement.
_FEWEST_TRIALS = 100


def cells(sums: pd.DataFrame, limits: pd.DataFrame) -> pd.DataFrame:
    """A row for each estimator, setting and n, with each mechanism's ratio and standard error.

    `label` names the cell in words. Cells with too few trials to judge are left out.
    """
    found = estimates(sums)
    tables = []
    for estimator, (ratio, se) in _ESTIMATORS.items():
        table = found[[*KEYS, "trials"]].drop_duplicates().assign(estimator=estimator)
        for mechanism, column in _COLUMN_OF_MECHANISM.items():
            own = found.loc[found["mechanism"] == mechanism, [*KEYS, ratio, se]]
            own = own.rename(columns={ratio: column, se: f"{column}_se"})
            table = table.merge(own, how="left", on=KEYS)
        tables.append(table)
    erm_limits = limits[[*SETTING, "ratio"]].rename(columns={"ratio": "limit"})
    table = pd.concat(tables).merge(erm_limits, on=SETTING)
    table = table.assign(
        error=table["erm"] / table["limit"] - 1,
        error_se=table["erm_se"] / table["limit"],
        label=[_label(cell) for cell in table.itertuples()],
    )
    return table[table["trials"] >= _FEWEST_TRIALS]


def _label(cell: Any) -> str:
    return f"For {cell.population} agents, the shares {decimals([cell.q1, cell.q2])}, n = {cell.n}"


def as_defined(cases: pd.DataFrame) -> pd.DataFrame:
    """The cells that estimate the Bayesian ratio as the paper defines it."""
    return cases[cases["estimator"] == DEFINED]


def in_each_estimator(
    compared: pd.DataFrame, keep: Callable[[pd.DataFrame], pd.DataFrame]
) -> pd.DataFrame:
    """The rows that `keep` makes of each estimator's own cells."""
    return pd.concat(keep(compared[compared["estimator"] == name]) for name in _ESTIMATORS)


def at_most(
    cases: pd.DataFrame,
    low: pd.Series | float,
    low_se: pd.Series | float,
    high: pd.Series | float,
    high_se: pd.Series | float,
) -> pd.DataFrame:
    """The cells, ready to judge whether `low` ≤ `high` in each."""
    # Two estimates count as independent, which overstates the noise where they share instances.
    return cases.assign(low=low, high=high, se=np.hypot(low_se, high_se))


def against_rivals(cases: pd.DataFrame, own: str) -> pd.DataFrame:
    """A mechanism against the better of Extended Endpoint and, where it runs, InnerGap."""
    gap_wins = cases["inner_gap"] < cases["endpoint"]
    rival = cases["inner_gap"].where(gap_wins, cases["endpoint"])
    rival_se = cases["inner_gap_se"].where(gap_wins, cases["endpoint_se"])
    named = cases.assign(rival=np.where(gap_wins, "InnerGap", "Extended Endpoint"))
    return at_most(named, cases[own], cases[f"{own}_se"], rival, rival_se)


def with_size_before(cases: pd.DataFrame, column: str) -> pd.DataFrame:
    """Each cell with a column's value and error at the size before, as `before` and `before_se`."""
    ordered = cases.sort_values("n", kind="stable")
    earlier = ordered.groupby(["estimator", *SETTING])[[column, f"{column}_se"]].shift()
    steps = ordered.assign(before=earlier[column], before_se=earlier[f"{column}_se"])
    return steps.dropna(subset="before")


def judged(
    compared: pd.DataFrame,
    wording: str,
    scope: str,
    rounding: float = 0.0,
    correction: Correction | None = None,
    may_confirm: bool = True,
) -> Finding:
    """The verdict on `low` ≤ `high` in every cell. Both estimators must agree on it.

    `wording` puts a cell into words, with its columns in braces. `rounding` is how far the paper's
    printed number may lie from the one it computed. Without `may_confirm`, a statement that is not
    refuted stays undecided.
    """

    def describe(cell: pd.Series) -> str:
        return f"{cell.label}: {wording.format(**cell)}, as a {cell.estimator}."

    findings = []
    for estimator in _ESTIMATORS:
        own = compared[compared["estimator"] == estimator]
        finding = judge_simulated(
            own,
            excess=own["low"] - own["high"],
            se=own["se"],
            paper_se=se_at(own["se"], own["trials"], _PAPER_TRIALS),
            rounding=rounding,
            keys=KEYS,
            describe=describe,
            scope="",
        )
        findings.append(finding)

    notes = [finding.scope.strip() for finding in findings if finding.scope]
    witnesses = [finding.witness for finding in findings if finding.witness]
    joint_witness: Witness | None = None
    if len(witnesses) == len(findings):
        joint_witness = replace(witnesses[0], text=" ".join(witness.text for witness in witnesses))
    elif witnesses:
        notes.append(f"Only one estimator misses it clearly: {witnesses[0].text}")
    distinct_notes = list(dict.fromkeys(notes))
    both_confirm = all(finding.verdict == "confirmed" for finding in findings)
    return judge(
        witness=joint_witness,
        evidence="simulation",
        scope=" ".join([scope, *distinct_notes]),
        correction=correction,
        decided=may_confirm and both_confirm,
    )
