"""Small sets of profiles that may defeat every mechanism, each with the argument in words.

An argument is offered only where its steps apply, and counts only once the solver agrees. Groups
of agents stand at multiples of 10, so that a move of 1 is a small one.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations_with_replacement, product

from capflp.axioms.impossibility import SERVED_BEFORE, Demand, ProofProfile, can_be_served
from capflp.axioms.ratios import least_cost
from capflp.problem import written

_LEMMA = (
    "Under anonymity and strategyproofness, agents at one position travel the same distance. "
    "This lemma has a written proof, and the solver takes it as given."
)
_SHARED = (
    "The capacities cannot serve everyone at their own position, so some facility, at y, serves "
    "agents of both positions. Hence everyone travels as far as to y."
)


@dataclass(frozen=True)
class Argument:
    """Profiles, and the steps that show why no mechanism can serve them."""

    profiles: tuple[ProofProfile, ...]
    steps: tuple[str, ...] = ("No real positions and assignments there meet the demands.",)

    def in_words(self, demand: Demand) -> str:
        profiles = " or ".join(written(x) for x in self.profiles)
        opening = f"Take the capacities {written(demand.capacities)} and agents at {profiles}."
        if demand.uses_lemma:
            return "\n".join([opening, _LEMMA, *self.steps])
        return "\n".join([opening, *self.steps])


def _two_positions(demand: Demand) -> Iterator[ProofProfile]:
    """Agents at 0 and at least as many at 10, the most even split first."""
    for at_zero in range(demand.agents // 2, 0, -1):
        yield (0,) * at_zero + (10,) * (demand.agents - at_zero)


def _shared_facility(demand: Demand) -> Iterator[Argument]:
    """Two groups that must share a facility, which is wasteful and costly. It needs the lemma."""
    for x in _two_positions(demand):
        least = least_cost(x, demand.capacities, "total")
        if least == 0:  # No facility need be shared.
            continue
        at_zero = x.count(0)
        if "pareto_optimal" in demand.axioms and at_zero >= min(demand.capacities):
            waste = (
                "The site y is away from at least one position. Fill the smallest facility there, "
                "and put the others at y. Some gain and nobody loses, against Pareto optimality."
            )
            yield Argument((x,), (_SHARED, waste))
        if demand.objective == "total" and demand.ratio_below is not None:
            # The best y is at the larger group, and then the smaller one travels.
            total = 10 * at_zero
            if total >= demand.ratio_below * least:
                cost = f"That is at least {total} in total, where {least} is possible."
                yield Argument((x,), (_SHARED, cost))


def _wasted_seat(demand: Demand) -> Iterator[Argument]:
    """Three groups for three facilities, of which one has a single seat. It needs the lemma."""
    if len(demand.capacities) != 3 or "pareto_optimal" not in demand.axioms:
        return
    smallest, middle, _ = sorted(demand.capacities)
    at_thirty = demand.agents - 4
    # Each group is too large for the single seat, and fits either of the other facilities.
    if smallest == 1 and 2 <= at_thirty <= middle:
        steps = (
            "The two larger facilities cannot be at all three positions, so someone travels.",
            "By Pareto optimality the single seat is thus in use, at its agent's position. Another "
            "agent there travels nothing either, so a larger facility is there too.",
            "That one has a free seat or serves a traveller. Move the single seat's agent into it, "
            "and the single seat to a traveller. One gains and nobody loses.",
        )
        profile = (0, 0, 10, 10) + (30,) * at_thirty
        yield Argument((profile,), steps)


def _moving_to_the_site(demand: Demand) -> Iterator[Argument]:
    """An agent moves to where they were served. The maximum distance then has a ratio of 2."""
    largest, *others = sorted(demand.capacities, reverse=True)
    near = min(largest, demand.agents - len(others))
    if near < 2:
        return
    distant = _distant_agents(demand.agents - near, others)
    steps = (
        "In the first profile a maximum distance of 1/2 is possible, so everyone must travel less "
        "than 1. The agents at 0 and 1 thus share one facility, at some y between them.",
        "In the second, the agent at y could report 1 and be served at y. By strategyproofness, "
        "the truth is served at y too.",
        "The agents at 0 still share that facility. They travel y, where y/2 is possible.",
    )
    at_zero = (0,) * (near - 1)
    yield Argument(((*at_zero, 1, *distant), (*at_zero, SERVED_BEFORE, *distant)), steps)


def _distant_agents(agents: int, capacities: list[int]) -> list[int]:
    """Positions 10, 20, … that keep these facilities busy. Each gets one agent, then a second, …"""
    positions = []
    for seat in range(agents):
        for number, capacity in enumerate(capacities, start=1):
            if seat < capacity:
                positions.append(10 * number)
    return sorted(positions[:agents])


def _unexplained(demand: Demand) -> Iterator[Argument]:
    """Further profiles to try, for which only the solver has an argument."""
    if demand.uses_lemma:
        for x in _two_positions(demand):
            yield Argument((x,))
        if len(demand.capacities) >= 3:
            for x in combinations_with_replacement((0, 10, 30), demand.agents):
                if len(set(x)) == 3:
                    yield Argument((x,))
    for x in _two_positions(demand):
        # The last agent at 0, or the first at 10, moves to just inside either end.
        at_zero = x.count(0)
        profiles = [x]
        for agent, report in product((at_zero - 1, at_zero), (1, 9)):
            profiles.append((*x[:agent], report, *x[agent + 1 :]))
        yield Argument(tuple(profiles))


def impossibility(demand: Demand, *, search: bool = True) -> Argument | None:
    """Profiles that no mechanism can serve, none of which can be left out, if any are found.

    Without `search`, only the arguments that can be put into words are tried.
    """
    offered: list[Argument] = []
    if demand.uses_lemma:
        offered += [*_shared_facility(demand), *_wasted_seat(demand)]
    below_two = demand.ratio_below is not None and demand.ratio_below <= 2
    if below_two and demand.objective == "max" and "strategyproof" in demand.axioms:
        offered += _moving_to_the_site(demand)
    for argument in offered:
        if not can_be_served(demand, argument.profiles):
            return argument
    if search:
        for argument in _unexplained(demand):
            if not can_be_served(demand, argument.profiles):
                return Argument(_only_the_needed(demand, argument.profiles))
    return None


def _only_the_needed(
    demand: Demand, profiles: tuple[ProofProfile, ...]
) -> tuple[ProofProfile, ...]:
    """Leave out each profile in turn if the rest still cannot be served."""
    kept = profiles
    for x in profiles:
        fewer = tuple(other for other in kept if other != x)
        if not can_be_served(demand, fewer):
            kept = fewer
    return kept
