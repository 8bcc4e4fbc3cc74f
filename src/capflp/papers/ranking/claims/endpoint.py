"""Claims on the Extended Endpoint mechanism (section 5.2)."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import combinations, combinations_with_replacement, product
from typing import NamedTuple, TypeAlias

from capflp.axioms.checker import Checker
from capflp.axioms.ratios import exact_worst_ratio
from capflp.claims import ClaimSet, Correction, Finding, Witness, judge, search
from capflp.mechanisms.registry import Mechanism
from capflp.mechanisms.two_facilities import extended_endpoint
from capflp.papers.ranking import printed
from capflp.problem import written

claims = ClaimSet("ranking")

FIXED_SIDES = partial(extended_endpoint, fixed_sides=True)
_DEFINITION = (
    "Extended Endpoint starts with a facility at each extreme report, the larger on the side of "
    "their midpoint that has more agents. If one is nearest to too many, it moves outwards until "
    "the surplus is as near to the other."
)
_EndpointOutcomes: TypeAlias = Callable[[Sequence[int], int, int], list[tuple[int, int]]]
_SecondHalf: TypeAlias = Callable[[int, Sequence[int]], bool]


class TwoCapacities(NamedTuple):
    """The larger capacity comes first."""

    agents: int
    capacities: tuple[int, int]


class EndpointProfile(NamedTuple):
    """Sorted positions, and two capacities with the larger first."""

    positions: tuple[int, ...]
    capacities: tuple[int, int]


class EndpointLie(NamedTuple):
    """The agent, counted from 1, gives a false report."""

    positions: tuple[int, ...]
    capacities: tuple[int, int]
    agent: int
    report: int

    @property
    def reports(self) -> list[int]:
        """What the mechanism is told when the agent lies."""
        reports = list(self.positions)
        reports[self.agent - 1] = self.report
        return reports


def two_capacities(*sizes: int) -> list[TwoCapacities]:
    """For each number of agents n, all pairs of capacities below n that seat them."""
    found = []
    for agents in sizes:
        for larger in range(1, agents):
            for smaller in range(agents - larger, larger + 1):
                found.append(TwoCapacities(agents, (larger, smaller)))
    return found


def profiles() -> Iterator[EndpointProfile]:
    for agents, capacities in two_capacities(3, 4):
        for positions in combinations_with_replacement(range(5), agents):
            yield EndpointProfile(positions, capacities)


def lies() -> Iterator[EndpointLie]:
    """Seven agents at different points from 0 to 8, one of whom reports a point from −1 to 9."""
    for positions, report in product(combinations(range(9), 7), range(-1, 10)):
        for agent in range(1, 8):
            yield EndpointLie(positions, (5, 2), agent, report)


def spread_profiles() -> Iterator[EndpointProfile]:
    for positions in combinations(range(12), 7):
        yield EndpointProfile(positions, (5, 2))


def _seats_everyone(case: EndpointProfile | EndpointLie) -> bool:
    return sum(case.capacities) >= len(case.positions)


def _has_two_extremes(case: EndpointProfile) -> bool:
    return case.positions[0] < case.positions[-1]


def _has_halves_between_capacities(case: EndpointProfile) -> bool:
    larger, smaller = case.capacities
    x = case.positions
    left = sum(1 for position in x if 2 * position <= x[0] + x[-1])
    right = len(x) - left
    return smaller < left <= larger and smaller < right <= larger


@cache
def _reading_fails(case: TwoCapacities) -> Witness | None:
    """Tests all that the correction of `endpoint-truthful` says, over all real profiles."""
    larger, smaller = case.capacities
    if smaller >= case.agents // 2:
        switching = Checker(extended_endpoint, case.agents, case.capacities)
        lie = switching.violation("strategyproof")
        if lie is not None:
            return Witness(case, lie.explanation)

    fixed = Checker(FIXED_SIDES, case.agents, case.capacities)
    lie = fixed.violation("strategyproof")
    if lie is not None:
        return Witness(case, f"With fixed sides: {lie.explanation}")
    if smaller < larger:
        ratio = exact_worst_ratio(fixed, "total").value
        if ratio is not None:
            return Witness(case, f"With fixed sides the worst-case ratio is {ratio}.")
    return None


@claims.add(
    "endpoint-truthful",
    place="Section 5.2",
    statement=f"{_DEFINITION} It is truthful for any two capacities that seat all agents.",
    hypotheses=_seats_everyone,
    cases=lies,
    # The seats of Example 1 at n = 20. No reports, halves or distances are tied.
    preferred=EndpointLie((*range(9), 48, 49, *range(60, 68), 100), (16, 8), agent=20, report=94),
    reading="The paper takes this from Aziz and others, and leaves the routine to an appendix. We "
    "have read neither definition, and use the one in Walsh's preprint. It can be read in two "
    "ways: the larger facility follows the more crowded half, or keeps to one side. We judge the "
    "first. The paper says that the choice depends on the sizes of the halves, counts six routines "
    "where fixed sides need three, and has the facilities change sides with probability 1/2 in "
    "Example 1. The opposite rule, with the larger facility in the less crowded half, fails on the "
    "same two profiles: the agent at 94 travels 26, and 6 by reporting 100. Truthful means at "
    "every profile, as in section 2.",
    follows_from="axioms/extended-endpoint-strategyproof",
    script=True,
)
def endpoint_truthful(
    cases: list[EndpointLie], rule: Mechanism = extended_endpoint, sizes: Sequence[int] = (3, 4, 5)
) -> Finding:
    """Runs the mechanism with and without each lie. The solver tries the correction at `sizes`."""

    def pays(case: EndpointLie) -> Witness | None:
        x = case.positions
        i = case.agent - 1
        honest = rule(x, case.capacities).distances(x)[i]
        lying = rule(case.reports, case.capacities).distances(x)[i]
        if lying >= honest:
            return None
        text = (
            f"With the capacities {written(case.capacities)} and agents at {written(x)}, the "
            f"agent at {x[i]} travels {honest}. By reporting {case.report} they travel {lying}."
        )
        return Witness(case, text, {"printed": honest, "true": lying})

    correction = Correction(
        "For two capacities below n that seat all n agents, Extended Endpoint is truthful if the "
        "smaller is at least ⌊n/2⌋. If the larger facility is instead always on the left, it is "
        "truthful for all of them, but when they differ its worst-case ratio for the total "
        "distance is unbounded.",
        two_capacities(*sizes),
        _reading_fails,
    )
    scope = (
        "One lie among 20 agents, then whole-number lies of 7 agents with the capacities (5, 2). "
        f"The correction is proved for all real profiles with n in {written(sizes)}."
    )
    witness = search(cases, pays)
    return judge(witness=witness, evidence="witness", scope=scope, correction=correction)


@claims.add(
    "endpoint-outside",
    place="Section 5.2",
    statement=f"{_DEFINITION} Neither facility ends strictly between the extreme reports.",
    hypotheses=_seats_everyone,
    cases=profiles,
)
def endpoint_outside(cases: list[EndpointProfile], rule: Mechanism = extended_endpoint) -> Finding:
    """Runs the mechanism and looks at its sites."""

    def inside(case: EndpointProfile) -> Witness | None:
        x = case.positions
        sites = rule(x, case.capacities).facilities
        if not any(x[0] < site < x[-1] for site in sites):
            return None
        return Witness(case, f"For the reports {written(x)} the sites are {written(sites)}.")

    scope = "All profiles on the points 0 to 4, for 3 and 4 agents and all capacities below n."
    return judge(witness=search(cases, inside), evidence="exhaustive", scope=scope)


def nearer_to_last(position: int, x: Sequence[int]) -> bool:
    """Ours: A₂ has |xᵢ − xₙ| < (xₙ − x₁)/2, which is the complement of A₁."""
    return 2 * (x[-1] - position) < x[-1] - x[0]


@claims.add(
    "endpoint-halves",
    place="Section 5.2",
    statement="For sorted reports with x₁ < xₙ and d = (xₙ − x₁)/2, Extended Endpoint splits the "
    "agents into A₁, those with |xᵢ − x₁| ≤ d, and A₂, those with |xᵢ − xₙ| > d.",
    hypotheses=_has_two_extremes,
    cases=profiles,
    preferred=EndpointProfile((0, 1, 3, 4), (2, 2)),
)
def endpoint_halves(
    cases: list[EndpointProfile],
    in_second: _SecondHalf = printed.in_second_half,
) -> Finding:
    """Looks for an agent who is in both sets or in neither."""

    def no_split(in_second: _SecondHalf, case: EndpointProfile) -> Witness | None:
        x = case.positions
        for position in x:
            in_first = 2 * (position - x[0]) <= x[-1] - x[0]
            if in_first == in_second(position, x):
                where = "both sets" if in_first else "neither set"
                return Witness(case, f"Of the reports {written(x)}, {position} is in {where}.")
        return None

    correction = Correction(
        "Read < for > in A₂. With d = (xₙ − x₁)/2 > 0, each agent has either |xᵢ − x₁| ≤ d or "
        "|xᵢ − xₙ| < d, and not both.",
        cases,
        partial(no_split, nearer_to_last),
        slip=True,
    )
    return judge(
        witness=search(cases, partial(no_split, in_second)),
        evidence="exhaustive",
        scope="All profiles of 3 and 4 agents on the points 0 to 4.",
        correction=correction,
    )


def exchanged_outcomes(x: Sequence[int], c1: int, c2: int) -> list[tuple[int, int]]:
    """The printed outcomes, with the two facilities exchanged."""
    return [(second, first) for first, second in printed.endpoint_outcomes(x, c2, c1)]


@claims.add(
    "endpoint-sites",
    place="Section 5.2",
    statement="Let each side of the midpoint of the extreme reports hold more than c₂ agents and "
    "at most c₁. Then Extended Endpoint puts the capacity c₂ at x(1) and c₁ at 2x(n − c₁) − x(1), "
    "or c₂ at x(n) and c₁ at 2x(c₁ + 1) − x(n), where x(r) is the report of rank r.",
    hypotheses=_has_halves_between_capacities,
    cases=spread_profiles,
    preferred=EndpointProfile((*range(11), *range(12, 20), 21), (16, 8)),
    reading="The paper says this of many uniform agents with shares (0.8, 0.4), who almost always "
    "meet the condition. Its first outcome then tends to the sites 0 and 0.4, and the mechanism's "
    "to 0 and 1.2. The limit cost that it goes on to compute uses the right sites.",
)
def endpoint_sites(
    cases: list[EndpointProfile], outcomes: _EndpointOutcomes = printed.endpoint_outcomes
) -> Finding:
    """Runs the mechanism, and looks for its sites among the two outcomes."""

    def differs(outcomes: _EndpointOutcomes, case: EndpointProfile) -> Witness | None:
        x = case.positions
        stated = outcomes(x, *case.capacities)
        sites = extended_endpoint(x, case.capacities).facilities
        if sites in stated:
            return None
        text = (
            f"For the reports {written(x)}, the capacities {written(case.capacities)} go to "
            f"{written(sites)}, not to {written(stated[0])} or {written(stated[1])}."
        )
        return Witness(case, text, {"printed": stated, "true": sites})

    correction = Correction(
        "Exchange the two capacities. If each half holds more than c₂ agents and at most c₁, "
        "Extended Endpoint puts c₁ at x(1) and c₂ at 2x(n − c₂) − x(1), or c₁ at x(n) and c₂ at "
        "2x(c₂ + 1) − x(n), where x(r) is the report of rank r.",
        cases,
        partial(differs, exchanged_outcomes),
        slip=True,
    )
    return judge(
        witness=search(cases, partial(differs, outcomes)),
        evidence="exhaustive",
        scope="One profile of 20 agents, and 7 agents at different points from 0 to 11 with the "
        "capacities (5, 2).",
        correction=correction,
    )
