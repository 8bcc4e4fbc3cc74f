"""A profile inside a path's region, at which to replay the path on numbers."""

from __future__ import annotations

import math
import random
from collections.abc import Sequence
from fractions import Fraction

from capflp.axioms.solving import OutOfReachError, solve
from capflp.axioms.symbolic import Explorer, Region
from capflp.axioms.symbols import variables


def are_floats(numbers: Sequence[Fraction]) -> bool:
    """Whether floats hold these numbers without rounding."""
    return all(Fraction(float(number)) == number for number in numbers)


def in_binary(x: Sequence[Fraction]) -> list[Fraction]:
    """A profile nearby, with so few binary digits that floats add and subtract it exactly."""
    _, exponent = math.frexp(max(map(abs, x)))
    unit = Fraction(2) ** (exponent - 36)
    return [round(at / unit) * unit for at in x]


def point_in(explorer: Explorer, path: Region) -> list[Fraction]:
    """A profile that takes this path, with no more coincidences than the path needs.

    A solver's own choice, such as (0, 1, 2), would hide the difference between the mean and the
    median. Where the region allows, the profile is made of floats.
    """
    region, x = Region(explorer.limits + path.signs), variables(len(explorer.x))
    found = solve([region.interior], x) or solve([region.condition], x)
    if found is None:
        raise OutOfReachError("one of its paths has no profile")
    draw = random.Random(len(region.signs))
    for bits in (1, 4, 10, 20, 32):
        # Equal reports stay equal, in case the region demands it.
        moved = {at: _jittered(at, bits, draw) for at in sorted(set(found))}
        nearby = [moved[at] for at in found]
        if region.holds(nearby):
            return nearby
    scale = math.lcm(*(at.denominator for at in found))
    scaled = [at * scale for at in found]
    return scaled if region.holds(scaled) else found


def _jittered(at: Fraction, bits: int, draw: random.Random) -> Fraction:
    """A binary fraction within about 2⁻ᵇⁱᵗˢ of the number."""
    unit = 2 ** (bits + 8)
    return Fraction(round(at * unit) + draw.randint(-255, 255), unit)
