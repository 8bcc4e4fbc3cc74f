"""What the paper says of ExtendedEndPoint, which it takes from Aziz and others."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, pairwise

from capflp.claims import ClaimSet, Correction, Finding, Witness, judge, search
from capflp.papers.axioms import printed
from capflp.papers.axioms.cases import Capacitated, in_words, two_facilities
from capflp.papers.axioms.examine import STRATEGYPROOF, checker, lacking, ratio_above
from capflp.papers.axioms.guarantees import against_best_known, best_known
from capflp.papers.axioms.rules import EXTENDED_ENDPOINT, OPTIMUM, Rule
from capflp.problem import written

claims = ClaimSet("axioms")
_DEFINITION = (
    "ExtendedEndPoint opens at the extreme reports, with the first facility in the half of their "
    "range that holds more agents, and moves an overfull facility outwards until its surplus "
    "prefers the other."
)
_LARGER_FIRST = (
    "We judge the mechanism as this paper defines it, with c₁ ≥ c₂. The paper does not order the "
    "capacities, but with c₁ < c₂ its rule would give the crowded half the smaller facility."
)
# No two reports are equal, none is midway, and the halves differ in size, so no tie is broken.
_PLAIN_PROFILE = (0, 1, 2, 7, 11, 12, 15)
_PLAIN_SIZE = Capacitated(7, (5, 2))
_PLAIN_LIE = 13
_MOST_AGENTS_TO_SOLVE = 9


def _has_the_larger_first(size: Capacitated) -> bool:
    return size.m == 2 and size.n >= 2 and size.capacities[0] >= size.capacities[1]


def _settings() -> list[Capacitated]:
    return [*two_facilities([3, 4, 5]), Capacitated(6, (3, 3)), Capacitated(6, (4, 2)), _PLAIN_SIZE]


def _the_plain_lie_pays(rule: Rule) -> Witness | None:
    """The liar is the last agent."""
    positions = [Fraction(position) for position in _PLAIN_PROFILE]
    reports = [*positions[:-1], Fraction(_PLAIN_LIE)]
    serve = checker(rule, _PLAIN_SIZE).serve
    honest = abs(positions[-1] - serve(positions)[-1])
    lying = abs(positions[-1] - serve(reports)[-1])
    if lying >= honest:
        return None
    text = (
        f"With {_PLAIN_SIZE}, at {written(positions)}, the last agent travels {honest}. "
        f"By reporting {_PLAIN_LIE} they travel {lying}, so the truth is not their best report."
    )
    values = {"profile": positions, "report": _PLAIN_LIE, "printed": honest, "true": lying}
    return Witness(_PLAIN_SIZE, text, values)


@claims.add(
    "extended-endpoint-strategyproof",
    place="Section “Formal Background”",
    statement="With two facilities of any capacities c₁ ≥ c₂ that seat all agents, "
    f"ExtendedEndPoint is strategyproof. {_DEFINITION}",
    hypotheses=_has_the_larger_first,
    cases=_settings,
    preferred=_PLAIN_SIZE,
    reading=f"{_LARGER_FIRST} If the facilities never switched sides it would be strategyproof in "
    "the witness's setting, but its ratios would be unbounded. We have not read its source.",
    script=True,
)
def extended_endpoint_strategyproof(
    cases: list[Capacitated], rule: Rule = EXTENDED_ENDPOINT
) -> Finding:
    """Evaluates one stored lie. The solver then looks for others, over all real profiles."""

    def manipulable(size: Capacitated) -> Witness | None:
        if size == _PLAIN_SIZE:
            return _the_plain_lie_pays(rule) or lacking(rule, size, STRATEGYPROOF)
        return lacking(rule, size, STRATEGYPROOF)

    correction = Correction(
        "With n agents and two facilities of capacities c₁ ≥ c₂ ≥ ⌊n/2⌋ that seat them all, "
        "ExtendedEndPoint is strategyproof. That includes all equal capacities.",
        [size for size in cases if size.capacities[1] >= size.n // 2],
        lambda size: lacking(EXTENDED_ENDPOINT, size, STRATEGYPROOF),
    )
    scope = f"All real profiles, for {in_words(cases)}."
    witness = search(cases, manipulable)
    return judge(witness=witness, evidence="proof", scope=scope, correction=correction)


@claims.add(
    "extended-endpoint-ratios",
    place="Section “Spare Capacity”, and that on unequal capacity",
    statement="With two facilities of capacities c₁ ≥ c₂ that seat all n agents, ExtendedEndPoint "
    "has ratios of at most 3n/2 for the total distance and 4 for the maximum distance. "
    f"{_DEFINITION}",
    hypotheses=_has_the_larger_first,
    cases=_settings,
    reading=_LARGER_FIRST,
)
def extended_endpoint_ratios(
    cases: list[Capacitated],
    rule: Rule = EXTENDED_ENDPOINT,
    total: Callable[[Capacitated], Fraction] = printed.extended_endpoint_ratio,
) -> Finding:
    """Computes both exact worst-case ratios."""

    def too_high(size: Capacitated) -> Witness | None:
        return ratio_above(rule, size, "total", total(size)) or ratio_above(rule, size, "max", 4)

    scope = f"All real profiles, for {in_words(cases)}."
    return judge(witness=search(cases, too_high), evidence="proof", scope=scope)


@dataclass(frozen=True)
class Family:
    """Some members of an endless sequence of settings, in rising order."""

    capacities: str
    members: tuple[Capacitated, ...]


def _families() -> list[Family]:
    unequal = tuple(Capacitated(n, (n - 2, 2)) for n in (7, 8, 9, 100))
    spare = tuple(Capacitated(k * k, (k * k - k, k * k - k)) for k in (3, 4, 10))
    return [Family("(n − 2, 2)", unequal), Family("(n − √n, n − √n)", spare)]


def _has_only_spare_or_unequal(family: Family) -> bool:
    return all(
        _has_the_larger_first(size) and (size.spare > 0 or not size.equal)
        for size in family.members
    )


def straggler_profile(size: Capacitated) -> list[Fraction]:
    """One agent at 0, c₁ − 1 agents at 1, and the rest, who are at least one, at 3."""
    on_the_left = min(size.capacities[0], size.n - 1)
    positions = [0] + [1] * (on_the_left - 1) + [3] * (size.n - on_the_left)
    return [Fraction(position) for position in positions]


def _ratio_with_a_straggler(rule: Rule, size: Capacitated) -> Fraction:
    positions = straggler_profile(size)
    cost = rule.function(positions, size.capacities).total_distance(positions)
    least = OPTIMUM.function(positions, size.capacities).total_distance(positions)
    return Fraction(cost, least)


def _against_the_written_proofs(rule: Rule, size: Capacitated) -> Witness | None:
    """They say that the straggler costs c₁ − 1 times the optimum, and bound the rival's ratio."""
    if _ratio_with_a_straggler(rule, size) < size.capacities[0] - 1:
        return Witness(size, f"With {size}, the straggler costs {rule.title} less than c₁ − 1.")
    if size.n > _MOST_AGENTS_TO_SOLVE:
        return None
    return against_best_known(size)


def _keeps_growing(numbers: list[Fraction]) -> bool:
    return len(numbers) >= 2 and all(earlier < later for earlier, later in pairwise(numbers))


def _falls_behind(rule: Rule, family: Family) -> Witness | None:
    """A witness if the written proofs hold on the family, and the two ratios draw apart."""
    if search(family.members, lambda size: _against_the_written_proofs(rule, size)):
        return None
    at_least = [_ratio_with_a_straggler(rule, size) for size in family.members]
    rival_at_most = [best_known(size).ratio for size in family.members]
    quotients = [own / rival for own, rival in zip(at_least, rival_at_most, strict=True)]
    if not _keeps_growing(quotients):
        return None
    last = family.members[-1]
    text = (
        f"Take the capacities {family.capacities}, one agent at 0, c₁ − 1 at 1 and the rest at "
        f"3. For every n, {rule.title} costs c₁ − 1 times the optimum. At n = {last.n} that is "
        f"{at_least[-1]}, while the strategyproof {best_known(last).rule.title} never exceeds "
        f"{rival_at_most[-1]}, and the quotient grows without bound."
    )
    return Witness(family, text, {"ratio at least": at_least, "rival at most": rival_at_most})


@claims.add(
    "extended-endpoint-asymptotically-optimal",
    place="Section “Spare Capacity”, and that on unequal capacity",
    statement="With two facilities of capacities c₁ ≥ c₂ that are unequal or leave a spare seat, "
    "ExtendedEndPoint's ratio for the total distance is within a constant factor of the least "
    f"ratio of a deterministic and strategyproof mechanism, as n grows. {_DEFINITION}",
    hypotheses=_has_only_spare_or_unequal,
    cases=_families,
    reading="It is meant for all such capacities, since it is drawn from Theorems 9 and 11, which "
    "cover them all. For the worst capacities at each n, it does hold among anonymous mechanisms.",
    follows_from="axioms/theorem-9",
)
def extended_endpoint_asymptotically_optimal(
    cases: list[Family], rule: Rule = EXTENDED_ENDPOINT
) -> Finding:
    """Written proofs give a ratio of at least c₁ − 1 for all n, and bound that of a rival.

    Evaluates the first on members of each family, and has the solver confirm the second on the
    small ones. A family is a witness if both hold and the quotient of the two keeps growing.
    """
    members = chain.from_iterable(family.members for family in cases)
    correction = Correction(
        "With n agents and capacities n > c₁ ≥ c₂, ExtendedEndPoint's ratio for the total distance "
        "is at least c₁ − 1. Anonymous and strategyproof mechanisms reach 3 for the capacities "
        "(n − 2, 2) with n ≥ 7, and √n − 1 for (n − √n, n − √n) with n a square from 4.",
        [size for size in members if size.capacities[0] < size.n],
        lambda size: _against_the_written_proofs(EXTENDED_ENDPOINT, size),
    )
    failing = [family.capacities for family in cases if _falls_behind(rule, family)]
    where = " and ".join(failing) if failing else "of no family tried"
    scope = (
        f"It fails for the capacities {where}. "
        "docs/papers/axioms.md and docs/beyond/gaps.md prove the ratios for every n. The solver "
        f"confirms the rivals' for up to {_MOST_AGENTS_TO_SOLVE} agents."
    )
    return judge(
        witness=search(cases, lambda family: _falls_behind(rule, family)),
        evidence="written",
        scope=scope,
        correction=correction,
        decided=False,
    )
