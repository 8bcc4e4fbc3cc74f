"""The objectives that sum up the agents' distances: the total, the maximum and the l_p costs."""

from __future__ import annotations

import math
import re
import reprlib
from collections.abc import Iterable
from dataclasses import dataclass

from capflp.problem import InputError

# Floats end at 2¹⁰²⁴, so at a much larger power they cannot compare a distance with its double.
LARGEST_POWER = 1000
_CHOICES = f"Choose total, max, or l and a power from 1 to {LARGEST_POWER}, such as l2 or l1.5."
_POWER = re.compile(r"l_?(?P<power>-?([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]+)?)")


@dataclass(frozen=True)
class Norm:
    """An objective. Its `power` is 1 for the total distance and infinite for the maximum."""

    power: float
    name: str

    @property
    def is_total(self) -> bool:
        return self.power == 1

    @property
    def is_max(self) -> bool:
        return math.isinf(self.power)

    @property
    def meaning(self) -> str:
        """What a cost per agent is under this objective, in words."""
        if self.is_total:
            return "the mean distance per agent"
        if self.is_max:
            return "the longest distance that any agent travels"
        power = f"{self.power:.15g}"
        return f"(mean of distance^{power})^(1/{power}) over the agents"

    def of(self, distances: Iterable[float]) -> float:
        """The cost of one instance: Σ d for the total, (mean of dᵖ)^(1/p) for l_p, or max d."""
        lengths = [float(distance) for distance in distances]
        if self.is_total:
            return math.fsum(lengths)
        longest = max(lengths, default=0.0)
        if self.is_max or longest in (0, math.inf):
            return longest
        # In units of the longest distance, no power overflows.
        powers = math.fsum((length / longest) ** self.power for length in lengths)
        return longest * (powers / len(lengths)) ** (1 / self.power)


TOTAL = Norm(1.0, "total")
MAX = Norm(math.inf, "max")


def norm_named(text: str) -> Norm:
    """The objective total, max, l2, l1.5 and so on. l1 is the total, and linf the maximum."""
    word = "".join(text.split()).lower() if isinstance(text, str) else ""
    if word == "total":
        return TOTAL
    if word in ("max", "linf", "l_inf"):
        return MAX
    shown = reprlib.repr(text)
    match = _POWER.fullmatch(word)
    if match is None:
        raise InputError(f"Unknown objective {shown}. {_CHOICES}")
    power = float(match["power"])
    if power < 1:
        raise InputError(f"The objective {shown} has a power below 1. {_CHOICES}")
    if power > LARGEST_POWER:
        raise InputError(f"The objective {shown} has a power too large for floats. {_CHOICES}")
    if power == 1:
        return TOTAL
    return Norm(power, f"l{power:.15g}")
