"""What section 5.2 reports of the Bayesian ratio."""

from __future__ import annotations

from itertools import product

import numpy as np
import pandas as pd

from capflp.claims import (
    ClaimSet,
    Correction,
    Finding,
    Witness,
    judge,
    judge_simulated,
    se_at,
)
from capflp.claims.simulated import CLEAR_MISS
from capflp.papers.bayesian.claims.cases import SimulatedRow
from capflp.papers.bayesian.designs import ROUNDING
from capflp.papers.bayesian.printed import INTERVAL_WIDTH, RATIO_BOUND, TRIALS
from capflp.papers.bayesian.results import CURVE, cell_label, ratio_bounds, ratios
from capflp.simulation.monte_carlo import Z95

claims = ClaimSet("bayesian")

_KEYS = [*CURVE, "n"]
_BETAS = {f"beta({alpha},{beta})" for alpha, beta in product(range(2, 7), repeat=2)}
_RATIO = (
    "the Bayesian ratio, which is the optimum's expected welfare over that of the best stable "
    "percentile mechanism,"
)
_SIZES = "n = 20, 30, ..., 100"
_ONE = "one facility that serves a share from 0.2 to 0.9"
_TWO = "two that each serve 0.2, 0.3 or 0.4"
_NON_IDENTICAL = "agents who are each uniform on [0, θ], where θ has the density 3θ²"
_TWO_DECIMALS = f"The bound has two decimals, so a ratio that rounds to {RATIO_BOUND} meets it."
_NEVER_RISES = f"never rises by more than {INTERVAL_WIDTH} from one of {_SIZES} to a larger one"
_RESOLUTION = (
    "The paper says that the ratio consistently decreases, and that its intervals are narrower "
    f"than {INTERVAL_WIDTH}. So only a larger rise counts against it. Whole ranks cause smaller "
    "ones."
)


def _is_in_set_up(cell: SimulatedRow) -> bool:
    """Whether section 5 simulates these shares and this number of agents."""
    if pd.isna(cell.q2):
        shares_fit = 0.2 <= cell.q1 <= 0.9
    else:
        shares_fit = {cell.q1, cell.q2} <= {0.2, 0.3, 0.4}
    return shares_fit and cell.n in range(20, 101, 10)


def _is_beta(cell: SimulatedRow) -> bool:
    return _is_in_set_up(cell) and cell.population in _BETAS


def _is_beta_with_one_facility(cell: SimulatedRow) -> bool:
    return _is_beta(cell) and pd.isna(cell.q2)


def _is_beta_in_figure_2(cell: SimulatedRow) -> bool:
    return _is_beta_with_one_facility(cell) and cell.population in ("beta(2,2)", "beta(6,2)")


def _is_in_figure_2_or_4(cell: SimulatedRow) -> bool:
    return _is_beta_in_figure_2(cell) or (_is_beta(cell) and cell.population == "beta(6,2)")


def _is_non_identical(cell: SimulatedRow) -> bool:
    return _is_in_set_up(cell) and pd.isna(cell.q2) and cell.population == "nested-uniform"


def _between(at_least: Finding, at_most: Finding) -> Finding:
    """The verdict from two bounds on an excess: only the lower refutes, only the upper confirms."""
    if at_least.verdict != "confirmed":
        return at_least
    if at_most.verdict == "confirmed":
        return at_most
    return judge(
        witness=at_least.witness,
        evidence="simulation",
        scope="The bounds on the optimum are too far apart to decide on this grid.",
        correction=at_least.correction,
        decided=False,
    )


def _ratio_in_words(row: pd.Series, side: str, suffix: str = "") -> str:
    """The "lower" or "upper" bound on a ratio, from the columns that end in `suffix`."""
    ratio = row[f"{side}{suffix}"]
    se = row[f"{side}_se{suffix}"]
    n = row[f"n{suffix}"]
    estimate = f"{ratio:.4f} (standard error {se:.4f}) at n = {n}"
    if pd.isna(row["q2"]):
        # With one facility both bounds are the ratio itself.
        return estimate
    if side == "lower":
        return f"at least {estimate}"
    return f"at most {estimate}"


def _is_bounded(cells: pd.DataFrame, bound: float, correction: Correction | None = None) -> Finding:
    """The verdict on "every ratio rounds to at most the bound"."""

    def judged(side: str) -> Finding:
        # No ratio is below 1, and a small grid may have no cell.
        highest = max([1, *cells[side]])
        return judge_simulated(
            cells,
            excess=cells[side] - (bound + ROUNDING),
            se=cells[f"{side}_se"],
            paper_se=se_at(cells[f"{side}_se"], cells["trials"], TRIALS),
            keys=_KEYS,
            describe=lambda row: f"{cell_label(row)}: the ratio is {_ratio_in_words(row, side)}.",
            scope=f"{len(cells)} cells. The highest ratio found is {highest:.4f}.",
            correction=correction,
        )

    return _between(at_least=judged("lower"), at_most=judged("upper"))


@claims.add(
    "ratio-below-1.02",
    place="Section 5.2",
    statement=f"For {_SIZES}, {_RATIO} rounds to at most 1.02. This is for Beta(2,2) or "
    f"Beta(6,2) agents and {_ONE}, and for Beta(6,2) agents and {_TWO}.",
    hypotheses=_is_in_figure_2_or_4,
    cases=ratio_bounds,
    reading=f"We take only the cases of Figures 2 and 4. {_TWO_DECIMALS} The optimum is the best "
    "equilibrium, as section 2 defines it, so a witness uses true equilibria.",
)
def ratio_below_1_02(cells: pd.DataFrame, bound: float = RATIO_BOUND) -> Finding:
    """Holds a lower bound on each ratio to the printed bound, within rounding and noise."""

    def exceeds(cell: SimulatedRow) -> Witness | None:
        if cell.upper <= RATIO_BOUND + ROUNDING + CLEAR_MISS * cell.upper_se:
            return None
        return Witness(cell, f"The ratio may be as high as {cell.upper:.4f}.")

    correction = Correction(
        f"For {_SIZES}, {_RATIO} rounds to at most 1.02 for Beta(2,2) or Beta(6,2) agents and "
        f"{_ONE}, and for Beta(6,2) agents and {_TWO}, unless both serve 0.4.",
        [cell for cell in cells.itertuples(index=False) if (cell.q1, cell.q2) != (0.4, 0.4)],
        exceeds,
    )
    return _is_bounded(cells, bound, correction)


@claims.add(
    "ratio-below-1.02-one-facility",
    place="Section 5.2",
    statement=f"For {_SIZES}, Beta(2,2) or Beta(6,2) agents and {_ONE}, {_RATIO} rounds to at "
    "most 1.02.",
    hypotheses=_is_beta_in_figure_2,
    cases=ratio_bounds,
    reading=_TWO_DECIMALS,
)
def ratio_below_1_02_one_facility(cells: pd.DataFrame, bound: float = RATIO_BOUND) -> Finding:
    """Holds each ratio to the printed bound, within rounding and noise."""
    return _is_bounded(cells, bound)


@claims.add(
    "ratio-below-1.02-non-identical",
    place="Section 5.2",
    statement=f"For {_SIZES}, {_ONE}, and {_NON_IDENTICAL}, {_RATIO} rounds to at most 1.02.",
    hypotheses=_is_non_identical,
    cases=ratio_bounds,
    reading=f"The paper says 'less than 1.02'. {_TWO_DECIMALS} We draw each θ afresh in each "
    "trial, which the paper leaves open.",
)
def ratio_below_1_02_non_identical(cells: pd.DataFrame, bound: float = RATIO_BOUND) -> Finding:
    """Holds each ratio to the printed bound, within rounding and noise."""
    return _is_bounded(cells, bound)


def _never_rises(cells: pd.DataFrame) -> Finding:
    """The verdict on "no ratio rises by more than an interval's width as n grows"."""
    steps = cells.merge(cells, on=CURVE, suffixes=("", "_later")).query("n < n_later")

    def judged(earlier: str, later: str) -> Finding:
        def describe(row: pd.Series) -> str:
            first = _ratio_in_words(row, earlier)
            second = _ratio_in_words(row, later, "_later")
            return f"{cell_label(row)}: the ratio is {first}, and {second}."

        rise = steps[f"{later}_later"] - steps[earlier]
        largest_rise = max([0, *rise])
        se = np.hypot(steps[f"{earlier}_se"], steps[f"{later}_se_later"])
        return judge_simulated(
            steps,
            excess=rise - INTERVAL_WIDTH,
            se=se,
            paper_se=se_at(se, steps["trials"], TRIALS),
            keys=[*_KEYS, "n_later"],
            describe=describe,
            scope=f"{len(steps)} pairs of sizes. The largest rise found is {largest_rise:.4f}.",
        )

    least_rise = judged(earlier="upper", later="lower")
    greatest_rise = judged(earlier="lower", later="upper")
    return _between(at_least=least_rise, at_most=greatest_rise)


@claims.add(
    "ratio-decreases",
    place="Section 5.2",
    statement=f"For Beta(α, β) agents with α and β from 2 to 6, and {_ONE} or {_TWO}, {_RATIO} "
    f"{_NEVER_RISES}.",
    hypotheses=_is_beta,
    cases=ratio_bounds,
    reading=f"{_RESOLUTION} We take the populations from the set-up of section 5. Appendix C "
    "reports no major differences in its further figures, but we have not seen their panels, so "
    "the witness may not be among them. We found no such rise in the cases of Figures 2 and 4.",
)
def ratio_decreases(cells: pd.DataFrame) -> Finding:
    """Compares an upper bound on each ratio with a lower bound, from equilibria, at a larger n."""
    return _never_rises(cells)


@claims.add(
    "ratio-decreases-one-facility",
    place="Section 5.2",
    statement=f"For Beta(α, β) agents with α and β from 2 to 6, and {_ONE}, {_RATIO} "
    f"{_NEVER_RISES}.",
    hypotheses=_is_beta_with_one_facility,
    cases=ratio_bounds,
    reading=_RESOLUTION,
)
def ratio_decreases_one_facility(cells: pd.DataFrame) -> Finding:
    """Compares each ratio with those at every larger n."""
    return _never_rises(cells)


@claims.add(
    "ratio-decreases-non-identical",
    place="Section 5.2",
    statement=f"For {_ONE}, and {_NON_IDENTICAL}, {_RATIO} {_NEVER_RISES}.",
    hypotheses=_is_non_identical,
    cases=ratio_bounds,
    reading=_RESOLUTION,
)
def ratio_decreases_non_identical(cells: pd.DataFrame) -> Finding:
    """Compares each ratio with those at every larger n."""
    return _never_rises(cells)


@claims.add(
    "narrow-intervals",
    place="Section 5.2",
    statement=f"Take Beta(α, β) agents with α and β from 2 to 6, {_SIZES}, and {_ONE} or {_TWO}. "
    f"From 10,000 trials, {_RATIO} has a confidence interval narrower than 0.005.",
    hypotheses=_is_beta,
    cases=ratios,
    reading="The paper names no level, and we take 95%.",
)
def narrow_intervals(cells: pd.DataFrame, bound: float = INTERVAL_WIDTH) -> Finding:
    """Scales each of our intervals to the paper's number of trials."""
    widths = cells.assign(width=2 * Z95 * se_at(cells["se"], cells["trials"], TRIALS))
    # A width estimated from t trials has a relative error of about 1/√t.
    return judge_simulated(
        widths,
        excess=widths["width"] - bound,
        se=widths["width"] / np.sqrt(widths["trials"]),
        paper_se=widths["width"] / np.sqrt(TRIALS),
        keys=_KEYS,
        describe=lambda row: f"{cell_label(row)}, n = {row['n']}: the width is {row['width']:.4f}.",
        scope=f"{len(cells)} intervals.",
    )
