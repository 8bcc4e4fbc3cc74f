"""Auricchio, Clough and Zhang, "Mechanism Design for Locating Facilities with Capacities with
Insufficient Resources" (arXiv 2407.18547), Theorem 12.

Printed: with m facilities of capacity k > 1 at the median of n <= (m + 1)k agents, the ratio is
(2(m - 1)k + (n - (m - 1)k) + 1)/(mk + 1).

With n = 7, m = 3 and k = 2 that is 12/7. The true ratio is 11/7. One profile shows that it is at
least that. To show that it is no more, we bound the optimum from above.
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

n, m, k = 7, 3, 2
capacities = [k] * m
half = Fraction(1, 2)
applies = m * k < n <= (m + 1) * k and n < (2 * k - 1) * m  # the last is section 3.4's
printed = Fraction(2 * (m - 1) * k + (n - (m - 1) * k) + 1, m * k + 1)

# At least 11/7. Both welfares are those of true equilibria.
x = [0, 0, 0, half, 1, 1, 1]
(achieved,) = equilibrium_welfares(x, [x[3]] * m, capacities)
elsewhere = welfare_in_equilibrium(x, [0, 0, 1], capacities, [0, 0, 1, 1, 2, 2, 2])
at_least = elsewhere / achieved


def at_the_median(x):
    """The mechanism's welfare on a sorted profile: all but the furthest agent are served."""
    gains = [utility(agent, x[3]) for agent in x]
    return sum(gains) - min(gains)


# At most 11/7. Cut the sorted profiles in two, by whether the first or the last agent is further
# from the median. On each part the mechanism's welfare is linear. The bound (12) is a maximum of
# linear functions, so the quotient is greatest at a corner of a part. The corners of the whole have
# every agent at 0 or 1, and the cut adds only midpoints of two of them.
corners = [
    [0] * zeros + [half] * (n - zeros - ones) + [1] * ones
    for zeros in range(n + 1)
    for ones in range(n - zeros + 1)
]
at_most = max(Fraction(forced_optimum(x, capacities)) / at_the_median(x) for x in corners)

show("at least", at_least)
show("at most", at_most)
show("printed", printed)
show("true", at_least)
conclude(applies and at_least == at_most < printed)
