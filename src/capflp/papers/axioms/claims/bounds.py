"""Lower bounds on the ratios of all strategyproof mechanisms with capacities."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeAlias

from capflp.claims import ClaimSet, Correction, Finding, Witness, judge, search
from capflp.papers.axioms import printed
from capflp.papers.axioms.cases import (
    Capacitated,
    halves,
    has_equal_capacities_below_n,
    has_two_facilities_of_half,
    has_two_full_facilities,
    in_words,
    is_halves,
    is_halves_from_two,
    is_spare_or_unequal,
    is_two_or_more_full,
    two_facilities,
)
from capflp.papers.axioms.examine import (
    ANONYMOUS,
    STRATEGYPROOF,
    beating,
    is_lower_bound,
    lacking,
    ratio_above,
    ratio_other_than,
    unproved_bound,
)
from capflp.papers.axioms.guarantees import against_best_known, anonymous_bound
from capflp.papers.axioms.rules import ESCAPE, INNER_GAP, INNER_POINT, REFLECT, Rule

claims = ClaimSet("axioms")
TotalDistanceBound: TypeAlias = Callable[[Capacitated], int]
# docs/beyond/gaps.md proves min(k − 1, 3) for all mechanisms with capacities (k, k).
_PROVED_WITHOUT_ANONYMITY = 3
_GIVEN_THE_LEMMA = "given the lemma that such mechanisms make agents at one position travel equally"


def _equal_or_full() -> list[Capacitated]:
    return [size for size in two_facilities(range(3, 9)) if size.equal or size.spare == 0]


@claims.add(
    "theorem-6",
    place="Theorem 6",
    statement="With 2k agents and two facilities of capacity k, every deterministic and "
    "strategyproof mechanism, anonymous or not, has a ratio of at least k − 1 for the total "
    "distance.",
    hypotheses=is_halves,
    cases=lambda: halves(2, 3, 4, 5),
)
def theorem_6(
    cases: list[Capacitated],
    bound: TotalDistanceBound = printed.theorem_6_bound,
    rivals: Sequence[Rule] = (INNER_POINT, REFLECT),
) -> Finding:
    """Looks for a mechanism that beats the bound. A written proof settles bounds of up to 3."""
    scope = (
        "It holds for all mechanisms if k ≤ 4, and for anonymous ones at every k: "
        "docs/beyond/gaps.md proves both. The rest is open here. The printed proof takes agents "
        "at one position to fare alike, which an assigning mechanism need not ensure unless it is "
        f"anonymous. No mechanism that we tried beats the bound, for {in_words(cases)}."
    )
    return judge(
        witness=search(cases, lambda size: beating(rivals, size, "total", bound(size))),
        evidence="written",
        scope=scope,
        decided=all(bound(size) <= _PROVED_WITHOUT_ANONYMITY for size in cases),
    )


@claims.add(
    "theorem-6-anonymous",
    place="Theorem 6",
    statement="With 2k agents and two facilities of capacity k, every deterministic, anonymous and "
    "strategyproof mechanism has a ratio of at least k − 1 for the total distance.",
    hypotheses=is_halves,
    cases=lambda: halves(2, 3, 4),
    reading="This is the part of the theorem that concerns anonymous mechanisms.",
)
def theorem_6_anonymous(
    cases: list[Capacitated], bound: TotalDistanceBound = printed.theorem_6_bound
) -> Finding:
    """The solver excludes every smaller ratio. Looks for a mechanism that has one, too."""
    proved = [
        is_lower_bound(size, "total", bound(size), ANONYMOUS, STRATEGYPROOF) for size in cases
    ]
    return judge(
        witness=search(cases, lambda size: beating([INNER_POINT], size, "total", bound(size))),
        evidence="written",
        scope=f"Proved for every k in docs/beyond/gaps.md. The solver repeats it for "
        f"{in_words(cases)}, {_GIVEN_THE_LEMMA}.",
        decided=all(proved),
    )


@claims.add(
    "inner-point-ratios",
    place="Section “Welfare Bounds”",
    statement="With 2k agents and two facilities of capacity k ≥ 2, InnerPoint (the two middle "
    "reports) has ratios of at most k − 1 for the total distance and 2 for the maximum distance.",
    hypotheses=is_halves_from_two,
    cases=lambda: halves(2, 3, 4),
    reading="We leave out k = 1, where nobody travels and the ratio is 0/0.",
)
def inner_point_ratios(cases: list[Capacitated], rule: Rule = INNER_POINT) -> Finding:
    """Computes both exact worst-case ratios."""

    def too_high(size: Capacitated) -> Witness | None:
        total = ratio_above(rule, size, "total", printed.theorem_6_bound(size))
        return total or ratio_above(rule, size, "max", 2)

    scope = f"All real profiles, for {in_words(cases)}."
    return judge(witness=search(cases, too_high), evidence="proof", scope=scope)


@claims.add(
    "theorem-7",
    place="Theorem 7",
    statement="With m ≥ 2 facilities of capacity k and km agents, every deterministic and "
    "strategyproof mechanism has a ratio of at least 2 for the maximum distance.",
    hypotheses=is_two_or_more_full,
    cases=lambda: [*halves(1, 2, 3, 4), Capacitated(6, (2, 2, 2))],
)
def theorem_7(cases: list[Capacitated], bound: int = 2) -> Finding:
    """Looks for a mechanism that beats the bound. The solver excludes every smaller ratio."""
    from_two = [size for size in cases if size.capacities[0] >= 2]
    mended = Correction(
        "With m ≥ 2 facilities of capacity k ≥ 2 and km agents, every deterministic and "
        "strategyproof mechanism has a ratio of at least 2 for the maximum distance.",
        from_two,
        lambda size: unproved_bound(size, "max", bound, STRATEGYPROOF),
        slip=True,
    )
    return judge(
        witness=search(cases, lambda size: beating([INNER_POINT], size, "max", bound)),
        evidence="proof",
        scope="With k = 1 each agent can have a facility, and nobody travels. For larger k the "
        f"solver covers all mechanisms, anonymous or not, with no lemma: {in_words(from_two)}.",
        correction=mended,
        decided=mended.holds,
    )


@claims.add(
    "maximum-distance-bound",
    place="Section “Spare Capacity”, and that on unequal capacity",
    statement="With spare seats or unequal capacities, and more agents than facilities, every "
    "deterministic and strategyproof mechanism has a ratio of at least 2 for the maximum distance.",
    hypotheses=is_spare_or_unequal,
    cases=lambda: [*two_facilities([3, 4]), Capacitated(5, (3, 3)), Capacitated(5, (3, 2))],
    reading="We leave out a facility for each agent, which the paper treats as an edge case.",
)
def maximum_distance_bound(cases: list[Capacitated], bound: int = 2) -> Finding:
    """The solver excludes every smaller ratio. Looks for a mechanism that has one, too."""
    return judge(
        witness=search(cases, lambda size: beating([INNER_GAP, ESCAPE], size, "max", bound)),
        evidence="proof",
        scope=f"All mechanisms, anonymous or not, with no lemma, for {in_words(cases)}.",
        decided=all(is_lower_bound(size, "max", bound, STRATEGYPROOF) for size in cases),
    )


def _outside_the_true_bounds(size: Capacitated) -> Witness | None:
    """Against the lower bound for anonymous mechanisms, and the ratio of the best that we know."""
    unproved = unproved_bound(size, "total", anonymous_bound(size), ANONYMOUS, STRATEGYPROOF)
    return unproved or against_best_known(size)


def _judge_total_bound(
    cases: list[Capacitated], bound: TotalDistanceBound, correction: Correction, remark: str
) -> Finding:
    """What Theorems 9 and 11 share. Finding no rival would not prove either."""

    def beaten(size: Capacitated) -> Witness | None:
        return beating([INNER_GAP, ESCAPE], size, "total", bound(size))

    failing = [size for size in cases if beaten(size)]
    scope = (
        f"All real profiles, for {in_words(cases)}. InnerGap or Escape, which are anonymous too, "
        f"beats it in {len(failing)} of them. {remark} "
        "docs/beyond/gaps.md proves the correction for every n. The solver checks its lower "
        f"bound {_GIVEN_THE_LEMMA}."
    )
    witness = search(cases, beaten)
    return judge(
        witness=witness, evidence="proof", scope=scope, correction=correction, decided=False
    )


@claims.add(
    "theorem-9",
    place="Theorem 9",
    statement="With n > 2 agents and two facilities that each have capacity n − k or more, where "
    "1 ≤ k ≤ n/2, every deterministic and strategyproof mechanism has a ratio of at least "
    "n − k − 1 for the total distance.",
    hypotheses=has_two_facilities_of_half,
    cases=_equal_or_full,
    preferred=Capacitated(5, (3, 3)),
    reading="The bound is for each such pair of capacities, and not for the worst of them, since "
    "the paper says that it rises with the spare capacity.",
    script=True,
)
def theorem_9(
    cases: list[Capacitated], bound: TotalDistanceBound = printed.theorem_9_bound
) -> Finding:
    """Looks for a strategyproof mechanism whose exact worst-case ratio is below the bound."""
    correction = Correction(
        "With n > 2 agents and two facilities of capacity exactly n − k, where 1 ≤ k ≤ n/2, every "
        "deterministic, anonymous and strategyproof mechanism has a ratio of at least k − 1 for "
        "the total distance. One of them, InnerGap, which opens at the k-th report from each end, "
        "has a ratio of at most max(k − 1, n/k − 2, 1).",
        [size for size in cases if has_equal_capacities_below_n(size)],
        _outside_the_true_bounds,
    )
    remark = "We neither prove nor refute it for k = 1, and k = n/2 is Theorem 6."
    return _judge_total_bound(cases, bound, correction, remark)


@claims.add(
    "theorem-11",
    place="Theorem 11",
    statement="With n > 2 agents and two facilities of capacities k and n − k, where 1 ≤ k ≤ n/2, "
    "every deterministic and strategyproof mechanism has a ratio of at least n − k − 1 for the "
    "total distance.",
    hypotheses=has_two_full_facilities,
    cases=_equal_or_full,
    preferred=Capacitated(5, (3, 2)),
    follows_from="axioms/theorem-9",
    script=True,
)
def theorem_11(
    cases: list[Capacitated], bound: TotalDistanceBound = printed.theorem_11_bound
) -> Finding:
    """Looks for a strategyproof mechanism whose exact worst-case ratio is below the bound."""
    correction = Correction(
        "With n > 2 agents and two facilities of capacities k and n − k, the least ratio for the "
        "total distance of a deterministic, anonymous and strategyproof mechanism is "
        "max(k − 1, 1) if n is 2k or 2k + 1, and k + 1 if n ≥ 2k + 2.",
        cases,
        _outside_the_true_bounds,
    )
    remark = (
        "Its proof is that of Theorem 9. For n = 2k and n = 2k + 2 it holds for anonymous "
        "mechanisms."
    )
    return _judge_total_bound(cases, bound, correction, remark)


def _each_seats_all_but_one(size: Capacitated) -> bool:
    return size.m == 2 and size.n > 2 and min(size.capacities) >= size.n - 1


@claims.add(
    "endpoint-with-spare-capacity",
    place="Section “Spare Capacity”",
    statement="With n > 2 agents and two facilities of capacity n − 1 or more, opening at the "
    "extreme reports and sending each agent to the nearer (EndPoint) is strategyproof and has the "
    "ratio n − 2 for the total distance.",
    hypotheses=_each_seats_all_but_one,
    cases=lambda: two_facilities([3, 4, 5, 6]),
    reading="That no mechanism does better is Theorem 9 for k = 1, which we leave open.",
)
def endpoint_with_spare_capacity(cases: list[Capacitated], rule: Rule = INNER_GAP) -> Finding:
    """Computes the exact ratio of InnerGap, which is this mechanism at these capacities."""

    def misjudged(size: Capacitated) -> Witness | None:
        other = ratio_other_than(rule, size, "total", printed.endpoint_ratio(size))
        return other or lacking(rule, size, STRATEGYPROOF)

    scope = f"All real profiles, for {in_words(cases)}."
    return judge(witness=search(cases, misjudged), evidence="proof", scope=scope)
