"""Auricchio, Clough and Zhang, "Mechanism Design for Locating Facilities with Capacities with
Insufficient Resources" (arXiv 2407.18547), Theorem 5.

Printed: let D = n - k1 - k2. If k1 - k2 <= D <= floor((k1 + k2)/2) + 1, the best stable Wide-Gap
mechanism has the ranks i1 = k1 - k2 + a and i2 = n - a, where a = ceil((D - (k1 - k2))/2), and its
ratio is (k1 + k2)/(i1 + k2).

With n = 10 and capacities (4, 4) that gives the ranks (1, 9) and the ratio 8/5. The ranks (2, 9)
are stable too, and have the ratio 4/3.
"""

import sys
from fractions import Fraction
from math import ceil
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from definitions import conclude, equilibrium_welfares, show, utility, welfare_in_equilibrium

n = 10
k1, k2 = 4, 4
spare = n - k1 - k2
only_this_case = k1 - k2 <= spare < ceil((k1 + k2) / 2)
alpha = ceil((spare - (k1 - k2)) / 2)
printed_ranks = (k1 - k2 + alpha, n - alpha)
better_ranks = (2, 9)
printed = Fraction(k1 + k2, printed_ranks[0] + k2)
is_stable = better_ranks[1] - better_ranks[0] >= k1 + k2 - 1  # Theorem 3


def ratio_at_least(ranks):
    """The ratio with the first i1 agents at 0 and the rest at 1, from true equilibria."""
    x = [0] * ranks[0] + [1] * (n - ranks[0])
    (achieved,) = equilibrium_welfares(x, [x[rank - 1] for rank in ranks], (k1, k2))
    both_at_one = welfare_in_equilibrium(x, [1, 1], (k1, k2), [i % 2 for i in range(n)])
    return Fraction(both_at_one, achieved)


def guaranteed(x):
    """A lower bound on the better ranks' welfare on a sorted profile, and linear in it.

    Each facility serves its nearest agents (the proof of Theorem 3), who are no further than the
    first k1 agents for the one, and the last k2 for the other.
    """
    left = sum(utility(agent, x[better_ranks[0] - 1]) for agent in x[:k1])
    right = sum(utility(agent, x[better_ranks[1] - 1]) for agent in x[-k2:])
    return left + right


# A linear function of the sorted profiles is least at a corner, where every agent is at 0 or 1.
# No optimum exceeds the number of seats.
corners = [[0] * zeros + [1] * (n - zeros) for zeros in range(n + 1)]
at_most = Fraction(k1 + k2, min(guaranteed(x) for x in corners))
at_least = ratio_at_least(better_ranks)
at_printed_ranks = ratio_at_least(printed_ranks)

show("printed ranks", printed_ranks)
show("at printed ranks", at_printed_ranks)
show("better ranks", better_ranks)
show("printed", printed)
show("true", at_most)
conclude(only_this_case and is_stable and at_least == at_most < printed <= at_printed_ranks)
