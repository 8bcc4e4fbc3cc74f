"""Does any mechanism have these axioms, or a ratio below a bound?"""

from __future__ import annotations

import reprlib
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeAlias

from capflp.axioms.arguments import impossibility
from capflp.axioms.checker import AXIOMS, Checker
from capflp.axioms.impossibility import Demand, ProofProfile
from capflp.axioms.ratios import exact_worst_ratio, plainly_reaches
from capflp.axioms.solving import OutOfReachError
from capflp.axioms.theorems import is_for_two_facilities, known_bounds, theorem_for
from capflp.display import Row, Shown
from capflp.groupings import is_small
from capflp.mechanisms.registry import Mechanism, mechanism
from capflp.problem import (
    InputError,
    Share,
    checked_objective,
    exact,
    require_enough,
    unknown_name,
    whole_number,
    written,
)

# The keywords of a registered mechanism: its ranks, its objective or a switch.
_Keywords: TypeAlias = dict[str, Any]


@dataclass(frozen=True, repr=False)
class Existence(Shown):
    """Whether any mechanism meets a demand. In an `if` it is true only if one is known to.

    Attributes
    ----------
    exists : bool or None
        True or False if that is proved, and None if it is undecided.
    evidence : str
        "proof" if the solver has proved it for this setting, "written" if a written proof covers
        it, and "exhaustive" if all that was tried left it undecided.
    explanation : str
        The reason in words.
    mechanism : str or None
        If one exists, the name of one that is proved to qualify.
    profiles : tuple of tuples
        If none exists, profiles that no mechanism can serve as demanded. A "y" in a profile stands
        for the position at which that agent is served in the first one. A written proof has
        none.
    parameters : dict
        The keywords with which `mechanism` qualifies.
    """

    exists: bool | None
    evidence: Literal["proof", "written", "exhaustive"]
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
        evidence = "written proof" if self.evidence == "written" else self.evidence
        return f"{word} ({evidence})"

    def _rows(self) -> list[Row]:
        return [("exists", self.answer), ("explanation", self.explanation)]


_NO_RATIO_BELOW_ONE = Existence(False, "proof", "No ratio is below 1.")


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
    solver finds that no sites and assignments meet the demands on a few profiles. The solver takes
    10 agents for two facilities, 8 for three and 6 for four. Where it settles nothing, and for more
    agents, written proofs answer. They cover two facilities, and equal ones with no spare seat.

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
    >>> capflp.exists(1000, [600, 500]).answer
    'yes (written proof)'
    """
    agents = whole_number(agents, "The number of agents")
    wanted = _checked_axioms(axioms)
    bound = None if ratio_below is None else exact(ratio_below)
    checked = require_enough(capacities, agents)
    if agents < 1:
        raise InputError(f"The number of agents must be at least 1, not {agents}.")
    return _answer(Demand(agents, checked, wanted, bound, checked_objective(objective)))


def _checked_axioms(axioms: Iterable[str]) -> frozenset[str]:
    if not isinstance(axioms, Iterable):
        raise InputError(f"The axioms must be a list of names, not {reprlib.repr(axioms)}.")
    names = [axioms] if isinstance(axioms, str) else list(axioms)
    for name in sorted(names, key=str):
        if name not in AXIOMS:
            raise unknown_name("axiom", name, AXIOMS)
    return frozenset(names)


def _answer(demand: Demand) -> Existence:
    """By the solver where it can, and else by a written proof."""
    if demand.ratio_below is not None and demand.ratio_below <= 1:
        return _NO_RATIO_BELOW_ONE
    theorem = theorem_for(demand)
    if is_small(demand.agents, len(demand.capacities)):
        answer = decide(demand, expected=None if theorem is None else theorem.exists)
    elif theorem is not None or is_for_two_facilities(demand):
        note = "No written proof settles this, and there are too many agents for the solver."
        answer = Existence(None, "exhaustive", note)
    else:
        raise InputError(
            "The solver is limited to 10 agents for one or two facilities, 8 for three and 6 for "
            f"four, and no written proof settles this for {demand.agents} agents and the "
            f"capacities {written(demand.capacities)}."
        )
    if answer.exists is not None:
        return answer
    if theorem is not None:
        return Existence(
            theorem.exists,
            "written",
            theorem.explanation,
            theorem.mechanism,
            parameters=dict(theorem.parameters),
        )
    if demand.ratio_below is not None and is_for_two_facilities(demand):
        return replace(answer, explanation=f"{answer.explanation} {known_bounds(demand)}")
    return answer


def decide(demand: Demand, *, expected: bool | None = None) -> Existence:
    """The solver's own answer to a small and valid demand. The cheapest steps come first.

    If an answer is `expected`, no time goes into proving the opposite.
    """
    if demand.ratio_below is not None and demand.ratio_below <= 1:
        return _NO_RATIO_BELOW_ONE
    answer = None
    if expected is not True:
        answer = _by_profiles(demand, search=False)
    if answer is None and expected is not False:
        answer = _by_example(demand)
    if answer is None and expected is not True:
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
        ("escape", {"skip_middle_gap": True}),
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
                if "skip_middle_gap" in parameters:
                    title += " with skip_middle_gap"
                note = f"The mechanism {title} is proved to qualify on all real profiles."
                return Existence(True, "proof", note, name, parameters=parameters)
    return None


def _qualifies(demand: Demand, function: Mechanism) -> bool:
    checker = Checker(function, demand.agents, demand.capacities)
    if demand.ratio_below is not None and plainly_reaches(
        checker, demand.objective, demand.ratio_below
    ):
        return False
    # With no axiom asked for, any proof shows at least that every profile has an outcome.
    axioms = sorted(demand.axioms) if demand.axioms else ["anonymous"]
    if any(checker.violation(axiom) is not None for axiom in axioms):
        return False
    if demand.ratio_below is None:
        return True
    ratio = exact_worst_ratio(checker, demand.objective).value
    return ratio is not None and ratio < demand.ratio_below
