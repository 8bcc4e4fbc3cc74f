"""Auricchio, Zhang and Zhang, Extended Ranking Mechanisms (AAMAS 2024), Theorem 5.1.

Printed: an optimal ERM minimises the limit cost over the orders of the facilities and over the
percentiles, under one constraint for each facility. For two, these are p2 <= (the left share) and
1 - p1 <= (the right share), as the paper's section 5.2 writes them.

Take uniform agents and the shares (0.9, 0.2). Both facilities at the median are a feasible ERM
(section 3), which the constraints exclude. It costs less than anything that they allow.
"""

import sys
from fractions import Fraction
from itertools import combinations_with_replacement, permutations
from math import floor
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from definitions import conclude, show

SHARES = (Fraction(9, 10), Fraction(1, 5))
HALF = Fraction(1, 2)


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


# The programme, on percentiles in hundredths.
grid = [Fraction(k, 100) for k in range(1, 100)]
allowed = []
for left_share, right_share in permutations(SHARES):
    for p1, p2 in combinations_with_replacement(grid, 2):
        if p2 <= left_share and 1 - p1 <= right_share:
            allowed.append((p1, p2))
printed = min(limit_cost(p1, p2) for p1, p2 in allowed)

# Off the grid too, the constraints put both sites within 0.2 of one end. The agents on the other
# 0.8 of the line then travel at least 0.8^2 / 2 in all.
lower_bound = (1 - min(SHARES)) ** 2 / 2

# At one site, either facility is a nearest one, so only the total of the seats matters. Each has
# more than q(n - 1) seats, so together they have at least n. We also count them.
median_is_feasible = all(sum(seats(q, n) for q in SHARES) >= n for n in range(1, 1001))
true = limit_cost(HALF, HALF)

show("shares", SHARES)
show("printed", printed)
show("lower bound on the programme", lower_bound)
show("true", true)
conclude(median_is_feasible and true < lower_bound <= printed)
