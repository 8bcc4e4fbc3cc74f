"""Theorems 4 to 11, which range over all mechanisms."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

import pandas as pd

from capflp.claims import ClaimSet, Correction, Finding, judge
from capflp.papers.axioms.cases import Case, first, having, lacking
from capflp.proofs.axioms import AXIOMS
from capflp.proofs.existence import exists
from capflp.proofs.ratios import Objective
from capflp.proofs.violations import written

claims = ClaimSet("axioms")


@claims.add(
    "theorem-4",
    "For 2k agents and capacities (k, k), InnerPoint is the one mechanism "
    "that is anonymous, Pareto "
    "optimal and strategyproof.",
)
def theorem_4() -> Finding:
    x, rival = list(map(Fraction, (0, 2, 3, 5))), Case("reflect", 4, (2, 2))
    inner = [Case("inner-point", 2 * k, (k, k)) for k in (1, 2)]
    ours, theirs = (case.function(x, (2, 2)).facilities for case in (rival, inner[1]))
    witness = having([rival], *AXIOMS) if ours != theirs else None
    return judge(
        witness=witness
        and (
            f"{witness} At {written(x)} it opens {written(ours)}, and InnerPoint {written(theirs)}."
        ),
        evidence="proof",
        scope="All real profiles of 4 agents.",
        correction=Correction(
            "InnerPoint has the three axioms, but is not alone in that.",
            not lacking(inner, *AXIOMS),
        ),
        decided=False,
    )


@claims.add(
    "theorem-5",
    "For km agents and m ≥ 3 facilities of capacity k ≥ 2, no mechanism has the three axioms.",
)
def theorem_5() -> Finding:
    answer = exists(6, (2, 2, 2))
    return judge(
        witness=answer.explanation if answer.exists else None,
        evidence="proof",
        scope="For k = 2 and m = 3, without Theorem 4. " + " ".join(answer.explanation.split()),
        decided=answer.exists is not None,
    )


def _lower_bound(
    bounds: list[tuple[int, tuple[int, ...], int]], objective: Objective, example: str
) -> Finding:
    """A bound on all strategyproof mechanisms, which our proofs reach only for anonymous ones."""
    witness = first(
        f"The mechanism {case} is strategyproof, with the ratio {ratio} where {bound} is claimed."
        for n, seats, bound in bounds
        if min(seats) >= n // 2
        and (ratio := (case := Case(example, n, seats)).ratio(objective).value) is not None
        and ratio < bound
        and not lacking([case], "strategyproof")
    )
    asked = ("anonymous", "strategyproof")
    proved = [
        (n, seats)
        for n, seats, bound in bounds
        if exists(n, seats, asked, ratio_below=bound, objective=objective).exists is False
    ]
    scope = f"The settings (n, capacities) {[case[:2] for case in bounds]}."
    if proved:
        scope += f" For anonymous mechanisms the bound is proved at {proved}."
    return judge(witness=witness, evidence="proof", scope=scope, decided=False)


@claims.add(
    "theorem-6",
    "For 2k agents and capacities (k, k), every strategyproof mechanism has a ratio of at least "
    "k − 1 for the total distance.",
)
def theorem_6() -> Finding:
    return _lower_bound([(2 * k, (k, k), k - 1) for k in (2, 3, 4)], "total", "inner-point")


@claims.add(
    "theorem-7",
    "With facilities of capacity k and no spare seat, every strategyproof mechanism has a ratio of "
    "at least 2 for the maximum distance.",
)
def theorem_7() -> Finding:
    finding = _lower_bound([(2, (1, 1), 2), (4, (2, 2), 2)], "max", "inner-point")
    return replace(finding, scope=f"{finding.scope} Nothing here speaks against it for k ≥ 2.")


def _two_facility_theorem(existence: pd.DataFrame) -> Correction:
    pairs = existence[existence["capacities"].str.count(" ") == 1]
    smaller = pairs["capacities"].str.split().str[1].astype(int)
    return Correction(
        "For two facilities, the three axioms are compatible exactly if the smaller capacity is at "
        "least ⌊n/2⌋. docs/papers/axioms.md proves it for every n.",
        list(pairs["exists"]) == list(smaller >= pairs["n"] // 2),
    )


def _incompatible(existence: pd.DataFrame, case: Case) -> Finding:
    return judge(
        witness=having([case], *AXIOMS),
        evidence="proof",
        scope="The theorem's own base case. The correction is checked on the table of existence.",
        correction=_two_facility_theorem(existence),
        decided=False,
    )


@claims.add(
    "theorem-8",
    "With m ≥ 2 facilities of capacity c > 2 and 1 ≤ k < m(c − 2) spare "
    "seats, no mechanism has the "
    "three axioms.",
)
def theorem_8(existence: pd.DataFrame) -> Finding:
    return _incompatible(existence, Case("inner-gap", 5, (3, 3)))


@claims.add(
    "theorem-9",
    "With two capacities of n − k or more, every strategyproof mechanism has a ratio of at least "
    "n − k − 1 for the total distance.",
)
def theorem_9() -> Finding:
    return _lower_bound([(5, (3, 3), 2), (7, (4, 4), 3)], "total", "inner-gap")


@claims.add(
    "theorem-10", "With unequal capacities, each at least 2, no mechanism has the three axioms."
)
def theorem_10(existence: pd.DataFrame) -> Finding:
    return _incompatible(existence, Case("inner-gap", 5, (3, 2)))


@claims.add(
    "theorem-11",
    "With capacities k and n − k, every strategyproof mechanism has a ratio of at least n − k − 1 "
    "for the total distance.",
)
def theorem_11() -> Finding:
    return _lower_bound([(4, (1, 3), 2), (5, (2, 3), 2), (6, (2, 4), 3)], "total", "inner-gap")


@claims.add(
    "maximum-distance-bound",
    "With spare or unequal capacity too, every strategyproof mechanism has "
    "a ratio of at least 2 for "
    "the maximum distance.",
)
def maximum_distance_bound() -> Finding:
    return _lower_bound([(5, (3, 3), 2), (5, (3, 2), 2)], "max", "inner-gap")


@claims.add(
    "minimal-axioms",
    "Where the three axioms are incompatible, dropping any one of them admits a mechanism.",
)
def minimal_axioms() -> Finding:
    settings = [(4, (3, 1)), (6, (2, 2, 2))]
    answers = {
        (n, seats, dropped): exists(n, seats, set(AXIOMS) - {dropped})
        for n, seats in settings
        for dropped in AXIOMS
    }
    open_ = [key for key, answer in answers.items() if answer.exists is None]
    return judge(
        witness=first(a.explanation for a in answers.values() if a.exists is False),
        evidence="proof",
        scope=f"The settings {settings}. No mechanism of ours is verified for {open_}."
        if open_
        else f"The settings {settings}.",
        decided=not open_,
    )
