"""Claims on the worst-case ratios of three or more equal facilities at ranks far apart."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import TypeAlias

from capflp.claims import ClaimSet, Correction, Finding, Witness, search
from capflp.papers.scarce import corrected, printed
from capflp.papers.scarce.claims.exact import beaten, judge_exactly, ratio, ratio_differs
from capflp.papers.scarce.claims.sizes import (
    MANY,
    GameSize,
    LineMechanism,
    has_many,
    many_sizes,
    n_m_k,
)
from capflp.papers.scarce.worst_cases import meets_system_6

claims = ClaimSet("scarce")
# From n, m, k and the first and last rank.
SpreadRatio: TypeAlias = Callable[[int, int, int, int, int], Fraction]
# From n, m and k.
SpreadRanks: TypeAlias = Callable[[int, int, int], tuple[int, ...]]
# From m.
SpreadBound: TypeAlias = Callable[[int], Fraction]

_SPREAD = "Let n > (2k − 1)m, and open them at ranks i₁ < … < iₘ that are 2k − 1 or more apart."
_PRINTED_RANKS = "the ranks α + (2k − 1)(j − 1), for j = 1, …, m and α = ⌊(n − 2k(m − 1) + 1)/2⌋"
_RIVALS = "among ranks 2k − 1 or more apart"


def spread_mechanisms(size: GameSize) -> Iterator[LineMechanism]:
    """All ranks that meet the system (6): 2k − 1 or more apart."""
    n, m, k = n_m_k(size)
    gap = printed.theorem_8_gap(k)
    # Taking the least gaps out of such ranks leaves any m ranks that do not fall.
    highest_shift = n - gap * (m - 1)
    for shifts in itertools.combinations_with_replacement(range(1, highest_shift + 1), m):
        yield size.at([shift + gap * j for j, shift in enumerate(shifts)])


def _spread_cases() -> Iterator[LineMechanism]:
    for size in many_sizes():
        yield from spread_mechanisms(size)


def _roomy_sizes() -> list[GameSize]:
    return [
        *many_sizes(),
        GameSize(18, (3, 3, 3)),
        GameSize(21, (4, 4, 4)),
        GameSize(24, (4, 4, 4)),
    ]


def _spare_agents(case: GameSize | LineMechanism) -> int:
    """How far n exceeds (2k − 1)m."""
    n, m, k = n_m_k(case)
    return n - printed.agents_for_system_6(m, k)


def _is_spread(case: LineMechanism) -> bool:
    _, _, k = n_m_k(case)
    return has_many(case) and _spare_agents(case) > 0 and meets_system_6(case.ranks, k)


def _differs(case: LineMechanism, formula: SpreadRatio) -> Witness | None:
    return ratio_differs(case, formula(*n_m_k(case), case.ranks[0], case.ranks[-1]))


def _mended_differs(case: LineMechanism) -> Witness | None:
    return _differs(case, corrected.spread_ratio)


@claims.add(
    "theorem-9",
    place="Theorem 9, section 3.3",
    statement=f"{MANY} {_SPREAD} With r = min{{i₁, n − iₘ}}, the worst-case ratio is "
    "mk/((m − ½)k + ½) if r ≥ ⌊(k + 1)/2⌋, and else mk/((m − 1)k + r).",
    hypotheses=_is_spread,
    cases=_spread_cases,
    preferred=LineMechanism(10, (2, 2, 2), (2, 5, 10)),
    reading="The formula is off by one: n − iₘ leaves out the agent at rank iₘ. One line of the "
    "proof has the right count, n − iₘ + 1. But the proof's formula for the welfare and the proof "
    "of Theorem 10 both use n − iₘ, so we do not take it for a typo. The floor is a separate slip, "
    "scarce/theorem-9-cases, on which the witness does not rest.",
    script=True,
)
def theorem_9(
    cases: list[LineMechanism], formula: SpreadRatio = printed.theorem_9_ratio
) -> Finding:
    """Compares the formula with the exact worst case."""
    statement = (
        f"{MANY} {_SPREAD} The worst-case ratio is "
        "mk/((m − 1)k + min{i₁, n − iₘ + 1, (k + 1)/2})."
    )
    witness = search(cases, lambda case: _differs(case, formula))
    return judge_exactly(witness, cases, Correction(statement, cases, _mended_differs))


@claims.add(
    "theorem-9-cases",
    place="Theorem 9, section 3.3",
    statement=f"{MANY} {_SPREAD} If i₁ ≤ n − iₘ, the worst-case ratio is mk/((m − ½)k + ½) for "
    "i₁ ≥ ⌊(k + 1)/2⌋, and else mk/((m − 1)k + i₁).",
    hypotheses=lambda case: _is_spread(case) and case.ranks[0] <= case.n - case.ranks[-1],
    cases=_spread_cases,
    reading="For i₁ > n − iₘ see scarce/theorem-9.",
    follows_from="scarce/theorem-4-cases",
)
def theorem_9_cases(
    cases: list[LineMechanism], formula: SpreadRatio = printed.theorem_9_ratio
) -> Finding:
    """Compares the formula with the exact worst case, where the left end decides it."""
    statement = (
        f"{MANY} {_SPREAD} If i₁ ≤ n − iₘ, the worst-case ratio is mk/((m − ½)k + ½) for "
        "i₁ ≥ ⌈(k + 1)/2⌉, and else mk/((m − 1)k + i₁)."
    )
    witness = search(cases, lambda case: _differs(case, formula))
    return judge_exactly(witness, cases, Correction(statement, cases, _mended_differs, slip=True))


def _not_best(size: GameSize, ranks: Sequence[int]) -> Witness | None:
    rivals = list(spread_mechanisms(size))
    if size.at(ranks) not in rivals:
        return Witness(size, f"With {size} the formula gives {ranks}, which are not all ranks.")
    return beaten(size, ranks, rivals)


def _misses_bound(size: GameSize, ranks: Sequence[int], bound: SpreadBound) -> Witness | None:
    true = ratio(size.at(ranks))
    stated = bound(len(size.capacities))
    if true < stated:
        return None
    text = f"With {size.at(ranks)} the worst-case ratio is {true}, which is not below {stated}."
    return Witness(size, text, {"printed": stated, "true": true})


def _best_misses_bound(size: GameSize, bound: SpreadBound) -> Witness | None:
    best = min(spread_mechanisms(size), key=ratio)
    return _misses_bound(size, best.ranks, bound)


def _has_room(size: GameSize) -> bool:
    return has_many(size) and _spare_agents(size) >= 0


@claims.add(
    "theorem-10",
    place="Theorem 10, section 3.3",
    statement=f"{MANY} If n ≥ (2k − 1)m, then {_PRINTED_RANKS}, have the least worst-case ratio "
    f"{_RIVALS}.",
    hypotheses=_has_room,
    cases=_roomy_sizes,
    preferred=GameSize(20, (3, 3, 3, 3)),
    reading="The rivals are the mechanisms of section 3.3. The mend is small, (2k − 1)(m − 1) for "
    "2k(m − 1) in α, but the proof derives the printed α, so we do not take it for a typo. The "
    "formula of Theorem 9 gives the witness's two ratios even as printed, so the error is not "
    "inherited. The theorem fails only for some n < 2km, and its bound stands: see "
    "scarce/theorem-10-bound.",
    script=True,
)
def theorem_10(cases: list[GameSize], best: SpreadRanks = printed.theorem_10_ranks) -> Finding:
    """Compares the exact worst cases of all such ranks."""

    def fails(size: GameSize) -> Witness | None:
        return _not_best(size, best(*n_m_k(size)))

    def mended(size: GameSize) -> Witness | None:
        return _not_best(size, corrected.best_spread_ranks(*n_m_k(size)))

    statement = (
        f"{MANY} If n ≥ (2k − 1)m, the ranks α + (2k − 1)(j − 1), for j = 1, …, m and "
        f"α = ⌊(n − (2k − 1)(m − 1) + 1)/2⌋, have the least worst-case ratio {_RIVALS}."
    )
    return judge_exactly(search(cases, fails), cases, Correction(statement, cases, mended))


@claims.add(
    "theorem-10-bound",
    place="Theorem 10, section 3.3, and the abstract",
    statement=f"{MANY} If n ≥ 2km, then {_PRINTED_RANKS}, have the least worst-case ratio "
    f"{_RIVALS}, and it is below 1 + 1/(2m − 1).",
    hypotheses=lambda size: has_many(size) and size.n >= 2 * sum(size.capacities),
    cases=_roomy_sizes,
)
def theorem_10_bound(
    cases: list[GameSize],
    best: SpreadRanks = printed.theorem_10_ranks,
    bound: SpreadBound = printed.theorem_10_bound,
) -> Finding:
    """Compares the exact worst case of the stated ranks with all rivals and with the bound."""

    def fails(size: GameSize) -> Witness | None:
        ranks = best(*n_m_k(size))
        return _not_best(size, ranks) or _misses_bound(size, ranks, bound)

    return judge_exactly(search(cases, fails), cases)


@claims.add(
    "bound-in-the-introduction",
    place="Section 1, Our Contribution",
    statement=f"{MANY} If n ≥ (2k − 1)m, some stable percentile mechanism has a worst-case ratio "
    "below 1 + 1/(m − 1).",
    hypotheses=_has_room,
    cases=_roomy_sizes,
    reading="The abstract has 1 + 1/(2m − 1). The bound here is weaker, and is judged as printed.",
)
def bound_in_the_introduction(
    cases: list[GameSize], bound: SpreadBound = printed.introduction_bound
) -> Finding:
    """Compares the bound with the least exact worst case of ranks 2k − 1 or more apart."""
    return judge_exactly(search(cases, lambda size: _best_misses_bound(size, bound)), cases)


@claims.add(
    "bound-in-the-conclusion",
    place="Section 6",
    statement=f"{MANY} If n > (2k − 1)m, the best stable percentile mechanism has a worst-case "
    "ratio below 1 + 1/(2m − 1).",
    hypotheses=lambda size: has_many(size) and _spare_agents(size) > 0,
    cases=_roomy_sizes,
    reading="The sentence lacks its verb, and we read a bound, as in Theorem 10.",
)
def bound_in_the_conclusion(
    cases: list[GameSize], bound: SpreadBound = printed.theorem_10_bound
) -> Finding:
    """Compares the bound with the least exact worst case of ranks 2k − 1 or more apart."""
    return judge_exactly(search(cases, lambda size: _best_misses_bound(size, bound)), cases)
