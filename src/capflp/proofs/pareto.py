"""Pareto domination without quantifiers, for numbers and for solver terms alike."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import product
from typing import Any


@cache
def partitions(agents: int, seats: tuple[int, ...]) -> list[tuple[tuple[int, ...], ...]]:
    """Every split of the agents into groups that the facilities can seat."""
    splits = (
        [tuple(i for i in range(agents) if labels[i] == j) for j in range(len(seats))]
        for labels in product(range(len(seats)), repeat=agents)
    )
    fitting = (s for s in splits if all(len(g) <= c for g, c in zip(s, seats, strict=True)))
    return sorted({tuple(sorted(split)) for split in fitting})


def dominated(
    x: Sequence[Any], d: Sequence[Any], splits: Any, every: Any = all, some: Any = any
) -> Any:
    """Whether some split improves on the distances d.

    A group can share a site no worse iff d_i + d_j ≥ |x_i − x_j| for all its pairs, and agent i
    gains iff all of hers are strict.
    """
    pairs = list(product(range(len(x)), repeat=2))
    weak = {(i, j): every([d[i] + d[j] >= x[i] - x[j]]) for i, j in pairs}
    strict = {(i, j): d[i] + d[j] > x[i] - x[j] for i, j in pairs}
    return some(
        [
            every(
                [weak[i, j] for g in split for i in g for j in g]
                + [
                    some(
                        [
                            every([strict[p] for j in g for p in ((i, j), (j, i))])
                            for g in split
                            for i in g
                        ]
                    )
                ]
            )
            for split in splits
        ]
    )
