"""When sending each agent to the nearest facility can never overload one.

Facilities at one site pool their capacity. A site must have room for everyone strictly between
its two neighbours, since all of them may be nearest to it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TypeAlias

from capflp.problem import (
    InputError,
    Share,
    as_list,
    checked_ranks,
    exact,
    exact_shares,
    whole_capacities,
    whole_number,
)

# Ranks and seats are whole numbers, and percentiles and shares are fractions.
_Number: TypeAlias = int | Fraction


def _sites(
    places: Sequence[_Number], sizes: Sequence[_Number], low: _Number, high: _Number
) -> Iterator[tuple[_Number, _Number, _Number, _Number]]:
    """For each site from the left: its left neighbour, itself, its right neighbour and its size.

    `low` and `high` stand in for the neighbours that the outer sites lack.
    """
    pooled: dict[_Number, _Number] = {}
    for place, size in zip(places, sizes, strict=True):
        pooled[place] = pooled.get(place, 0) + size
    row = [low, *sorted(pooled), high]
    for j in range(1, len(row) - 1):
        yield row[j - 1], row[j], row[j + 1], pooled[row[j]]


def overload_at_ranks(capacities: Sequence[int], ranks: Sequence[int], agents: int) -> str | None:
    """Why an extended ranking mechanism can overload a site with this many agents, if it can.

    The mechanism opens each facility at the report of its rank, and sends each agent to the
    nearest. Let the j-th site from the left have the rank r(j) and c(j) seats in all, with r(0) = 0
    and r(m + 1) = n + 1. No profile overloads a site if and only if

        r(j + 1) − r(j − 1) − 1 ≤ c(j) for every j.

    This is ours, the form for one n of system (3) in `ranking`. The left side counts the agents
    between the site's neighbours, who may all be nearest to it.

    Parameters
    ----------
    capacities
        Each facility's number of seats.
    ranks
        Each facility's rank, from 1, in the order of the capacities. Facilities may share one.
    agents
        The number of agents.

    Returns
    -------
    str or None
        The first inequality that fails, in words, or None if the mechanism is feasible.

    Examples
    --------
    >>> capflp.overload_at_ranks([3, 3], ranks=[2, 4], agents=5) is None
    True
    >>> capflp.overload_at_ranks([3, 3], ranks=[1, 5], agents=5)
    'the site at rank 1 may be nearest to 4 agents and has 3 seats, so 5 − 0 − 1 ≤ 3 fails'
    """
    agents = whole_number(agents, "The number of agents")
    if agents < 1:
        raise InputError(f"There must be at least 1 agent, not {agents}.")
    capacities = whole_capacities(capacities)
    ranks = checked_ranks(ranks, len(capacities), agents)
    return first_overload(capacities, ranks, agents)


def first_overload(capacities: Sequence[int], ranks: Sequence[int], agents: int) -> str | None:
    """`overload_at_ranks`, for arguments that are known to be valid."""
    for before, rank, after, seats in _sites(ranks, capacities, 0, agents + 1):
        between = after - before - 1
        if between > seats:
            return (
                f"the site at rank {rank} may be nearest to {between} agents and has "
                f"{seats} seats, so {after} − {before} − 1 ≤ {seats} fails"
            )
    return None


def overload(shares: Sequence[Share], percentiles: Sequence[Share]) -> str | None:
    """Why an extended ranking mechanism can overload a site for some number of agents, if it can.

    The mechanism opens each facility at its percentile of the reports, and sends each agent to the
    nearest. Let the j-th site from the left have the percentile p(j) and the share q(j) in all,
    with p(0) = 0 and p(m + 1) = 1. The mechanism is feasible if and only if

        p(j + 1) − p(j − 1) ≤ q(j) for every j.

    This is system (3) in Theorem 3.1 of `ranking`. The test is exact, and 0.7 is read as 7/10.

    Parameters
    ----------
    shares
        Each facility's capacity, as a fraction of the population.
    percentiles
        Each facility's percentile in [0, 1], in the order of the shares. Facilities may share one.

    Returns
    -------
    str or None
        The first inequality that fails, in words, or None if the mechanism is feasible.

    Examples
    --------
    >>> capflp.overload([0.7, 0.7], percentiles=[0.3, 0.7]) is None
    True
    >>> capflp.overload([0.7, 0.7], percentiles=[0.25, 0.75])
    'at the percentile 0.25, 0.75 − 0 ≤ 0.7 fails'
    """
    levels = [exact(percentile) for percentile in as_list(percentiles, "The percentiles")]
    for level in levels:
        if not 0 <= level <= 1:
            raise InputError(f"A percentile must lie between 0 and 1, not {float(level):g}.")
    sizes = exact_shares(shares)
    if len(levels) != len(sizes):
        raise InputError(
            f"Give one rank or percentile for each facility, not {len(levels)} for {len(sizes)}."
        )
    for before, site, after, share in _sites(levels, sizes, 0, 1):
        if after - before > share:
            return (
                f"at the percentile {float(site):.12g}, "
                f"{float(after):.12g} − {float(before):.12g} ≤ {float(share):.12g} fails"
            )
    return None


def require_feasible(shares: Sequence[Share], percentiles: Sequence[Share]) -> None:
    """Refuse an extended ranking mechanism that overloads a site for some number of agents.

    `overload` states the condition.

    Parameters
    ----------
    shares
        Each facility's capacity, as a fraction of the population.
    percentiles
        Each facility's percentile in [0, 1], in the order of the shares.

    Returns
    -------
    None
        It returns only if the mechanism is feasible.

    Raises
    ------
    InputError
        If the mechanism is not feasible. The message quotes the inequality that fails.

    Examples
    --------
    >>> capflp.require_feasible([0.7, 0.7], percentiles=[0.3, 0.7])
    >>> capflp.require_feasible([0.7, 0.7], percentiles=[0.25, 0.75])
    Traceback (most recent call last):
    capflp.problem.InputError: This extended ranking mechanism is not feasible: at the ...
    """
    failure = overload(shares, percentiles)
    if failure is not None:
        raise InputError(f"This extended ranking mechanism is not feasible: {failure}.")
