"""Whether any mechanism meets a demand, by written proofs that hold for every number of agents."""

from __future__ import annotations

from typing import Any, NamedTuple

from capflp.axioms.impossibility import Demand
from capflp.axioms.two_facilities import TwoFacilities

_GAPS = "The proof is in docs/beyond/gaps.md, and no solver has checked it for this answer."
_DISTANCE = {"total": "the total distance", "max": "the maximum distance"}


class Theorem(NamedTuple):
    """An answer and its reason. If a mechanism exists, its name and keywords."""

    exists: bool
    explanation: str
    mechanism: str | None = None
    parameters: tuple[tuple[str, Any], ...] = ()


def is_for_two_facilities(demand: Demand) -> bool:
    """Whether the theorems for two facilities cover this size."""
    return len(demand.capacities) == 2 and demand.agents >= 3


def theorem_for(demand: Demand) -> Theorem | None:
    """The written proof that settles a demand, if there is one. Its ratio must be above 1."""
    if not is_for_two_facilities(demand):
        return _theorem_5(demand)
    setting = TwoFacilities.of(demand.agents, demand.capacities)
    if "strategyproof" not in demand.axioms:
        return _the_optimum(demand) or _best_known(demand, setting)
    return (
        _incompatible_axioms(demand, setting)
        or _below_the_lower_bound(demand, setting)
        or _best_known(demand, setting)
        or _serial_dictatorship(demand)
    )


def known_bounds(demand: Demand) -> str:
    """For a demand on two facilities that stays undecided, what is known of the ratio."""
    setting = TwoFacilities.of(demand.agents, demand.capacities)
    lower = setting.lower_bound(demand.objective, anonymous="anonymous" in demand.axioms)
    best = setting.best_known(demand.objective)
    caveat = "" if setting.allows_the_three_axioms else ", but is not Pareto optimal"
    return (
        f"For {_DISTANCE[demand.objective]}, no {_kind(demand)} mechanism has a ratio below "
        f"{lower}. The best known, {best.mechanism}, guarantees {best.ratio}{caveat}."
    )


def _kind(demand: Demand) -> str:
    return "anonymous and strategyproof" if "anonymous" in demand.axioms else "strategyproof"


def _asks_for_all_three(demand: Demand) -> bool:
    return demand.uses_lemma and "pareto_optimal" in demand.axioms


def _theorem_5(demand: Demand) -> Theorem | None:
    """Three or more equal facilities, with two or more seats each and none to spare."""
    seats, facilities = demand.capacities[0], len(demand.capacities)
    are_equal_and_full = set(demand.capacities) == {seats} and seats * facilities == demand.agents
    if not (_asks_for_all_three(demand) and are_equal_and_full and facilities >= 3 and seats >= 2):
        return None
    return Theorem(
        False,
        f"This is Theorem 5 of the axioms paper: no mechanism with the three axioms can serve "
        f"{seats + 1} agents at 0 and the rest at 1. The proof is in docs/papers/axioms.md, and no "
        "solver has checked it for this answer.",
    )


def _incompatible_axioms(demand: Demand, setting: TwoFacilities) -> Theorem | None:
    if not _asks_for_all_three(demand) or setting.allows_the_three_axioms:
        return None
    half = demand.agents // 2
    return Theorem(
        False,
        f"The smaller capacity is below {half}, so no mechanism with the three axioms can serve "
        f"{half} agents at 0 and the rest at 1. {_GAPS}",
    )


def _below_the_lower_bound(demand: Demand, setting: TwoFacilities) -> Theorem | None:
    bound = setting.lower_bound(demand.objective, anonymous="anonymous" in demand.axioms)
    if demand.ratio_below is None or demand.ratio_below > bound:
        return None
    return Theorem(
        False,
        f"Every {_kind(demand)} mechanism has a ratio of at least {bound} for "
        f"{_DISTANCE[demand.objective]}. {_GAPS}",
    )


def _best_known(demand: Demand, setting: TwoFacilities) -> Theorem | None:
    if "pareto_optimal" in demand.axioms and not setting.allows_the_three_axioms:
        return None
    name, parameters, ratio = setting.best_known(demand.objective)
    if demand.ratio_below is not None and ratio >= demand.ratio_below:
        return None
    title = " with ".join([name, *parameters])
    axioms = "anonymous and strategyproof"
    if setting.allows_the_three_axioms:
        axioms = "anonymous, Pareto optimal and strategyproof"
    explanation = f"The mechanism {title} is {axioms}"
    if demand.ratio_below is not None:
        explanation += f", and its ratio for {_DISTANCE[demand.objective]} is at most {ratio}"
    return Theorem(True, f"{explanation}. {_GAPS}", name, tuple(parameters.items()))


def _serial_dictatorship(demand: Demand) -> Theorem | None:
    if "anonymous" in demand.axioms or demand.ratio_below is not None:
        return None
    explanation = (
        "The mechanism serial-dictatorship is Pareto optimal and strategyproof, though capflp "
        f"runs it only for a few agents. {_GAPS}"
    )
    return Theorem(True, explanation, "serial-dictatorship")


def _the_optimum(demand: Demand) -> Theorem | None:
    """For a demand without strategyproofness."""
    objective = "total" if demand.ratio_below is None else demand.objective
    if objective == "max" and "pareto_optimal" in demand.axioms:
        # A solution with the least maximum may still let others travel needlessly far.
        return None
    explanation = (
        f"The mechanism optimal is anonymous, and has the ratio 1 for {_DISTANCE[objective]}."
    )
    if objective == "total":
        explanation += " It is Pareto optimal, since to help one and harm none lowers the total."
    return Theorem(True, explanation, "optimal", (("objective", objective),))
