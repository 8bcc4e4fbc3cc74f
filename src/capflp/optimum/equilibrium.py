"""The best welfare under scarce capacity when agents choose their facilities.

Ours, for two facilities at (y₁, y₂): the equilibria change only where a facility is midway between
two agents, an agent is midway between the facilities, or the facilities meet. Each of these is a
line in the square of (y₁, y₂). Welfare is linear between the lines, so its supremum is a limit at
one of their crossings, from some direction.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from fractions import Fraction

from capflp.game.equilibria import equilibrium_assignments
from capflp.game.rules import require_unit_cube
from capflp.optimum.scarce import forced_optimum
from capflp.problem import InputError, Outcome, Share, as_list, exact, require_scarce

MAX_EQUILIBRIUM_AGENTS = 12

# The lines are level, upright or diagonal. So from a crossing, these steps stay put, go along each
# line through it, and go into each cell between two such lines.
_DIRECTIONS = [step for step in itertools.product(range(-2, 3), repeat=2) if math.gcd(*step) == 1]
_STEPS = [(0, 0), *_DIRECTIONS]
# Positions are scaled to multiples of this. Other lines are then too far for a step to cross.
_SPACING = 32


def equilibrium_optimum(reports: Sequence[Share], capacities: Sequence[int]) -> Fraction:
    """The best welfare that any sites can reach when the agents compete for scarce seats.

    This is the supremum, over all sites in [0, 1] and all their equilibria, of Σ (1 − distance)
    over the served agents: the optimum (1) of `scarce`. No sites need attain it. It is at most the
    welfare of `forced_optimum`.

    Parameters
    ----------
    reports
        The positions in [0, 1] of up to 12 agents. A decimal is read exactly, so 0.1 is 1/10.
    capacities
        The number of seats of each of one or two facilities. There must be fewer seats than agents.

    Returns
    -------
    Fraction
        The exact supremum.

    Examples
    --------
    >>> capflp.equilibrium_optimum([0, 0.3, 0.4, 0.5, 0.9], capacities=[2, 2])
    Fraction(18, 5)
    """
    reports = as_list(reports, "The reports")
    capacities = require_scarce(capacities, len(reports))
    if len(capacities) > 2 or len(reports) > MAX_EQUILIBRIUM_AGENTS:
        raise InputError(
            "The optimum over equilibria is limited to 2 facilities and "
            f"{MAX_EQUILIBRIUM_AGENTS} agents, not {len(capacities)} and {len(reports)}."
        )
    positions = [exact(report) for report in reports]
    require_unit_cube(positions)
    if len(capacities) == 1:
        # With nothing to choose between, the forced optimum is an equilibrium.
        return forced_optimum(positions, capacities).welfare(positions)

    # From here on all is in whole numbers, and the interval is [0, unit].
    unit = _SPACING * math.lcm(*(position.denominator for position in positions))
    x = [int(position * unit) for position in positions]
    lower_bounds = {sites: _uncontested(x, sites, capacities) for sites in _crossings(x, unit)}
    least = sum(capacities) * unit
    for sites in sorted(lower_bounds, key=lower_bounds.__getitem__):
        if lower_bounds[sites] >= least:
            break
        least = min(least, _least_distance_near(x, sites, capacities, unit))
    return sum(capacities) - Fraction(least, unit)


def _crossings(x: Sequence[int], unit: int) -> set[tuple[int, int]]:
    """The pairs of sites at which two of the lines, or of the square's edges, cross."""
    midpoints = {(a + b) // 2 for a, b in itertools.product(x, repeat=2)} | {0, unit}
    crossings = set(itertools.product(midpoints, midpoints))
    for site, position in itertools.product(midpoints, x):
        mirrored = 2 * position - site
        if 0 <= mirrored <= unit:
            crossings.update([(site, mirrored), (mirrored, site)])
    return crossings


def _uncontested(x: Sequence[int], sites: Sequence[int], capacities: Sequence[int]) -> int:
    """The total distance if each facility had its nearest agents. No equilibrium has less."""
    total = 0
    for site, capacity in zip(sites, capacities, strict=True):
        distances = sorted(abs(position - site) for position in x)
        total += sum(distances[:capacity])
    return total


def _least_distance_near(
    x: Sequence[int], sites: tuple[int, int], capacities: Sequence[int], unit: int
) -> int:
    """The least limit of an equilibrium's total distance, as the facilities approach the sites."""
    totals = []
    for step in _STEPS:
        moved = (sites[0] + step[0], sites[1] + step[1])
        if min(moved) < 0 or max(moved) > unit:
            continue
        for assignment in equilibrium_assignments(x, moved, capacities):
            totals.append(Outcome(sites, assignment).total_distance(x))
    return min(totals)
