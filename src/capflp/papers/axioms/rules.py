"""Mechanisms under the names that the paper gives them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

from capflp.mechanisms.registry import Mechanism, mechanism
from capflp.mechanisms.running import on_sorted_reports
from capflp.papers.axioms.cases import Peaks, Ranked
from capflp.problem import Outcome, Position, written

TITLES = {
    "leftmost": "Leftmost",
    "median": "Median",
    "endpoint": "EndPoint",
    "inner-point": "InnerPoint",
    "extended-endpoint": "ExtendedEndPoint",
    "cap-sd": "CapSD",
    "three-agents": "The rule for three agents",
    "single-seat": "The rule for a single seat",
    "inner-gap": "InnerGap",
    "reflect": "Reflect",
    "escape": "Escape",
    "serial-dictatorship": "SerialDictatorship",
    "sorted-dictatorship": "SortedDictatorship",
    "optimal": "The optimum",
}
_COUNTS = {2: "Two", 3: "Three"}


@dataclass(frozen=True)
class Rule:
    """A mechanism, with the name that a witness or a figure calls it by."""

    title: str
    function: Mechanism


@cache
def named(name: str, **parameters: Any) -> Rule:
    """The library's mechanism of this name."""
    return Rule(TITLES[name], mechanism(name, **parameters))


@cache
def percentile_rule(case: Ranked) -> Rule:
    """The percentile (r − 1)/(n − 1) selects the rank r."""
    percentiles = [Fraction(rank - 1, case.size.n - 1) for rank in case.ranks]
    function = mechanism("percentile", percentiles=percentiles)
    return Rule(f"Percentile at the ranks {written(case.ranks)}", function)


def peaks_title(left: int, right: int) -> str:
    """The paper's name for jLeftkRight with j = `left` and k = `right`."""
    if right == 0 and left in _COUNTS:
        return f"{_COUNTS[left]}LeftPeaks"
    if left == 0 and right in _COUNTS:
        return f"{_COUNTS[right]}RightPeaks"
    return f"{left}Left{right}Right"


@cache
def peaks_rule(case: Peaks) -> Rule:
    return Rule(peaks_title(case.left, case.size.m - case.left), mechanism("peaks", left=case.left))


def either_rule(case: Ranked | Peaks) -> Rule:
    if isinstance(case, Ranked):
        return percentile_rule(case)
    return peaks_rule(case)


@on_sorted_reports
def _at_each_agent(x: Sequence[Position], capacities: Sequence[int]) -> Outcome:
    return Outcome(tuple(x), tuple(range(len(x))))


@on_sorted_reports
def _at_the_extremes(x: Sequence[Position], capacities: Sequence[int]) -> Outcome:
    """Only the sites matter: without capacities, the checker sends each agent to the nearest."""
    sites = [x[0]] + [x[-1]] * (len(capacities) - 1)
    return Outcome(tuple(sites), (0,) * len(x))


def _dictator(reports: Sequence[Position], capacities: Sequence[int]) -> Outcome:
    """One facility at the first report, which we call 0, where the reports span [−L, R].

    The other is at max(2L, R) if L ≤ R, and otherwise at −max(L, 2R) (docs/papers/axioms.md).
    Only the sites matter, as above.
    """
    first = reports[0]
    left = first - min(reports)
    right = max(reports) - first
    ignored_assignment = (0,) * len(reports)
    if left <= right:
        return Outcome((first, first + max(2 * left, right)), ignored_assignment)
    return Outcome((first, first - max(left, 2 * right)), ignored_assignment)


def _last_agent_first(reports: Sequence[Position], capacities: Sequence[int]) -> Outcome:
    outcome = mechanism("serial-dictatorship")(reports[::-1], capacities)
    return Outcome(outcome.facilities, outcome.assignment[::-1])


@on_sorted_reports
def _mirrored_optimum(x: Sequence[Position], capacities: Sequence[int]) -> Outcome:
    outcome = mechanism("optimal")([-position for position in x], capacities)
    return Outcome(tuple(-site for site in outcome.facilities), outcome.assignment)


LEFTMOST = named("leftmost")
MEDIAN = named("median")
ENDPOINT = named("endpoint")
INNER_POINT = named("inner-point")
EXTENDED_ENDPOINT = named("extended-endpoint")
CAP_SD = named("cap-sd")
THREE_AGENTS = named("three-agents")
SINGLE_SEAT = named("single-seat")
INNER_GAP = named("inner-gap")
REFLECT = named("reflect")
ESCAPE = named("escape")
SERIAL_DICTATORSHIP = named("serial-dictatorship")
OPTIMUM = named("optimal")
AT_EACH_AGENT = Rule("A facility at each agent", _at_each_agent)
# Without capacities, and for any number of facilities: those beyond two have nowhere else to go.
AT_THE_EXTREMES = Rule("EndPoint", _at_the_extremes)
# For two facilities without capacities.
DICTATOR = Rule("Dictator", _dictator)
LAST_AGENT_FIRST = Rule("SerialDictatorship from the last agent", _last_agent_first)
MIRRORED_OPTIMUM = Rule("The optimum with ties settled the other way", _mirrored_optimum)
