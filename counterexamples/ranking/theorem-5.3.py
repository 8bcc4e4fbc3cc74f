"""Auricchio, Zhang and Zhang, Extended Ranking Mechanisms (AAMAS 2024), Theorem 5.3.

Printed: for uniform agents and shares q2 <= q1, an optimal ERM has the percentiles (1/4, 3/4) if
q2 >= 3/4, else (1 - q2, q1) if 3 q2 - 2 - q1 <= 0, and else (1 - q2, 1 - q2/3).

The second test is a misprint for 3 q1 + q2 <= 3. At the shares (0.9, 0.2) both tests give the same
percentiles, and both facilities at the median cost less. One cheaper feasible ERM suffices, since
all limit ratios have the same denominator. The cause is the error in Theorem 5.1.
"""

import sys
from fractions import Fraction
from math import floor
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from definitions import conclude, show

Q1 = Fraction(9, 10)
Q2 = Fraction(1, 5)
HALF = Fraction(1, 2)


def theorem(second_test):
    """The theorem's percentiles, given whether the test for its second case holds."""
    if Fraction(3, 4) <= Q2:
        return Fraction(1, 4), Fraction(3, 4)
    if second_test:
        return 1 - Q2, Q1
    return 1 - Q2, 1 - Q2 / 3


def limit_cost(p1, p2):
    """The integral over [0, 1] of the distance to the nearer of p1 <= p2.

    The distance is linear between these corners, so the trapezium rule is exact.
    """
    corners = [0, p1, (p1 + p2) / 2, p2, 1]
    heights = [min(abs(x - p1), abs(x - p2)) for x in corners]
    area = 0
    for k in range(len(corners) - 1):
        width = corners[k + 1] - corners[k]
        area += width * (heights[k] + heights[k + 1]) / 2
    return area


def seats(share, n):
    """The capacity that a share gives among n agents (section 3)."""
    return floor(share * (n - 1)) + 1


as_printed = theorem(3 * Q2 - 2 - Q1 <= 0)
as_meant = theorem(3 * Q1 + Q2 <= 3)

# At one site, either facility is a nearest one, so only the total of the seats matters. Each has
# more than q(n - 1) seats, so together they have at least n. We also count them.
median_is_feasible = all(seats(Q1, n) + seats(Q2, n) >= n for n in range(1, 1001))
printed = limit_cost(*as_meant)
true = limit_cost(HALF, HALF)

show("percentiles of the theorem", as_meant)
show("printed", printed)
show("true", true)
conclude(as_printed == as_meant and median_is_feasible and true < printed)
