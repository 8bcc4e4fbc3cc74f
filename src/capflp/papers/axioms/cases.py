"""One mechanism at one size, and what can be proved of it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import combinations_with_replacement
from typing import Any

from capflp.mechanisms.registry import mechanism
from capflp.proofs.axioms import Check, Checker
from capflp.proofs.ratios import Objective, Ratio, worst_ratio
from capflp.proofs.violations import written


class Case:
    def __init__(
        self, name: str, agents: int, capacities: Sequence[int], **parameters: Any
    ) -> None:
        self.name, self.agents, self.capacities = name, agents, tuple(capacities)
        self.function = mechanism(name, **parameters)
        self.parameters = " ".join(
            key
            if value is True
            else f"{key}={written(value) if isinstance(value, tuple) else value}"
            for key, value in parameters.items()
        )
        # All but the serial dictatorship begin by sorting, so their checks need one order only.
        self._ordered = name != "cap-sd"

    @cached_property
    def _checker(self) -> Checker:
        return Checker(self.function, self.agents, self.capacities)

    def check(self, axiom: str) -> Check:
        if axiom == "anonymous":
            return self._checker.anonymous()
        return getattr(self._checker, axiom)(self._ordered)

    def ratio(self, objective: Objective) -> Ratio:
        size = self.agents, self.capacities
        return worst_ratio(self.function, *size, objective, ordered=self._ordered)

    def __str__(self) -> str:
        name = f"{self.name} {self.parameters}".strip()
        return f"{name} with n = {self.agents} and capacities {written(self.capacities)}"


def percentile_cases(
    agents: int, capacities: Sequence[int], **options: Any
) -> Iterator[tuple[tuple[int, ...], Case]]:
    """Every percentile mechanism, with its ranks."""
    for ranks in combinations_with_replacement(range(1, agents + 1), len(capacities)):
        percentiles = tuple(Fraction(rank - 1, agents - 1) for rank in ranks)
        yield ranks, Case("percentile", agents, capacities, percentiles=percentiles, **options)


def first(violations: Iterable[str]) -> str | None:
    return next(iter(violations), None)


def lacking(cases: Iterable[Case], *axioms: str) -> str | None:
    """The first failure of one of these axioms, in words."""
    return first(
        f"For {case}: {check.explanation}"
        for case in cases
        for axiom in axioms
        if not (check := case.check(axiom)).holds
    )


def having(cases: Iterable[Case], *axioms: str) -> str | None:
    """The first case that has all these axioms, in words."""
    names = ", ".join(axiom.replace("pareto_", "Pareto ") for axiom in axioms)
    return first(
        f"The mechanism {case} is {names}."
        for case in cases
        if all(case.check(axiom).holds for axiom in axioms)
    )


def other_ratio(
    case: Case, objective: Objective, stated: Fraction | int, *, at_most: bool = False
) -> str | None:
    """Words for the worst-case ratio, if it is not the one stated."""
    ratio = case.ratio(objective)
    if ratio.value is not None and (ratio.value <= stated if at_most else ratio.value == stated):
        return None
    return f"For {case}, the ratio for the {objective} distance is {ratio}, and not {stated}."
