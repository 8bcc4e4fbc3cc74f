"""The densities on which the theorems are checked."""

from __future__ import annotations

from capflp.populations import Beta, NestedUniform, PiecewiseLinear, Population, Triangular, Uniform

SHARES = (0.2, 0.5, 0.8)
PAIRS = ((0.2, 0.2), (0.4, 0.2), (0.3, 0.1))

FALLING: list[Population] = [
    Triangular(),
    NestedUniform(),
    Beta(1, 4),
    PiecewiseLinear([0, 0.3, 1], [5, 1, 0.5]),
]
SYMMETRIC_PEAK: list[Population] = [
    Beta(2, 2),
    Beta(5, 5),
    PiecewiseLinear([0, 0.5, 1], [0, 2, 0], "tent"),
]
PEAK: list[Population] = [*SYMMETRIC_PEAK, Beta(6, 2), Beta(2, 4)]
SYMMETRIC_DIP: list[Population] = [
    PiecewiseLinear([0, 0.5, 1], [3, low, 3], f"dip(3,{low},3)") for low in (0.1, 1, 2)
]
DIP: list[Population] = [
    *SYMMETRIC_DIP,
    PiecewiseLinear([0, 0.3, 1], [4, 1, 2]),
    PiecewiseLinear([0, 0.8, 1], [2, 1, 6]),
]
ALL: list[Population] = [
    Uniform(),
    *FALLING,
    *PEAK,
    *DIP,
    PiecewiseLinear([0, 0.2, 0.5, 0.7, 1], [1, 4, 1, 3, 1]),
]

# A unique extreme, which is how the paper defines its classes, but several turning points.
UNIQUE_MAXIMUM = PiecewiseLinear([0, 0.2, 0.45, 0.5, 0.55, 0.8, 1], [1, 3, 0.1, 3.2, 0.1, 3, 1])
UNIQUE_MINIMUM = PiecewiseLinear([0, 0.25, 0.5, 0.75, 1], [1, 3, 0, 3, 1])


def scope(family: list[Population], shares: tuple[object, ...] = SHARES) -> str:
    return f"{len(family)} densities, q in {', '.join(map(str, shares))}."
