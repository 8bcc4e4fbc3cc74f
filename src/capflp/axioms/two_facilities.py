"""What is proved for two facilities and any n ≥ 3: the best known ratios, and lower bounds.

The capacities are C ≥ c, and k = max(1, n − C). All of it is ours, with written proofs in
docs/beyond/gaps.md.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from capflp.problem import Objective

# The lower bounds for the total distance hold without anonymity as far as this ratio.
_PROVED_WITHOUT_ANONYMITY = 3


class Guarantee(NamedTuple):
    """An anonymous and strategyproof mechanism, its keywords, and a ratio that it never exceeds."""

    mechanism: str
    parameters: dict[str, Any]
    ratio: Fraction


@dataclass(frozen=True)
class TwoFacilities:
    """A setting, by what matters in it: the smaller of two groups has `fewest` to `most` agents.

    Capacities that agree in those two numbers allow the same solutions.
    """

    agents: int
    fewest: int
    most: int

    @classmethod
    def of(cls, agents: int, capacities: Sequence[int]) -> TwoFacilities:
        """The setting of two capacities, in either order, that seat all the agents."""
        return cls(agents, max(1, agents - max(capacities)), min(*capacities, agents // 2))

    @property
    def capacities(self) -> tuple[int, int]:
        """The least capacities that give this setting."""
        return self.agents - self.fewest, self.most

    @property
    def allows_the_three_axioms(self) -> bool:
        """The two-facility theorem: c ≥ ⌊n/2⌋."""
        return self.most == self.agents // 2

    def best_known(self, objective: Objective) -> Guarantee:
        """InnerGap where the three axioms are compatible, and Escape elsewhere."""
        n, k, c = self.agents, self.fewest, self.most
        if self.allows_the_three_axioms:
            total = max(Fraction(k - 1), Fraction(n, k) - 2, Fraction(1))
            return Guarantee("inner-gap", {}, total if objective == "total" else Fraction(2))
        parameters = {"skip_middle_gap": True} if n == 2 * c + 2 else {}
        if objective == "total":
            return Guarantee("escape", parameters, Fraction(c + 1))
        return Guarantee("escape", parameters, Fraction(2 if k == 1 else 4))

    def lower_bound(self, objective: Objective, *, anonymous: bool) -> int:
        """A ratio that no strategyproof mechanism stays below, or none that is `anonymous` too."""
        if objective == "max":
            return 2
        bound = max(self.fewest - 1, 1) if self.allows_the_three_axioms else self.most + 1
        return bound if anonymous else min(bound, _PROVED_WITHOUT_ANONYMITY)
