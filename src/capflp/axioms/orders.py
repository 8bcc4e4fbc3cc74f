"""Runs a mechanism on symbolic reports in every order, to see whether the order ever matters."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import permutations
from typing import Any

from capflp.axioms.points import point_in
from capflp.axioms.profiles import Profile
from capflp.axioms.replay import require_same
from capflp.axioms.solving import OutOfReachError, solve
from capflp.axioms.subject import RoundingDecidesError, Subject
from capflp.axioms.symbolic import Explorer, Region, Sign
from capflp.axioms.symbols import variables
from capflp.axioms.violations import Serve, treats_alike
from capflp.problem import Position, written

_MAX_AGENTS, _MAX_RUNS = 8, 1_000_000


def _orders_by_rises(agents: int) -> dict[tuple[int, ...], list[list[int]]]:
    """Each agent's rank, for every order. Ties go by place, so ranks out of place are not tied."""
    orders = defaultdict(list)
    for by_rank in permutations(range(agents)):
        rises = tuple(k for k in range(1, agents) if by_rank[k - 1] > by_rank[k])
        orders[rises].append(sorted(range(agents), key=by_rank.__getitem__))
    return orders


def _as_when_sorted(serve: Serve, x: list[Any], sites: list[Any], ranks: Sequence[int]) -> bool:
    reports = [x[rank] for rank in ranks]
    return serve(reports) == [sites[rank] for rank in ranks] or treats_alike(serve, reports)


def order_dependent_profile(subject: Subject) -> list[Fraction] | None:
    """Reports that are served otherwise once they are sorted, if there are any."""
    agents, serve = subject.agents, partial(subject.on_symbols, subject.run)
    if agents > _MAX_AGENTS:
        raise OutOfReachError(f"the orders of over {_MAX_AGENTS} agents are too many")
    runs = 0
    for rises, orders in _orders_by_rises(agents).items():
        explorer = Explorer(agents, ordered=True, rises=rises, bounds=subject.bounds)
        replays = _Replays(subject, explorer)
        for region, sites in explorer.paths(partial(serve, explorer.x)):
            for ranks in orders:
                compare = partial(_as_when_sorted, serve, explorer.x, sites, ranks)
                for part, alike in explorer.paths(compare, region):
                    runs += 1
                    if not alike:
                        x = variables(agents)
                        return solve([*explorer.domain, part.condition], [x[k] for k in ranks])
                    replays.require_as_when_sorted(part, ranks)
                if runs > _MAX_RUNS:
                    raise OutOfReachError(f"it has more than {_MAX_RUNS} paths over all orders")
    return None


class _Replays:
    """Replays the orders on numbers. Many of them share a region, and so a profile."""

    def __init__(self, subject: Subject, explorer: Explorer) -> None:
        self._subject, self._explorer = subject, explorer
        self._sorted: dict[tuple[Sign, ...], tuple[Profile, list[Position]]] = {}

    def require_as_when_sorted(self, region: Region, ranks: Sequence[int]) -> None:
        subject = self._subject
        if region.signs not in self._sorted:
            x = point_in(self._explorer, region)
            try:
                self._sorted[region.signs] = x, subject.serve(x)
            except RoundingDecidesError:
                raise OutOfReachError(f"at {written(x)} rounding decides its outcome") from None
        x, served = self._sorted[region.signs]
        reports, expected = [x[rank] for rank in ranks], [served[rank] for rank in ranks]
        require_same(subject, subject.run, reports, expected, anonymous=True)
