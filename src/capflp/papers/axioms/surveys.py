"""The three tables: the mechanisms, where the axioms are compatible, and lower bounds."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import combinations_with_replacement
from typing import Any, NamedTuple

import pandas as pd

from capflp.axioms.checker import AXIOMS, Checker
from capflp.axioms.existence import Existence, decide
from capflp.axioms.impossibility import Demand, assumptions, can_be_served, smt_lib
from capflp.axioms.ratios import worst_ratio
from capflp.mechanisms.registry import mechanism
from capflp.papers.axioms.cases import Capacitated, spaced
from capflp.papers.axioms.guarantees import anonymous_bound
from capflp.problem import written

# Each setting with two facilities, and the mechanism of ours that is compared with the paper's.
_OURS_FOR_TWO_FACILITIES = {
    Capacitated(4, (2, 2)): "reflect",
    Capacitated(6, (3, 3)): "reflect",
    Capacitated(5, (3, 3)): "inner-gap",
    Capacitated(5, (3, 2)): "inner-gap",
    Capacitated(4, (3, 1)): "escape",
}
_SETTINGS_FOR_THE_MAXIMUM = [
    # A seat for everyone at each facility, which is as good as no capacities.
    Capacitated(2, (2,)),
    Capacitated(3, (3, 3)),
    # Theorem 7.
    Capacitated(4, (2, 2)),
    Capacitated(6, (3, 3)),
    Capacitated(8, (4, 4)),
    Capacitated(6, (2, 2, 2)),
    # Spare seats.
    Capacitated(5, (3, 3)),
    Capacitated(5, (4, 4)),
    # Unequal capacities.
    Capacitated(4, (3, 1)),
    Capacitated(5, (3, 2)),
]
_AGENTS_FOR_THE_TOTAL = range(4, 9)


class _Surveyed(NamedTuple):
    """One mechanism in one setting."""

    name: str
    size: Capacitated
    parameters: Mapping[str, Any] = {}


def _without_capacities() -> Iterator[_Surveyed]:
    one_facility = Capacitated(5, (5,))
    yield _Surveyed("leftmost", one_facility)
    yield _Surveyed("median", one_facility)

    two_facilities = Capacitated(4, (4, 4))
    thirds = (Fraction(1, 3), Fraction(2, 3))
    yield _Surveyed("endpoint", two_facilities, {"nearest": True})
    yield _Surveyed("percentile", two_facilities, {"percentiles": thirds, "nearest": True})

    for size in (two_facilities, Capacitated(4, (4, 4, 4))):
        yield _Surveyed("peaks", size, {"left": size.m, "nearest": True})
        yield _Surveyed("peaks", size, {"left": 0, "nearest": True})


def _with_capacities() -> Iterator[_Surveyed]:
    for size, ours in _OURS_FOR_TWO_FACILITIES.items():
        for name in ("inner-point", "median", "endpoint", "extended-endpoint", "cap-sd", ours):
            yield _Surveyed(name, size)
        yield _Surveyed("peaks", size, {"left": 2})
        yield _Surveyed("peaks", size, {"left": 0})
    yield _Surveyed("serial-dictatorship", Capacitated(4, (3, 1)))

    three_equal = Capacitated(6, (2, 2, 2))
    yield _Surveyed("median", three_equal)
    yield _Surveyed("cap-sd", three_equal)
    yield _Surveyed("peaks", three_equal, {"left": 3})
    yield _Surveyed("peaks", three_equal, {"left": 0})

    three_unequal = Capacitated(4, (2, 1, 1))
    yield _Surveyed("cap-sd", three_unequal)
    yield _Surveyed("sorted-dictatorship", three_unequal)

    # The paper's two edge cases.
    yield _Surveyed("three-agents", Capacitated(3, (2, 2)))
    yield _Surveyed("single-seat", Capacitated(3, (2, 1)))


def _parameters_in_words(parameters: Mapping[str, Any]) -> str:
    words = []
    for name, value in parameters.items():
        if value is True:
            words.append(name)
        else:
            words.append(f"{name}={written(value)}")
    return spaced(words)


def _mechanism_row(surveyed: _Surveyed) -> dict[str, Any]:
    name, size, parameters = surveyed
    function = mechanism(name, **parameters)
    checker = Checker(function, size.n, size.capacities, free_choice=size.never_full)
    checks = {axiom: checker.check(axiom) for axiom in AXIOMS}
    total = worst_ratio(checker, "total")
    maximum = worst_ratio(checker, "max")

    evidence = {check.evidence for check in checks.values()} | {total.evidence, maximum.evidence}
    failures = [check.explanation for check in checks.values() if not check.holds]
    return {
        "mechanism": name,
        "parameters": _parameters_in_words(parameters),
        "n": size.n,
        "capacities": spaced(size.capacities),
        **{axiom: check.holds for axiom, check in checks.items()},
        "evidence": "exhaustive" if "exhaustive" in evidence else "proof",
        "total_ratio": str(total),
        "max_ratio": str(maximum),
        "witness": " ".join(failures),
    }


def mechanisms() -> pd.DataFrame:
    """`evidence` is the weakest for any axiom that holds or ratio. Each failure has a witness."""
    surveyed = [*_without_capacities(), *_with_capacities()]
    return pd.DataFrame([_mechanism_row(each) for each in surveyed])


def _certificate(demand: Demand, answer: Existence) -> dict[str, Any]:
    """The columns that back an impossibility. They are empty for any other answer.

    `assumes` lists what the SMT-LIB file asserts of a mechanism. `controls` says that each of
    those assumptions is needed.
    """
    assumed: list[str] = []
    controls = None
    smt = None
    if answer.profiles:
        assumed = assumptions(demand, answer.profiles)
        controls = all(can_be_served(demand, answer.profiles, without=name) for name in assumed)
        smt = smt_lib(demand, answer.profiles, answer.explanation)
    return {
        "profiles": "; ".join(spaced(profile) for profile in answer.profiles),
        "controls": controls,
        "smt": smt,
        "explanation": answer.explanation,
        "assumes": spaced(assumed),
    }


def _all_capacities(agents: int, facilities: int, largest: int) -> list[Capacitated]:
    """Every choice of capacities up to `largest` that seats everyone, from the largest down."""
    choices = combinations_with_replacement(range(largest, 0, -1), facilities)
    return [Capacitated(agents, capacities) for capacities in choices if sum(capacities) >= agents]


def _existence_row(size: Capacitated) -> dict[str, Any]:
    demand = Demand(size.n, size.capacities, frozenset(AXIOMS))
    answer = decide(demand)
    row = {
        "n": size.n,
        "capacities": spaced(size.capacities),
        "exists": answer.exists,
        "evidence": answer.evidence,
        "mechanism": answer.mechanism or "",
        **_certificate(demand, answer),
        "parameters": _parameters_in_words(answer.parameters),
    }
    # This column goes last, so that the released ones keep their places.
    row["assumes"] = row.pop("assumes")
    return row


def existence(agents: list[int], three_facility_agents: list[int]) -> pd.DataFrame:
    """Whether a mechanism has all three axioms, with two facilities and then with three."""
    sizes = []
    for n in agents:
        sizes += _all_capacities(n, facilities=2, largest=n)
    for n in three_facility_agents:
        sizes += _all_capacities(n, facilities=3, largest=n - 2)
    return pd.DataFrame([_existence_row(size) for size in sizes])


def _settings_for_the_total() -> Iterator[Capacitated]:
    """Two facilities with no spare seat (Theorem 11), or with equal capacities (Theorem 9)."""
    for n in _AGENTS_FOR_THE_TOTAL:
        for larger in range((n + 1) // 2, n):
            yield Capacitated(n, (larger, n - larger))
            if 2 * larger > n:
                yield Capacitated(n, (larger, larger))


def _bound_row(demand: Demand, printed: int) -> dict[str, Any]:
    answer = decide(demand)
    return {
        "n": demand.agents,
        "capacities": spaced(demand.capacities),
        "objective": demand.objective,
        "axioms": spaced(sorted(demand.axioms)),
        "printed": printed,
        "bound": str(demand.ratio_below),
        "proved": answer.exists is False,
        **_certificate(demand, answer),
    }


def bounds() -> pd.DataFrame:
    """`proved` says that no mechanism with the `axioms` has a ratio below `bound`."""
    rows = []
    for size in _SETTINGS_FOR_THE_MAXIMUM:
        demand = Demand(size.n, size.capacities, frozenset({"strategyproof"}), Fraction(2), "max")
        rows.append(_bound_row(demand, printed=2))

    axioms = frozenset({"anonymous", "strategyproof"})
    for size in _settings_for_the_total():
        bound = anonymous_bound(size)
        # No ratio is below 1, so such a bound needs no proof.
        if bound > 1:
            demand = Demand(size.n, size.capacities, axioms, Fraction(bound), "total")
            # Theorems 6, 9 and 11 each print the larger capacity less 1.
            rows.append(_bound_row(demand, printed=max(size.capacities) - 1))
    return pd.DataFrame(rows)
