"""When sending each agent to the nearest facility can never overload one.

Facilities at one site pool their capacity. A site must have room for everyone strictly between
its two neighbours, since all of them may be nearest to it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from capflp.problem import InputError, Share, exact, exact_shares


def _sites(places: Sequence[Any], sizes: Sequence[Any], low: int, high: int) -> Iterator[Any]:
    """Each site from the left, between its neighbours, and its pooled capacity."""
    if len(places) != len(sizes):
        raise InputError(
            f"Give one rank or percentile for each facility, not {len(places)} for {len(sizes)}."
        )
    sites = [low, *sorted(set(places)), high]
    for before, site, after in zip(sites, sites[1:], sites[2:], strict=False):
        pooled = sum(size for place, size in zip(places, sizes, strict=True) if place == site)
        yield before, site, after, pooled


def overload_at_ranks(capacities: Sequence[int], ranks: Sequence[int], agents: int) -> str | None:
    """The first of r(j+1) − r(j−1) − 1 ≤ c(j) that fails, with r(0) = 0 and r(m+1) = n + 1."""
    for before, rank, after, seats in _sites(ranks, capacities, 0, agents + 1):
        if after - before - 1 > seats:
            return (
                f"the site at rank {rank} may be nearest to {after - before - 1} agents and has "
                f"{seats} seats, so {after} − {before} − 1 ≤ {seats} fails"
            )
    return None


def overload(shares: Sequence[Share], percentiles: Sequence[Share]) -> str | None:
    """The first of p(j+1) − p(j−1) ≤ q(j) that fails, with p(0) = 0 and p(m+1) = 1.

    None means feasible for every number of agents. `percentiles[j]` goes with `shares[j]`.
    """
    levels = [exact(percentile) for percentile in percentiles]
    for level in levels:
        if not 0 <= level <= 1:
            raise InputError(f"A percentile must lie between 0 and 1, not {float(level):g}.")
    for before, level, after, share in _sites(levels, exact_shares(shares), 0, 1):
        if after - before > share:
            return (
                f"at the percentile {float(level):.12g}, "
                f"{float(after):.12g} − {float(before):.12g} ≤ {float(share):.12g} fails"
            )
    return None


def require_feasible(shares: Sequence[Share], percentiles: Sequence[Share]) -> None:
    """Refuse a mechanism that overloads a facility for some number of agents."""
    if failure := overload(shares, percentiles):
        raise InputError(f"This extended ranking mechanism is not feasible: {failure}.")
