"""Claims on the worst case of two facilities at the medians of the unit square."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from capflp.claims import ClaimSet, Correction, Finding, Witness, judge, search
from capflp.game.equilibria import greedy_equilibrium
from capflp.game.rules import Point, welfare
from capflp.mechanisms.scarce_percentile import coordinatewise
from capflp.papers.scarce import printed
from capflp.papers.scarce.claims.sizes import GameSize, extent, has_two, two_sizes
from capflp.populations import Array
from capflp.problem import written
from capflp.simulation.monte_carlo import stream

claims = ClaimSet("scarce")
# From n, k1 and k2.
PlaneRatio: TypeAlias = Callable[[int, int, int], float]

_ROOT_2 = math.sqrt(2)
# Welfares are floats, and count as equal if they agree to so many decimals.
_DECIMALS = 9
_ROUNDING = 1e-9
# How many profiles are drawn for each n, and how many of the worst are then played in full.
_SEEDED = 2000
_PLAYED = 4
_SQUARE = (
    "Two facilities have capacities k₁ ≥ k₂, and there are n > K = k₁ + k₂ agents in the unit "
    "square. A served agent gets √2 less the distance."
)
_MEDIANS = "With both facilities at the medians of the two axes"
_FORMULA_8 = "√2K/((√2 − 1)K + 1)"
_FORMULA_9 = "(√2(k₂ + ⌊n/2⌋) + √2 − 1)/((√2 − 1)K + 1)"
_PROVED = "proved in docs/papers/scarce.md"


@functools.cache
def _profiles(n: int) -> Array:
    """The known bad profiles, and seeded ones on tenths with most agents on the boundary."""
    half = n // 2
    if n % 2 == 0:
        known = [[(0, 10)] * half + [(10, 0)] * half]
    else:
        of_the_proof = [(0, 0)] * half + [(0, 10)] + [(10, 10)] * half
        three_apart = [(0, 0), (4, 10), (10, 4)] + [(0, 10), (10, 0)] * (half - 1)
        known = [of_the_proof, three_apart]
    # Drawn from a square three times as wide, and pulled back to the boundary.
    rng = stream(0, "scarce/theorem-14", n)
    seeded = rng.integers(-10, 21, size=(_SEEDED, n, 2)).clip(0, 10)
    return np.concatenate([known, seeded]) / 10


def _equilibrium_welfare(profile: Sequence[Point], sites: Sequence[Point], size: GameSize) -> float:
    return welfare(profile, sites, greedy_equilibrium(profile, sites, size.capacities).assignment)


def best_sites_at_agents(profile: Sequence[Point], size: GameSize) -> Sequence[Point]:
    """The two agents' positions at which the greedy equilibrium has the highest welfare."""
    choices = itertools.product(sorted(set(profile)), repeat=2)
    return max(choices, key=lambda sites: _equilibrium_welfare(profile, sites, size))


def _welfares_at_the_medians(profiles: Array, size: GameSize) -> Array:
    """Both facilities stand at one point, so they serve the agents nearest to it."""
    middle = printed.median_rank(size.n) - 1
    medians = np.sort(profiles, axis=1)[:, [middle]]
    distances = np.sort(np.linalg.norm(profiles - medians, axis=2), axis=1)
    return (_ROOT_2 - distances[:, : sum(size.capacities)]).sum(axis=1)


@functools.cache
def highest_ratio_found(size: GameSize) -> tuple[float, list[Point]]:
    """A lower bound on the worst-case ratio of the medians, and the profile that gives it.

    The profiles of least welfare are played again with the facilities at every two agents. The best
    of those equilibria is a lower bound on the optimum (1).
    """
    profiles = _profiles(size.n)
    achieved = _welfares_at_the_medians(profiles, size)
    found = []
    for index in np.argsort(achieved.round(_DECIMALS), kind="stable")[:_PLAYED]:
        profile = [tuple(point) for point in profiles[index].tolist()]
        optimum = _equilibrium_welfare(profile, best_sites_at_agents(profile, size), size)
        found.append((optimum / float(achieved[index]), profile))
    return max(found, key=lambda ratio_and_profile: round(ratio_and_profile[0], _DECIMALS))


def _witness(size: GameSize, stated: float) -> Witness:
    true, profile = highest_ratio_found(size)
    agents = written([f"{value:g}" for value in point] for point in profile)
    text = (
        f"With {size}, and the agents at {agents}, an equilibrium at other sites has {true:.4f} "
        f"times the welfare. The formula gives {stated:.4f}."
    )
    return Witness(size, text, {"printed": stated, "true": true})


def _exceeds(size: GameSize, stated: float) -> Witness | None:
    found, _ = highest_ratio_found(size)
    return _witness(size, stated) if found > stated + _ROUNDING else None


def _differs(size: GameSize, stated: float) -> Witness | None:
    found, _ = highest_ratio_found(size)
    return _witness(size, stated) if abs(found - stated) > _ROUNDING else None


def _fits_a_half(size: GameSize) -> bool:
    return size.capacities[0] <= size.n // 2


def _scope(cases: list[GameSize]) -> str:
    return f"{extent(cases)}, on known bad profiles and the worst of {_SEEDED} seeded ones."


@claims.add(
    "theorem-14",
    place="Theorem 14, section 4.2",
    statement=f"{_SQUARE} {_MEDIANS} and even n, the worst-case ratio is {_FORMULA_8} if "
    f"k₁ ≤ n/2, and else {_FORMULA_9}.",
    hypotheses=lambda size: has_two(size) and size.n % 2 == 0,
    cases=lambda: two_sizes(8),
    preferred=GameSize(6, (2, 2)),
    reading="The theorem is stated for all n, and its proof takes n odd only for simplicity, so we "
    "judge even n too. The median is then the lower one, which the percentile 0.5 selects. For odd "
    "n see scarce/theorem-14-odd and scarce/theorem-14-large.",
    script=True,
)
def theorem_14(cases: list[GameSize], formula: PlaneRatio = printed.theorem_14_ratio) -> Finding:
    """Looks for a profile on which true equilibria give a higher ratio."""

    def mended(size: GameSize) -> Witness | None:
        if _fits_a_half(size):
            return _differs(size, 2 + _ROOT_2)
        return _exceeds(size, 2 + _ROOT_2)

    statement = (
        f"{_SQUARE} {_MEDIANS} and even n, the worst-case ratio is at most the paper's own cap "
        "√2/(√2 − 1) = 2 + √2, and equal to it if k₁ ≤ n/2."
    )
    return judge(
        witness=search(cases, lambda size: _exceeds(size, formula(size.n, *size.capacities))),
        evidence="witness",
        scope=f"{_scope(cases)} The correction is {_PROVED}.",
        correction=Correction(statement, cases, mended),
        decided=False,
    )


@claims.add(
    "theorem-14-odd",
    place="Theorem 14, section 4.2",
    statement=f"{_SQUARE} {_MEDIANS}, odd n and k₁ ≤ ⌊n/2⌋, the worst-case ratio is {_FORMULA_8}.",
    hypotheses=lambda size: has_two(size) and size.n % 2 == 1 and _fits_a_half(size),
    cases=lambda: two_sizes(9),
)
def theorem_14_odd(
    cases: list[GameSize], formula: PlaneRatio = printed.theorem_14_ratio
) -> Finding:
    """Compares the formula with the highest ratio found, which the written proof shows exact."""

    def differs(size: GameSize) -> Witness | None:
        return _differs(size, formula(size.n, *size.capacities))

    statement = (
        f"{_SQUARE} {_MEDIANS}, odd n and k₁ ≤ ⌊n/2⌋, the worst-case ratio is {_FORMULA_8} if "
        "K ≥ 3, that is unless each facility has one seat."
    )
    three_seats = [size for size in cases if sum(size.capacities) >= 3]
    return judge(
        witness=search(cases, differs),
        evidence="written",
        scope=f"{_scope(cases)} For K ≥ 3 the formula is {_PROVED}.",
        correction=Correction(statement, three_seats, differs, slip=True),
    )


@claims.add(
    "theorem-14-large",
    place="Theorem 14, section 4.2",
    statement=f"{_SQUARE} {_MEDIANS}, odd n and k₁ > ⌊n/2⌋, the worst-case ratio is {_FORMULA_9}.",
    hypotheses=lambda size: has_two(size) and size.n % 2 == 1 and not _fits_a_half(size),
    cases=lambda: two_sizes(9),
)
def theorem_14_large(
    cases: list[GameSize], formula: PlaneRatio = printed.theorem_14_ratio
) -> Finding:
    """Looks for a profile on which true equilibria give a higher ratio."""
    stated = {size: formula(size.n, *size.capacities) for size in cases}
    reached = sum(_differs(size, stated[size]) is None for size in cases)
    return judge(
        witness=search(cases, lambda size: _exceeds(size, stated[size])),
        evidence="numeric",
        scope=f"{_scope(cases)} The highest ratio found is the formula's in {reached} of them. We "
        "have no proof that no profile is worse.",
        decided=False,
    )


def side_by_side_at_the_medians(n: int) -> list[tuple[int, int]]:
    """For even n, the two middle ranks on the first axis and the lower one on the second."""
    half = n // 2
    return [(half, half + 1), (half, half)]


def _side_by_side_guarantee(n: int) -> float:
    """The least welfare for each seat at those ranks, with equal capacities: √2 − 1 + 1/n.

    The bound is ours. A served agent travels at most (n − 1)/n on average, as docs/papers/scarce.md
    proves.
    """
    return _ROOT_2 - 1 + 1 / n


@claims.add(
    "median-is-best-in-the-plane",
    place="Section 4.2, before Theorem 14",
    statement=f"{_SQUARE} Among the mechanisms that give both facilities one rank on one axis, and "
    "the same or consecutive ranks on the other, the medians have the least worst-case ratio.",
    hypotheses=has_two,
    cases=lambda: two_sizes(8),
    preferred=GameSize(6, (2, 2)),
    reading="The rivals are the mechanisms that Theorem 13 lists. The sentence fails for even n, "
    "where the medians are worse than Theorem 14 says. We have not decided it for odd n.",
    follows_from="scarce/theorem-14",
)
def median_is_best_in_the_plane(
    cases: list[GameSize], guarantee: Callable[[int], float] = _side_by_side_guarantee
) -> Finding:
    """Compares a ratio that the medians reach with a rival's proved bound, checked in play."""

    def beaten(size: GameSize) -> Witness | None:
        if size.n % 2 == 1 or len(set(size.capacities)) > 1:
            return None
        promised = guarantee(size.n)
        ranks = side_by_side_at_the_medians(size.n)
        least = min(
            _equilibrium_welfare(profile, coordinatewise(profile, ranks), size)
            for profile in _profiles(size.n).tolist()
        )
        kept = least >= promised * sum(size.capacities) - _ROUNDING
        medians, _ = highest_ratio_found(size)
        rival = _ROOT_2 / promised
        if not kept or medians <= rival + _ROUNDING:
            return None
        text = (
            f"With {size} the medians reach the ratio {medians:.4f}. The ranks {ranks[0]} and "
            f"{ranks[1]} on the two axes never exceed {rival:.4f}."
        )
        return Witness(size, text, {"printed": medians, "true": rival})

    return judge(
        witness=search(cases, beaten),
        evidence="written",
        scope=f"Even n and equal capacities. The rival's bound is {_PROVED}, and checked on "
        f"{_SEEDED} seeded profiles.",
        decided=False,
    )
