"""Auricchio, Clough and Zhang, "Mechanism Design for Locating Facilities with Capacities with
Insufficient Resources" (arXiv 2407.18547), Theorem 9.

Printed: for m facilities of capacity k < (n + m)/(2m), at stable ranks i1 < ... < im with
n - im < floor((k + 1)/2), the ratio is mk / ((m - 1)k + min(i1, n - im)).

With n = 10, m = 3, k = 2 and the ranks (2, 5, 10) that is 3/2. The true ratio is 6/5: the formula
forgets that the agent at rank im is always served at no distance.
"""

import sys
from fractions import Fraction
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from definitions import conclude, show, utility, welfare_in_equilibrium

n, m, k = 10, 3, 2
ranks = (2, 5, 10)
capacities = [k] * m
is_stable = all(b - a >= 2 * k - 1 for a, b in zip(ranks, ranks[1:]))  # Theorem 8
applies = k < Fraction(n + m, 2 * m) and n - ranks[-1] < (k + 1) // 2
printed = Fraction(m * k, (m - 1) * k + min(ranks[0], n - ranks[-1]))

# At least 6/5. Both welfares are those of true equilibria, and by Theorem 8 the mechanism's other
# equilibria have the same welfare.
x = [0] * 9 + [1]
picks = [0, 0, 1, 1, 2, 2, 2, 2, 2, 2]
achieved = welfare_in_equilibrium(x, [x[rank - 1] for rank in ranks], capacities, picks)
all_at_zero = welfare_in_equilibrium(x, [0, 0, 0], capacities, picks)
at_least = Fraction(all_at_zero, achieved)


def guaranteed(x):
    """A lower bound on the mechanism's welfare on a sorted profile, and linear in it.

    Each facility serves its two nearest agents (the proof of Theorem 8): the one at its rank, and
    one who is no further than the neighbour on the left.
    """
    return sum(1 + utility(x[rank - 2], x[rank - 1]) for rank in ranks)


# At most 6/5. A linear function of the sorted profiles is least at a corner, where every agent is
# at 0 or 1. No optimum exceeds the number of seats.
corners = [[0] * zeros + [1] * (n - zeros) for zeros in range(n + 1)]
at_most = Fraction(m * k, min(guaranteed(x) for x in corners))

show("at least", at_least)
show("at most", at_most)
show("printed", printed)
show("true", at_least)
conclude(is_stable and applies and at_least == at_most < printed)
