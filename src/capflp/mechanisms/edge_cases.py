"""The two mechanisms that the `axioms` paper gives for edge cases."""

from __future__ import annotations

from collections.abc import Sequence

from capflp.mechanisms.registry import register
from capflp.mechanisms.running import on_sorted_reports
from capflp.mechanisms.serving import left_to_right, two_capacities
from capflp.problem import InputError, Outcome, Position


@register("three-agents")
@on_sorted_reports
def three_agents(x: Sequence[Position], capacities: Sequence[int]) -> Outcome:
    """Three agents and two seats each: the extremes, with the middle agent at the nearer.

    Source: `axioms`, after Theorem 8.
    """
    if two_capacities("three-agents", capacities, len(x)) != (2, 2) or len(x) != 3:
        raise InputError("The mechanism three-agents needs 3 agents and capacities 2,2.")
    left, middle, right = x
    sizes = [2, 1] if 2 * middle <= left + right else [1, 2]
    return left_to_right(len(x), [left, right], sizes)


@register("single-seat")
@on_sorted_reports
def single_seat(x: Sequence[Position], capacities: Sequence[int]) -> Outcome:
    """For capacities (n − 1, 1): the extremes, the larger facility nearer to rank n − 1.

    Each agent goes to the nearer facility. Profiles at which that overfills one are refused.
    Source: `axioms`, after Theorem 10.
    """
    n = len(x)
    if two_capacities("single-seat", capacities, n) != (n - 1, 1):
        raise InputError(f"The mechanism single-seat needs capacities {n - 1},1 for {n} agents.")
    left, right = x[0], x[-1]
    if 2 * x[-2] <= left + right:
        return left_to_right(n, [left, right], sizes=[n - 1, 1])
    if 2 * x[1] < left + right:
        raise InputError("The mechanism single-seat overfills its small facility.")
    return left_to_right(n, [left, right], sizes=[1, n - 1], facilities=[1, 0])
