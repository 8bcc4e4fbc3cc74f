"""Refuses a design whose cost would be wrong, for the few populations at which that can happen."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from capflp.api.setting import Setting, central_spread
from capflp.limits.edges import on_edge
from capflp.populations import Groups, Population
from capflp.problem import InputError

# Relative to the range. Below it, the searches take costs that differ to be tied.
_FINEST = 1e-7
# Relative to their size. Atoms closer than this differ only by rounding.
_ROUNDING = 1e-14
# A gap is looked for by how far the quantile rises over these two steps in level.
_SHORT_STEP, _LONG_STEP = 1e-8, 1e-6
# This near to the levels 0 and 1, a steep tail would pass for a gap.
_TAIL = 1e-4


def require_resolved_costs(problem: Setting, least_cost: float) -> None:
    """The distances that make up the cost must not vanish beside the range of the positions."""
    population = problem.population
    spread = central_spread(population)
    extent = problem.length if problem.is_scarce else spread
    if not population.is_discrete:
        detail = spread
    elif least_cost < _FINEST * extent / 100:
        detail = _least_gap(population)
    else:
        # A cost this large does not rest on the smallest gaps between the atoms.
        return
    if detail < _FINEST * extent:
        raise InputError(
            f"Distances of about {detail:.3g} decide the cost, and floats cannot resolve them in a "
            f"range of {extent:.3g}. Narrow the range, or leave out the outliers."
        )


def _least_gap(population: Population) -> float:
    """The least distance between two atoms, or infinity if there is only one."""
    atoms = population.quantile(population.steps[1:])
    gaps = np.diff(atoms)
    real_gaps = gaps[gaps > _ROUNDING * np.abs(atoms[1:])]
    return float(real_gaps.min(initial=np.inf))


def require_random_gaps(problem: Setting) -> None:
    """Under any objective but the total, even the median's cost depends on the side of a gap."""
    population = problem.population
    if not problem.norm.is_total and not population.is_independent and len(population.jumps):
        raise InputError(
            f"{population.name} has gaps, and its agents are not known to be independent. The "
            f"limit for {problem.norm.name} then depends on how many fall on each side of a gap. "
            "In place of Groups, use a Mixture."
        )


def require_known_sides(problem: Setting, percentiles: Sequence[float]) -> None:
    """A percentile at a gap between the agents must fall on each side with a known chance."""
    population = problem.scaled
    if isinstance(problem.population, Groups) and on_edge(population, percentiles).any():
        raise InputError(
            "The best percentile is where one group ends and a gap begins. The side on which it "
            "falls depends on how the groups' sizes are rounded, so the cost has no limit. Use a "
            "Mixture, or simulate given percentiles."
        )
    if population.is_discrete:
        return
    for p in percentiles:
        if _TAIL < p < 1 - _TAIL and _is_unknown_gap(population, p):
            raise InputError(
                f"{population.name} has a gap with next to no agents at the percentile {p:.6g}, "
                "and the best design stands at its edge. Describe it as a Mixture or a "
                "PiecewiseLinear, so that the gap is known exactly."
            )


def _is_unknown_gap(population: Population, p: float) -> bool:
    """Whether the quantile rises at p by nearly as much over a short step as over a long one."""
    if (np.abs(population.jumps - p) < _SHORT_STEP).any():
        return False

    def rise(step: float) -> float:
        before, after = population.quantile([p - step, p + step]).tolist()
        return after - before

    jump = rise(_SHORT_STEP)
    is_sudden = jump > 0.8 * rise(_LONG_STEP)
    is_wide = jump > central_spread(population) / 1000
    return is_sudden and is_wide
