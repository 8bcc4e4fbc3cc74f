"""A profile inside a path's region, at which to replay the path on numbers."""

from __future__ import annotations

import math
import random
from collections.abc import Sequence
from fractions import Fraction

from capflp.axioms.solving import OutOfReachError
from capflp.axioms.symbolic import Explorer, Region, SignSolver

# Of a float's 53 binary digits, a profile takes these. The rest are left for sums of positions.
_BINARY_DIGITS = 36
# A profile is shaken by about 2⁻ᵇⁱᵗˢ, less and less, until it stays in its region.
_SHAKES_IN_BITS = (1, 4, 10, 20, 32)
# Each shake draws this many random binary digits.
_RANDOM_DIGITS = 8


def are_floats(numbers: Sequence[Fraction]) -> bool:
    """Whether floats hold these numbers without rounding."""
    return all(Fraction(float(number)) == number for number in numbers)


def in_binary(x: Sequence[Fraction]) -> list[Fraction]:
    """A profile nearby, with so few binary digits that floats add and subtract it exactly."""
    _, exponent = math.frexp(max(abs(at) for at in x))
    unit = Fraction(2) ** (exponent - _BINARY_DIGITS)
    return [round(at / unit) * unit for at in x]


class Points:
    """Finds a profile on each of an explorer's paths."""

    def __init__(self, explorer: Explorer) -> None:
        self._agents = len(explorer.x)
        self._limits = explorer.limits
        self._without_ties = SignSolver(strict=True)
        self._with_ties = SignSolver()

    def on(self, path: Region) -> list[Fraction]:
        """A profile that takes this path, with no more coincidences than the path needs."""
        region = Region(self._limits + path.signs)
        found = self._without_ties.profile(region.signs, self._agents)
        if found is None:
            found = self._with_ties.profile(region.signs, self._agents)
        if found is None:
            raise OutOfReachError("one of its paths has no profile")
        return _less_regular(found, region)


def _less_regular(found: list[Fraction], region: Region) -> list[Fraction]:
    """A profile of the region near the one found, and made of floats where the region allows.

    A solver's own choice, such as (0, 1, 2), would hide the difference between the mean and the
    median.
    """
    draw = random.Random(len(region.signs))
    for bits in _SHAKES_IN_BITS:
        # Equal reports stay equal, in case the region demands it.
        moved = {at: _shaken(at, bits, draw) for at in sorted(set(found))}
        nearby = [moved[at] for at in found]
        if region.holds(nearby):
            return nearby
    # Floats hold whole numbers exactly too.
    scale = math.lcm(*(at.denominator for at in found))
    scaled = [at * scale for at in found]
    return scaled if region.holds(scaled) else found


def _shaken(at: Fraction, bits: int, draw: random.Random) -> Fraction:
    """A binary fraction within about 2⁻ᵇⁱᵗˢ of the number."""
    denominator = 2 ** (bits + _RANDOM_DIGITS)
    most = 2**_RANDOM_DIGITS - 1
    return Fraction(round(at * denominator) + draw.randint(-most, most), denominator)
