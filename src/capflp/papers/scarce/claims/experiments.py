"""Claims of section 5.1, on agents drawn from one distribution.

A cell is one population, pair of shares and n. A panel is the cells that differ only in n. The
paper says each sentence of both its ratios, so each claim has a twin `average-…` at the end.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from capflp.claims import ClaimSet, Finding, judge_simulated, se_at
from capflp.papers.scarce import printed
from capflp.problem import scarce_seats
from capflp.simulation.monte_carlo import estimates

claims = ClaimSet("scarce")
# The highest ratio that is near optimal in each cell, from the shares and the numbers of agents.
NearOptimalLimit: TypeAlias = Callable[[pd.Series, pd.Series], pd.Series]

_PANEL = ["population", "q1", "q2"]
_CELL = [*_PANEL, "n"]
_POPULATIONS = ("uniform", "beta(5,5)", "triangular")
_BALANCED = [(share, share) for share in (0.1, 0.2, 0.3, 0.4)]
_UNBALANCED = [(0.4, 0.3), (0.6, 0.2), (0.7, 0.1)]

_DRAWN = "Draw n = 10, 20, …, 50 agents from the uniform, Beta(5, 5) or triangular distribution."
_EQUAL = "two capacities of 0.1n, 0.2n, 0.3n or 0.4n each"
_UNEQUAL = "capacities (0.4n, 0.3n), (0.6n, 0.2n) or (0.7n, 0.1n)"
BAYESIAN = "Bayesian ratio (mean optimal over mean achieved welfare)"
AVERAGE = "average-case ratio (the mean of optimal over achieved welfare)"
_BEST = "the Wide-Gap mechanism that the paper finds best in the worst case"
_EXTREMES = "the mechanism that opens the facilities at the two extreme agents"
_TIES = "The paper says lower. We allow a tie, since with one seat each the mechanisms coincide."
_STEADIER = "The paper says more stable, which we read as a smaller range."

# Section 5.2 uses the same two words, and is held to the same thresholds.
TOLERANCE = 0.01
CONSTANT = f"is constant in n, to within {TOLERANCE} and the noise of {printed.TRIALS} trials"
CONSTANT_READING = (
    f"The paper gives no number for constant. The {TOLERANCE} is ours, and was set after seeing "
    "our data. It is the last digit of the one ratio that section 5 quotes. We leave out the "
    "paper's cell with one seat each, where the ratio is always 1."
)
NEAR_OPTIMAL = (
    "is close to 1: with k seats each it is at least as near to 1 as to 4/(3 + 1/k), the best "
    "worst-case ratio that a stable Wide-Gap mechanism can have"
)
NEAR_OPTIMAL_READING = (
    "The paper gives no limit for near optimal. It picks the mechanism by its worst case and then "
    "finds it almost optimal on random agents, so we measure against the worst case. The halfway "
    "mark is ours, and was set after seeing our data. It is lenient, so the scope also gives the "
    "highest ratio. The optimum is the paper's upper bound (12)."
)


def halfway_to_the_worst_case(shares: pd.Series, agents: pd.Series) -> pd.Series:
    """The limit that `NEAR_OPTIMAL` words, for each cell."""
    worst = [printed.four_thirds(scarce_seats(q, n)) for q, n in zip(shares, agents, strict=True)]
    return (1 + pd.Series(worst, index=shares.index, dtype=float)) / 2


def changes_with_n(cells: pd.DataFrame, panel: list[str]) -> pd.DataFrame:
    """A row for every two cells of a panel. The columns of the larger n end in `_later`."""
    return cells.merge(cells, on=panel, suffixes=("", "_later")).query("n < n_later")


def _cells(sums: pd.DataFrame, metric: str, error: str) -> pd.DataFrame:
    """A row for each cell, with the `value` of the ratio and its `noise`, the error of one trial.

    These are for Theorem 5 as printed. The same columns for the extremes end in `_extremes`.
    """
    table = estimates(sums)
    table = table.assign(value=table[metric], noise=se_at(table[error], table["trials"], 1))
    best = table[table["mechanism"] == "printed-best"]
    extremes = table[table["mechanism"] == "extremes"]
    cells = best[[*_CELL, "trials", "value", "noise"]].merge(
        extremes[[*_CELL, "value", "noise"]], on=_CELL, suffixes=("", "_extremes")
    )
    # Taken here, before any hypotheses drop the cell with one seat.
    return cells.assign(whole_drift=cells.groupby(_PANEL)["value"].transform(np.ptp))


def _bayesian_cells(sums: pd.DataFrame) -> pd.DataFrame:
    return _cells(sums, "ratio", "se")


def _average_cells(sums: pd.DataFrame) -> pd.DataFrame:
    return _cells(sums, "average_ratio", "average_ratio_se")


def _is_drawn(cell: Any) -> bool:
    return cell.population in _POPULATIONS and cell.n in printed.AGENTS


def _is_balanced(cell: Any) -> bool:
    return _is_drawn(cell) and (cell.q1, cell.q2) in _BALANCED


def _is_unbalanced(cell: Any) -> bool:
    return _is_drawn(cell) and (cell.q1, cell.q2) in _UNBALANCED


def _is_plotted(cell: Any) -> bool:
    return _is_balanced(cell) or _is_unbalanced(cell)


def _is_balanced_with_two_seats(cell: Any) -> bool:
    return _is_balanced(cell) and round(cell.q1 * cell.n) >= 2


def _at_most(
    rows: pd.DataFrame,
    value: pd.Series,
    limit: pd.Series | float,
    noise: pd.Series,
    scope: str,
    noun: str = "the ratio",
) -> Finding:
    """The verdict on `value` ≤ `limit` in every row. `noise` is the error of a single trial."""

    def describe(row: pd.Series) -> str:
        return (
            f"{row.population}, shares ({row.q1:g}, {row.q2:g}), n = {row.n}: {noun} is "
            f"{row.found:.4f}, against {row.limit:.4f}."
        )

    return judge_simulated(
        rows.assign(found=value, limit=limit),
        excess=value - limit,
        se=noise / np.sqrt(rows["trials"]),
        paper_se=noise / np.sqrt(printed.TRIALS),
        keys=_CELL,
        describe=describe,
        scope=scope,
    )


def _panels(cells: pd.DataFrame) -> pd.DataFrame:
    """Both mechanisms' ranges over n, in each panel that has more than one n."""
    panels = cells.groupby(_PANEL, as_index=False).agg(
        n=("n", "max"),
        sizes=("n", "size"),
        trials=("trials", "min"),
        drift=("value", np.ptp),
        rise=("value_extremes", np.ptp),
        noise=("noise", "max"),
        noise_extremes=("noise_extremes", "max"),
    )
    return panels[panels["sizes"] > 1]


def _drift_in_words(panels: pd.DataFrame) -> str:
    if panels.empty:
        return "0 panels."
    return (
        f"{len(panels)} panels. Over n the ratio changes by up to {panels['drift'].max():.3f}, and "
        f"that of the extremes by up to {panels['rise'].max():.3f}."
    )


@claims.add(
    "best-beats-extremes",
    place="Section 5.1",
    statement=f"{_DRAWN} With {_EQUAL}, or {_UNEQUAL}, "
    f"the {BAYESIAN} of {_BEST} is no higher than that of {_EXTREMES}.",
    hypotheses=_is_plotted,
    cases=_bayesian_cells,
    reading=_TIES,
)
def best_beats_extremes(cells: pd.DataFrame) -> Finding:
    """Compares the two mechanisms in each cell."""
    noise = np.hypot(cells["noise"], cells["noise_extremes"])
    scope = f"{len(cells)} cells."
    return _at_most(cells, cells["value"], cells["value_extremes"], noise, scope)


@claims.add(
    "extremes-worsen",
    place="Section 5.1",
    statement=f"{_DRAWN} With {_EQUAL}, the {BAYESIAN} of {_EXTREMES} rises with n.",
    hypotheses=_is_balanced,
    cases=_bayesian_cells,
)
def extremes_worsen(cells: pd.DataFrame) -> Finding:
    """Compares every two values of n in each panel."""
    pairs = changes_with_n(cells, _PANEL)
    noise = np.hypot(pairs["noise_extremes"], pairs["noise_extremes_later"])
    scope = f"Every two values of n, in {len(cells)} cells."
    return _at_most(pairs, pairs["value_extremes"], pairs["value_extremes_later"], noise, scope)


@claims.add(
    "constant-in-n",
    place="Section 5.1",
    statement=f"{_DRAWN} With {_EQUAL}, and at least two seats, "
    f"the {BAYESIAN} of {_BEST} {CONSTANT}.",
    hypotheses=_is_balanced_with_two_seats,
    cases=_bayesian_cells,
    reading=CONSTANT_READING,
)
def constant_in_n(cells: pd.DataFrame, tolerance: float = TOLERANCE) -> Finding:
    """Compares every two values of n in each panel."""
    pairs = changes_with_n(cells, _PANEL)
    scope = _drift_in_words(_panels(cells))
    if not pairs.empty:
        scope += (
            " With the excluded cell of one seat, the ratio changes by up to "
            f"{cells['whole_drift'].max():.3f}."
        )
    change = (pairs["value"] - pairs["value_later"]).abs()
    noise = np.hypot(pairs["noise"], pairs["noise_later"])
    return _at_most(pairs, change, tolerance, noise, scope, "the change to a larger n")


@claims.add(
    "steadier-when-unbalanced",
    place="Section 5.1",
    statement=f"{_DRAWN} With {_UNEQUAL}, the {BAYESIAN} of {_BEST} "
    f"has a smaller range over n than that of {_EXTREMES}.",
    hypotheses=_is_unbalanced,
    cases=_bayesian_cells,
    reading=_STEADIER,
)
def steadier_when_unbalanced(cells: pd.DataFrame) -> Finding:
    """Compares the two mechanisms' ranges over n in each panel."""
    panels = _panels(cells)
    # A range is the difference of two cells.
    noise = np.sqrt(2) * np.hypot(panels["noise"], panels["noise_extremes"])
    scope = _drift_in_words(panels)
    return _at_most(panels, panels["drift"], panels["rise"], noise, scope, "the range up to this n")


@claims.add(
    "near-optimal",
    place="Section 5.1",
    statement=f"{_DRAWN} With {_EQUAL}, the {BAYESIAN} of {_BEST} {NEAR_OPTIMAL}.",
    hypotheses=_is_balanced,
    cases=_bayesian_cells,
    reading=NEAR_OPTIMAL_READING,
)
def near_optimal(
    cells: pd.DataFrame, limit: NearOptimalLimit = halfway_to_the_worst_case
) -> Finding:
    """Compares each cell with the limit."""
    scope = f"{len(cells)} cells."
    if not cells.empty:
        scope += f" The highest ratio is {cells['value'].max():.3f}."
    return _at_most(cells, cells["value"], limit(cells["q1"], cells["n"]), cells["noise"], scope)


def _average_twin_of(slug: str) -> Callable[[Callable[..., Finding]], Callable[..., Finding]]:
    """Declare `average-<slug>`, which says of the average-case ratio what `slug` says above."""
    twin = claims.claims[f"{claims.paper}/{slug}"]
    return claims.add(
        f"average-{slug}",
        place=twin.place,
        statement=twin.statement.replace(BAYESIAN, AVERAGE),
        hypotheses=twin.hypotheses,
        cases=_average_cells,
        reading=twin.reading,
    )


@_average_twin_of("best-beats-extremes")
def average_best_beats_extremes(cells: pd.DataFrame) -> Finding:
    """Compares the two mechanisms in each cell."""
    return best_beats_extremes(cells)


@_average_twin_of("extremes-worsen")
def average_extremes_worsen(cells: pd.DataFrame) -> Finding:
    """Compares every two values of n in each panel."""
    return extremes_worsen(cells)


@_average_twin_of("constant-in-n")
def average_constant_in_n(cells: pd.DataFrame) -> Finding:
    """Compares every two values of n in each panel."""
    return constant_in_n(cells)


@_average_twin_of("steadier-when-unbalanced")
def average_steadier_when_unbalanced(cells: pd.DataFrame) -> Finding:
    """Compares the two mechanisms' ranges over n in each panel."""
    return steadier_when_unbalanced(cells)


@_average_twin_of("near-optimal")
def average_near_optimal(cells: pd.DataFrame) -> Finding:
    """Compares each cell with the limit."""
    return near_optimal(cells)
