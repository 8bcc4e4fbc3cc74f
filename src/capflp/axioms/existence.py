"""Does any mechanism have these axioms, or a ratio below a bound?"""

from __future__ import annotations

import reprlib
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from capflp.axioms.arguments import impossibility
from capflp.axioms.checker import AXIOMS, Checker
from capflp.axioms.impossibility import Demand, ProofProfile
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

# The keywords of a registered mechanism: its ranks or its objective.
_Keywords: TypeAlias = dict[str, Any]


@dataclass(frozen=True, repr=False)
class Existence(Shown):
    """Whether any mechanism meets a demand. In an `if` it is true only if one is known to.

    Attributes
    ----------
    exists : bool or None
        True or False if that is proved, and None if it is undecided.
    evidence : str
        "proof", or "exhaustive" if all that was tried left it undecided.
    explanation : str
        The reason in words.
    mechanism : str or None
        If one exists, the name of one that is proved to qualify.
    profiles : tuple of tuples
        If none exists, profiles that no mechanism can serve as demanded. A "y" in a profile stands
        for the position at which that agent is served in the first one.
    parameters : dict
        The keywords with which `mechanism` qualifies.
    """

    exists: bool | None
    evidence: Literal["proof", "exhaustive"]
    explanation: str
    mechanism: str | None = None
    profiles: tuple[ProofProfile, ...] = ()
    parameters: _Keywords = field(default_factory=dict, hash=False)

    def __bool__(self) -> bool:
        return self.exists is True

    @property
    def answer(self) -> str:
        """The result and its evidence in a few words, such as "no (proof)"."""
        if self.exists is None:
            return "undecided (not proved either way)"
        word = "yes" if self.exists else "no"
        return f"{word} ({self.evidence})"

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
    """Decide whether any mechanism has the axioms, for this many agents and these capacities.

    To show that one exists, a known mechanism is proved to qualify. To show that none does, the
    solver finds that no sites and assignments meet the demands on a few profiles. Anything else is
    undecided. There may be 10 agents for two facilities, 8 for three and 6 for four.

    Parameters
    ----------
    agents
        The number of agents.
    capacities
        Each facility's number of seats. Together they must seat every agent.
    axioms
        Any of "anonymous", "pareto_optimal" and "strategyproof". By default all three.
    ratio_below
        If given, the worst-case ratio must also be strictly below this number.
    objective
        The cost in that ratio: the "total" distance, or the "max".

    Returns
    -------
    Existence
        The answer, with a mechanism that qualifies or the profiles that defeat them all.

    Examples
    --------
    >>> capflp.exists(4, [2, 2]).mechanism
    'inner-gap'
    >>> found = capflp.exists(4, [3, 1])
    >>> found.exists, found.profiles
    (False, ((0, 0, 10, 10),))
    """
    agents = whole_number(agents, "The number of agents")
    wanted = _checked_axioms(axioms)
    bound = None if ratio_below is None else exact(ratio_below)
    checked = require_small(agents, capacities)
    return decide(Demand(agents, checked, wanted, bound, checked_objective(objective)))


def _checked_axioms(axioms: Iterable[str]) -> frozenset[str]:
    if not isinstance(axioms, Iterable):
        raise InputError(f"The axioms must be a list of names, not {reprlib.repr(axioms)}.")
    names = [axioms] if isinstance(axioms, str) else list(axioms)
    for name in sorted(names, key=str):
        if name not in AXIOMS:
            raise unknown_name("axiom", name, AXIOMS)
    return frozenset(names)


def decide(demand: Demand) -> Existence:
    """`exists`, for a demand that is known to be valid. The cheapest steps come first."""
    if demand.ratio_below is not None and demand.ratio_below <= 1:
        return Existence(False, "proof", "No ratio is below 1.")
    answer = _by_profiles(demand, search=False)
    if answer is None:
        answer = _by_example(demand)
    if answer is None:
        answer = _by_profiles(demand, search=True)
    if answer is None:
        note = "No known mechanism qualifies, and the profiles that were tried can all be served."
        answer = Existence(None, "exhaustive", note)
    return answer


def _by_profiles(demand: Demand, *, search: bool) -> Existence | None:
    """A proof that no mechanism exists, if one is found."""
    try:
        argument = impossibility(demand, search=search)
    except OutOfReachError:
        return None
    if argument is None:
        return None
    return Existence(False, "proof", argument.in_words(demand), profiles=argument.profiles)


def _candidates(demand: Demand) -> list[tuple[str, _Keywords]]:
    median_rank = (demand.agents + 1) // 2
    return [
        ("inner-gap", {}),
        ("median", {}),
        ("endpoint", {}),
        ("sorted-dictatorship", {"ranks": (median_rank, median_rank + 1)}),
        ("sorted-dictatorship", {"ranks": (2, demand.agents - 1)}),
        ("sorted-dictatorship", {}),
        ("serial-dictatorship", {}),
        ("optimal", {"objective": demand.objective}),
        ("escape", {}),
    ]


def _by_example(demand: Demand) -> Existence | None:
    """The first of the known mechanisms that is proved to qualify, if any is."""
    for name, parameters in _candidates(demand):
        # A mechanism may refuse these capacities, or be beyond the solver.
        with suppress(InputError, OutOfReachError):
            if _qualifies(demand, mechanism(name, **parameters)):
                title = name
                if "ranks" in parameters:
                    title += f" with ranks {written(parameters['ranks'])}"
                note = f"The mechanism {title} is proved to qualify on all real profiles."
                return Existence(True, "proof", note, name, parameters=parameters)
    return None


def _qualifies(demand: Demand, function: Mechanism) -> bool:
    checker = Checker(function, demand.agents, demand.capacities)
    # With no axiom asked for, any proof shows at least that every profile has an outcome.
    axioms = sorted(demand.axioms) if demand.axioms else ["anonymous"]
    if any(checker.violation(axiom) is not None for axiom in axioms):
        return False
    if demand.ratio_below is None:
        return True
    ratio = exact_worst_ratio(checker, demand.objective).value
    return ratio is not None and ratio < demand.ratio_below
