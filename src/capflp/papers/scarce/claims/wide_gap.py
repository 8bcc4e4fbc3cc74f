"""Claims on the worst-case ratios of mechanisms with two sites far apart."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import TypeAlias

from capflp.claims import ClaimSet, Correction, Finding, Witness, search
from capflp.mechanisms.scarce_percentile import all_aside_ranks
from capflp.papers.scarce import corrected, printed
from capflp.papers.scarce.claims.exact import (
    beaten,
    count_failures,
    judge_exactly,
    ratio,
    ratio_differs,
)
from capflp.papers.scarce.claims.sizes import (
    MANY,
    TWO,
    GameSize,
    LineMechanism,
    at_distinct_ranks,
    has_few_agents,
    has_many,
    has_two,
    many_sizes,
    n_m_k,
    two_ranked,
    two_sizes,
)
from capflp.proofs.stability import is_stable

claims = ClaimSet("scarce")
# From n, k1, k2, i1 and i2.
WideGapRatio: TypeAlias = Callable[[int, int, int, int, int], Fraction]

_AS_PRINTED = (
    "(k₁ + k₂)/W. Here W = min{k₁ + n − i₂ + 1, (k₁ + 1)/2 + k₂} if i₁ ≥ ⌊(k₁ + 1)/2⌋; else "
    "W = min{k₁ + n − i₂ + 1, i₁ + k₂} if i₂ < n − ⌊(k₂ + 1)/2⌋; and else "
    "W = min{k₁ + (k₂ + 1)/2, i₁ + k₂}."
)
_MENDED = (
    "(k₁ + k₂)/W. Here W = min{k₁ + n − i₂ + 1, (k₁ + 1)/2 + k₂} if i₁ ≥ ⌈(k₁ + 1)/2⌉; else "
    "W = min{k₁ + (k₂ + 1)/2, i₁ + k₂} if i₂ < n − ⌊(k₂ + 1)/2⌋; and else "
    "W = min{k₁ + n − i₂ + 1, i₁ + k₂}."
)
_IN_ONE = "(k₁ + k₂)/min{k₁ + n − i₂ + 1, (k₁ + 1)/2 + k₂, i₁ + k₂}"
_STABLE_RANKS = "i₂ − i₁ ≥ max{2, k₁ + k₂ − 1}"


def _is_stable_wide_gap(case: LineMechanism) -> bool:
    return has_two(case) and case.least_gap >= max(2, sum(case.capacities) - 1)


def _has_room_to_spare(case: LineMechanism) -> bool:
    return has_two(case) and case.least_gap >= sum(case.capacities)


def stable_wide_gaps(size: GameSize) -> list[LineMechanism]:
    """The mechanisms that Theorem 5 chooses from."""
    return [case for case in at_distinct_ranks([size]) if _is_stable_wide_gap(case)]


def _value(formula: WideGapRatio, case: LineMechanism) -> Fraction:
    k1, k2 = case.capacities
    i1, i2 = case.ranks
    return formula(case.n, k1, k2, i1, i2)


@claims.add(
    "theorem-4",
    place="Theorem 4, section 3.1.1",
    statement=f"{TWO} The Wide-Gap mechanism that opens them at ranks with {_STABLE_RANKS} has the "
    f"worst-case ratio {_MENDED}",
    hypotheses=_is_stable_wide_gap,
    cases=two_ranked,
    preferred=LineMechanism(9, (5, 3), (2, 9)),
    reading="The conditions of the three cases are taken with their two slips mended: see "
    "scarce/theorem-4-cases. The witness fails with or without them. The proof assumes that the "
    "optimum on a worst profile is k₁ + k₂, which can fail if i₂ − i₁ = k₁ + k₂ − 1.",
    script=True,
)
def theorem_4(
    cases: list[LineMechanism], formula: WideGapRatio = corrected.wide_gap_by_cases
) -> Finding:
    """Compares the formula with the exact worst case."""

    def differs(case: LineMechanism) -> Witness | None:
        return ratio_differs(case, _value(formula, case))

    def mended(case: LineMechanism) -> Witness | None:
        bound = _value(corrected.wide_gap_bound, case)
        if ratio(case) < bound and not _has_room_to_spare(case):
            return None
        return ratio_differs(case, bound)

    statement = (
        f"{TWO} At ranks with {_STABLE_RANKS} the worst-case ratio is at most {_IN_ONE}, with "
        "equality if i₂ − i₁ ≥ k₁ + k₂."
    )
    note = f"The formula differs in {count_failures(cases, differs)} of them."
    return judge_exactly(search(cases, differs), cases, Correction(statement, cases, mended), note)


@claims.add(
    "theorem-4-cases",
    place="Theorem 4, section 3.1.1",
    statement=f"{TWO} The Wide-Gap mechanism that opens them at ranks with i₂ − i₁ ≥ k₁ + k₂ has "
    f"the worst-case ratio {_AS_PRINTED}",
    hypotheses=_has_room_to_spare,
    cases=two_ranked,
    preferred=LineMechanism(10, (2, 2), (1, 9)),
    reading="For ranks exactly k₁ + k₂ − 1 apart see scarce/theorem-4.",
)
def theorem_4_cases(
    cases: list[LineMechanism], formula: WideGapRatio = printed.theorem_4_ratio
) -> Finding:
    """Compares the formula with the exact worst case, as printed and with its conditions mended."""

    def differs(case: LineMechanism) -> Witness | None:
        return ratio_differs(case, _value(formula, case))

    def mended(case: LineMechanism) -> Witness | None:
        return ratio_differs(case, _value(corrected.wide_gap_by_cases, case))

    statement = (
        f"The first condition needs a ceiling, and the last two cases are swapped. {TWO} At ranks "
        f"with i₂ − i₁ ≥ k₁ + k₂ the worst-case ratio is {_MENDED}"
    )
    note = f"The formula differs in {count_failures(cases, differs)} of them."
    correction = Correction(statement, cases, mended, slip=True)
    return judge_exactly(search(cases, differs), cases, correction, note)


@claims.add(
    "theorem-5",
    place="Theorem 5, section 3.1.1",
    statement=f"{TWO} Let Δ = n − k₁ − k₂. Among ranks with {_STABLE_RANKS}, the least worst-case "
    "ratio is (k₁ + k₂)/((k₁ + 1)/2 + k₂), at (⌈k₁/2⌉, n − ⌊k₂/2⌋), if Δ ≥ ⌈(k₁ + k₂)/2⌉. Else, if "
    "Δ ≥ k₁ − k₂, it is (k₁ + k₂)/(k₁ + α), at (k₁ − k₂ + α, n − α) with α = ⌈(Δ − k₁ + k₂)/2⌉. "
    "Else it is (k₁ + k₂)/(Δ + k₂ + 1), at (Δ + 1, n).",
    hypotheses=has_two,
    cases=two_sizes,
    preferred=GameSize(10, (4, 4)),
    reading="The first two printed cases overlap, and we take the first that applies. The witness, "
    "a cell of the paper's own experiments, lies in the second alone. The proof takes "
    "i₁ + n − i₂ = Δ, where stability allows Δ + 1.",
    script=True,
)
def theorem_5(
    cases: list[GameSize],
    best: Callable[[int, int, int], tuple[tuple[int, int], Fraction]] = printed.theorem_5,
) -> Finding:
    """Compares the stated ranks and their stated ratio with the exact worst cases of all ranks."""

    def fails(size: GameSize) -> Witness | None:
        ranks, stated = best(size.n, *size.capacities)
        winner = min(stable_wide_gaps(size), key=ratio)
        chosen = ratio(size.at(ranks))
        least = ratio(winner)
        if stated == chosen == least:
            return None
        text = (
            f"With {size} the theorem gives the least ratio {stated}, at the ranks {ranks}. Those "
            f"have the ratio {chosen}, and the least is {least}, at the ranks {winner.ranks}."
        )
        return Witness(size, text, {"printed": stated, "true": least, "at printed ranks": chosen})

    def mended(size: GameSize) -> Witness | None:
        ranks = corrected.best_wide_gap_ranks(size.n, *size.capacities)
        if not _is_stable_wide_gap(size.at(ranks)):
            return Witness(size, f"With {size} the ranks {ranks} are too close.")
        return beaten(size, ranks, stable_wide_gaps(size))

    statement = (
        f"{TWO} Let Δ = n − k₁ − k₂. Among ranks with {_STABLE_RANKS}, the least worst-case ratio "
        "is at i₁ = min{⌊k₁/2⌋ + 1, Δ + 1, ⌊(Δ + 3 + k₁ − k₂)/2⌋} and "
        "i₂ = n + 1 − min{Δ + 2 − i₁, ⌊k₂/2⌋ + 1}."
    )
    note = f"The theorem fails in {count_failures(cases, fails)} of them."
    return judge_exactly(search(cases, fails), cases, Correction(statement, cases, mended), note)


def _is_equal_with_room(size: GameSize) -> bool:
    return has_two(size) and size.capacities[0] == size.capacities[1] <= size.n // 3


@claims.add(
    "four-thirds",
    place="Section 3.1.1, after Theorem 5",
    statement="For two facilities of capacity k and n ≥ 3k agents in [0, 1], the least worst-case "
    "ratio of a Wide-Gap mechanism, at ranks max{2, 2k − 1} or more apart, is 4/(3 + 1/k). This "
    "tends to 4/3.",
    hypotheses=_is_equal_with_room,
    cases=lambda: two_sizes(16),
)
def four_thirds(
    cases: list[GameSize], formula: Callable[[int], Fraction] = printed.four_thirds
) -> Finding:
    """Compares the formula with the least exact worst case of all such ranks."""

    def differs(size: GameSize) -> Witness | None:
        stated = formula(size.capacities[0])
        least = min(ratio(case) for case in stable_wide_gaps(size))
        if stated == least:
            return None
        text = f"With {size} the least ratio is {least}, and the formula gives {stated}."
        return Witness(size, text, {"printed": stated, "true": least})

    return judge_exactly(search(cases, differs), cases)


@claims.add(
    "four-thirds-is-lowest",
    place="Section 1, Our Contribution",
    statement=f"{TWO} No stable percentile mechanism has a worst-case ratio below 4/(3 + 1/k₂), "
    "which is about 4/3 and is reached with equal capacities.",
    hypotheses=lambda case: has_two(case) and is_stable(*case),
    cases=two_ranked,
    preferred=LineMechanism(101, (90, 10), (51, 51)),
    reading="We take 4/3 as short for the 4/(3 + 1/k) of section 3.1.1, with the smaller capacity "
    "for k, which favours the paper. The sentence speaks of all three classes of mechanism. The "
    "paper's own Theorem 6 gives the ratio of the witness.",
)
def four_thirds_is_lowest(
    cases: list[LineMechanism], bound: Callable[[int], Fraction] = printed.four_thirds
) -> Finding:
    """Looks for an exact worst case below the bound."""

    def below(case: LineMechanism, least: Fraction) -> Witness | None:
        if ratio(case) >= least:
            return None
        text = (
            f"With {case} the worst-case ratio is {ratio(case)} = {float(ratio(case)):.3f}, "
            f"below {least} = {float(least):.3f}."
        )
        return Witness(case, text, {"printed": least, "true": ratio(case)})

    def too_low(case: LineMechanism) -> Witness | None:
        return below(case, bound(case.capacities[1]))

    def mended(case: LineMechanism) -> Witness | None:
        return below(case, printed.four_thirds(case.capacities[1]))

    statement = (
        f"{TWO} No Wide-Gap mechanism at ranks with {_STABLE_RANKS} has a worst-case ratio below "
        "4/(3 + 1/k₂)."
    )
    wide_gaps = [case for case in cases if _is_stable_wide_gap(case)]
    correction = Correction(statement, wide_gaps, mended)
    return judge_exactly(search(cases, too_low), cases, correction)


def _all_aside_cases(max_agents: int = 20) -> Iterator[LineMechanism]:
    for size in many_sizes(max_agents):
        for a, b in itertools.combinations(range(1, size.n + 1), 2):
            yield size.at(all_aside_ranks(len(size.capacities), a, b))


def _is_all_aside_as_printed(case: LineMechanism) -> bool:
    _, m, k = n_m_k(case)
    a, b = case.ranks[0], case.ranks[-1]
    far_enough = b - a >= printed.all_aside_gap(m, k)
    return has_many(case) and case.ranks == all_aside_ranks(m, a, b) and far_enough


def _merged_value(formula: WideGapRatio, case: LineMechanism) -> Fraction:
    """The formula for two facilities, with those at each site taken as one."""
    n, m, k = n_m_k(case)
    k1, k2 = printed.theorem_11_capacities(m, k)
    return formula(n, k1, k2, case.ranks[0], case.ranks[-1])


def _without_the_stray_two(case: LineMechanism) -> LineMechanism:
    """The case with mk fewer agents between its two sites, which turns a gap of 2mk into mk."""
    n, m, k = n_m_k(case)
    ranks = all_aside_ranks(m, case.ranks[0], case.ranks[-1] - m * k)
    return LineMechanism(n - m * k, case.capacities, ranks)


@claims.add(
    "theorem-11",
    place="Theorem 11, section 3.4.1",
    statement=f"{MANY} The All-aside mechanism opens ⌈m/2⌉ of them at rank i₁ and the rest at rank "
    f"i₂ ≥ i₁ + 2mk. With k₁ = ⌈m/2⌉k and k₂ = ⌊m/2⌋k, its worst-case ratio is {_AS_PRINTED}",
    hypotheses=_is_all_aside_as_printed,
    cases=_all_aside_cases,
    preferred=LineMechanism(14, (2, 2, 2), (2, 2, 14)),
    reading="We keep the printed distance of the ranks and drop the section's n < (2k − 1)m, "
    "since nothing meets both. The correction also drops the stray 2 of that distance: see "
    "scarce/mechanism-1. At i₂ − i₁ = mk − 1 the mechanism is still stable, but the formula "
    "inherits the error of scarce/theorem-4.",
    follows_from="scarce/theorem-4-cases",
)
def theorem_11(
    cases: list[LineMechanism], formula: WideGapRatio = printed.theorem_4_ratio
) -> Finding:
    """Compares the formula with the exact worst case, whose optimum may use m sites."""

    def differs(case: LineMechanism) -> Witness | None:
        return ratio_differs(case, _merged_value(formula, case))

    def mended(case: LineMechanism) -> Witness | None:
        return ratio_differs(case, _merged_value(corrected.wide_gap_by_cases, case))

    statement = (
        f"{MANY} Open ⌈m/2⌉ of them at rank i₁ and the rest at rank i₂ ≥ i₁ + mk. With "
        f"k₁ = ⌈m/2⌉k and k₂ = ⌊m/2⌋k, the worst-case ratio is {_MENDED}"
    )
    shortened = [_without_the_stray_two(case) for case in cases]
    nearer = [case for case in shortened if case not in cases]
    in_the_section = [case for case in nearer if has_few_agents(case)]
    note = (
        f"The correction is also checked in {len(nearer)} cases with nearer ranks, of which "
        f"{len(in_the_section)} have n < (2k − 1)m."
    )
    correction = Correction(statement, [*cases, *nearer], mended, slip=True)
    return judge_exactly(search(cases, differs), cases, correction, note)
