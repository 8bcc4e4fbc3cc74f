"""Does any mechanism have these axioms, or a ratio below a bound?"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from capflp.axioms.arguments import impossibility
from capflp.axioms.checker import AXIOMS, Checker
from capflp.axioms.impossibility import Demand, Profile
from capflp.axioms.ratios import exact_worst_ratio
from capflp.axioms.solving import OutOfReachError
from capflp.display import Row, Shown
from capflp.groupings import require_small
from capflp.mechanisms.registry import Mechanism, mechanism
from capflp.problem import (
    InputError,
    Share,
    checked_objective,
    exact,
    unknown_name,
    whole_number,
    written,
)


@dataclass(frozen=True, repr=False)
class Existence(Shown):
    """True with a verified `mechanism`, False with `profiles` that none can serve, or None.

    A "y" in a profile stands for where that agent is served in the first one. In an `if`, the
    result is true only if a mechanism is known to exist.
    """

    exists: bool | None
    evidence: str
    explanation: str
    mechanism: str | None = None
    profiles: tuple[Profile, ...] = ()
    parameters: dict[str, Any] = field(default_factory=dict, hash=False)

    def __bool__(self) -> bool:
        return self.exists is True

    @property
    def answer(self) -> str:
        if self.exists is None:
            return "undecided (not proved either way)"
        return f"{'yes' if self.exists else 'no'} ({self.evidence})"

    def _rows(self) -> list[Row]:
        return [("exists", self.answer), ("explanation", self.explanation)]


def exists(
    agents: int,
    capacities: Sequence[int],
    axioms: Iterable[str] = AXIOMS,
    *,
    ratio_below: Share | None = None,
    objective: str = "total",
) -> Existence:
    """Whether a mechanism for this many agents has the axioms, and a ratio below `ratio_below`."""
    agents = whole_number(agents, "The number of agents")
    wanted = frozenset([axioms] if isinstance(axioms, str) else axioms)
    for name in sorted(wanted - set(AXIOMS)):
        raise unknown_name("axiom", name, AXIOMS)
    bound = None if ratio_below is None else exact(ratio_below)
    seats = require_small(agents, capacities)
    return decide(Demand(agents, seats, wanted, bound, checked_objective(objective)))


def decide(demand: Demand) -> Existence:
    if demand.ratio_below is not None and demand.ratio_below <= 1:
        return Existence(False, "proof", "No ratio is below 1.")
    # The cheapest steps come first.
    known_profiles = partial(_by_profiles, search=False)
    for step in (known_profiles, _by_example, partial(_by_profiles, search=True)):
        answer = step(demand)
        if answer is not None:
            return answer
    note = "No known mechanism qualifies, and the profiles that were tried can all be served."
    return Existence(None, "exhaustive", note)


def _by_profiles(demand: Demand, *, search: bool) -> Existence | None:
    with suppress(OutOfReachError):
        if argument := impossibility(demand, search=search):
            return Existence(False, "proof", argument.in_words(demand), profiles=argument.profiles)
    return None


def _candidates(demand: Demand) -> Iterator[tuple[str, dict[str, Any]]]:
    n, middle = demand.agents, (demand.agents + 1) // 2
    yield from ((name, {}) for name in ("inner-gap", "median", "endpoint"))
    for ranks in ((middle, middle + 1), (2, n - 1)):
        yield "sorted-dictatorship", {"ranks": ranks}
    yield from ((name, {}) for name in ("sorted-dictatorship", "serial-dictatorship"))
    yield "optimal", {"objective": demand.objective}
    yield "escape", {}


def _by_example(demand: Demand) -> Existence | None:
    for name, parameters in _candidates(demand):
        with suppress(InputError, OutOfReachError):
            if _qualifies(demand, mechanism(name, **parameters)):
                ranks = (
                    f" with ranks {written(parameters['ranks'])}" if "ranks" in parameters else ""
                )
                note = f"The mechanism {name}{ranks} is proved to qualify on all real profiles."
                return Existence(True, "proof", note, name, parameters=parameters)
    return None


def _qualifies(demand: Demand, function: Mechanism) -> bool:
    checker = Checker(function, demand.agents, demand.capacities)
    if any(checker.violation(axiom) for axiom in sorted(demand.axioms or {"anonymous"})):
        return False
    if demand.ratio_below is None:
        return True
    ratio = exact_worst_ratio(checker, demand.objective).value
    return ratio is not None and ratio < demand.ratio_below
