"""Each axiom on one profile, in plain arithmetic. Every witness passes through here."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

from capflp.groupings import Groups, groupings
from capflp.problem import Position, written

# From the reports to the position at which each agent is served.
Serve: TypeAlias = Callable[[Sequence[Position]], list[Position]]

_RELATIVE_ERROR = Fraction(1, 10**12)


@dataclass(frozen=True)
class Violation:
    witness: dict[str, Any]
    explanation: str


class Rounded(Fraction):
    """A position that a function gave as a float, so that its last digits mean nothing."""


def rounding_error(x: Sequence[Position], *outcomes: Sequence[Position]) -> Fraction | int:
    """A difference too small to count, which is 0 if the outcomes are exact."""
    sites = [y for outcome in outcomes for y in outcome]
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
    return list(map(str, positions))


def whole(numbers: Sequence[Fraction]) -> list[Fraction]:
    """The same shape from 0 in whole numbers, which is easier to follow."""
    shifted = [number - min(numbers) for number in numbers]
    scale = math.lcm(*(number.denominator for number in shifted))
    unit = math.gcd(*(int(number * scale) for number in shifted)) or 1
    return [number * scale / unit for number in shifted]


def nearest(sites: Sequence[Position], position: Position) -> Position:
    """The site nearest to a position, and the left one on a tie."""
    return min(sorted(sites), key=lambda site: abs(position - site))


def treats_alike(serve: Serve, x: Sequence[Position]) -> bool:
    """Whether each report is served where it would be if the reports were sorted."""
    ordered = sorted(x)
    return alike(by_report(x, serve(x)), by_report(ordered, serve(ordered)), x)


def order_matters(serve: Serve, x: Sequence[Position]) -> Violation | None:
    if treats_alike(serve, x):
        return None
    ordered = sorted(x)
    return Violation(
        {"profile": _texts(x), "permuted": _texts(ordered)},
        f"The reports {written(x)} are served at {written(serve(x))}, but in the order "
        f"{written(ordered)} at {written(serve(ordered))}.",
    )


def _no_worse(x: Sequence[Position], far: Sequence[Position], groups: Groups) -> Iterator[Any]:
    for group in groups:
        low, high = max(x[i] - far[i] for i in group), min(x[i] + far[i] for i in group)
        yield (low + high) / 2 if low <= high else None


def improvement(
    serve: Serve, x: Sequence[Position], capacities: tuple[int, ...]
) -> Violation | None:
    served = serve(x)
    far = [abs(a - b) for a, b in zip(x, served, strict=True)]
    error = rounding_error(x, served)
    for groups in groupings(len(x), capacities):
        sites = list(_no_worse(x, far, groups))
        if None in sites:
            continue
        where = {i: site for group, site in zip(groups, sites, strict=True) for i in group}
        better = [where[i] for i in range(len(x))]
        if any(abs(a - b) < d - error for a, b, d in zip(x, better, far, strict=True)):
            return Violation(
                {"profile": _texts(x), "served_at": _texts(served), "better": _texts(better)},
                f"The agents at {written(x)} are served at {written(served)}. Serving them at "
                f"{written(better)} fits the capacities, helps one and harms none.",
            )
    return None


def profitable_lie(
    serve: Serve, x: Sequence[Position], agent: int, lie: Position, *, choices: Serve | None = None
) -> Violation | None:
    """With `choices`, which gives all the sites, the liar uses the one that is truly nearest."""
    told = [*x[:agent], lie, *x[agent + 1 :]]
    honest = serve(x)[agent]
    lying = nearest(choices(told), x[agent]) if choices else serve(told)[agent]
    if abs(x[agent] - lying) >= abs(x[agent] - honest) - rounding_error([*x, lie], [honest, lying]):
        return None
    return Violation(
        {"profile": _texts(x), "agent": agent + 1, "report": str(lie)},
        f"At {written(x)}, agent {agent + 1} is served at {honest}. By reporting {lie} they are "
        f"served at {lying}, which is nearer to their true position {x[agent]}.",
    )
