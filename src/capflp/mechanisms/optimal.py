"""The optimum as a mechanism, so that it can be checked like any other."""

from __future__ import annotations

from collections.abc import Sequence

from capflp.mechanisms.registry import register
from capflp.mechanisms.running import on_sorted_reports
from capflp.problem import Objective, Outcome, Position


@register("optimal")
@on_sorted_reports
def optimal(
    x: Sequence[Position],
    capacities: Sequence[int],
    *,
    objective: Objective = "total",
) -> Outcome:
    """An outcome of least total, or least maximum, distance. It is not strategyproof."""
    # Imported late, since looking up any mechanism would otherwise load Numba.
    from capflp.optimum.capacitated import capacitated_optimum

    return capacitated_optimum(x, capacities, objective)
