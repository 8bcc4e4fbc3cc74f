"""A function's symbolic paths, each replayed on numbers before anything is proved from it.

A function can behave otherwise on symbols than on numbers, by testing a type or catching an error.
A proof about its symbolic run would then be a proof about another function.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

from capflp.axioms.points import are_floats, in_binary, point_in
from capflp.axioms.profiles import Profile
from capflp.axioms.solving import OutOfReachError
from capflp.axioms.subject import Subject
from capflp.axioms.symbolic import Explorer, Region
from capflp.axioms.symbols import Form, as_form, value_at
from capflp.axioms.violations import Serve, alike, by_report
from capflp.problem import InputError, Position, written

# A region, and the positions that the function gives there.
Path: TypeAlias = tuple[Region, list[Form]]

_FURTHER_PROFILES = 300


def replayed_paths(subject: Subject, positions: Serve, *, ordered: bool) -> list[Path]:
    """Every path of `positions`, which is the subject's `run` or its `sites`."""
    explorer = Explorer(subject.agents, ordered=ordered, bounds=subject.bounds)

    def run() -> list[Form]:
        return [as_form(y, subject.agents) for y in subject.on_symbols(positions, explorer.x)]

    paths = list(explorer.paths(run))
    trials = [(point_in(explorer, region), forms) for region, forms in paths]
    if not subject.built_in:
        # These have ties and other scales, and so reach the borders of the regions too.
        varied = map(in_binary, subject.profiles.varied(_FURTHER_PROFILES, ordered=ordered))
        trials += [(x, _forms_at(paths, x)) for x in varied if subject.profiles.allows(x)]
    for x, forms in trials:
        expected = [value_at(form, x) for form in forms]
        require_same(
            subject, positions, x, expected, anonymous=ordered and positions == subject.run
        )
    return paths


def _forms_at(paths: Sequence[Path], x: Profile) -> list[Form]:
    depth = 0
    while len(paths) > 1:
        turns = [region.signs[depth : depth + 1] for region, _ in paths]
        if () in turns:
            raise OutOfReachError("it does not compare the same reports in each run")
        form, _ = turns[0][0]
        taken = ((form, value_at(form, x) < 0),)
        paths = [path for path, turn in zip(paths, turns, strict=True) if turn == taken]
        depth += 1
    if not paths:
        raise OutOfReachError("it does not compare the same reports in each run")
    return paths[0][1]


def require_same(
    subject: Subject, positions: Serve, x: Profile, expected: list[Position], *, anonymous: bool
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

    agree = [as_expected(outcome) for outcome in subject.outcomes(positions, x)]
    if all(agree) or (any(agree) and not are_floats(x)):
        return
    subject.require_repeatable(x)
    raise OutOfReachError(f"at {written(x)} it behaves otherwise on numbers than on symbols")
