"""The printed tables, each judged by its two decimals and by the paper's tolerance δ."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from capflp.claims import ClaimSet, Correction, Finding, Witness, judge, search
from capflp.limits.radius import site_cost
from capflp.papers.bayesian.claims.cases import EXACT
from capflp.papers.bayesian.designs import ROUNDING, TABLE_1_SHARES, mirrored
from capflp.papers.bayesian.printed import DELTA, algorithm_1_as_meant
from capflp.populations import Array, Beta

claims = ClaimSet("bayesian")
# A row of a table of designs, as a named tuple.
DesignRow: TypeAlias = Any

_BETAS = "for Beta(α, β) agents with α and β from 2 to 6"
_TABLE_2_SHARES = (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
_TABLE_3_SHARES = ((0.3, 0.2), (0.3, 0.3), (0.4, 0.2), (0.4, 0.3), (0.4, 0.4))
# The cells for one capacity.
_BLOCK = 25
# The cells in each table of pairs that are not legible.
_GARBLED = 2
# So many percentiles stand for all that round to a printed one.
_UNROUNDED = 11
# In a percentile. The cost is flat at its minimum, so few digits of the minimiser are sure.
_SEARCH_ERROR = 1e-4
_PAIR_TOLERANCE = (
    "Call percentiles spaced if they are at least q₁ + q₂ apart. A cell is wrong only if every "
    f"spaced pair that rounds to it costs over δ = {DELTA} more than the best. We leave out the "
    "cells that our extracted text garbles."
)
# The shares that Table 1's pairs fit, and how far its percentiles are from Table 3's for those.
_FITTING_SHARES = (0.3, 0.3)
_NEARLY = 0.02


class PrintedCell(NamedTuple):
    alpha: int
    beta: int
    q: float


class PrintedPair(NamedTuple):
    alpha: int
    beta: int
    q1: float
    q2: float
    p1_published: float
    p2_published: float


def _printed_pair(row: DesignRow) -> PrintedPair:
    return PrintedPair(row.alpha, row.beta, row.q1, row.q2, row.p1_published, row.p2_published)


def _rows(table: pd.DataFrame) -> list[DesignRow]:
    return list(table.itertuples(index=False))


def _is_printed_beta(cell: DesignRow) -> bool:
    return 2 <= cell.alpha <= 6 and 2 <= cell.beta <= 6


def _is_in_table_1_left(cell: DesignRow) -> bool:
    return _is_printed_beta(cell) and cell.q == 0.5


def _is_in_table_1_right(cell: DesignRow) -> bool:
    return _is_printed_beta(cell) and (cell.q1, cell.q2) == TABLE_1_SHARES


def _is_in_table_2(cell: DesignRow) -> bool:
    return _is_printed_beta(cell) and cell.q in _TABLE_2_SHARES


def _is_in_table_3(cell: DesignRow) -> bool:
    return _is_printed_beta(cell) and (cell.q1, cell.q2) in _TABLE_3_SHARES


def percentile_cells(one_facility: pd.DataFrame) -> pd.DataFrame:
    """Every row is a case. The argument's name asks for that input of the job."""
    return one_facility


def legible_pairs(two_facilities: pd.DataFrame) -> pd.DataFrame:
    return two_facilities[two_facilities["legible"]]


def _overshoot(row: DesignRow) -> float:
    """How far the printed percentile is off, beyond rounding and a step δ in the position."""
    population = Beta(row.alpha, row.beta)
    # A step δ in the position y moves the percentile F(y) by about δ f(y).
    allowed = ROUNDING + DELTA * float(population.pdf(population.quantile(row.p)))
    return round(abs(row.p - row.p_published) - allowed, 6)


def _lists_percentiles(cells: pd.DataFrame, blocks: int, small_loss: float) -> Finding:
    """The verdict on a table for one facility, which has `blocks` blocks in the paper."""

    def wrong(row: DesignRow) -> Witness | None:
        if _overshoot(row) <= 0:
            return None
        text = (
            f"For Beta({row.alpha},{row.beta}) and q = {row.q} the table has {row.p_published} "
            f"and the optimum is {row.p:.3f}. That loses {100 * row.welfare_lost:.2g}% of the "
            "welfare."
        )
        values = {"printed": row.p_published, "true": row.p}
        return Witness(PrintedCell(row.alpha, row.beta, row.q), text, values)

    def loses_more(row: DesignRow) -> Witness | None:
        if row.welfare_lost < small_loss:
            return None
        return Witness(PrintedCell(row.alpha, row.beta, row.q), f"It loses {row.welfare_lost:.3%}.")

    rows = sorted(_rows(cells), key=_overshoot, reverse=True)
    optimal = [row for row in rows if abs(row.p - row.p_published) <= ROUNDING]
    roots = [row for row in rows if abs(row.p_theorem_5 - row.p_published) <= ROUNDING]
    return judge(
        witness=search(rows, wrong),
        evidence="numeric",
        scope=f"Of {len(rows)} cells, {len(optimal)} are the optimum to two decimals, and "
        f"{len(roots)} are the root of the derivative in Theorem 5.",
        correction=Correction(
            f"Each percentile in the table loses less than {100 * small_loss:g}% of the highest "
            "limit welfare.",
            rows,
            loses_more,
        ),
        decided=len(rows) == blocks * _BLOCK,
    )


_BISECTION = (
    "The paper gives no tolerance for its bisection. Beyond rounding, we allow the position to be "
    f"off by the δ = {DELTA} of its other search."
)


@claims.add(
    "table-1",
    place="Table 1, left",
    statement=f"The table lists, {_BETAS}, the percentile with the highest limit welfare for one "
    "facility that serves half of the agents.",
    hypotheses=_is_in_table_1_left,
    cases=percentile_cells,
    reading=f"{_BISECTION} The table repeats a block of Table 2.",
    follows_from="bayesian/theorem-5",
)
def table_1(cells: pd.DataFrame) -> Finding:
    """Compares each printed percentile with the optimal one, and reports the furthest."""
    return _lists_percentiles(cells, blocks=1, small_loss=0.0001)


@claims.add(
    "table-2",
    place="Table 2, appendix C",
    statement=f"The table lists, {_BETAS}, the percentile with the highest limit welfare for one "
    "facility that serves the share q = 0.2, 0.3, ..., 0.9 of the agents.",
    hypotheses=_is_in_table_2,
    cases=percentile_cells,
    reading=_BISECTION,
    follows_from="bayesian/theorem-5",
)
def table_2(cells: pd.DataFrame) -> Finding:
    """Compares each printed percentile with the optimal one, and reports the furthest."""
    return _lists_percentiles(cells, blocks=len(_TABLE_2_SHARES), small_loss=0.0025)


def _literal(row: DesignRow) -> Array:
    return np.array([row.p1_published, row.p2_published])


def _mirrored(row: DesignRow) -> Array:
    return mirrored(_literal(row), row.alpha, row.beta, row.q1, row.q2)


def _kindest_cost(row: DesignRow, shares: tuple[float, float], percentiles: Array) -> float:
    """The least cost of a spaced pair that rounds to these percentiles."""
    population = Beta(row.alpha, row.beta)
    offsets = np.linspace(-ROUNDING, ROUNDING, _UNROUNDED)
    first = percentiles[0] + offsets
    second = percentiles[1] + offsets
    first_costs = site_cost(population, shares[0], population.quantile(first))
    second_costs = site_cost(population, shares[1], population.quantile(second))
    spaced = np.abs(first[:, None] - second) >= sum(shares) - EXACT
    return float(np.where(spaced, first_costs[:, None] + second_costs, np.inf).min())


def _excess(cells: pd.DataFrame, reading: Callable[[DesignRow], Array]) -> Array:
    """For each cell, how much more than the best pair it costs at least."""
    costs = [_kindest_cost(row, (row.q1, row.q2), reading(row)) for row in _rows(cells)]
    return (np.array(costs) - cells["cost"].to_numpy(float)).round(8)


def _best_witness_first(row: DesignRow) -> tuple[bool, float]:
    """Cells with α ≥ β lead, since the two readings agree on them. Larger excesses come first."""
    return row.alpha < row.beta, -row.excess


def _lists_pairs(cells: pd.DataFrame, legible: int, correction: Correction) -> Finding:
    """The verdict on a table for two facilities, which has `legible` cells that we can read."""
    as_mirrors = _excess(cells, _mirrored)
    literally = _excess(cells, _literal)

    def wrong(row: DesignRow) -> Witness | None:
        if row.excess <= DELTA:
            return None
        # This undoes `welfare_lost`, and gives the cost of the printed pair.
        stated = row.cost + row.welfare_lost * (row.q1 + row.q2 - row.cost)
        text = (
            f"For Beta({row.alpha},{row.beta}) and q = ({row.q1}, {row.q2}) the table has "
            f"({row.p1_published}, {row.p2_published}), which costs {stated:.5f}. The spaced pair "
            f"({row.p1:.3f}, {row.p2:.3f}) costs {row.cost:.5f}, so {row.welfare_lost:.2%} of the "
            "welfare is lost."
        )
        return Witness(_printed_pair(row), text, {"printed": stated, "true": row.cost})

    judged = cells.assign(excess=np.minimum(as_mirrors, literally))
    rows = sorted(_rows(judged), key=_best_witness_first)
    mirrored_loss = max(cells["mirrored_welfare_lost"], default=0)
    literal_loss = max(cells["welfare_lost"], default=0)
    return judge(
        witness=search(rows, wrong),
        evidence="numeric",
        scope=f"If cells with α < β are mirror images, {(as_mirrors > DELTA).sum()} of "
        f"{len(cells)} cells are wrong, and lose at most {mirrored_loss:.2%} of the welfare. Read "
        f"literally, {(literally > DELTA).sum()} are, and lose at most {literal_loss:.2%}.",
        correction=correction,
        decided=len(cells) == legible,
    )


@cache
def _least_in_one_order(alpha: int, beta: int, shares: tuple[float, float]) -> float:
    return algorithm_1_as_meant(Beta(alpha, beta), shares[0], shares[1]).cost


def _misses_one_order(row: DesignRow, shares: tuple[float, float]) -> Witness | None:
    """Whether the cell, or its mirror image, is not what Algorithm 1 finds for these shares."""
    least = _least_in_one_order(max(row.alpha, row.beta), min(row.alpha, row.beta), shares)
    cost = _kindest_cost(row, shares, _mirrored(row))
    if cost <= least + DELTA:
        return None
    text = f"The cell costs {cost:.5f} and the search finds {least:.5f}."
    return Witness(_printed_pair(row), text)


def _differs_from_table_3(row: DesignRow, printed_pairs: pd.DataFrame) -> Witness | None:
    twins = printed_pairs.set_index(["q1", "q2", "alpha", "beta"])[["p1", "p2"]]
    twin = twins.loc[(*_FITTING_SHARES, row.alpha, row.beta)].to_numpy(float)
    if np.abs(_mirrored(row) - twin).max().round(9) <= _NEARLY:
        return None
    return Witness(_printed_pair(row), f"Table 3 has ({twin[0]}, {twin[1]}).")


_BEST_PAIR = "the two percentiles, at least q₁ + q₂ apart, with the highest limit welfare"


@claims.add(
    "table-1-right",
    place="Table 1, right",
    statement=f"The table lists, {_BETAS}, {_BEST_PAIR} for two facilities that serve the shares "
    "q₁ = q₂ = 0.2.",
    hypotheses=_is_in_table_1_right,
    cases=legible_pairs,
    reading=f"{_PAIR_TOLERANCE} Both the caption and section 5.1 name these shares, and no other "
    "table has them. We count it as a slip, a wrong label or a wrong block, because the numbers "
    "are right for other shares.",
    script=True,
)
def table_1_right(cells: pd.DataFrame, printed_pairs: pd.DataFrame) -> Finding:
    """Costs each printed pair under both readings, against the best spaced pair."""

    def does_not_fit(row: DesignRow) -> Witness | None:
        witness = _differs_from_table_3(row, printed_pairs)
        if witness is not None:
            return witness
        return _misses_one_order(row, _FITTING_SHARES)

    correction = Correction(
        "Once p is read as 1 − p where α < β, the table nearly repeats Table 3's block for the "
        f"shares q₁ = q₂ = 0.3: no legible cell differs by more than {_NEARLY} in a percentile. "
        f"For those shares, and {_BETAS}, each legible cell is then, up to rounding, within "
        f"{DELTA} of the highest limit welfare per agent of two percentiles at least 0.6 apart.",
        _rows(cells),
        does_not_fit,
        slip=True,
    )
    return _lists_pairs(cells, _BLOCK - _GARBLED, correction)


@claims.add(
    "table-3",
    place="Table 3, appendix C",
    statement=f"The table lists, {_BETAS}, {_BEST_PAIR} for two facilities that serve the shares "
    "(q₁, q₂) = (0.3, 0.2), (0.3, 0.3), (0.4, 0.2), (0.4, 0.3) or (0.4, 0.4).",
    hypotheses=_is_in_table_3,
    cases=legible_pairs,
    reading="A cell with α < β may be the mirror image of its transpose, with the larger facility "
    f"on the right, or p₁ may always go with q₁. A witness must fail both ways. {_PAIR_TOLERANCE}",
    follows_from="bayesian/algorithm-1",
)
def table_3(cells: pd.DataFrame) -> Finding:
    """Costs each printed pair under both readings, against the best spaced pair."""
    correction = Correction(
        "Give the larger facility a cell's first percentile if α ≥ β, and its second if α < β. "
        f"Then, {_BETAS}, each legible cell is, up to rounding, within {DELTA} of the highest "
        "limit welfare per agent of two percentiles that are at least q₁ + q₂ apart and have the "
        "larger facility on that same side.",
        _rows(cells),
        lambda row: _misses_one_order(row, (row.q1, row.q2)),
    )
    return _lists_pairs(cells, len(_TABLE_3_SHARES) * _BLOCK - _GARBLED, correction)


@claims.add(
    "median-for-symmetric-betas",
    place="Section 5.1",
    statement="For Beta(α, α) agents with α > 1 and one facility that serves a share of them, the "
    "percentile with the highest limit welfare is the median.",
    hypotheses=lambda cell: cell.alpha == cell.beta > 1,
    cases=percentile_cells,
)
def median_for_symmetric_betas(cells: pd.DataFrame) -> Finding:
    """Reads the optimal percentiles that we computed."""

    def differs(row: DesignRow) -> Witness | None:
        if abs(row.p - 0.5) <= _SEARCH_ERROR:
            return None
        text = f"For α = {row.alpha} and q = {row.q} the optimal percentile is {row.p:.4f}."
        return Witness(PrintedCell(row.alpha, row.beta, row.q), text, {"true": row.p})

    return judge(
        witness=search(_rows(cells), differs),
        evidence="numeric",
        scope=f"{len(cells)} cells.",
        decided=len(cells) > 0,
    )
