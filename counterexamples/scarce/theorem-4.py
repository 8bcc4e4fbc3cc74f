"""Auricchio, Clough and Zhang, "Mechanism Design for Locating Facilities with Capacities with
Insufficient Resources" (arXiv 2407.18547), Theorem 4.

Printed: a stable Wide-Gap mechanism with i1 < floor((k1 + 1)/2) and i2 >= n - floor((k2 + 1)/2)
has the ratio (k1 + k2) / min(k1 + (k2 + 1)/2, k2 + i1).

With n = 9, capacities (5, 3) and ranks (2, 9) that is 8/5, and so is the theorem's other formula
for small i1. The true ratio is 7/5. One profile shows that it is at least that. To show that it is
no more, we bound the optimum from above and the mechanism's welfare from below.
"""

import sys
from fractions import Fraction
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from definitions import (
    conclude,
    equilibrium_welfares,
    forced_optimum,
    show,
    utility,
    welfare_in_equilibrium,
)

n = 9
k1, k2 = 5, 3
i1, i2 = 2, 9
is_stable = i2 - i1 >= k1 + k2 - 1  # Theorem 3
printed = Fraction(k1 + k2) / min(k1 + Fraction(k2 + 1, 2), k2 + i1)
other_formula = Fraction(k1 + k2, min(k1 + n - i2 + 1, i1 + k2))

# At least 7/5. Both welfares are those of true equilibria.
x = [0, 0, 1, 1, 1, 1, 1, 1, 1]
(achieved,) = equilibrium_welfares(x, [x[i1 - 1], x[i2 - 1]], (k1, k2))
elsewhere = welfare_in_equilibrium(x, [1, 0], (k1, k2), [1, 1, 0, 0, 0, 0, 0, 0, 0])
at_least = Fraction(elsewhere, achieved)


def guaranteed(x):
    """A lower bound on the mechanism's welfare on a sorted profile, and linear in it.

    Each facility serves its nearest agents (the proof of Theorem 3), who are no further than the
    first k1 agents for the one, and the last k2 for the other.
    """
    left = sum(utility(agent, x[i1 - 1]) for agent in x[:k1])
    right = sum(utility(agent, x[i2 - 1]) for agent in x[-k2:])
    return left + right


# At most 7/5. On sorted profiles the bound (12) is a maximum of linear functions, so it is convex,
# and its quotient by a linear function is greatest at a corner. The corners of the set of sorted
# profiles are those with every agent at 0 or 1.
corners = [[0] * zeros + [1] * (n - zeros) for zeros in range(n + 1)]
at_most = max(Fraction(forced_optimum(x, (k1, k2)), guaranteed(x)) for x in corners)

show("at least", at_least)
show("at most", at_most)
show("printed", printed)
show("true", at_least)
conclude(is_stable and at_least == at_most < printed == other_formula)
