"""Whether a mechanism is truthful and stable. docs/beyond/plane.md has the proofs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from capflp.plane.instability import unstable_profile
from capflp.plane.mechanisms import RankPairs
from capflp.plane.metrics import Metric
from capflp.problem import Objective


class Guarantee(NamedTuple):
    """Whether a property holds on every profile of this size, or None if that is not known."""

    holds: bool | None
    reason: str


NO_GAME = Guarantee(None, "Everyone is given a seat, so there is no game.")
NOT_ANALYSED = Guarantee(None, "A function of your own is not analysed in the plane.")
SEATS_ARE_GIVEN = Guarantee(None, "The optimum gives out the seats, and may be no equilibrium.")


def truthfulness(
    agents: int, capacities: Sequence[int], ranks: RankPairs, metric: Metric
) -> Guarantee:
    """Whether no lie pays under `at_ranks`. With scarce capacity, whatever the others pick."""
    if sum(capacities) >= agents:
        return Guarantee(True, "Everyone gets a nearest facility, and no lie brings one nearer.")
    if metric == "manhattan":
        return Guarantee(
            True, "A lie adds at least as much to the liar's distance as to a rival's."
        )
    corners = {(1, 1), (1, agents), (agents, 1), (agents, agents)}
    if corners <= set(ranks):
        return Guarantee(None, "Our lie that pays needs a corner of the ranks with no facility.")
    return Guarantee(False, "A liar can win a seat by moving a facility away from a rival.")


def stability(
    agents: int, capacities: Sequence[int], ranks: RankPairs, metric: Metric
) -> Guarantee:
    """Whether all pure equilibria have one welfare under `at_ranks`."""
    if sum(capacities) >= agents:
        return NO_GAME
    if _leaves_nobody_torn(ranks):
        return Guarantee(True, "No agent is ever equally near two different sites.")
    if unstable_profile(agents, capacities, ranks, metric) is not None:
        return Guarantee(False, "On some profile of this size, two equilibria differ in welfare.")
    return Guarantee(None, "We have no proof, and a search found no counterexample.")


def _leaves_nobody_torn(ranks: RankPairs) -> bool:
    """Whether the facilities share one rank on an axis, and two consecutive ones on the other."""
    spreads = [max(along) - min(along) for along in zip(*ranks, strict=True)]
    return sum(spreads) <= 1


def truthfulness_of_the_optimum(
    agents: int, capacities: Sequence[int], metric: Metric, objective: Objective
) -> Guarantee:
    """Each lie that we know needs enough agents at each facility to hold it in place."""
    wins_a_seat = Guarantee(False, "A liar can take a rival's seat by claiming to live nearer.")
    largest = max(capacities)
    if sum(capacities) < agents:
        if min(capacities) >= 2:
            return wins_a_seat
    elif objective == "total" and len(capacities) == 1:
        if metric == "manhattan":
            return Guarantee(True, "It is the median, which no lie brings nearer.")
    elif objective == "total":
        if 3 <= largest <= agents - 3:
            return wins_a_seat
        if largest >= agents - 1 and agents >= 4:
            return Guarantee(False, "A liar can draw a facility by claiming to live further out.")
    return Guarantee(None, "We have no proof for this case. In most, the optimum rewards lies.")
