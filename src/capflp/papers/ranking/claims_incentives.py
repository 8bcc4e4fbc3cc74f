"""Claims on truthfulness and on worst cases, checked on every profile of a small grid."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import accumulate, combinations_with_replacement, product

from capflp.claims import ClaimSet, Correction, Finding, judge
from capflp.mechanisms.ranking import ranking
from capflp.mechanisms.ranking_feasibility import overload, overload_at_ranks
from capflp.mechanisms.registry import mechanism
from capflp.optimum.capacitated import capacitated_optimum
from capflp.papers.ranking.printed import vector

claims = ClaimSet("ranking")

Wholes = tuple[int, ...]
_POINTS = range(5)
_GRID = "All profiles and misreports on the points 0 to 4"


def _profiles(agents: int) -> Iterator[Wholes]:
    return combinations_with_replacement(_POINTS, agents)


@cache
def _manipulation(name: str, agents: int, seats: Wholes, ranks: Wholes | None = None) -> str | None:
    run = mechanism(name, ranks=ranks) if ranks else mechanism(name)
    outcomes = {x: run(x, seats) for x in product(_POINTS, repeat=agents)}
    served_at = {
        x: [o.facilities[j] for j in o.assignment if j is not None] for x, o in outcomes.items()
    }
    for x, i, lie in product(outcomes, range(agents), _POINTS):
        if abs(served_at[(*x[:i], lie, *x[i + 1 :])][i] - x[i]) < abs(served_at[x][i] - x[i]):
            setting = f"Capacities {vector(seats)}" + (f", ranks {vector(ranks)}" if ranks else "")
            return f"{setting}, x = {vector(x)}: agent {i + 1} gains by reporting {lie}."
    return None


def _rankings() -> Iterator[tuple[int, Wholes, Wholes]]:
    """Agents, capacities and ranks of every ranking mechanism with 1 < m < n ≤ 4."""
    for n, m in ((3, 2), (4, 2), (4, 3)):
        for seats in product(range(1, n), repeat=m):
            if sum(seats) == n:
                for ranks in combinations_with_replacement(range(1, n + 1), m):
                    yield n, seats, ranks


def _pairs() -> list[tuple[int, Wholes]]:
    return [
        (n, c) for n in (3, 4) for c in product(range(1, n), repeat=2) if c[0] >= c[1] >= n - c[0]
    ]


@claims.add("theorem-3.2", "Every feasible ERM is truthful.")
def erm_truthful() -> Finding:
    feasible = [
        (seats, ranks)
        for seats in ((2, 2), (3, 1), (3, 2), (3, 3), (2, 1, 1), (2, 2, 2))
        for ranks in product(range(1, 5), repeat=len(seats))
        if not overload_at_ranks(seats, ranks, 4)
    ]
    found = (_manipulation("extended-ranking", 4, seats, ranks) for seats, ranks in feasible)
    scope = f"{_GRID}, for {len(feasible)} feasible mechanisms with 4 agents and 2 or 3 facilities."
    return judge(witness=next(filter(None, found), None), evidence="exhaustive", scope=scope)


@claims.add(
    "ranking-truthful-iff-two-ranks",
    "A ranking mechanism is truthful exactly when its ranks take at most two values.",
)
def ranking_truthful() -> Finding:
    failures: dict[bool, str] = {}
    mended = True
    for n, seats, ranks in _rankings():
        lie = _manipulation("ranking", n, seats, ranks)
        if (len(set(ranks)) <= 2) == bool(lie):
            honest = (
                f"Capacities {vector(seats)} at ranks {vector(ranks)} allow no gain on the grid."
            )
            failures.setdefault(bool(lie), lie or honest)
        neighbours = zip(ranks, ranks[1:], accumulate(seats), strict=False)
        mended &= all(a == b or (a, b) == (s, s + 1) for a, b, s in neighbours) == (not lie)
    correction = (
        "It is truthful exactly when neighbouring ranks are equal, or are s and s + 1 for the "
        "running total s of the capacities. Section 5.1 states this for two sites."
    )
    return judge(
        witness=" ".join(failures.values()),
        evidence="exhaustive",
        scope=f"{_GRID}, for all ranks and capacities with 1 < m < n ≤ 4.",
        correction=Correction(correction, mended),
    )


@claims.add(
    "ranking-bounded-only-inner-point",
    "InnerPoint, with two equal capacities, is the only truthful ranking mechanism "
    "of bounded ratio.",
)
def only_inner_point() -> Finding:
    def unbounded(n: int, seats: Wholes, ranks: Wholes) -> bool:
        return any(
            ranking(x, seats, ranks=ranks).total_distance(x) > 0
            and capacitated_optimum(x, seats).total_distance(x) == 0
            for x in _profiles(n)
        )

    bounded = [
        (seats, ranks)
        for n, seats, ranks in _rankings()
        if not _manipulation("ranking", n, seats, ranks) and not unbounded(n, seats, ranks)
    ]
    scope = (
        "For 1 < m < n ≤ 4, a search for a profile on which each other one pays and the optimum "
        "does not. One facility, or one for each agent, can be optimal and is taken as not meant."
    )
    return judge(
        witness=None, evidence="exhaustive", scope=scope, decided=bounded == [((2, 2), (2, 3))]
    )


@claims.add("inner-point-ratio", "InnerPoint's worst-case ratio is n/2 − 1.")
def inner_point_ratio() -> Finding:
    witness, run = None, mechanism("inner-point")
    for n in (4, 6, 8):
        seats = (n // 2, n // 2)
        worst = max(
            Fraction(run(x, seats).total_distance(x), least)
            for x in _profiles(n)
            if (least := capacitated_optimum(x, seats).total_distance(x))
        )
        if worst != n // 2 - 1:
            witness = f"With {n} agents the worst ratio on the grid is {worst}."
    scope = "All profiles on the points 0 to 4, for 4, 6 and 8 agents. Two agents are left out."
    return judge(witness=witness, evidence="exhaustive", scope=scope)


@claims.add("ranking-mechanisms-are-erms", "Every ranking mechanism is an ERM.")
def subset() -> Finding:
    x, halves = (0, 1, 2, 3), (Fraction(1, 2),) * 2
    sites = ranking(x, (2, 2), ranks=(2, 3)).facilities
    levels = [Fraction(k, 30) for k in range(31)]
    most = max(len(set(p)) for p in product(levels, repeat=2) if not overload(halves, p))
    witness = (
        f"At x = {vector(x)} InnerPoint uses the sites {vector(sites)}, while a feasible ERM with "
        f"shares {vector(halves)} uses {most}."
    )
    scope = (
        "Percentiles in thirtieths; Corollary 3.2.1 covers the rest. Feasible means for every n."
    )
    return judge(
        witness=witness if len(set(sites)) > most else None, evidence="witness", scope=scope
    )


@claims.add("endpoint-truthful", "Extended Endpoint is truthful for any two capacities.")
def endpoint_truthful() -> Finding:
    lies = {(n, seats): _manipulation("extended-endpoint", n, seats) for n, seats in _pairs()}
    mended = not any(lie for (n, seats), lie in lies.items() if min(seats) >= n // 2)
    scope = (
        f"{_GRID}, for 3 and 4 agents. The mechanism is as Walsh's preprint defines it; the "
        "original definition was not available."
    )
    return judge(
        witness=next(filter(None, lies.values()), None),
        evidence="exhaustive",
        scope=scope,
        correction=Correction(
            "It is truthful when the smaller capacity is at least ⌊n/2⌋.", mended
        ),
    )


@claims.add(
    "endpoint-outside", "Extended Endpoint puts no facility strictly between the extreme reports."
)
def endpoint_outside() -> Finding:
    run = mechanism("extended-endpoint")
    inside = (
        f"Capacities {vector(seats)}, x = {vector(x)}."
        for n, seats in _pairs()
        for x in _profiles(n)
        if any(x[0] < y < x[-1] for y in run(x, seats).facilities)
    )
    scope = "All profiles on the points 0 to 4, for 3 and 4 agents."
    return judge(witness=next(inside, None), evidence="exhaustive", scope=scope)


@claims.add(
    "endpoint-halves",
    "Extended Endpoint splits the agents into A1, within half the range of the first report, and "
    "A2, more than half the range from the last.",
)
def endpoint_halves() -> Finding:
    def no_split(sign: int) -> str | None:
        for x in _profiles(3):
            span = x[-1] - x[0]
            for p in x:
                if (2 * (p - x[0]) <= span) == (sign * (2 * (x[-1] - p) - span) > 0):
                    return f"At x = {vector(x)} the agent at {p} is in both sets or in neither."
        return None

    return judge(
        witness=no_split(1),
        evidence="exhaustive",
        scope="All profiles of 3 agents on the points 0 to 4.",
        correction=Correction("Read < for > in A2.", no_split(-1) is None, slip=True),
    )
