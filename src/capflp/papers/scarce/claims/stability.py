"""Claims on which percentile mechanisms on the line are equilibrium stable."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from capflp.claims import ClaimSet, Correction, Finding, Witness, judge, search
from capflp.game.equilibria import greedy_equilibrium
from capflp.game.rules import Point
from capflp.mechanisms.scarce_percentile import all_aside_ranks, coordinatewise
from capflp.papers.scarce import corrected, printed
from capflp.papers.scarce.claims.sizes import (
    MANY,
    TWO,
    GameSize,
    LineMechanism,
    at_distinct_ranks,
    extent,
    has_few_agents,
    has_many,
    has_two,
    many_ranked,
    many_sizes,
    n_m_k,
    two_ranked,
)
from capflp.proofs.game_search import find_instability
from capflp.proofs.stability import is_stable

claims = ClaimSet("scarce")
# Uneven, because on an even grid the two sides of a tie often cost the same.
_EIGHTHS = (0, 3, 4, 5, 7)
_STABLE = "stable (all pure equilibria of the first-come-first-served game have one welfare)"
_CRITERION = (
    "Stability is decided for all real profiles by the criterion proved in docs/papers/scarce.md, "
    "and the game is played to check it."
)


def torn_profiles(case: LineMechanism) -> Iterator[list[int]]:
    """Profiles in eighths, with one agent midway between two of the facilities."""
    far_left, left_site, midway, right_site, far_right = _EIGHTHS
    for left, right in itertools.combinations(sorted(set(case.ranks)), 2):
        for torn in range(left + 1, right):
            yield (
                [far_left] * (left - 1)
                + [left_site] * (torn - left)
                + [midway]
                + [right_site] * (right - torn)
                + [far_right] * (case.n - right)
            )


def _ties_matter(case: LineMechanism, positions: list[int]) -> bool:
    """Whether the welfare changes when torn agents pick the last facility instead of the first."""
    sites = [positions[rank - 1] for rank in case.ranks]
    one = greedy_equilibrium(positions, sites, case.capacities)
    other = greedy_equilibrium(positions, sites[::-1], case.capacities[::-1])
    return one.total_distance(positions) != other.total_distance(positions)


@functools.cache
def _is_stable_in_play(case: LineMechanism) -> bool:
    """The criterion's answer. The build stops if the game disagrees with it."""
    played = not any(_ties_matter(case, positions) for positions in torn_profiles(case))
    if played != is_stable(*case):
        raise AssertionError(f"With {case}, the game contradicts the criterion for stability.")
    return played


def _gap_misjudges(case: LineMechanism, needed: int) -> Witness | None:
    stated = case.least_gap >= needed
    true = _is_stable_in_play(case)
    if stated == true:
        return None
    text = (
        f"With {case} the mechanism is {'stable' if true else 'not stable'}, although its ranks "
        f"differ by {case.least_gap} and the condition asks for {needed}."
    )
    return Witness(case, text, {"printed": stated, "true": true})


def _is_wide_gap(case: LineMechanism) -> bool:
    return has_two(case) and case.least_gap > 1


@claims.add(
    "theorem-3",
    place="Theorem 3, section 3.1.1",
    statement=f"{TWO} The Wide-Gap mechanism that opens them at the reports of ranks i₁ and "
    f"i₂ > i₁ + 1 is {_STABLE} if and only if i₂ − i₁ ≥ k₁ + k₂ − 1.",
    hypotheses=_is_wide_gap,
    cases=two_ranked,
)
def theorem_3(
    cases: list[LineMechanism], gap: Callable[[int, int], int] = printed.theorem_3_gap
) -> Finding:
    """Compares the condition with the criterion for stability, and with the game."""

    def misjudged(case: LineMechanism) -> Witness | None:
        return _gap_misjudges(case, gap(*case.capacities))

    def mended(case: LineMechanism) -> Witness | None:
        return _gap_misjudges(case, corrected.stable_gap(*case.capacities))

    statement = (
        f"{TWO} If k₂ ≥ 2, ranks with i₂ > i₁ + 1 are stable if and only if i₂ − i₁ ≥ k₁ + k₂ − 1. "
        "If k₂ = 1, they are always stable."
    )
    return judge(
        witness=search(cases, misjudged),
        evidence="written",
        scope=f"{extent(cases)}. {_CRITERION}",
        correction=Correction(statement, cases, mended, slip=True),
    )


@claims.add(
    "theorem-7",
    place="Theorem 7, section 3.1.2",
    statement=f"{TWO} Every Side-By-Side mechanism, which opens them at the reports of ranks i and "
    f"i + 1, is {_STABLE}.",
    hypotheses=lambda case: has_two(case) and case.least_gap == 1,
    cases=lambda: two_ranked(6),
)
def theorem_7(
    cases: list[LineMechanism], mechanism: Callable[..., Sequence[Point]] = coordinatewise
) -> Finding:
    """Lists the equilibria on every sorted profile of a grid."""
    grid = [Fraction(eighth, 8) for eighth in _EIGHTHS]

    def unstable(case: LineMechanism) -> Witness | None:
        locate = functools.partial(mechanism, ranks=[case.ranks])
        profiles = itertools.combinations_with_replacement(grid, case.n)
        found = find_instability(locate, case.capacities, profiles)
        return Witness(case, f"Take {case}. {found}") if found else None

    scope = f"{extent(cases)}, on all sorted profiles of {{0, 3/8, 1/2, 5/8, 7/8}}."
    return judge(witness=search(cases, unstable), evidence="exhaustive", scope=scope)


@claims.add(
    "theorem-8",
    place="Theorem 8, section 3.2",
    statement=f"{MANY} A mechanism that opens them at ranks more than 1 apart is {_STABLE} if and "
    "only if neighbouring ranks differ by 2k − 1 or more.",
    hypotheses=lambda case: has_many(case) and case.least_gap > 1,
    cases=lambda: many_ranked(13),
)
def theorem_8(
    cases: list[LineMechanism], gap: Callable[[int], int] = printed.theorem_8_gap
) -> Finding:
    """Compares the condition with the criterion for stability, and with the game."""

    def misjudged(case: LineMechanism) -> Witness | None:
        return _gap_misjudges(case, gap(case.capacities[0]))

    scope = f"{extent(cases)}. {_CRITERION}"
    return judge(witness=search(cases, misjudged), evidence="written", scope=scope)


def solution_of_system_6(size: GameSize) -> tuple[int, ...] | None:
    """The first ranks that are all 2k − 1 or more apart, if any are."""
    needed = printed.theorem_8_gap(size.capacities[0])
    for case in at_distinct_ranks([size]):
        if case.least_gap >= needed:
            return case.ranks
    return None


@claims.add(
    "bound-on-n",
    place="Section 3.2, after Theorem 8",
    statement=f"{MANY} If n < (2k − 1)m, no m ranks are all 2k − 1 or more apart.",
    hypotheses=has_many,
    cases=many_sizes,
)
def bound_on_n(
    cases: list[GameSize], least_agents: Callable[[int, int], int] = printed.agents_for_system_6
) -> Finding:
    """Tries all ranks."""

    def solved_too_soon(size: GameSize) -> Witness | None:
        n, m, k = n_m_k(size)
        if n >= least_agents(m, k):
            return None
        ranks = solution_of_system_6(size)
        if ranks is None:
            return None
        text = (
            f"With {size} the ranks {ranks} are far enough apart, and {n} < {least_agents(m, k)}."
        )
        return Witness(size, text, {"printed": least_agents(m, k), "true": n})

    def mended(size: GameSize) -> Witness | None:
        n, m, k = n_m_k(size)
        is_solvable = solution_of_system_6(size) is not None
        has_enough_agents = n > (2 * k - 1) * (m - 1)
        if is_solvable == has_enough_agents:
            return None
        return Witness(size, f"The mended bound fails with {size}.")

    statement = (
        f"{MANY} Some m ranks are all 2k − 1 or more apart if and only if n > (2k − 1)(m − 1), "
        "because they have m − 1 gaps."
    )
    return judge(
        witness=search(cases, solved_too_soon),
        evidence="witness",
        scope=f"All ranks, in {extent(cases)}.",
        correction=Correction(statement, cases, mended, slip=True),
    )


@claims.add(
    "distinct-sites",
    place="Section 3.2, after Theorem 8, and section 3.4",
    statement=f"{MANY} If n < (2k − 1)m, no mechanism that opens them at m different ranks is "
    f"{_STABLE}.",
    hypotheses=has_few_agents,
    cases=lambda: many_ranked(11),
    preferred=LineMechanism(10, (3, 3, 3), (1, 8, 9)),
    reading="Theorem 8 leaves out consecutive ranks, but this sentence does not, and section 3.4 "
    "relies on it to consider two sites at most. The witness has n ≤ (2k − 1)(m − 1), so it does "
    "not rest on the slip in the bound on n.",
)
def distinct_sites(
    cases: list[LineMechanism], stable: Callable[[LineMechanism], bool] = _is_stable_in_play
) -> Finding:
    """Looks for stable ranks that all differ."""

    def is_possible(case: LineMechanism) -> Witness | None:
        if len(set(case.ranks)) < len(case.ranks) or not stable(case):
            return None
        text = f"With {case} the mechanism is stable, although the ranks all differ."
        return Witness(case, text, {"printed": False, "true": True})

    def unstable(case: LineMechanism) -> Witness | None:
        return None if _is_stable_in_play(case) else Witness(case, f"Not stable with {case}.")

    consecutive = [case for case in cases if case.ranks[-1] - case.ranks[0] < len(case.ranks)]
    statement = f"{MANY} For n < (2k − 1)m, any m consecutive ranks are stable."
    return judge(
        witness=search(cases, is_possible),
        evidence="written",
        scope=f"{extent(cases)}. {_CRITERION}",
        correction=Correction(statement, consecutive, unstable),
    )


def _all_aside_fails(size: GameSize, gap: int) -> Witness | None:
    n, m, _ = n_m_k(size)
    choices = [(a, b) for a, b in itertools.product(range(1, n + 1), repeat=2) if b - a >= gap]
    if not choices:
        text = f"With {size} no ranks a and b are {gap} apart, so there is no such mechanism."
        return Witness(size, text, {"printed": gap, "true": n - 1})
    for a, b in choices:
        if not _is_stable_in_play(size.at(all_aside_ranks(m, a, b))):
            return Witness(size, f"With {size} the ranks {a} and {b} are not stable.")
    return None


@claims.add(
    "mechanism-1",
    place="Mechanism 1, section 3.4.1",
    statement=f"{MANY} For n < (2k − 1)m there is the All-aside mechanism, which opens ⌈m/2⌉ of "
    f"them at rank a and the rest at rank b, where a + 2mk ≤ b ≤ n. It is {_STABLE}.",
    hypotheses=has_few_agents,
    cases=lambda: many_sizes(16, (3, 4, 5)),
    reading="We take the 2 in 2mk for a stray one. Theorem 3 would also allow b − a = mk − 1, but "
    "there Theorem 11 would inherit the error of scarce/theorem-4.",
)
def mechanism_1(
    cases: list[GameSize], gap: Callable[[int, int], int] = printed.all_aside_gap
) -> Finding:
    """Lists the ranks that the definition allows. There must be some, and all must be stable."""

    def fails(size: GameSize) -> Witness | None:
        _, m, k = n_m_k(size)
        return _all_aside_fails(size, gap(m, k))

    def mended(size: GameSize) -> Witness | None:
        return _all_aside_fails(size, sum(size.capacities))

    statement = (
        f"{MANY} For n < (2k − 1)m, ranks with a + mk ≤ b ≤ n exist, and opening ⌈m/2⌉ "
        "facilities at a and the rest at b is stable."
    )
    return judge(
        witness=search(cases, fails),
        evidence="written",
        scope=f"{extent(cases)}. {_CRITERION}",
        correction=Correction(statement, cases, mended, slip=True),
    )
