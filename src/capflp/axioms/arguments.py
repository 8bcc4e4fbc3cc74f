"""Small sets of profiles that may defeat every mechanism, each with the argument in words.

An argument is offered only where its steps apply, and counts only once the solver agrees.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations_with_replacement

from capflp.axioms.impossibility import SERVED_BEFORE, Demand, Profile, can_be_served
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
    profiles: tuple[Profile, ...]
    steps: tuple[str, ...] = ("No real positions and assignments there meet the demands.",)

    def in_words(self, demand: Demand) -> str:
        profiles = " or ".join(map(written, self.profiles))
        opening = f"Take the capacities {written(demand.capacities)} and agents at {profiles}."
        if demand.uses_lemma:
            return "\n".join([opening, _LEMMA, *self.steps])
        return "\n".join([opening, *self.steps])


def _two_positions(demand: Demand) -> Iterator[Profile]:
    n = demand.agents
    return ((0,) * k + (10,) * (n - k) for k in range(n // 2, 0, -1))


def _shared_facility(demand: Demand) -> Iterator[Argument]:
    for x in _two_positions(demand):
        fewer, least = x.count(0), least_cost(x, demand.capacities, "total")
        if least and "pareto_optimal" in demand.axioms and fewer >= min(demand.capacities):
            waste = (
                "The site y is away from at least one position. Fill the smallest facility there, "
                "and put the others at y. Some gain and nobody loses, against Pareto optimality."
            )
            yield Argument((x,), (_SHARED, waste))
        if least and demand.objective == "total" and demand.ratio_below is not None:
            cost = f"That is at least {10 * fewer} in total, where {least} is possible."
            if 10 * fewer >= demand.ratio_below * least:
                yield Argument((x,), (_SHARED, cost))


def _wasted_seat(demand: Demand) -> Iterator[Argument]:
    seats, n = sorted(demand.capacities), demand.agents
    applies = len(seats) == 3 and seats[0] == 1 < seats[1] and 6 <= n <= seats[1] + 4
    if applies and "pareto_optimal" in demand.axioms:
        steps = (
            "The two larger facilities cannot be at all three positions, so someone travels.",
            "By Pareto optimality the single seat is thus in use, at its agent's position. Another "
            "agent there travels nothing either, so a larger facility is there too.",
            "That one has a free seat or serves a traveller. Move the single seat's agent into it, "
            "and the single seat to a traveller. One gains and nobody loses.",
        )
        yield Argument(((0, 0, 10, 10, *[30] * (n - 4)),), steps)


def _moving_to_the_site(demand: Demand) -> Iterator[Argument]:
    largest, *others = sorted(demand.capacities, reverse=True)
    near = min(largest, demand.agents - len(others))
    # Each other facility gets one distant agent, and then more until all are placed.
    far = [(seat, 10 * j) for j, c in enumerate(others, 1) for seat in range(min(c, demand.agents))]
    rest = sorted(position for _, position in sorted(far)[: demand.agents - near])
    steps = (
        "In the first profile a maximum distance of 1/2 is possible, so everyone must travel less "
        "than 1. The agents at 0 and 1 thus share one facility, at some y between them.",
        "In the second, the agent at y could report 1 and be served at y. By strategyproofness, "
        "the truth is served at y too.",
        "The agents at 0 still share that facility. They travel y, where y/2 is possible.",
    )
    if near >= 2:
        profiles = tuple((*[0] * (near - 1), x, *rest) for x in (1, SERVED_BEFORE))
        yield Argument(profiles, steps)


def _unexplained(demand: Demand) -> Iterator[Argument]:
    if demand.uses_lemma:
        three = combinations_with_replacement((0, 10, 30), demand.agents)
        yield from (Argument((x,)) for x in _two_positions(demand))
        yield from (Argument((x,)) for x in three if len(set(x)) == 3 <= len(demand.capacities))
    for x in _two_positions(demand):
        k = x.count(0)
        yield Argument((x, *((*x[:i], w, *x[i + 1 :]) for i in (k - 1, k) for w in (1, 9))))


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


def _only_the_needed(demand: Demand, profiles: tuple[Profile, ...]) -> tuple[Profile, ...]:
    kept = profiles
    for x in profiles:
        fewer = tuple(other for other in kept if other != x)
        if not can_be_served(demand, fewer):
            kept = fewer
    return kept
