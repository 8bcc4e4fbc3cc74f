"""A function's symbolic paths, each replayed on numbers before anything is proved from it.

A function can behave otherwise on symbols than on numbers, by testing a type or catching an error.
A proof about its symbolic run would then be a proof about another function.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

from capflp.axioms.points import Points, are_floats, in_binary
from capflp.axioms.profiles import Profile
from capflp.axioms.solving import OutOfReachError
from capflp.axioms.subject import Subject
from capflp.axioms.symbolic import Explorer, Region, branches
from capflp.axioms.symbols import Form, as_form, value_at
from capflp.axioms.violations import Serve, alike, by_report
from capflp.problem import InputError, Position, written

# A region, and the positions that the function gives there.
SymbolicPath: TypeAlias = tuple[Region, list[Form]]

# A user's function is replayed on this many profiles, besides one for each path.
_FURTHER_PROFILES = 300


def replayed_paths(subject: Subject, function: Serve, *, ordered: bool) -> list[SymbolicPath]:
    """Every path of `function`, which is the subject's `run` or its `sites`."""
    explorer = Explorer(subject.agents, ordered=ordered, bounds=subject.bounds)

    def run() -> list[Form]:
        sites = subject.on_symbols(function, explorer.x)
        return [as_form(site, subject.agents) for site in sites]

    paths = list(explorer.paths(run))
    points = Points(explorer)
    trials = [(points.on(region), forms) for region, forms in paths]
    if not subject.built_in:
        # These have ties and other scales, and so reach the borders of the regions too.
        for varied in subject.profiles.varied(_FURTHER_PROFILES, ordered=ordered):
            x = in_binary(varied)
            if subject.profiles.allows(x):
                trials.append((x, _forms_at(paths, x)))
    ties_may_swap = ordered and function == subject.run
    for x, forms in trials:
        expected = [value_at(form, x) for form in forms]
        require_same(subject, function, x, expected, anonymous=ties_may_swap)
    return paths


def _forms_at(paths: Sequence[SymbolicPath], x: Profile) -> list[Form]:
    """What the function gives on the path that x takes."""
    depth = 0
    while len(paths) > 1:
        form, if_negative, otherwise = branches(paths, depth)
        paths = if_negative if value_at(form, x) < 0 else otherwise
        depth += 1
    _, forms = paths[0]
    return forms


def require_same(
    subject: Subject, function: Serve, x: Profile, expected: list[Position], *, anonymous: bool
) -> None:
    """Raise OutOfReachError unless the function gives `expected` at x, on fractions and on floats.

    If `anonymous`, agents with equal reports may swap. If floats cannot hold x, either kind
    of number suffices, since a tie or a constant such as 0.1 may be exact in only one.
    """

    def as_expected(outcome: list[Position] | InputError) -> bool:
        if isinstance(outcome, InputError):
            return False
        if alike(outcome, expected, x):
            return True
        return anonymous and alike(by_report(x, outcome), by_report(x, expected), x)

    agree = [as_expected(outcome) for outcome in subject.outcomes(function, x)]
    if all(agree) or (any(agree) and not are_floats(x)):
        return
    subject.require_repeatable(x)
    raise OutOfReachError(f"at {written(x)} it behaves otherwise on numbers than on symbols")
