"""Every mechanism in each of the paper's settings, and where the three axioms are compatible."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations_with_replacement

import pandas as pd

from capflp.papers.axioms.cases import Case
from capflp.proofs.axioms import AXIOMS
from capflp.proofs.existence import exists
from capflp.proofs.impossibility import Demand, can_be_served, smt_lib


def _cases() -> Iterator[Case]:
    yield from (Case(name, 5, [5]) for name in ("leftmost", "median"))
    yield Case("endpoint", 4, [4, 4], nearest=True)
    yield Case("percentile", 4, [4, 4], percentiles=(Fraction(1, 3), Fraction(2, 3)), nearest=True)
    for m in (2, 3):
        yield from (Case("peaks", 4, [4] * m, left=left, nearest=True) for left in (m, 0))
    for n, seats in [(4, (2, 2)), (6, (3, 3)), (5, (3, 3)), (5, (3, 2)), (4, (3, 1))]:
        names = ["inner-point", "median", "endpoint", "extended-endpoint"]
        names += ["reflect"] * (seats == (n / 2, n / 2)) + ["inner-gap"] * (n == 5)
        yield from (Case(name, n, seats) for name in names + ["cap-sd"] * (n <= 5))
        yield from (Case("peaks", n, seats, left=left) for left in (2, 0))
    yield Case("median", 6, [2, 2, 2])
    yield from (Case("peaks", 6, [2, 2, 2], left=left) for left in (3, 0))
    yield Case("cap-sd", 4, [2, 1, 1])
    yield Case("three-agents", 3, [2, 2])
    yield Case("single-seat", 3, [2, 1])


def _spaced(numbers: tuple[int, ...]) -> str:
    return " ".join(map(str, numbers))


def mechanisms() -> pd.DataFrame:
    """`evidence` is the weakest for any axiom that holds. Each failure has a witness."""
    rows = []
    for case in _cases():
        checks = {axiom: case.check(axiom) for axiom in AXIOMS}
        on_a_grid = any(check.evidence == "exhaustive" for check in checks.values())
        rows.append(
            {"mechanism": case.name, "parameters": case.parameters, "n": case.agents}
            | {"capacities": _spaced(case.capacities)}
            | {axiom: check.holds for axiom, check in checks.items()}
            | {"evidence": "exhaustive" if on_a_grid else "proof"}
            | {"total_ratio": str(case.ratio("total")), "max_ratio": str(case.ratio("max"))}
            | {"witness": " ".join(c.explanation for c in checks.values() if not c.holds)}
        )
    return pd.DataFrame(rows)


def existence(agents: list[int], three_facility_agents: list[int]) -> pd.DataFrame:
    """`controls` says that the profiles can be served once any one axiom is dropped."""
    rows = []
    for n, m in [*((n, 2) for n in agents), *((n, 3) for n in three_facility_agents)]:
        largest = n if m == 2 else n - 2
        for seats in combinations_with_replacement(range(largest, 0, -1), m):
            if sum(seats) < n:
                continue
            answer, demand = exists(n, seats), Demand(n, seats, frozenset(AXIOMS))
            row = {"n": n, "capacities": _spaced(seats), "exists": answer.exists}
            row |= {"evidence": answer.evidence, "mechanism": answer.mechanism or ""}
            row |= {"profiles": "; ".join(map(_spaced, answer.profiles))}
            if answer.profiles:
                controls = all(can_be_served(demand.without(a), answer.profiles) for a in AXIOMS)
                row |= {"controls": controls, "smt": smt_lib(demand, answer.profiles)}
            rows.append(row | {"explanation": answer.explanation})
    return pd.DataFrame(rows)
