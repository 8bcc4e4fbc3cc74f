"""Every way to line up the facilities under scarce capacity, as blocks of quantile levels.

For the optimum, a site's block is the window that it serves. For a mechanism it is [p − s, p + s]
around a site with the share s. That keeps adjacent sites the sum of their shares apart, which is
condition (8) of `bayesian`, so that no agent is within reach of two. Blocks do not overlap. The
*slack* of a block is how much lies left of it and outside all blocks.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from typing import TypeAlias

# Sites from left to right, each with the indices of its facilities.
Order: TypeAlias = tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class Lineup:
    """An order whose i-th site has the share `pooled[i]` and the percentile uᵢ + `offsets[i]`.

    The slacks u must satisfy `low` ≤ u₁ ≤ u₂ ≤ ... ≤ `high`.
    """

    order: Order
    pooled: list[Fraction]
    offsets: list[Fraction]
    low: Fraction
    high: Fraction


def lineups(shares: Sequence[Fraction], *, stable: bool, shared_sites: bool) -> list[Lineup]:
    """The orders whose blocks fit, for a `stable` mechanism or else for the optimum."""
    everyone = tuple(range(len(shares)))
    found = [_lineup(shares, order, stable) for order in _orders(shares, everyone, shared_sites)]
    return [lineup for lineup in found if lineup.low <= lineup.high]


def _orders(
    shares: Sequence[Fraction], facilities: tuple[int, ...], shared_sites: bool
) -> Iterator[Order]:
    """Every order of these facilities, but for swaps of equal shares."""
    if not facilities:
        yield ()
        return
    most_at_a_site = len(facilities) if shared_sites else 1
    seen = set()
    for count in range(1, most_at_a_site + 1):
        for first_site in combinations(facilities, count):
            its_shares = tuple(sorted(shares[j] for j in first_site))
            if its_shares in seen:
                continue
            seen.add(its_shares)
            others = tuple(j for j in facilities if j not in first_site)
            for later_sites in _orders(shares, others, shared_sites):
                yield (first_site, *later_sites)


def _lineup(shares: Sequence[Fraction], order: Order, stable: bool) -> Lineup:
    pooled = []
    offsets = []
    end = Fraction(0)
    for site in order:
        share = sum((shares[j] for j in site), Fraction(0))
        block = 2 * share if stable else share
        pooled.append(share)
        offsets.append(end + block / 2)
        end += block
    if stable:
        # The outer blocks may stick out, as long as their sites stay inside [0, 1].
        return Lineup(order, pooled, offsets, low=-offsets[0], high=1 - offsets[-1])
    return Lineup(order, pooled, offsets, low=Fraction(0), high=1 - end)
