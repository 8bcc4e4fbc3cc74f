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

    def make_room(self, facility: int, barred: set[int]) -> bool:
        """Whether a seat is free there, after moving indifferent agents if need be.

        Nobody is moved to a `barred` facility, so a chain of moves never runs in a circle.
        """
        if self.free[facility] > 0:
            return True
        barred.add(facility)
        for liked, agents in self.seated[facility].items():
            if not agents:
                continue
            for other in liked:
                if other not in barred and self.make_room(other, barred):
                    self.seat(agents.pop(), other, liked)
                    self.free[facility] += 1
                    return True
        return False

    def nearest_with_room(self, distances: Sequence[Position]) -> int | None:
        """The nearest open facility at which a seat is free or can be freed."""
        for facility in sorted(range(len(distances)), key=distances.__getitem__):
            if self.make_room(facility, barred=set()):
                return facility
        return None

    def seat(self, agent: int, facility: int, liked: tuple[int, ...]) -> None:
        self.seated[facility].setdefault(liked, []).append(agent)
        self.free[facility] -= 1

    def assignment(self) -> tuple[int, ...]:
        facility_of: dict[int, int] = {}
        for facility, groups in enumerate(self.seated):
            for agents in groups.values():
                facility_of.update(dict.fromkeys(agents, facility))
        return tuple(facility_of[agent] for agent in range(len(facility_of)))


@register("cap-sd")
def cap_sd(reports: Sequence[Position], capacities: Sequence[int]) -> Outcome:
    """In the order given, each agent opens a facility or takes the nearest one with room.

    An agent opens the next facility unless there is room at their own position. Source: `axioms`,
    Example 1 (CapSD).
    """
    capacities = require_enough(capacities, len(reports))
    seating = _Seating(capacities)
    sites: list[Position] = []
    for agent, report in enumerate(reports):
        distances = [abs(report - site) for site in sites]
        nearest = seating.nearest_with_room(distances)
        can_open = len(sites) < len(capacities)
        if nearest is None or (can_open and distances[nearest] > 0):
            opened = len(sites)
            seating.seat(agent, opened, liked=(opened,))
            sites.append(report)
        else:
            liked = tuple(j for j in range(len(sites)) if distances[j] == distances[nearest])
            seating.seat(agent, nearest, liked)
    # Facilities that nobody opened stand with the last one.
    sites += [sites[-1]] * (len(capacities) - len(sites))
    return Outcome(tuple(sites), seating.assignment())
