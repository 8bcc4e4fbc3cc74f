"""What section 6 reports of its simulations, judged by the noise of its 500 trials."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from capflp.claims import ClaimSet, Correction, Finding, Witness
from capflp.claims.simulated import CLEAR_MISS, ORDINARY_MISS
from capflp.papers.ranking import printed
from capflp.papers.ranking.cases import EXPERIMENTS, HALF_A_HUNDREDTH, vector
from capflp.papers.ranking.comparisons import (
    KEYS,
    against_rivals,
    as_defined,
    at_most,
    cells,
    in_each_estimator,
    judged,
    with_size_before,
)
from capflp.simulation.monte_carlo import Z95

claims = ClaimSet("ranking")

_SIZES = (10, 20, 30, 40, 50)
_SYMMETRIC = ("uniform", "normal")
_MOST_UNEQUAL = ((0.8, 0.4), (0.85, 0.35))
# Three populations, three pairs of shares and five sizes.
_CELLS_OF_FIGURE_1 = 45
# Two populations, two pairs of shares and five sizes.
_MOST_UNEQUAL_CELLS = 20

_BOTH = (
    "The paper defines a ratio of mean costs, and its averages may be means of ratios. A verdict "
    "must hold for both."
)
_CAN_SHOW = "Can show means within two standard errors of such a run."
_INNER_GAP = "InnerGap is our reconstruction: with c seats each, it uses the ranks n − c and c + 1."
_ERM = "the Extended Ranking Mechanism that is best in the limit for uniform agents"
_EQUAL = (
    "Take uniform, normal or exponential agents, two equal shares of 0.7, 0.8 or 0.9, and "
    "n = 10, 20, …, 50."
)
_SLIGHT = "Take uniform or normal agents, the shares (0.85, 0.75), and n = 10, 20, …, 50."
_COMPARED = (
    "Take n = 20, 30, 40 or 50, and uniform, normal or exponential agents with two equal shares of "
    "0.7, 0.8 or 0.9, or uniform or normal ones with the shares (0.85, 0.75), (0.8, 0.4) or "
    "(0.85, 0.35)."
)
_TUNED = "the Extended Ranking Mechanism that is best in the limit for that population"
_LEFT = "with the larger facility on the left"
_ERROR = f"The relative error is (ratio − limit)/limit, for the Bayesian ratio of {_ERM}, {_LEFT}."


def _is_on_grid(cell: Any) -> bool:
    return cell.n in _SIZES and vector(cell.q1, cell.q2) in EXPERIMENTS


def _in_figure_1(cell: Any) -> bool:
    return _is_on_grid(cell) and cell.q1 == cell.q2


def _in_figure_3(cell: Any) -> bool:
    return _is_on_grid(cell) and cell.population in _SYMMETRIC


def _in_figure_2_from_20(cell: Any) -> bool:
    return _in_figure_3(cell) and cell.q1 != cell.q2 and cell.n >= 20


def _is_compared_from_20(cell: Any) -> bool:
    return (_in_figure_1(cell) and cell.n >= 20) or _in_figure_2_from_20(cell)


def _has_shares_of_0_7(cell: Any) -> bool:
    return _in_figure_1(cell) and cell.q1 == 0.7


def _is_slightly_unequal(cell: Any) -> bool:
    return _in_figure_3(cell) and (cell.q1, cell.q2) == (0.85, 0.75)


def _is_most_unequal(cell: Any) -> bool:
    return _in_figure_3(cell) and (cell.q1, cell.q2) in _MOST_UNEQUAL


def _is_fairly_equal_from_20(cell: Any) -> bool:
    return _in_figure_3(cell) and cell.n >= 20 and not _is_most_unequal(cell)


def _best_ranks_against_inner_gap(cases: pd.DataFrame) -> str:
    both = as_defined(cases).dropna(subset=["best_ranks", "inner_gap"])
    # Rounded, so that the same ranks tie whatever the order in which the distances were summed.
    lead = (both["inner_gap"] - both["best_ranks"]).round(9)
    wins = len(lead[lead > 0])
    ties = len(lead[lead == 0])
    losses = len(lead[lead < 0])
    return (
        f"With the best ranks at each n, an ERM beats InnerGap in {wins} cells, ties in {ties} and "
        f"loses in {losses}."
    )


@claims.add(
    "tuned-erm-beats-all",
    place="Section 1.1",
    statement=f"{_COMPARED} Then {_TUNED} has a lower Bayesian ratio than Extended Endpoint and, "
    "for equal shares, than InnerGap.",
    hypotheses=_is_compared_from_20,
    cases=cells,
    reading="Well tuned means the percentiles that are best in the limit for the population. The "
    f"sentence drops an exception that section 6 makes for the shares (0.7, 0.7). {_INNER_GAP} "
    "With the best ranks at each n, an ERM ties this reconstruction at those shares, but the "
    f"paper asks one vector of percentiles to be feasible for every n. {_BOTH}",
)
def tuned_erm_beats_all(cases: pd.DataFrame) -> Finding:
    """Compares the tuned ERM with the better rival, and again without the excepted comparison."""
    wording = "the tuned ERM has the ratio {low:.4f}, and {rival} {high:.4f}"

    def loses(cell: Any) -> Witness | None:
        if cell.low - cell.high <= ORDINARY_MISS * cell.se:
            return None
        return Witness(cell, f"{cell.label}: {wording.format(**cell._asdict())}.")

    # Without InnerGap at the shares of 0.7, the rival there is Extended Endpoint.
    excepted = cases.assign(inner_gap=cases["inner_gap"].mask(cases["q1"] == 0.7))
    correction = Correction(
        f"Add the exception of section 6. {_COMPARED} Then {_TUNED} has a lower Bayesian ratio "
        "than Extended Endpoint and, for the shares (0.8, 0.8) and (0.9, 0.9), than InnerGap.",
        list(against_rivals(excepted, "tuned").itertuples(index=False)),
        loses,
        slip=True,
    )
    scope = f"The cells of Figures 1 and 2. {_best_ranks_against_inner_gap(cases)}"
    return judged(against_rivals(cases, "tuned"), wording, scope, correction=correction)


@claims.add(
    "erm-mostly-best",
    place="Section 6",
    statement=f"{_EQUAL} In most of these cases, {_ERM} has a lower Bayesian ratio than both "
    "Extended Endpoint and InnerGap.",
    hypotheses=_in_figure_1,
    cases=cells,
    reading=f"Most means more than half. {_INNER_GAP} {_BOTH}",
)
def erm_mostly_best(cases: pd.DataFrame) -> Finding:
    """Judges the bare majority of the cells in which the ERM does best against its rivals."""

    def majority(compared: pd.DataFrame) -> pd.DataFrame:
        excess = compared["low"] - compared["high"]
        best_first = excess.sort_values().index
        more_than_half = len(compared) // 2 + 1
        return compared.loc[best_first[:more_than_half]]

    best_cells = in_each_estimator(against_rivals(cases, "erm"), majority)
    # A majority of some of the cells says nothing about all of them.
    if len(cases[KEYS].drop_duplicates()) < _CELLS_OF_FIGURE_1:
        best_cells = best_cells.iloc[:0]
    wording = "the ERM has the ratio {low:.4f}, and {rival} {high:.4f}"
    return judged(best_cells, wording, "The 45 cells of Figure 1.")


@claims.add(
    "erm-beats-endpoint",
    place="Section 6",
    statement=f"{_EQUAL} Then {_ERM} has a lower Bayesian ratio than Extended Endpoint.",
    hypotheses=_in_figure_1,
    cases=cells,
    reading=_BOTH,
)
def erm_beats_endpoint(cases: pd.DataFrame) -> Finding:
    """Compares the two ratios in each cell."""
    compared = at_most(cases, cases.erm, cases.erm_se, cases.endpoint, cases.endpoint_se)
    wording = "the ERM has the ratio {low:.4f}, and Extended Endpoint {high:.4f}"
    return judged(compared, wording, "The cells of Figure 1.")


@claims.add(
    "inner-gap-wins-at-0.7",
    place="Section 6",
    statement="For uniform, normal or exponential agents, the shares (0.7, 0.7) and "
    "n = 10, 20, …, 50, InnerGap has a lower Bayesian ratio than the Extended Ranking Mechanism at "
    "the percentiles (0.3, 0.7).",
    hypotheses=_has_shares_of_0_7,
    cases=cells,
    reading=f"{_INNER_GAP} {_BOTH}",
)
def inner_gap_wins_at_0_7(cases: pd.DataFrame) -> Finding:
    """Compares the two ratios in each cell."""
    compared = at_most(cases, cases.inner_gap, cases.inner_gap_se, cases.erm, cases.erm_se)
    wording = "InnerGap has the ratio {low:.4f}, and the ERM {high:.4f}"
    return judged(compared, wording, "The cells of Figure 1 at shares of 0.7.")


@claims.add(
    "erm-much-lower-unbalanced",
    place="Section 6",
    statement="Take uniform or normal agents, the shares (0.85, 0.75), (0.8, 0.4) or (0.85, 0.35), "
    f"and n = 20, 30, 40 or 50. Then {_ERM}, {_LEFT}, has a much lower ratio than Extended "
    "Endpoint.",
    hypotheses=_in_figure_2_from_20,
    cases=cells,
    reading="Much lower means by a tenth or more: twice the 5% that the paper treats as a small "
    f"difference between ratios. {_BOTH}",
)
def erm_much_lower_unbalanced(cases: pd.DataFrame) -> Finding:
    """Compares the ERM's ratio with nine tenths of Extended Endpoint's."""
    compared = at_most(
        cases, cases.erm, cases.erm_se, 0.9 * cases.endpoint, 0.9 * cases.endpoint_se
    )
    wording = "the ERM has the ratio {low:.4f}, and Extended Endpoint {endpoint:.4f}"
    return judged(compared, wording, "The cells of Figure 2.")


@claims.add(
    "erm-nears-1",
    place="Section 6",
    statement=f"{_SLIGHT} The Bayesian ratio of the Extended Ranking Mechanism at the percentiles "
    "(0.25, 0.75) comes closer to 1 at each step.",
    hypotheses=_is_slightly_unequal,
    cases=cells,
    reading="The steps are the paper's, of ten agents. In steps of one the ratio can rise, as from "
    "13 to 14 agents, because ranks are rounded. The paper also calls the ratio almost 1, which "
    f"has no threshold and is not judged. {_BOTH}",
)
def erm_nears_1(cases: pd.DataFrame) -> Finding:
    """Compares each ratio with the one at the size before."""
    steps = with_size_before(cases, "erm")
    compared = at_most(steps, steps.erm, steps.erm_se, steps.before, steps.before_se)
    wording = "the ERM has the ratio {low:.4f}, after {high:.4f} at the size before"
    return judged(compared, wording, "The cells of Figure 2 at these shares.")


def _interval(estimate: float, se: float) -> str:
    return f"{estimate:.3f} ± {Z95 * se:.3f}"


@claims.add(
    "endpoint-above-1.79",
    place="Section 6",
    statement=f"{_SLIGHT} A run of 500 instances can show Bayesian ratios of Extended Endpoint "
    "that are all at least 1.79.",
    hypotheses=_is_slightly_unequal,
    cases=cells,
    reading=f"{_CAN_SHOW} {_BOTH}",
)
def endpoint_above_1_79(cases: pd.DataFrame) -> Finding:
    """Compares each ratio with 1.79, which may have been rounded."""
    compared = at_most(cases, printed.LEAST_ENDPOINT_RATIO, 0.0, cases.endpoint, cases.endpoint_se)
    wording = "Extended Endpoint has the ratio {high:.4f}"
    scope = "The cells of Figure 2 at these shares."
    if not compared.empty:
        cell = as_defined(compared).nsmallest(1, "high").iloc[0]
        scope += f" For the expected costs, the least ratio is {_interval(cell.high, cell.se)}."
    return judged(compared, wording, scope, rounding=HALF_A_HUNDREDTH)


@claims.add(
    "endpoint-worsens",
    place="Section 6",
    statement=f"{_SLIGHT} Extended Endpoint's Bayesian ratio grows at each step.",
    hypotheses=_is_slightly_unequal,
    cases=cells,
    reading=_BOTH,
)
def endpoint_worsens(cases: pd.DataFrame) -> Finding:
    """Compares each ratio with the one at the size before."""
    steps = with_size_before(cases, "endpoint")
    compared = at_most(steps, steps.before, steps.before_se, steps.endpoint, steps.endpoint_se)
    wording = "Extended Endpoint has the ratio {high:.4f}, after {low:.4f} at the size before"
    return judged(compared, wording, "The cells of Figure 2 at these shares.")


def _sum_of_rounded_steps(steps: pd.DataFrame) -> pd.DataFrame:
    """One comparison that sums the steps on which rounding stops favouring the ERM.

    At the shares (0.85, 0.35), the ranks pn are whole at n = 20 and 40, and at 10 and 30 they are
    rounded towards the median. These steps have no instances in common.
    """
    chosen = steps[(steps["q2"] == 0.35) & steps["n"].isin([20, 40])]
    # The sum takes the keys of its last step, since a witness must name one cell.
    return chosen.tail(1).assign(
        low=chosen["low"].sum(),
        high=chosen["high"].sum(),
        se=np.linalg.norm(chosen["se"]),
        label="Summed over the populations and n = 20 and 40, for the shares (0.85, 0.35)",
    )


@claims.add(
    "error-decreases",
    place="Section 6",
    statement=f"{_ERROR} For uniform or normal agents and each of the paper's six pairs of shares, "
    "its estimate from 500 instances falls at every step of n = 10, 20, …, 50.",
    hypotheses=_in_figure_3,
    cases=cells,
    reading="Of the expected costs it is false, through the rounding of seats and ranks at small "
    "n. At the shares (0.85, 0.35) and n = 10 or 30, the smaller facility gets more than its share "
    "and both ranks move towards the median. The error rises from there to n = 20 and 40. A run "
    "would have to hide all these rises at once, so we also judge their sum, and confirm only if "
    f"no step rises in our estimates. {_BOTH}",
)
def error_decreases(cases: pd.DataFrame) -> Finding:
    """Compares each error with the one at the size before, and also the sum of the steps that
    rounding makes rise.
    """
    steps = with_size_before(cases, "error")
    steps = at_most(steps, steps.error.abs(), steps.error_se, steps.before.abs(), steps.before_se)
    compared = pd.concat([steps, in_each_estimator(steps, _sum_of_rounded_steps)])
    rising = steps[steps["low"] > steps["high"]]
    scope = (
        f"The cells of Figure 3. As a ratio of mean costs, our estimate rises at "
        f"{len(as_defined(rising))} of the {len(as_defined(steps))} steps."
    )
    wording = "the error is {low:.4f}, after {high:.4f} at the size before"
    return judged(compared, wording, scope, may_confirm=rising.empty)


@claims.add(
    "error-below-0.05",
    place="Section 6",
    statement=f"{_ERROR} For uniform or normal agents, n = 20, 30, 40 or 50, and the shares "
    "(0.7, 0.7), (0.8, 0.8), (0.9, 0.9) or (0.85, 0.75), a run of 500 instances can show errors "
    "that are all below 0.05.",
    hypotheses=_is_fairly_equal_from_20,
    cases=cells,
    reading=f"{_CAN_SHOW} {_BOTH}",
)
def error_below_0_05(cases: pd.DataFrame) -> Finding:
    """Compares the size of each error with 0.05."""
    compared = at_most(cases, cases.error.abs(), cases.error_se, printed.SMALL_ERROR, 0.0)
    scope = "The cells of Figure 3."
    if not compared.empty:
        cell = as_defined(compared).nlargest(1, "low").iloc[0]
        scope += f" For the expected costs, the largest error is {_interval(cell.low, cell.se)}."
    return judged(compared, "the error is {low:.4f}", scope)


@claims.add(
    "largest-error-0.33",
    place="Section 6",
    statement=f"{_ERROR} For uniform or normal agents, n = 10, 20, …, 50, and the shares "
    "(0.8, 0.4) or (0.85, 0.35), its largest estimate from 500 instances is 0.33.",
    hypotheses=_is_most_unequal,
    cases=cells,
    reading="The number is not reproduced with the paper's ranks ⌊p(n − 1)⌋ + 1. It is with the "
    "ranks ⌊pn⌋ + 1, which give a largest error of 0.30 as a ratio of mean costs and 0.34 as a "
    "mean of ratios. That the authors' code used these is a conjecture: we have not seen it. The "
    "paper overstates its own error, so its conclusion that the limit predicts the ratio at small "
    "n stands. The slower convergence that it reports for these shares hardly appears: at n = 10 "
    f"their errors are 0.01 to 0.10, and the other shares' 0.09 to 0.15. {_BOTH}",
)
def largest_error_0_33(cases: pd.DataFrame) -> Finding:
    """Compares the largest error with 0.33, in both directions."""

    def too_large(cell: Any) -> Witness | None:
        corrected_bound = 0.11
        if abs(cell.error) - CLEAR_MISS * cell.error_se <= corrected_bound:
            return None
        return Witness(cell, f"{cell.label}: the error is {cell.error:.4f}.")

    correction = Correction(
        "For uniform or normal agents, n = 10, 20, …, 50, and the shares (0.8, 0.4) or "
        f"(0.85, 0.35), take {_ERM}, {_LEFT}. Its expected cost over the optimum's is within 11% "
        "of the limit of that ratio.",
        list(as_defined(cases).itertuples(index=False)),
        too_large,
    )

    def largest_error(own: pd.DataFrame) -> pd.DataFrame:
        return own.assign(error=own["error"].abs()).nlargest(1, "error")

    largest = in_each_estimator(cases, largest_error)
    # The largest of some of the cells says nothing about all of them.
    if len(cases[KEYS].drop_duplicates()) < _MOST_UNEQUAL_CELLS:
        largest = largest.iloc[:0]
    distance = (largest.error - printed.LARGEST_ERROR).abs()
    compared = at_most(largest, distance, largest.error_se, 0.0, 0.0)
    wording = "the error is {error:.3f}, the largest of all and not 0.33"
    scope = "The 20 cells of Figure 3 at these shares."
    return judged(compared, wording, scope, rounding=HALF_A_HUNDREDTH, correction=correction)
