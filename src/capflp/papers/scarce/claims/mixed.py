"""Claims of section 5.2, on groups of agents from three distributions.

The paper's weights are only in its figures. They must be tenths, because they are shares of ten
agents. So each check finds the weights that suit the paper best, and judges those.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from capflp.claims import ClaimSet, Correction, Finding, Witness, judge, judge_simulated, se_at
from capflp.claims.simulated import CLEAR_MISS, ORDINARY_MISS
from capflp.papers.scarce import printed
from capflp.papers.scarce.claims.experiments import (
    AVERAGE,
    BAYESIAN,
    CONSTANT,
    CONSTANT_READING,
    NEAR_OPTIMAL,
    NEAR_OPTIMAL_READING,
    TOLERANCE,
    NearOptimalLimit,
    changes_with_n,
    halfway_to_the_worst_case,
)
from capflp.simulation.monte_carlo import Z95, estimates

claims = ClaimSet("scarce")
_PANEL = ["weights", "beta", "share"]
_CELL = [*_PANEL, "n"]
# The rounding of the two numbers that the paper prints.
_TWO_DECIMALS = 0.005
_THREE_DECIMALS = 0.0005
# What our correction says that every peak reaches.
_LEAST_PEAK = 1.02
_MIXED = (
    "Split n = 10, 20, …, 50 agents into a uniform group, a Beta(5, 5) or Beta(1, 9) group and a "
    "triangular group, by fixed weights. Give two facilities 0.1n, 0.2n or 0.3n seats each, at "
    "least two, and use the Wide-Gap mechanism that the paper finds best in the worst case."
)
_FOR_SOME = f"{_MIXED} For some weights in tenths,"
_ANY_WEIGHTS = (
    "The paper speaks of its own weights, which are only in figures that we lack. As shares of ten "
    "agents they are tenths, so we try all 66 such weights. If none bears the sentence out it "
    "fails, but those that do need not be the paper's."
)


def _cells(swept: pd.DataFrame, optimum: str) -> pd.DataFrame:
    table = estimates(swept[swept["optimum"] == optimum])
    return table.assign(
        paper_se=se_at(table["se"], table["trials"], printed.TRIALS),
        # Taken here, before the hypotheses drop the cell with one seat.
        whole_drift=table.groupby(_PANEL)["ratio"].transform(np.ptp),
    )


def _against_the_bound(swept: pd.DataFrame) -> pd.DataFrame:
    return _cells(swept, "bound")


def _against_equilibria(swept: pd.DataFrame) -> pd.DataFrame:
    return _cells(swept, "equilibrium")


def _is_plotted(cell: Any) -> bool:
    drawn = cell.beta in ("beta(5,5)", "beta(1,9)") and cell.n in printed.AGENTS
    return drawn and cell.share in (0.1, 0.2, 0.3) and round(cell.share * cell.n) >= 2


def _judge_best_weights(
    rows: pd.DataFrame,
    noun: str,
    note: str,
    rounding: float = 0.0,
    correction: Correction | None = None,
) -> Finding:
    """The verdict on "for some weights, `excess` ≤ 0 in every row".

    The rows also have the `value` to report, our `se` and the paper's `paper_se`.
    """
    rows = rows.assign(miss=(rows["excess"] - rounding) / rows["paper_se"])
    # The worst row at each of the weights, so the last of them has the best weights.
    worst = rows.sort_values("miss", ascending=False, kind="stable").drop_duplicates("weights")
    scope = f"The claim is met at {(worst['miss'] <= 0).sum()} of {len(worst)} weights."
    if not rows.empty:
        scope += f" {note}"
    best = worst.tail(1)

    def describe(row: pd.Series) -> str:
        return (
            f"The weights that miss by the fewest standard errors are ({row.weights}), for the "
            f"uniform, Beta and triangular groups. With {row.beta} and the share {row.share:g}, at "
            f"n = {row.n}, {noun} is {row.value:.4f}."
        )

    return judge_simulated(
        best,
        excess=best["excess"],
        se=best["se"],
        paper_se=best["paper_se"],
        rounding=rounding,
        keys=_CELL,
        describe=describe,
        scope=scope,
        correction=correction,
    )


@claims.add(
    "mixed-peak-1.01",
    place="Section 5.2",
    statement=f"{_FOR_SOME} the {BAYESIAN} peaks at 1.01 or less, to two decimals.",
    hypotheses=_is_plotted,
    cases=_against_equilibria,
    reading=f"{_ANY_WEIGHTS} The discrepancy is with the sentence: we have not seen Figure 9, and "
    "that the mechanism is almost optimal is not in question. For the optimum we take a true "
    "equilibrium, which can only make the ratio lower than with the paper's bound (12). The "
    "witness is chosen in standard errors, so its ratio need not be the lowest peak.",
)
def mixed_peak_1_01(cells: pd.DataFrame, peak: float = printed.MIXED_PEAK) -> Finding:
    """Looks for weights at which no cell exceeds the peak, given its rounding and noise."""
    highest = cells.sort_values("ratio", kind="stable").drop_duplicates("weights", keep="last")

    def too_low(cell: Any) -> Witness | None:
        if cell.ratio + CLEAR_MISS * cell.se >= _LEAST_PEAK:
            return None
        return Witness(cell, f"With the weights ({cell.weights}) the peak is {cell.ratio:.4f}.")

    statement = (
        f"{_MIXED} Whatever the weights in tenths, the {BAYESIAN} peaks at {_LEAST_PEAK} or more."
    )
    correction = Correction(statement, list(highest.itertuples(index=False)), too_low)
    note = f"The peaks run from {highest['ratio'].min():.3f} to {highest['ratio'].max():.3f}."
    rows = cells.assign(value=cells["ratio"], excess=cells["ratio"] - peak)
    return _judge_best_weights(rows, "the ratio", note, _TWO_DECIMALS, correction)


@claims.add(
    "mixed-constant-in-n",
    place="Section 5.2",
    statement=f"{_FOR_SOME} the {BAYESIAN} {CONSTANT}.",
    hypotheses=_is_plotted,
    cases=_against_the_bound,
    reading=f"{_ANY_WEIGHTS} {CONSTANT_READING}",
)
def mixed_constant_in_n(cells: pd.DataFrame, tolerance: float = TOLERANCE) -> Finding:
    """Looks for weights at which no ratio changes by more than the tolerance between two n."""
    pairs = changes_with_n(cells, _PANEL)
    change = (pairs["ratio"] - pairs["ratio_later"]).abs()
    rows = pairs.assign(
        value=change,
        excess=change - tolerance,
        se=np.hypot(pairs["se"], pairs["se_later"]),
        paper_se=np.hypot(pairs["paper_se"], pairs["paper_se_later"]),
    )
    note = (
        f"The largest change at any weights is {change.max():.3f}, or "
        f"{cells['whole_drift'].max():.3f} with the excluded cell of one seat."
    )
    return _judge_best_weights(rows, "the change to a larger n", note)


@claims.add(
    "mixed-interval-0.003",
    place="Section 5.2",
    statement=f"{_FOR_SOME} the 95% confidence intervals of the {BAYESIAN} from 500 trials, "
    "by the delta method, have a median width of 0.003, to three decimals.",
    hypotheses=_is_plotted,
    cases=_against_the_bound,
    reading=f"{_ANY_WEIGHTS} The paper says around 0.003, and not which cell, which kind of "
    "interval, or whether that is the whole width or half of it. The median cell, the delta method "
    "and the whole width are our choices.",
)
def mixed_interval_0_003(cells: pd.DataFrame, width: float = printed.MIXED_INTERVAL) -> Finding:
    """Looks for weights at which the median width rounds to the printed one."""
    cells = cells.assign(value=2 * Z95 * cells["paper_se"])
    median = cells.groupby("weights")["value"].transform("quantile", 0.5, interpolation="lower")
    typical = cells[cells["value"] == median]
    # A standard deviation from t trials has a relative error of about 1/√(2t).
    rows = typical.assign(
        excess=(typical["value"] - width).abs() - _THREE_DECIMALS,
        se=typical["value"] / np.sqrt(2 * typical["trials"]),
        paper_se=typical["value"] / np.sqrt(2 * printed.TRIALS),
    )
    by_half = typical[(typical["value"] / 2 - width).abs() <= _THREE_DECIMALS]
    note = (
        f"Half the width would meet it at {by_half['weights'].nunique()}. In single cells the "
        f"width is {cells['value'].min():.4f} to {cells['value'].max():.4f}."
    )
    return _judge_best_weights(rows, "the width", note)


@claims.add(
    "mixed-average-near-optimal",
    place="Section 5.2",
    statement=f"{_FOR_SOME} the {AVERAGE} {NEAR_OPTIMAL}.",
    hypotheses=_is_plotted,
    cases=_against_the_bound,
    reading=f"{_ANY_WEIGHTS} {NEAR_OPTIMAL_READING}",
)
def mixed_average_near_optimal(
    cells: pd.DataFrame, limit: NearOptimalLimit = halfway_to_the_worst_case
) -> Finding:
    """Looks for weights at which no cell exceeds the limit."""
    rows = cells.assign(
        value=cells["average_ratio"],
        excess=cells["average_ratio"] - limit(cells["share"], cells["n"]),
        se=cells["average_ratio_se"],
        paper_se=se_at(cells["average_ratio_se"], cells["trials"], printed.TRIALS),
    )
    note = f"The highest ratio at any weights is {rows['value'].max():.3f}."
    return _judge_best_weights(rows, "the ratio", note)


@claims.add(
    "mixed-average-interval-tighter",
    place="Section 5.2",
    statement=f"{_FOR_SOME} the confidence intervals of the {AVERAGE} are on average "
    f"narrower than those of the {BAYESIAN} by the delta method.",
    hypotheses=_is_plotted,
    cases=_against_the_bound,
    reading=f"{_ANY_WEIGHTS} The paper does not say how it forms the interval of a quotient of "
    "means. We use the delta method, as for scarce/mixed-interval-0.003. Widths that 500 trials "
    "cannot tell apart leave the claim undecided.",
)
def mixed_average_interval_tighter(cells: pd.DataFrame) -> Finding:
    """Averages the quotient of the two widths over the cells, at each of the weights.

    It must be below 1 by more than the paper's noise at some weights to confirm the claim, and
    clearly above 1 at all weights to refute it.
    """
    quotient = cells["average_ratio_se"] / cells["se"]
    mean_quotient = quotient.groupby(cells["weights"]).transform("mean")
    # A quotient of two standard deviations from t trials each has a relative error of about 1/√t.
    paper_se = 1 / np.sqrt(printed.TRIALS)
    rows = cells.assign(
        value=mean_quotient,
        excess=mean_quotient - 1,
        se=1 / np.sqrt(cells["trials"]),
        paper_se=paper_se,
    )
    note = (
        f"Depending on the weights, the average-case interval is {mean_quotient.min():.3f} to "
        f"{mean_quotient.max():.3f} times as wide. In a cell, two runs of {printed.TRIALS} trials "
        f"cannot tell widths apart that differ by less than {ORDINARY_MISS * paper_se:.0%}."
    )
    wider = _judge_best_weights(rows, "as in the other cells, the mean quotient of widths", note)
    if rows.empty:
        return wider
    is_narrower = mean_quotient.min() < 1 - ORDINARY_MISS * paper_se
    return judge(witness=wider.witness, evidence="simulation", scope=note, decided=is_narrower)
