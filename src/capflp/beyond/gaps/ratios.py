"""For two facilities, the best known strategyproof mechanism against the proved lower bounds."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import pandas as pd

from capflp.axioms.checker import Checker
from capflp.axioms.ratios import exact_worst_ratio
from capflp.axioms.two_facilities import TwoFacilities
from capflp.mechanisms.registry import mechanism
from capflp.problem import Objective

_OBJECTIVES: tuple[Objective, ...] = ("total", "max")


def ratios(agents: Sequence[int]) -> pd.DataFrame:
    """A row for each number of agents, pair of capacities up to that number, and objective."""
    rows = []
    # Capacities that allow the same solutions are solved once.
    solved: dict[TwoFacilities, list[dict[str, Any]]] = {}
    for n in sorted(agents):
        for larger, smaller in _capacities(n):
            setting = TwoFacilities.of(n, (larger, smaller))
            if setting not in solved:
                solved[setting] = list(_against_the_bounds(setting))
            rows += [{"n": n, "larger": larger, "smaller": smaller} | r for r in solved[setting]]
    return pd.DataFrame(rows)


def _capacities(agents: int) -> Iterator[tuple[int, int]]:
    for larger in range((agents + 1) // 2, agents + 1):
        for smaller in range(max(1, agents - larger), larger + 1):
            yield larger, smaller


def _against_the_bounds(setting: TwoFacilities) -> Iterator[dict[str, Any]]:
    """The solver's exact ratios. They must lie between the bounds of the written proofs."""
    # One mechanism is the best known for both objectives.
    name, parameters, _ = setting.best_known("total")
    checker = Checker(mechanism(name, **parameters), setting.agents, setting.capacities)
    for objective in _OBJECTIVES:
        ratio = exact_worst_ratio(checker, objective).value
        for_all = setting.lower_bound(objective, anonymous=False)
        for_anonymous = setting.lower_bound(objective, anonymous=True)
        if ratio is None or not for_anonymous <= ratio <= setting.best_known(objective).ratio:
            raise ValueError(f"For {setting}, the {objective} ratio {ratio} contradicts a proof.")
        yield {
            "objective": objective,
            "mechanism": name,
            "parameters": " ".join(parameters),
            "ratio": str(ratio),
            "lower_bound": for_all,
            "anonymous_lower_bound": for_anonymous,
            "best_among": _best_among(ratio, for_all, for_anonymous),
        }


def _best_among(ratio: Fraction, for_all: int, for_anonymous: int) -> str:
    """The strategyproof mechanisms whose lower bound the ratio meets."""
    if ratio == for_all:
        return "all"
    if ratio == for_anonymous:
        return "anonymous"
    return "open"
