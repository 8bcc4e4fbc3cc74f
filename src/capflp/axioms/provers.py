"""Asks the solver for a violation of each axiom, over all real profiles of one size.

The axioms are those of `axioms`, Formal Background. Each function returns a violation that has been
repeated on numbers, or None, which is a proof. Where it can do neither, it raises OutOfReachError.

`served[i]` is where agent i is served, as a z3 term in the reports x. If `ordered`, it is valid for
sorted reports only, which stand for all once the mechanism is known to be anonymous.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any

import z3

from capflp.axioms.orders import order_dependent_profile
from capflp.axioms.replay import replayed_paths
from capflp.axioms.solving import OutOfReachError, new_solver, satisfiable, seating, solve, values
from capflp.axioms.subject import RoundingDecidesError, Subject
from capflp.axioms.symbolic import in_order, within
from capflp.axioms.symbols import variables
from capflp.axioms.violations import Violation, improvement, in_whole_numbers, order_matters


def against_anonymity(subject: Subject) -> Violation | None:
    """Reports that are served otherwise once they are sorted."""
    found = order_dependent_profile(subject)
    if found is not None:
        return _on_numbers(subject, found, partial(order_matters, subject.serve))
    # The orders were held to the sorted reports, and this holds those to the symbolic run.
    replayed_paths(subject, subject.run, ordered=True)
    return None


def against_pareto_optimality(
    subject: Subject, served: Sequence[Any], *, ordered: bool
) -> Violation | None:
    """A profile, and a solution that fits the capacities, helps one agent and harms none."""
    x = variables(subject.agents)
    better, fits = seating("better", subject.agents, subject.capacities, portable=False)
    distances = [
        (z3.Abs(at - new), z3.Abs(at - old)) for at, new, old in zip(x, better, served, strict=True)
    ]
    harms_none = [after <= before for after, before in distances]
    helps_one = z3.Or([after < before for after, before in distances])
    found = solve([*fits, *harms_none, helps_one, *_domain(subject, x, ordered)], x)
    if found is None:
        return None
    evaluate = partial(improvement, subject.serve, capacities=subject.capacities)
    return _on_numbers(subject, found, evaluate)


def against_strategyproofness(
    subject: Subject, served: Sequence[Any], opened: Sequence[Any] | None, *, ordered: bool
) -> Violation | None:
    """A profile, an agent and a lie after which that agent travels less.

    With free choice, `opened` has the terms of all the sites, and the liar may use any of them.
    """
    x = variables(subject.agents)
    lie = z3.Real("lie")
    solver = new_solver(*_domain(subject, x, ordered))
    for agent, true in enumerate(x):
        # Among sorted reports the lie may take any place. Otherwise it keeps the agent's own.
        places = range(subject.agents) if ordered else [agent]
        for place in places:
            told = x[:agent] + x[agent + 1 :]
            told.insert(place, lie)
            usable = [served[place]] if opened is None else opened
            after_lie = [z3.substitute(site, *zip(x, told, strict=True)) for site in usable]
            solver.push()
            solver.add(lie != true, *_domain(subject, told, ordered))
            nearer = [z3.Abs(true - site) < z3.Abs(true - served[agent]) for site in after_lie]
            solver.add(z3.Or(nearer))
            if satisfiable(solver):
                found = values(solver.model(), [*x, lie])
                return _on_numbers(subject, found, partial(_lie_that_pays, subject, agent))
            solver.pop()
    return None


def _domain(subject: Subject, x: Sequence[Any], ordered: bool) -> list[Any]:
    """The conditions that make x a list of reports to which the terms apply."""
    conditions = in_order(x) if ordered else []
    return conditions + within(x, subject.bounds)


def _lie_that_pays(subject: Subject, agent: int, numbers: list[Fraction]) -> Violation | None:
    """`numbers` are the profile and then the lie."""
    *x, lie = numbers
    violation = subject.lie_pays(x, agent, lie)
    if violation is not None:
        return violation
    # The liar's place among equal reports, before and after the lie, may decide the facility.
    # So try each number of agents at the truth, and at the lie, who come before the liar.
    true = x[agent]
    others = Counter(x[:agent] + x[agent + 1 :])
    for at_truth, at_lie in product(range(others[true] + 1), range(others[lie] + 1)):
        ahead = [true] * at_truth + [lie] * at_lie
        behind = (others - Counter(ahead)).elements()
        violation = subject.lie_pays([*ahead, true, *behind], len(ahead), lie)
        if violation is not None:
            return violation
    return None


def _on_numbers(
    subject: Subject, found: list[Fraction], evaluate: Callable[[list[Fraction]], Violation | None]
) -> Violation:
    """The solver's witness, evaluated on numbers, and in whole ones if that works too."""
    for numbers in (in_whole_numbers(found), found):
        if not subject.profiles.allows(numbers):
            continue
        with suppress(RoundingDecidesError):
            violation = evaluate(numbers)
            if violation is not None:
                return violation
    raise OutOfReachError("a symbolic witness did not repeat on numbers")
