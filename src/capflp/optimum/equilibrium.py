"""The best welfare under scarce capacity when agents choose their facilities."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from fractions import Fraction

from capflp.game.equilibria import equilibrium_assignments
from capflp.game.rules import require_unit_cube
from capflp.optimum.scarce import forced_optimum
from capflp.problem import InputError, Share, exact, require_scarce

MAX_EQUILIBRIUM_AGENTS = 12
# A step onto each line through a vertex, and into each cell between two of them.
_STEPS = [(0, 0), *(s for s in itertools.product(range(-2, 3), repeat=2) if math.gcd(*s) == 1)]


def equilibrium_optimum(reports: Sequence[Share], capacities: Sequence[int]) -> Fraction:
    """The supremum of welfare over locations and their equilibria: eq. (1) of the `scarce` paper.

    For one or two facilities. The equilibria change only where a facility is midway between two
    agents, an agent is midway between the facilities, or the facilities meet. Welfare is linear
    between those lines, so the supremum is a limit at one of their crossings.
    """
    seats = require_scarce(capacities, len(reports))
    if len(seats) > 2 or len(reports) > MAX_EQUILIBRIUM_AGENTS:
        raise InputError(
            "The optimum over equilibria is limited to 2 facilities and "
            f"{MAX_EQUILIBRIUM_AGENTS} agents, not {len(seats)} and {len(reports)}."
        )
    profile = [exact(report) for report in reports]
    require_unit_cube(profile)
    if len(seats) == 1:
        # With nothing to choose between, the forced optimum is an equilibrium.
        return forced_optimum(profile, seats).welfare(profile)
    # On this scale distinct lines are so far apart that no step crosses one.
    unit = 32 * math.lcm(*(position.denominator for position in profile))
    x = [int(position * unit) for position in profile]
    middles = {0, unit, *((a + b) // 2 for a in x for b in x)}
    mirrored = {(y, 2 * a - y) for y in middles for a in x if 0 <= 2 * a - y <= unit}
    crossings = {*itertools.product(middles, repeat=2), *mirrored, *(y[::-1] for y in mirrored)}

    def uncontested(y: tuple[int, ...]) -> int:
        nearest = (sorted(abs(a - at) for a in x)[:k] for at, k in zip(y, seats, strict=True))
        return sum(seats) * unit - sum(map(sum, nearest))

    best = 0
    for y in sorted(crossings, key=uncontested, reverse=True):
        if best >= uncontested(y):
            break
        for step in _STEPS:
            moved = (Fraction(y[0] + step[0], unit), Fraction(y[1] + step[1], unit))
            if min(moved) >= 0 and max(moved) <= 1:
                for assignment in equilibrium_assignments(profile, moved, seats):
                    served = zip(x, assignment, strict=True)
                    best = max(best, sum(unit - abs(a - y[j]) for a, j in served if j is not None))
    return Fraction(best, unit)
