"""Runs a mechanism on symbolic reports in every order, to see whether the order ever matters."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import permutations
from typing import Any

from capflp.proofs.solving import OutOfReachError, solve
from capflp.proofs.symbolic import Explorer
from capflp.proofs.symbols import variables
from capflp.proofs.violations import Serve, treats_alike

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


def order_dependent_profile(serve: Serve, agents: int) -> list[Fraction] | None:
    """Reports that are served otherwise once they are sorted, if there are any."""
    if agents > _MAX_AGENTS:
        raise OutOfReachError(f"the orders of over {_MAX_AGENTS} agents are too many")
    runs = 0
    for rises, orders in _orders_by_rises(agents).items():
        explorer = Explorer(agents, ordered=True, rises=rises)
        for region, sites in explorer.paths(partial(serve, explorer.x)):
            for ranks in orders:
                compare = partial(_as_when_sorted, serve, explorer.x, sites, ranks)
                for part, alike in explorer.paths(compare, region):
                    runs += 1
                    if not alike:
                        x = variables(agents)
                        return solve([*explorer.domain, part.condition], [x[k] for k in ranks])
                if runs > _MAX_RUNS:
                    raise OutOfReachError(f"it has more than {_MAX_RUNS} paths over all orders")
    return None
