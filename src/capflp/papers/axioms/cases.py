"""One mechanism at one size, and what can be proved of it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import combinations_with_replacement
from typing import Any

from capflp.claims import first
from capflp.mechanisms.registry import mechanism
from capflp.problem import Objective, written
from capflp.proofs.axioms import Checker
from capflp.proofs.ratios import worst_ratio


def in_words(parameters: Mapping[str, Any]) -> str:
    return " ".join(
        key if value is True else f"{key}={written(value) if isinstance(value, tuple) else value}"
        for key, value in parameters.items()
    )


class Case(Checker):
    def __init__(
        self, name: str, agents: int, capacities: Sequence[int], **parameters: Any
    ) -> None:
        super().__init__(mechanism(name, **parameters), agents, capacities)
        self.name, self.parameters = name, in_words(parameters)
        self.ratio = cache(partial(worst_ratio, self))

    def __str__(self) -> str:
        label = f"{self.name} {self.parameters}".strip().replace("percentiles=", "")
        return f"{label} with n = {self.agents} and capacities {written(self.seats)}"


def percentile_cases(
    agents: int, capacities: Sequence[int], **options: Any
) -> Iterator[tuple[tuple[int, ...], Case]]:
    """Every percentile mechanism, with its ranks."""
    for ranks in combinations_with_replacement(range(1, agents + 1), len(capacities)):
        percentiles = tuple(Fraction(rank - 1, agents - 1) for rank in ranks)
        yield ranks, Case("percentile", agents, capacities, percentiles=percentiles, **options)


def lacking(cases: Iterable[Case], *axioms: str) -> str | None:
    """The first failure of one of these axioms, in words."""
    return first(
        f"For {case}: {check.explanation}"
        for case in cases
        for axiom in axioms
        if not (check := case.check(axiom)).holds
    )


def having(cases: Iterable[Case], *axioms: str) -> str | None:
    """The first case that is proved to have all these axioms, in words."""
    *most, last = (axiom.replace("pareto_", "Pareto ") for axiom in axioms)
    names = f"{', '.join(most)} and {last}" if most else last
    return first(
        f"The mechanism {case} is {names}."
        for case in cases
        if not any(map(case.violation, axioms))
    )


def other_ratio(
    case: Case, objective: Objective, stated: Fraction | int, *, at_most: bool = False
) -> str | None:
    """Words for the worst-case ratio, if it is not the one stated."""
    ratio = case.ratio(objective)
    if ratio.value is not None and (ratio.value <= stated if at_most else ratio.value == stated):
        return None
    return f"For {case}, the ratio for the {objective} distance is {ratio}, and not {stated}."
