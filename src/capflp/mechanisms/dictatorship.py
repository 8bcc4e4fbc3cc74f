"""Serial dictatorship with capacities."""

from __future__ import annotations

from collections.abc import Sequence

from capflp.mechanisms.registry import register
from capflp.problem import Outcome, Position, require_enough


class _Seating:
    """A matching of agents to facilities, in which indifferent agents make room for later ones."""

    def __init__(self, capacities: Sequence[int]) -> None:
        self.free = list(capacities)
        # For each facility, its agents, grouped by the facilities that they like equally.
        self.seated: list[dict[tuple[int, ...], list[int]]] = [{} for _ in capacities]

    def has_room(self, facility: int, barred: set[int]) -> bool:
        """Whether a seat is free there, after moving indifferent agents if need be."""
        if self.free[facility]:
            return True
        barred.add(facility)
        for liked, agents in self.seated[facility].items():
            for other in liked if agents else ():
                if other not in barred and self.has_room(other, barred):
                    self.seat(agents.pop(), other, liked)
                    self.free[facility] += 1
                    return True
        return False

    def seat(self, agent: int, facility: int, liked: tuple[int, ...]) -> None:
        self.seated[facility].setdefault(liked, []).append(agent)
        self.free[facility] -= 1


@register("cap-sd")
def cap_sd(reports: Sequence[Position], capacities: Sequence[int]) -> Outcome:
    """In the order given, each agent opens a facility or takes the nearest one with room.

    An agent opens the next facility unless there is room at her own position.
    """
    seats = require_enough(capacities, len(reports))
    seating = _Seating(seats)
    sites: list[Position] = []
    for agent, x in enumerate(reports):
        distances = [abs(x - site) for site in sites]
        by_distance = sorted(range(len(sites)), key=distances.__getitem__)
        best = next((j for j in by_distance if seating.has_room(j, set())), None)
        if best is None or (len(sites) < len(seats) and distances[best] > 0):
            seating.seat(agent, len(sites), (len(sites),))
            sites.append(x)
        else:
            liked = tuple(j for j in range(len(sites)) if distances[j] == distances[best])
            seating.seat(agent, best, liked)
    where = {i: j for j, groups in enumerate(seating.seated) for g in groups.values() for i in g}
    sites += [sites[-1]] * (len(seats) - len(sites))
    return Outcome(tuple(sites), tuple(where[i] for i in range(len(reports))))
