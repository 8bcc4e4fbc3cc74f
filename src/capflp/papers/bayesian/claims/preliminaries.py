"""The claims of section 2: which mechanisms are truthful, and which are stable."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, product
from typing import NamedTuple, TypeAlias

from capflp.claims import ClaimSet, Correction, Finding, Witness, judge, search
from capflp.papers.bayesian import printed
from capflp.proofs.stability import is_stable

claims = ClaimSet("bayesian")
# From n, the capacities and the gap between the two ranks to whether the mechanism is stable.
StabilityCondition: TypeAlias = Callable[[int, tuple[int, int], int], bool]

# Positions are counted in quarters.
_UNIT = 4
_POINTS = range(_UNIT + 1)


class MedianRule(NamedTuple):
    """One facility at the median of the reports and of fixed points, one fewer than the agents."""

    seats: int
    fixed_quarters: tuple[int, ...]

    @property
    def n(self) -> int:
        return len(self.fixed_quarters) + 1

    def site(self, reports: Sequence[int]) -> int:
        points = sorted([*reports, *self.fixed_quarters])
        return points[len(points) // 2]


def median_rules(n: int = 3) -> list[MedianRule]:
    fixed_points = combinations_with_replacement(_POINTS, n - 1)
    return [MedianRule(seats, fixed) for fixed, seats in product(fixed_points, range(1, n))]


def served_agents(positions: Sequence[int], site: int, seats: int) -> list[int]:
    """The indices of the nearest agents. On a tie the earlier one goes first."""
    queue = sorted(range(len(positions)), key=lambda agent: abs(positions[agent] - site))
    return queue[:seats]


def _utility(positions: Sequence[int], agent: int, site: int, seats: int) -> int:
    """1 less the distance for a served agent, and else 0 (bayesian, section 2), in quarters."""
    if agent not in served_agents(positions, site, seats):
        return 0
    return _UNIT - abs(positions[agent] - site)


@cache
def _profitable_lie(rule: MedianRule) -> Witness | None:
    for positions in product(_POINTS, repeat=rule.n):
        for agent in range(rule.n):
            honest = _utility(positions, agent, rule.site(positions), rule.seats)
            for lie in _POINTS:
                reports = list(positions)
                reports[agent] = lie
                if _utility(positions, agent, rule.site(reports), rule.seats) > honest:
                    text = f"At {positions}, agent {agent + 1} gains by reporting {lie}."
                    return Witness(rule, text)
    return None


def _is_truthful(rule: MedianRule) -> bool:
    return _profitable_lie(rule) is None


def as_position(quarters: int) -> Fraction:
    return Fraction(quarters, _UNIT)


def _listed(quarters: Sequence[int]) -> str:
    return ", ".join(str(as_position(point)) for point in quarters)


def reports_without_the_site(rule: MedianRule) -> tuple[int, ...] | None:
    """The first reports, in quarters, for which the rule chooses a site that is none of them."""
    for reports in combinations_with_replacement(_POINTS, rule.n):
        if rule.site(reports) not in reports:
            return reports
    return None


@claims.add(
    "truthful-is-percentile",
    place="Section 2",
    statement="For one facility with fewer seats than agents, every truthful mechanism is a "
    "percentile mechanism: it opens the facility at the report of one fixed rank.",
    hypotheses=_is_truthful,
    cases=median_rules,
    preferred=MedianRule(2, (2, 2)),
    reading="The witness is anonymous and follows unanimous reports, so it stands if those are "
    "assumed. Theorem 4 does not depend on this sentence.",
    script=True,
)
def truthful_is_percentile(cases: list[MedianRule]) -> Finding:
    """Looks for a truthful rule that opens the facility where nobody has reported."""

    def leaves_the_reports(rule: MedianRule) -> Witness | None:
        reports = reports_without_the_site(rule)
        if reports is None:
            return None
        site = as_position(rule.site(reports))
        text = (
            f"With {rule.n} agents and {rule.seats} seats, the median of the reports and the fixed "
            f"points {_listed(rule.fixed_quarters)} is truthful. For the reports "
            f"{_listed(reports)} it chooses {site}, which is none of them."
        )
        positions = [as_position(report) for report in reports]
        return Witness(rule, text, {"printed": positions, "true": site})

    every_median = []
    for n in sorted({rule.n for rule in cases}):
        every_median += median_rules(n)
    return judge(
        witness=search(cases, leaves_the_reports),
        evidence="written",
        scope=f"docs/papers/bayesian.md proves such medians truthful. {len(cases)} of them were "
        "also tried on all profiles and lies in quarters.",
        correction=Correction(
            "For one facility and n agents, the median of the reports and any n − 1 fixed points "
            "of [0, 1] is truthful. Percentile mechanisms have all those points at 0 or 1.",
            every_median,
            _profitable_lie,
        ),
    )


class RankedPair(NamedTuple):
    n: int
    capacities: tuple[int, int]
    ranks: tuple[int, int]

    @property
    def gap(self) -> int:
        return self.ranks[1] - self.ranks[0]


def ranked_pairs(sizes: Sequence[int] = range(5, 13)) -> Iterator[RankedPair]:
    for n in sizes:
        for k1, k2 in product(range(2, n), repeat=2):
            for i1, i2 in combinations_with_replacement(range(1, n + 1), 2):
                yield RankedPair(n, (k1, k2), (i1, i2))


def _is_scarce_with_two_seats_each(case: RankedPair) -> bool:
    return min(case.capacities) >= 2 and sum(case.capacities) < case.n and case.gap >= 0


def mended_inequality(n: int, capacities: tuple[int, int], gap: int) -> bool:
    """i₂ − i₁ ≤ 1 or i₂ − i₁ ≥ k₁ + k₂ − 1. docs/papers/scarce.md has the proof."""
    return gap <= 1 or gap >= sum(capacities) - 1


_RANKED = (
    "For n agents, two facilities have k₁ = q₁n and k₂ = q₂n seats, which are whole numbers of at "
    "least 2 with k₁ + k₂ < n. They stand at the reports of ranks i₁ ≤ i₂."
)


@claims.add(
    "inequality-1",
    place="Equation (1), section 2",
    statement=f"{_RANKED} The mechanism is equilibrium stable, so that all equilibria of a profile "
    "have one welfare, if and only if i₂ − i₁ ≥ ⌊(q₁ + q₂)(n − 1)⌋, which is k₁ + k₂ − 1.",
    hypotheses=_is_scarce_with_two_seats_each,
    cases=ranked_pairs,
    preferred=RankedPair(5, (2, 2), (2, 3)),
    reading="We take two facilities, as the rest of the paper does, and whole numbers qⱼn. The "
    "`scarce` paper, on which this one builds, treats equal and adjacent ranks apart. Leaving them "
    "out is more than a slip, because they can be the best stable mechanisms "
    "(`search-finds-best`).",
    script=True,
)
def inequality_1(
    cases: list[RankedPair], condition: StabilityCondition = printed.inequality_1
) -> Finding:
    """Compares the inequality with the criterion for stability proved in docs/papers/scarce.md."""

    def differs(case: RankedPair, condition: StabilityCondition) -> Witness | None:
        stated = condition(case.n, case.capacities, case.gap)
        stable = is_stable(case.n, case.capacities, case.ranks)
        if stated == stable:
            return None
        if stable:
            conflict = "fails but the mechanism is stable"
        else:
            conflict = "holds but the mechanism is not stable"
        text = (
            f"With n = {case.n}, seats {case.capacities} and ranks {case.ranks}, the inequality "
            f"{conflict}."
        )
        return Witness(case, text, {"printed": stated, "true": stable})

    def correction_fails(case: RankedPair) -> Witness | None:
        witness = differs(case, mended_inequality)
        if witness is None and case.gap > 1:
            # The correction also says that the printed condition is right at these gaps.
            return differs(case, printed.inequality_1)
        return witness

    sizes = [case.n for case in cases]
    return judge(
        witness=search(cases, lambda case: differs(case, condition)),
        evidence="exhaustive",
        scope=f"All seats and ranks for {min(sizes)} to {max(sizes)} agents.",
        correction=Correction(
            f"{_RANKED} The mechanism is equilibrium stable if and only if i₂ − i₁ ≥ k₁ + k₂ − 1 "
            "or i₂ − i₁ ≤ 1. So the condition i₂ − i₁ ≥ ⌊(q₁ + q₂)(n − 1)⌋ errs only at equal or "
            "adjacent ranks.",
            cases,
            correction_fails,
        ),
    )
