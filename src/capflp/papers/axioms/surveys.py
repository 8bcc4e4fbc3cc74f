"""The mechanisms in the paper's settings, where the axioms are compatible, and lower bounds."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations_with_replacement
from typing import Any

import pandas as pd

from capflp.axioms.checker import AXIOMS, Checker
from capflp.axioms.existence import Existence, decide
from capflp.axioms.impossibility import Demand, assumptions, can_be_served, smt_lib
from capflp.axioms.ratios import worst_ratio
from capflp.mechanisms.registry import mechanism
from capflp.papers.axioms.guarantees import anonymous_bound
from capflp.problem import written

_MAXIMUM_SETTINGS = [
    *[(2, (2,)), (3, (3, 3))],
    *[(4, (2, 2)), (6, (3, 3)), (8, (4, 4)), (6, (2, 2, 2))],
    *[(5, (3, 3)), (5, (4, 4)), (4, (3, 1)), (5, (3, 2))],
]


def _surveyed() -> Iterator[tuple[str, int, tuple[int, ...], dict[str, Any]]]:
    """Each mechanism's name, the number of agents, the capacities and its parameters."""
    yield "leftmost", 5, (5,), {}
    yield "median", 5, (5,), {}
    yield "endpoint", 4, (4, 4), {"nearest": True}
    thirds = (Fraction(1, 3), Fraction(2, 3))
    yield "percentile", 4, (4, 4), {"percentiles": thirds, "nearest": True}
    for m in (2, 3):
        for left in (m, 0):
            yield "peaks", 4, (4,) * m, {"left": left, "nearest": True}

    for n, seats, ours in [
        (4, (2, 2), "reflect"),
        (6, (3, 3), "reflect"),
        (5, (3, 3), "inner-gap"),
        (5, (3, 2), "inner-gap"),
        (4, (3, 1), "escape"),
    ]:
        for name in ("inner-point", "median", "endpoint", "extended-endpoint", "cap-sd", ours):
            yield name, n, seats, {}
        for left in (2, 0):
            yield "peaks", n, seats, {"left": left}
    yield "serial-dictatorship", 4, (3, 1), {}

    yield "median", 6, (2, 2, 2), {}
    yield "cap-sd", 6, (2, 2, 2), {}
    for left in (3, 0):
        yield "peaks", 6, (2, 2, 2), {"left": left}
    yield "cap-sd", 4, (2, 1, 1), {}
    yield "sorted-dictatorship", 4, (2, 1, 1), {}
    yield "three-agents", 3, (2, 2), {}
    yield "single-seat", 3, (2, 1), {}


def spaced(numbers: Sequence[object]) -> str:
    return " ".join(map(str, numbers))


def _parameters_in_words(parameters: Mapping[str, Any]) -> str:
    return spaced([key if v is True else f"{key}={written(v)}" for key, v in parameters.items()])


def mechanisms() -> pd.DataFrame:
    """`evidence` is the weakest for any axiom that holds or ratio. Each failure has a witness."""
    rows = []
    for name, n, seats, parameters in _surveyed():
        uncapacitated = min(seats) >= n
        checker = Checker(mechanism(name, **parameters), n, seats, free_choice=uncapacitated)
        checks = {axiom: checker.check(axiom) for axiom in AXIOMS}
        ratios = {
            "total_ratio": worst_ratio(checker, "total"),
            "max_ratio": worst_ratio(checker, "max"),
        }
        evidence = {c.evidence for c in checks.values()} | {r.evidence for r in ratios.values()}
        rows.append(
            {"mechanism": name, "parameters": _parameters_in_words(parameters), "n": n}
            | {"capacities": spaced(seats)}
            | {axiom: check.holds for axiom, check in checks.items()}
            | {"evidence": "exhaustive" if "exhaustive" in evidence else "proof"}
            | {column: str(ratio) for column, ratio in ratios.items()}
            | {"witness": " ".join(c.explanation for c in checks.values() if not c.holds)}
        )
    return pd.DataFrame(rows)


def _certificate(demand: Demand, answer: Existence) -> dict[str, Any]:
    """`assumes` lists what the file asserts of a mechanism. `controls` says that each is needed."""
    profiles = "; ".join(map(spaced, answer.profiles))
    row: dict[str, Any] = {"profiles": profiles, "controls": None, "smt": None}
    assumed = []
    if answer.profiles:
        assumed = assumptions(demand, answer.profiles)
        row["controls"] = all(can_be_served(demand, answer.profiles, without=a) for a in assumed)
        row["smt"] = smt_lib(demand, answer.profiles, answer.explanation)
    return row | {"explanation": answer.explanation, "assumes": spaced(assumed)}


def existence(agents: list[int], three_facility_agents: list[int]) -> pd.DataFrame:
    rows = []
    for n, m in [*((n, 2) for n in agents), *((n, 3) for n in three_facility_agents)]:
        largest = n if m == 2 else n - 2
        for seats in combinations_with_replacement(range(largest, 0, -1), m):
            if sum(seats) >= n:
                answer = decide(demand := Demand(n, seats, frozenset(AXIOMS)))
                rows.append(
                    {"n": n, "capacities": spaced(seats), "exists": answer.exists}
                    | {"evidence": answer.evidence, "mechanism": answer.mechanism or ""}
                    | _certificate(demand, answer)
                    | {"parameters": _parameters_in_words(answer.parameters)}
                )
    table = pd.DataFrame(rows)
    # Released columns keep their places.
    return table[[*table.columns.drop("assumes"), "assumes"]]


def _bounds() -> Iterator[tuple[Demand, int]]:
    """Each demand for a ratio below a bound, with the bound that the paper prints there."""
    for n, seats in _MAXIMUM_SETTINGS:
        yield Demand(n, seats, frozenset({"strategyproof"}), Fraction(2), "max"), 2
    axioms = frozenset({"anonymous", "strategyproof"})
    for n in range(4, 9):
        for larger in range((n + 1) // 2, n):
            for smaller in sorted({n - larger, larger}):
                if (bound := anonymous_bound(n, larger, smaller)) > 1:
                    yield Demand(n, (larger, smaller), axioms, Fraction(bound)), larger - 1


def bounds() -> pd.DataFrame:
    """`proved` says that no mechanism with the `axioms` has a ratio below `bound`."""
    rows = []
    for demand, printed in _bounds():
        answer = decide(demand)
        rows.append(
            {"n": demand.agents, "capacities": spaced(demand.capacities)}
            | {"objective": demand.objective, "axioms": spaced(sorted(demand.axioms))}
            | {"printed": printed, "bound": str(demand.ratio_below)}
            | {"proved": answer.exists is False}
            | _certificate(demand, answer)
        )
    return pd.DataFrame(rows)
