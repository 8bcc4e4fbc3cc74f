"""Each axiom on one profile, in plain arithmetic. Every witness passes through here.

The axioms are those of `axioms`, Formal Background.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, pairwise, permutations, product
from typing import NotRequired, TypeAlias, TypedDict

from capflp.axioms.sizes import FEW_AGENTS
from capflp.groupings import Grouping, groupings
from capflp.problem import Position, written

# From the reports to the position at which each agent is served.
Serve: TypeAlias = Callable[[Sequence[Position]], list[Position]]

# Floats carry about 16 digits. This leaves four to the function's own arithmetic.
_RELATIVE_ERROR = Fraction(1, 10**12)


class AxiomWitness(TypedDict):
    """A violation of an axiom, as a plain dictionary. Which keys it has depends on the axiom.

    Positions are exact and come as text, such as "3/4", which `fractions.Fraction` reads.

    Attributes
    ----------
    profile : list of str
        The agents' true positions. Every witness has it.
    permuted : list of str
        Against anonymity: the same reports in an order in which they are served otherwise.
    served_at : list of str
        Against Pareto optimality: where the mechanism serves each agent.
    better : list of str
        Against Pareto optimality: where a solution that helps one and harms none serves each.
    agent : int
        Against strategyproofness: the liar, counted from 1.
    report : str
        Against strategyproofness: the lie.
    """

    profile: list[str]
    permuted: NotRequired[list[str]]
    served_at: NotRequired[list[str]]
    better: NotRequired[list[str]]
    agent: NotRequired[int]
    report: NotRequired[str]


@dataclass(frozen=True)
class Violation:
    witness: AxiomWitness
    explanation: str


class Rounded(Fraction):
    """A position that a function gave as a float, so that its last digits mean nothing."""


def rounding_error(x: Sequence[Position], *outcomes: Sequence[Position]) -> Fraction | int:
    """A difference too small to count, which is 0 if the outcomes are exact."""
    sites = list(chain.from_iterable(outcomes))
    if not any(isinstance(y, Rounded) for y in sites):
        return 0
    return max(abs(value) for value in (*x, *sites)) * _RELATIVE_ERROR


def alike(a: Sequence[Position], b: Sequence[Position], x: Sequence[Position]) -> bool:
    """Whether two outcomes for the reports x are the same but for rounding."""
    if a == b:
        return True
    error = rounding_error(x, a, b)
    return error > 0 and all(abs(p - q) <= error for p, q in zip(a, b, strict=True))


def by_report(x: Sequence[Position], served: Sequence[Position]) -> list[Position]:
    """Where the agents are served, from the leftmost report to the rightmost."""
    return [y for _, y in sorted(zip(x, served, strict=True))]


def _texts(positions: Sequence[Position]) -> list[str]:
    return [str(position) for position in positions]


def in_whole_numbers(numbers: Sequence[Fraction]) -> list[Fraction]:
    """The same shape from 0 in whole numbers, which is easier to follow."""
    shifted = [number - min(numbers) for number in numbers]
    scale = math.lcm(*(number.denominator for number in shifted))
    whole = [int(number * scale) for number in shifted]
    common = math.gcd(*whole)
    if common == 0:  # All the numbers are equal.
        return shifted
    return [Fraction(number, common) for number in whole]


def nearest(sites: Sequence[Position], position: Position) -> Position:
    """The site nearest to a position, and the left one on a tie."""
    return min(sorted(sites), key=lambda site: abs(position - site))


def treats_alike(serve: Serve, x: Sequence[Position]) -> bool:
    """Whether each report is served where it would be if the reports were sorted."""
    ordered = sorted(x)
    return alike(by_report(x, serve(x)), by_report(ordered, serve(ordered)), x)


def order_matters(serve: Serve, x: Sequence[Position]) -> Violation | None:
    """Against anonymity: the reports x are served otherwise once they are sorted."""
    if treats_alike(serve, x):
        return None
    ordered = sorted(x)
    return Violation(
        {"profile": _texts(x), "permuted": _texts(ordered)},
        f"The reports {written(x)} are served at {written(serve(x))}, but in the order "
        f"{written(ordered)} at {written(serve(ordered))}.",
    )


def _served_no_worse(
    x: Sequence[Position], distances: Sequence[Position], groups: Grouping
) -> list[Position] | None:
    """Where to serve each agent, with one site for each group, so that nobody travels further.

    A site harms nobody in a group if it lies in each interval [xᵢ − dᵢ, xᵢ + dᵢ]. If any such site
    helps somebody, the midpoint of their intersection does. None means that a group has no site.
    """
    served: list[Position] = [None] * len(x)
    for group in groups:
        low = max(x[i] - distances[i] for i in group)
        high = min(x[i] + distances[i] for i in group)
        if low > high:
            return None
        for i in group:
            served[i] = (low + high) / 2
    return served


def _promising_pairs_of_groups(
    x: Sequence[Position], distances: Sequence[Position], capacities: tuple[int, ...]
) -> Iterator[Grouping]:
    """Groupings for two facilities. If any grouping can help one and harm none, one of these can.

    Ours. Whom a site harms or helps changes only at the ends of the intervals [xᵢ − dᵢ, xᵢ + dᵢ].
    So it suffices to try the ends, and one point between each two. Given both sites, an agent whom
    one would harm must use the other, one who gains uses the site that helps, and the rest fill up.
    """
    everyone = set(range(len(x)))
    ends = sorted({x[i] + side * distances[i] for i in everyone for side in (-1, 1)})
    sites = ends + [(left + right) / 2 for left, right in pairwise(ends)]
    harmed = {y: {i for i in everyone if abs(x[i] - y) > distances[i]} for y in sites}
    helped = {y: {i for i in everyone if abs(x[i] - y) < distances[i]} for y in sites}
    for helping, other in product(sites, repeat=2):
        if harmed[helping] & harmed[other]:
            continue
        for gainer, (seats, other_seats) in product(helped[helping], permutations(capacities)):
            first = harmed[other] | {gainer}
            if len(first) > seats or len(harmed[helping]) > other_seats:
                continue
            indifferent = sorted(everyone - first - harmed[helping])
            first.update(indifferent[: seats - len(first)])
            yield tuple(tuple(sorted(group)) for group in (first, everyone - first) if group)


def improvement(
    serve: Serve, x: Sequence[Position], capacities: tuple[int, ...]
) -> Violation | None:
    """Against Pareto optimality: a solution at x that helps one agent and harms none."""
    served = serve(x)
    distances = [abs(at - site) for at, site in zip(x, served, strict=True)]
    error = rounding_error(x, served)
    candidates: Iterable[Grouping]
    if len(capacities) == 2 and len(x) > FEW_AGENTS:
        candidates = _promising_pairs_of_groups(x, distances, capacities)
    else:
        candidates = groupings(len(x), capacities)
    for groups in candidates:
        better = _served_no_worse(x, distances, groups)
        if better is None:
            continue
        if any(abs(x[i] - better[i]) < distances[i] - error for i in range(len(x))):
            return Violation(
                {"profile": _texts(x), "served_at": _texts(served), "better": _texts(better)},
                f"The agents at {written(x)} are served at {written(served)}. Serving them at "
                f"{written(better)} fits the capacities, helps one and harms none.",
            )
    return None


def profitable_lie(
    serve: Serve, x: Sequence[Position], agent: int, lie: Position, *, choices: Serve | None = None
) -> Violation | None:
    """Against strategyproofness: the agent, counted from 0, is served nearer by telling the lie.

    With `choices`, which gives all the sites, the liar uses the one that is truly nearest.
    """
    true = x[agent]
    told = [*x[:agent], lie, *x[agent + 1 :]]
    honest = serve(x)[agent]
    lying = serve(told)[agent] if choices is None else nearest(choices(told), true)
    gain = abs(true - honest) - abs(true - lying)
    if gain <= rounding_error([*x, lie], [honest, lying]):
        return None
    return Violation(
        {"profile": _texts(x), "agent": agent + 1, "report": str(lie)},
        f"At {written(x)}, agent {agent + 1} is served at {honest}. By reporting {lie} they are "
        f"served at {lying}, which is nearer to their true position {true}.",
    )
