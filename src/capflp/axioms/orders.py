"""Runs a mechanism on symbolic reports in every order, to see whether the order ever matters.

Every profile is a sorted one x in some order. In the order `places`, agent i reports x[places[i]].
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import permutations
from typing import Any

from capflp.axioms.points import Points
from capflp.axioms.profiles import Profile
from capflp.axioms.replay import require_same
from capflp.axioms.solving import OutOfReachError, solve
from capflp.axioms.subject import RoundingDecidesError, Subject
from capflp.axioms.symbolic import Explorer, Region, Sign
from capflp.axioms.symbols import variables
from capflp.axioms.violations import Serve, treats_alike
from capflp.problem import Position, written

_MAX_AGENTS = 8
_MAX_RUNS = 1_000_000


def _orders_by_rises(agents: int) -> dict[tuple[int, ...], list[list[int]]]:
    """Every order, listed under the k at which it needs x[k − 1] < x[k] strictly.

    Among equal reports the lower agent has the lower place. So where a higher agent has the lower
    of two neighbouring places, their reports differ. Each profile thus comes in exactly one order.
    """
    orders = defaultdict(list)
    for agent_at in permutations(range(agents)):
        rises = tuple(k for k in range(1, agents) if agent_at[k - 1] > agent_at[k])
        orders[rises].append([agent_at.index(agent) for agent in range(agents)])
    return orders


def _as_when_sorted(serve: Serve, x: list[Any], sites: list[Any], places: Sequence[int]) -> bool:
    """Whether in this order each report is served at its site, or else equal reports swap sites."""
    reports = [x[place] for place in places]
    return serve(reports) == [sites[place] for place in places] or treats_alike(serve, reports)


def order_dependent_profile(subject: Subject) -> list[Fraction] | None:
    """Reports that are served otherwise once they are sorted, if there are any."""
    agents = subject.agents
    serve = partial(subject.on_symbols, subject.run)
    if agents > _MAX_AGENTS:
        raise OutOfReachError(f"the orders of over {_MAX_AGENTS} agents are too many")
    runs = 0
    for rises, orders in _orders_by_rises(agents).items():
        explorer = Explorer(agents, ordered=True, rises=rises, bounds=subject.bounds)
        replays = _Replays(subject, explorer)
        for region, sites in explorer.paths(partial(serve, explorer.x)):
            for places in orders:
                compare = partial(_as_when_sorted, serve, explorer.x, sites, places)
                for part, alike in explorer.paths(compare, region):
                    runs += 1
                    if not alike:
                        x = variables(agents)
                        return solve([*explorer.domain, part.condition], [x[k] for k in places])
                    replays.require_as_when_sorted(part, places)
                if runs > _MAX_RUNS:
                    raise OutOfReachError(f"it has more than {_MAX_RUNS} paths over all orders")
    return None


class _Replays:
    """Replays the orders on numbers. Many of them share a region, and so a profile."""

    def __init__(self, subject: Subject, explorer: Explorer) -> None:
        self._subject = subject
        self._points = Points(explorer)
        self._sorted: dict[tuple[Sign, ...], tuple[Profile, list[Position]]] = {}

    def require_as_when_sorted(self, region: Region, places: Sequence[int]) -> None:
        subject = self._subject
        if region.signs not in self._sorted:
            x = self._points.on(region)
            try:
                self._sorted[region.signs] = x, subject.serve(x)
            except RoundingDecidesError:
                raise OutOfReachError(f"at {written(x)} rounding decides its outcome") from None
        x, served = self._sorted[region.signs]
        reports = [x[place] for place in places]
        expected = [served[place] for place in places]
        require_same(subject, subject.run, reports, expected, anonymous=True)
