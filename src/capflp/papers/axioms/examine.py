"""What the solver proves of one mechanism at one size, and of all mechanisms.

Nothing here falls back to a grid. Where the solver gives up, the build stops.

A function that returns `Witness | None` tests one statement, and gives None if it stands. So
`a(...) or b(...)` is the witness against the first of two statements that fails.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache

from capflp.axioms.arguments import impossibility
from capflp.axioms.checker import Checker
from capflp.axioms.existence import Existence, decide
from capflp.axioms.impossibility import Demand
from capflp.axioms.ratios import exact_worst_ratio
from capflp.claims import Witness
from capflp.papers.axioms.cases import Instance, ProblemSize, Uncapacitated, size_of
from capflp.papers.axioms.rules import Rule
from capflp.problem import InputError, Objective, Position

ANONYMOUS = "anonymous"
PARETO = "pareto_optimal"
STRATEGYPROOF = "strategyproof"
_OBJECTIVES = {"total": "total distance", "max": "maximum distance"}


@cache
def checker(rule: Rule, size: ProblemSize) -> Checker:
    """One for each mechanism and size, since it keeps its symbolic run."""
    free_choice = isinstance(size, Uncapacitated)
    return Checker(rule.function, size.n, size.capacities, free_choice=free_choice)


def applies(rule: Rule, size: ProblemSize) -> bool:
    """Whether the mechanism is defined for this size."""
    try:
        rule.function(range(size.n), size.capacities)
    except InputError:
        return False
    return True


@cache
def _has(rule: Rule, size: ProblemSize, axiom: str) -> bool:
    return checker(rule, size).violation(axiom) is None


def has(rule: Rule, size: ProblemSize, *axioms: str) -> bool:
    """Whether the mechanism has all these axioms, on all real profiles."""
    return all(_has(rule, size, axiom) for axiom in axioms)


@cache
def ratio(rule: Rule, size: ProblemSize, objective: Objective) -> Fraction | float:
    """The worst-case ratio over all real profiles. It is infinite if there is no bound."""
    value = exact_worst_ratio(checker(rule, size), objective).value
    if value is None:
        return math.inf
    return value


def is_bounded(rule: Rule, size: ProblemSize, objective: Objective) -> bool:
    return ratio(rule, size, objective) < math.inf


def differ(first: Rule, second: Rule, size: ProblemSize) -> bool:
    """Whether some agent is served elsewhere, on some profile of a small grid."""
    one = checker(first, size)
    other = checker(second, size)
    return any(one.serve(x) != other.serve(x) for x in one.grid(ordered=True))


def distances(rule: Rule, size: ProblemSize, positions: Sequence[Position]) -> list[Position]:
    """How far each agent travels if all tell the truth."""
    served = checker(rule, size).serve(positions)
    return [abs(position - site) for position, site in zip(positions, served, strict=True)]


def axioms_in_words(axioms: Iterable[str]) -> str:
    """Such as "anonymous, Pareto optimal and strategyproof"."""
    words = [axiom.replace("pareto_", "Pareto ") for axiom in axioms]
    if len(words) == 1:
        return words[0]
    return f"{', '.join(words[:-1])} and {words[-1]}"


def lacking(rule: Rule, case: Instance, *axioms: str) -> Witness | None:
    """Against "the mechanism has these axioms": a profile at which one fails."""
    size = size_of(case)
    for axiom in axioms:
        if not has(rule, size, axiom):
            check = checker(rule, size).check(axiom)
            text = f"With {size}, {rule.title} is not {axioms_in_words([axiom])}."
            return Witness(case, f"{text} {check.explanation}", check.witness or {})
    return None


def having(rule: Rule, case: Instance, *axioms: str) -> Witness | None:
    """Against "the mechanism lacks one of these axioms": a proof that it has them all."""
    size = size_of(case)
    if not has(rule, size, *axioms):
        return None
    text = f"With {size}, {rule.title} is {axioms_in_words(axioms)} on all real profiles."
    return Witness(case, text, {"mechanism": rule.title})


def ratio_witness(rule: Rule, case: Instance, objective: Objective, stated: object) -> Witness:
    """The mechanism's true ratio, set against the one that is stated."""
    size = size_of(case)
    true = ratio(rule, size, objective) if is_bounded(rule, size, objective) else "unbounded"
    text = (
        f"With {size}, the ratio of {rule.title} for the {_OBJECTIVES[objective]} is {true}. "
        f"Stated: {stated}."
    )
    return Witness(case, text, {"printed": stated, "true": true})


def ratio_above(
    rule: Rule, case: Instance, objective: Objective, bound: Fraction | int
) -> Witness | None:
    """Against "the mechanism's ratio is at most this bound"."""
    if ratio(rule, size_of(case), objective) <= bound:
        return None
    return ratio_witness(rule, case, objective, f"at most {bound}")


def ratio_other_than(
    rule: Rule, case: Instance, objective: Objective, stated: Fraction | int
) -> Witness | None:
    """Against "the mechanism's ratio is exactly this"."""
    if ratio(rule, size_of(case), objective) == stated:
        return None
    return ratio_witness(rule, case, objective, stated)


def beating(
    rivals: Sequence[Rule], size: ProblemSize, objective: Objective, bound: Fraction | int
) -> Witness | None:
    """Against a lower bound: a strategyproof rival whose ratio is below it."""
    for rule in rivals:
        if not applies(rule, size):
            continue
        true = ratio(rule, size, objective)
        if true < bound and has(rule, size, STRATEGYPROOF):
            text = (
                f"With {size}, {rule.title} is strategyproof. Its ratio for the "
                f"{_OBJECTIVES[objective]} is {true}, where at least {bound} is stated."
            )
            return Witness(size, text, {"printed": bound, "true": true})
    return None


@cache
def is_lower_bound(
    size: ProblemSize, objective: Objective, bound: Fraction | int, *axioms: str
) -> bool:
    """Whether the solver excludes every mechanism with the axioms and a ratio below the bound.

    With both anonymity and strategyproofness, it is given the lemma of docs/papers/axioms.md.
    """
    if bound <= 1:  # No mechanism beats the optimum.
        return True
    demand = Demand(size.n, size.capacities, frozenset(axioms), Fraction(bound), objective)
    return impossibility(demand, search=False) is not None


def unproved_bound(
    size: ProblemSize, objective: Objective, bound: Fraction | int, *axioms: str
) -> Witness | None:
    """For a correction, which is reported only where it is proved."""
    if is_lower_bound(size, objective, bound, *axioms):
        return None
    return Witness(size, f"With {size}, the solver does not exclude a ratio below {bound}.")


@cache
def existence(size: ProblemSize, *axioms: str) -> Existence:
    """Whether any mechanism of this size has these axioms."""
    return decide(Demand(size.n, size.capacities, frozenset(axioms)))
