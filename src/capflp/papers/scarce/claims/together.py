"""Claims on the worst-case ratios of All-In-One and Side-By-Side mechanisms."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction

from capflp.claims import ClaimSet, Correction, Finding, Witness, judge, search
from capflp.papers.scarce import corrected, printed
from capflp.papers.scarce.claims.exact import (
    beaten,
    count_failures,
    judge_exactly,
    ratio,
    ratio_differs_at_median,
)
from capflp.papers.scarce.claims.sizes import (
    MANY,
    TWO,
    GameSize,
    LineMechanism,
    extent,
    has_few_agents,
    has_two,
    many_sizes,
    n_m_k,
    two_ranked,
    two_sizes,
)

claims = ClaimSet("scarce")


def _all_in_one_beaten(size: GameSize, rank: int) -> Witness | None:
    m = len(size.capacities)
    rivals = [size.at([other] * m) for other in range(1, size.n + 1)]
    return beaten(size, [rank] * m, rivals)


def side_by_side_mechanisms(size: GameSize) -> list[LineMechanism]:
    """Those with the first facility on the left. The others are their mirror images."""
    return [size.at((rank, rank + 1)) for rank in range(1, size.n)]


@claims.add(
    "theorem-6",
    place="Theorem 6, section 3.1.2",
    statement=f"{TWO} With both at the median report, the worst-case ratio is "
    "(2k₂ + 2⌊n/2⌋ + 1)/(k₁ + k₂ + 1) if k₁ ≥ ⌈n/2⌉, and else 2(k₁ + k₂)/(k₁ + k₂ + 1).",
    hypotheses=has_two,
    cases=two_sizes,
    preferred=GameSize(6, (3, 2)),
)
def theorem_6(
    cases: list[GameSize], formula: Callable[[int, int, int], Fraction] = printed.theorem_6_ratio
) -> Finding:
    """Compares the formula with the exact worst case."""

    def differs(size: GameSize) -> Witness | None:
        return ratio_differs_at_median(size, formula(size.n, *size.capacities))

    def mended(size: GameSize) -> Witness | None:
        return ratio_differs_at_median(size, corrected.median_ratio(size.n, *size.capacities))

    statement = (
        f"{TWO} With both at the median report, the worst-case ratio is "
        "(2k₂ + 2⌊n/2⌋ + 1)/(k₁ + k₂ + 1) if k₁ > n/2, and else 2(k₁ + k₂)/(k₁ + k₂ + 1). This "
        "differs from the printed condition only at k₁ = n/2."
    )
    correction = Correction(statement, cases, mended, slip=True)
    return judge_exactly(search(cases, differs), cases, correction)


@claims.add(
    "theorem-6-median",
    place="Theorem 6, section 3.1.2",
    statement=f"{TWO} Among the All-In-One mechanisms, which open both at one rank, the median has "
    "the least worst-case ratio.",
    hypotheses=has_two,
    cases=two_sizes,
)
def theorem_6_median(
    cases: list[GameSize], best: Callable[[int], int] = printed.median_rank
) -> Finding:
    """Compares the exact worst cases of all ranks."""
    witness = search(cases, lambda size: _all_in_one_beaten(size, best(size.n)))
    return judge_exactly(witness, cases)


@claims.add(
    "side-by-side-overlap",
    place="Section 3.1.2, after Theorem 7",
    statement=f"{TWO} A Side-By-Side mechanism, which opens them at ranks i and i + 1, reaches its "
    "worst-case ratio on a profile where the two facilities coincide.",
    hypotheses=lambda case: has_two(case) and case.least_gap == 1,
    cases=two_ranked,
    preferred=LineMechanism(6, (3, 1), (3, 4)),
)
def side_by_side_overlap(cases: list[LineMechanism]) -> Finding:
    """Solves each worst case again with the two sites held together."""

    def worse_apart(case: LineMechanism) -> Witness | None:
        together = ratio(case, together=True)
        overall = ratio(case)
        if together == overall:
            return None
        text = (
            f"With {case} the worst-case ratio is {overall}, but at most {together} on the "
            "profiles where the facilities coincide."
        )
        return Witness(case, text, {"printed": together, "true": overall})

    statement = (
        f"{TWO} If k₂ ≥ 2, the mechanism with ranks i and i + 1 reaches its worst-case ratio on a "
        "profile where the two facilities coincide."
    )
    two_seats = [case for case in cases if min(case.capacities) >= 2]
    correction = Correction(statement, two_seats, worse_apart, slip=True)
    return judge_exactly(search(cases, worse_apart), cases, correction)


def _small_and_large_sizes() -> Iterator[GameSize]:
    yield from two_sizes()
    yield GameSize(30, (12, 12))
    yield GameSize(30, (21, 3))


@claims.add(
    "side-by-side-ratio",
    place="Section 3.1.2, after Theorem 7",
    statement=f"{TWO} The best Side-By-Side mechanism, at two consecutive ranks, and the best "
    "All-In-One mechanism, at one rank, guarantee similar shares of the optimal welfare: the "
    "reciprocals of their worst-case ratios differ by 2/(k₁ + k₂) at most.",
    hypotheses=has_two,
    cases=_small_and_large_sizes,
    reading="The paper says similar and gives no number. The bound is ours, and was set after "
    "seeing our data. It is one seat's worth for each facility, so it says little for small "
    "capacities and vanishes as they grow.",
)
def side_by_side_ratio(cases: list[GameSize], seats_allowed: int = 2) -> Finding:
    """Compares the reciprocals of the least exact worst cases of the two classes."""

    def unlike(size: GameSize) -> Witness | None:
        side_by_side = min(ratio(case) for case in side_by_side_mechanisms(size))
        all_in_one = ratio(size.at_median())
        if abs(1 / side_by_side - 1 / all_in_one) * sum(size.capacities) <= seats_allowed:
            return None
        text = f"With {size} the least ratios are {side_by_side} and {all_in_one}."
        return Witness(size, text, {"printed": all_in_one, "true": side_by_side})

    return judge_exactly(search(cases, unlike), cases)


def in_better_order(size: GameSize, ranks: tuple[int, int]) -> LineMechanism:
    """The facilities at these two ranks, whichever way round gives the lower ratio."""
    return min(size.at(ranks), size.at(ranks[::-1]), key=ratio)


@claims.add(
    "best-side-by-side",
    place="Section 3.1.2, after Theorem 7",
    statement=f"{TWO} Among the Side-By-Side mechanisms, which open them at consecutive ranks, the "
    "one at the ranks ⌊n/2⌋ and ⌊(n + 1)/2⌋ has the least worst-case ratio.",
    hypotheses=has_two,
    cases=two_sizes,
    preferred=GameSize(10, (2, 2)),
    reading="Either facility may take either rank. For even n the two printed ranks coincide.",
)
def best_side_by_side(
    cases: list[GameSize], best: Callable[[int], tuple[int, int]] = printed.best_side_by_side_ranks
) -> Finding:
    """Compares the stated ranks, in their better order, with all consecutive ranks."""

    def fails(size: GameSize) -> Witness | None:
        chosen = in_better_order(size, best(size.n))
        return beaten(size, chosen.ranks, side_by_side_mechanisms(size))

    def mended(size: GameSize) -> Witness | None:
        return beaten(
            size, corrected.best_side_by_side_ranks(size.n), side_by_side_mechanisms(size)
        )

    statement = (
        f"{TWO} Among consecutive ranks, the worst-case ratio is least with the larger facility at "
        "rank ⌈n/2⌉ and the other at ⌈n/2⌉ + 1."
    )
    correction = Correction(statement, cases, mended, slip=True)
    return judge_exactly(search(cases, fails), cases, correction)


@claims.add(
    "median-is-best-for-many",
    place="Section 3.4.2",
    statement=f"{MANY} For n < (2k − 1)m, among the mechanisms that open all of them at one rank, "
    "the median has the least worst-case ratio.",
    hypotheses=has_few_agents,
    cases=many_sizes,
)
def median_is_best_for_many(
    cases: list[GameSize], best: Callable[[int], int] = printed.median_rank
) -> Finding:
    """Compares the exact worst cases of all ranks."""
    witness = search(cases, lambda size: _all_in_one_beaten(size, best(size.n)))
    return judge_exactly(witness, cases)


def _median_formula_fails(size: GameSize) -> Witness | None:
    return ratio_differs_at_median(size, corrected.all_median_ratio(*n_m_k(size)))


@claims.add(
    "theorem-12",
    place="Theorem 12, section 3.4.2",
    statement=f"{MANY} For k ≥ 2 and n < (2k − 1)m, with all of them at the median report, the "
    "worst-case ratio is ((m − 1)k + n + 1)/(mk + 1) if n ≤ (m + 1)k, and else 2mk/(mk + 1).",
    hypotheses=has_few_agents,
    cases=many_sizes,
    preferred=GameSize(7, (2, 2, 2)),
    reading="No one slip explains it: the true ratio depends on whether m is odd, and the printed "
    "one is too high for some sizes and too low for others.",
    script=True,
)
def theorem_12(
    cases: list[GameSize], formula: Callable[[int, int, int], Fraction] = printed.theorem_12_ratio
) -> Finding:
    """Compares the formula with the exact worst case."""

    def differs(size: GameSize) -> Witness | None:
        return ratio_differs_at_median(size, formula(*n_m_k(size)))

    statement = (
        f"{MANY} For k ≥ 2 and n < (2k − 1)m, with all of them at the median report, the "
        "worst-case ratio is ((m − 1)k + 2⌊n/2⌋ + 1)/(mk + 1) if m is odd and n < (m + 1)k, and "
        "else 2mk/(mk + 1)."
    )
    note = f"The formula differs in {count_failures(cases, differs)} of them."
    correction = Correction(statement, cases, _median_formula_fails)
    return judge_exactly(search(cases, differs), cases, correction, note)


_ONE_UNSERVED = (
    "With m ≥ 3 facilities of capacity k ≥ 2 at the median of n = mk + 1 reports in [0, 1], the "
    "worst-case ratio"
)


def _leaves_one_unserved(size: GameSize) -> bool:
    return has_few_agents(size) and size.n == sum(size.capacities) + 1


@claims.add(
    "remark-1",
    place="Remark 1, section 3.4.2",
    statement=f"{_ONE_UNSERVED} is 2 − k/(mk + 1).",
    hypotheses=_leaves_one_unserved,
    cases=many_sizes,
    reading="The remark's conclusion stands: see scarce/remark-1-limit.",
    follows_from="scarce/theorem-12",
)
def remark_1(
    cases: list[GameSize], formula: Callable[[int, int, int], Fraction] = printed.theorem_12_ratio
) -> Finding:
    """Compares the value, which is Theorem 12's at this n, with the exact worst case."""

    def differs(size: GameSize) -> Witness | None:
        return ratio_differs_at_median(size, formula(*n_m_k(size)))

    statement = (
        f"{_ONE_UNSERVED} is ((m − 1)k + 2⌊n/2⌋ + 1)/(mk + 1) for odd m and 2mk/(mk + 1) for "
        "even m."
    )
    correction = Correction(statement, cases, _median_formula_fails)
    return judge_exactly(search(cases, differs), cases, correction)


@claims.add(
    "remark-1-limit",
    place="Remark 1, section 3.4.2",
    statement=f"{_ONE_UNSERVED} tends to 2 as m grows.",
    hypotheses=_leaves_one_unserved,
    cases=lambda: many_sizes(16, range(3, 8)),
)
def remark_1_limit(cases: list[GameSize], limit: Fraction = Fraction(2)) -> Finding:
    """Checks that each exact worst case is at most 3/m below the limit, as the proof says."""

    def too_far(size: GameSize) -> Witness | None:
        true = ratio(size.at_median())
        allowed = Fraction(3, len(size.capacities))
        if limit - allowed <= true <= limit:
            return None
        text = f"With {size} the worst-case ratio is {true}, outside [{limit - allowed}, {limit}]."
        return Witness(size, text, {"printed": limit, "true": true})

    scope = (
        "The ratio lies between 2 − 3/m and 2. That is proved in docs/papers/scarce.md, and "
        f"checked against the exact worst case in {extent(cases)}."
    )
    return judge(witness=search(cases, too_far), evidence="written", scope=scope)


def _not_extreme_at_fewest_agents(
    size: GameSize, extreme: Callable[..., Fraction]
) -> Witness | None:
    fewest = GameSize(sum(size.capacities) + 1, size.capacities)
    there = ratio(fewest.at_median())
    here = ratio(size.at_median())
    if extreme(there, here) == there:
        return None
    text = f"With {size} the worst-case ratio is {here}, and with n = {fewest.n} it is {there}."
    return Witness(size, text, {"printed": there, "true": here})


@claims.add(
    "remark-1-highest",
    place="Remark 1, section 3.4.2",
    statement=f"{MANY} For k ≥ 2 and n < (2k − 1)m, with all of them at the median report, the "
    "worst-case ratio is highest at n = mk + 1.",
    hypotheses=has_few_agents,
    cases=many_sizes,
)
def remark_1_highest(cases: list[GameSize], extreme: Callable[..., Fraction] = max) -> Finding:
    """Compares the exact worst case at each n with that at n = mk + 1."""
    statement = (
        f"{MANY} For k ≥ 2 and n < (2k − 1)m, with all of them at the median report, the "
        "worst-case ratio is lowest at n = mk + 1."
    )
    correction = Correction(
        statement, cases, lambda size: _not_extreme_at_fewest_agents(size, min), slip=True
    )
    witness = search(cases, lambda size: _not_extreme_at_fewest_agents(size, extreme))
    return judge_exactly(witness, cases, correction)
