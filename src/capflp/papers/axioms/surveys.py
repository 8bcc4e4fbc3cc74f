"""The mechanisms in the paper's settings, where the axioms are compatible, and lower bounds."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations_with_replacement
from typing import Any

import pandas as pd

from capflp.papers.axioms.cases import Case, in_words
from capflp.proofs.axioms import AXIOMS
from capflp.proofs.existence import Existence, decide
from capflp.proofs.impossibility import Demand, can_be_served, smt_lib

_MAXIMUM_SETTINGS = [
    *[(2, (2,)), (3, (3, 3))],
    *[(4, (2, 2)), (6, (3, 3)), (8, (4, 4)), (6, (2, 2, 2))],
    *[(5, (3, 3)), (5, (4, 4)), (4, (3, 1)), (5, (3, 2))],
]


def _cases() -> Iterator[Case]:
    yield from (Case(name, 5, [5]) for name in ("leftmost", "median"))
    yield Case("endpoint", 4, [4, 4], nearest=True)
    yield Case("percentile", 4, [4, 4], percentiles=(Fraction(1, 3), Fraction(2, 3)), nearest=True)
    for m in (2, 3):
        yield from (Case("peaks", 4, [4] * m, left=left, nearest=True) for left in (m, 0))
    for n, seats in [(4, (2, 2)), (6, (3, 3)), (5, (3, 3)), (5, (3, 2)), (4, (3, 1))]:
        names = ["inner-point", "median", "endpoint", "extended-endpoint", "cap-sd"]
        names += ["reflect"] * (seats == (n / 2, n / 2)) + ["inner-gap"] * (n == 5)
        yield from (Case(name, n, seats) for name in names)
        yield from (Case("peaks", n, seats, left=left) for left in (2, 0))
    yield Case("serial-dictatorship", 4, [3, 1])
    yield from (Case(name, 6, [2, 2, 2]) for name in ("median", "cap-sd"))
    yield from (Case("peaks", 6, [2, 2, 2], left=left) for left in (3, 0))
    yield Case("cap-sd", 4, [2, 1, 1])
    yield Case("sorted-dictatorship", 4, [2, 1, 1])
    yield Case("three-agents", 3, [2, 2])
    yield Case("single-seat", 3, [2, 1])


def spaced(numbers: Sequence[object]) -> str:
    return " ".join(map(str, numbers))


def mechanisms() -> pd.DataFrame:
    """`evidence` is the weakest for any axiom that holds or ratio. Each failure has a witness."""
    rows = []
    for case in _cases():
        checks = {axiom: case.check(axiom) for axiom in AXIOMS}
        ratios = {"total_ratio": case.ratio("total"), "max_ratio": case.ratio("max")}
        evidence = {c.evidence for c in checks.values()} | {r.evidence for r in ratios.values()}
        rows.append(
            {"mechanism": case.name, "parameters": case.parameters, "n": case.agents}
            | {"capacities": spaced(case.seats)}
            | {axiom: check.holds for axiom, check in checks.items()}
            | {"evidence": "exhaustive" if "exhaustive" in evidence else "proof"}
            | {column: str(ratio) for column, ratio in ratios.items()}
            | {"witness": " ".join(c.explanation for c in checks.values() if not c.holds)}
        )
    return pd.DataFrame(rows)


def _certificate(demand: Demand, answer: Existence) -> dict[str, Any]:
    """`controls` says that the profiles can be served once any one axiom is dropped."""
    row: dict[str, Any] = {"profiles": "; ".join(map(spaced, answer.profiles)), "controls": None}
    if answer.profiles:
        weaker = (demand.without(axiom) for axiom in demand.axioms)
        row["controls"] = all(can_be_served(less, answer.profiles) for less in weaker)
        row["smt"] = smt_lib(demand, answer.profiles, answer.explanation)
    return row | {"explanation": answer.explanation}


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
                    | {"parameters": in_words(answer.parameters)}
                )
    return pd.DataFrame(rows)


def anonymous_bound(agents: int, larger: int, smaller: int) -> int:
    """The ratio for the total distance that one profile forces on anonymous mechanisms."""
    return min(smaller + 1, larger - 1) if smaller < agents // 2 else agents - larger - 1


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
