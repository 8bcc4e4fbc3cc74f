"""Looks for a violation of an axiom on profiles of numbers. Finding none proves nothing."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import product
from typing import TypeAlias

from capflp.axioms.profiles import Profile
from capflp.axioms.subject import RoundingDecidesError, Subject
from capflp.axioms.violations import Violation, improvement, order_matters

# How many varied profiles are searched in place of a proof, and after one.
SEARCHED = 600
SEARCHED_AFTER_PROOF = 60
_LIES_PER_PROFILE = 20

# One axiom at one profile, and for strategyproofness with one lie.
Probe: TypeAlias = Callable[[], Violation | None]


def first_violation(probes: Iterable[Probe]) -> Violation | None:
    for probe in probes:
        with suppress(RoundingDecidesError):
            violation = probe()
            if violation is not None:
                return violation
    return None


def grid_probes(subject: Subject, axiom: str, *, ordered: bool) -> Iterator[Probe]:
    """The axiom on a small grid, with only the sorted profiles if `ordered`."""
    lies = list(product(range(subject.agents), subject.profiles.grid_lies()))
    for x in subject.grid(ordered=ordered):
        yield from _probes_at(subject, axiom, x, lies)


def varied_probes(subject: Subject, axiom: str, count: int, *, ordered: bool) -> Iterator[Probe]:
    """The axiom on this many profiles with fractions, ties and near-ties."""
    for x in subject.profiles.varied(count, ordered=ordered):
        yield from _probes_at(subject, axiom, x, subject.profiles.lies(x, _LIES_PER_PROFILE))


def _probes_at(
    subject: Subject, axiom: str, x: Profile, lies: Iterable[tuple[int, Fraction]]
) -> list[Probe]:
    if axiom == "anonymous":
        return [partial(order_matters, subject.serve, x)]
    if axiom == "pareto_optimal":
        return [partial(improvement, subject.serve, x, subject.capacities)]
    return [partial(subject.lie_pays, x, agent, lie) for agent, lie in lies]
