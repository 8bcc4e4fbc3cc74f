"""Does any mechanism have these axioms, or a ratio below a bound?"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, cast

from capflp.mechanisms.registry import mechanism
from capflp.problem import InputError, Share, exact, unknown_name
from capflp.proofs.axioms import AXIOMS, Checker
from capflp.proofs.impossibility import Demand, Profile, impossible_profiles, in_words
from capflp.proofs.ratios import Objective, worst_ratio
from capflp.proofs.solving import OutOfReachError
from capflp.proofs.violations import require_small

# Run on sorted reports, each of these is anonymous by construction.
_CANDIDATES: list[tuple[str, dict[str, Any]]] = [
    ("inner-gap", {}),
    ("median", {}),
    ("endpoint", {}),
    ("peaks", {"left": 1, "nearest": True}),
    ("cap-sd", {}),
]


@dataclass(frozen=True)
class Existence:
    """True with a verified `mechanism`, False with `profiles` that none can serve, or None."""

    exists: bool | None
    evidence: str
    explanation: str
    mechanism: str | None = None
    profiles: tuple[Profile, ...] = ()


def exists(
    agents: int,
    capacities: Sequence[int],
    axioms: Iterable[str] = AXIOMS,
    *,
    ratio_below: Share | None = None,
    objective: str = "total",
) -> Existence:
    """Whether a mechanism for this many agents has the axioms, and a ratio below `ratio_below`."""
    wanted = frozenset(axioms)
    for name in sorted(wanted - set(AXIOMS)):
        raise unknown_name("axiom", name, AXIOMS)
    if objective not in ("total", "max"):
        raise unknown_name("objective", objective, ["total", "max"])
    bound = None if ratio_below is None else exact(ratio_below)
    demand = Demand(
        agents, require_small(agents, capacities), wanted, bound, cast(Objective, objective)
    )
    first, *others = _CANDIDATES
    # The first candidate settles most settings, and costs less than a search in vain.
    return (
        _by_example(demand, [first])
        or _by_profiles(demand)
        or _by_example(demand, others)
        or Existence(
            None,
            "exhaustive",
            "No known mechanism qualifies, and the profiles that were tried can all be served.",
        )
    )


def _by_profiles(demand: Demand) -> Existence | None:
    with suppress(OutOfReachError):
        if profiles := impossible_profiles(demand):
            return Existence(False, "proof", in_words(demand, profiles), profiles=tuple(profiles))
    return None


def _by_example(demand: Demand, candidates: list[tuple[str, dict[str, Any]]]) -> Existence | None:
    for name, parameters in candidates:
        for ordered in (True,) if "anonymous" in demand.axioms else (True, False):
            with suppress(InputError, OutOfReachError):
                if _qualifies(demand, name, parameters, ordered):
                    how = ", run on the sorted reports," if ordered else ""
                    note = f"The mechanism {name}{how} is proved to qualify on all real profiles."
                    return Existence(True, "proof", note, mechanism=name)
    return None


def _qualifies(demand: Demand, name: str, parameters: dict[str, Any], ordered: bool) -> bool:
    function, size = mechanism(name, **parameters), (demand.agents, demand.capacities)
    checker = Checker(function, *size)
    for axiom in sorted(demand.axioms - {"anonymous"}):
        check = getattr(checker, axiom)(ordered)
        if not check.holds or check.evidence != "proof":
            return False
    if demand.ratio_below is None:
        return True
    ratio = worst_ratio(function, *size, demand.objective, ordered=ordered).value
    return ratio is not None and ratio < demand.ratio_below
