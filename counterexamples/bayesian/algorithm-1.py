"""Algorithm 1 of Auricchio and Zhang, "Designing Optimal Mechanisms to Locate Facilities with
Insufficient Capacity for Bayesian Agents" (arXiv 2412.00563).

It is said to find the best stable sites for two facilities, to within delta in the cost W
(Theorem 14). Sites are stable if they are spaced: their percentiles are at least q1 + q2 apart.
Each facility then serves its nearest agents, and W is the sum of their costs (Theorem 12).

The algorithm keeps the larger facility on the left. We run it on a case of the paper's Table 3:
Beta(6, 2), q = (0.4, 0.2) and delta = 0.001, reading the inverse of F where the paper misprints F.
One spaced pair that costs over delta less suffices. Floating-point errors are below 1e-9.
"""

import sys
from functools import cache
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from definitions import conclude, show

Q1, Q2 = 0.4, 0.2
DELTA = 0.001
PRECISION = 2**-45


def cdf(x):
    """F for the density 42 x^5 (1 - x)."""
    x = min(max(x, 0), 1)
    return 7 * x**6 - 6 * x**7


def moment(x):
    """The integral of t f(t) from 0 to x."""
    x = min(max(x, 0), 1)
    return 6 * x**7 - 21 * x**8 / 4


def solve(increasing, target):
    """The x in [0, 1] at which an increasing function reaches the target, by bisection."""
    low, high = 0.0, 1.0
    while high - low > PRECISION:
        middle = (low + high) / 2
        if increasing(middle) < target:
            low = middle
        else:
            high = middle
    return high


def quantile(p):
    return solve(cdf, p)


@cache
def cost(q, y):
    """The integral of |x - y| f(x) over the share q of the agents that is nearest to y."""
    r = solve(lambda r: cdf(y + r) - cdf(y - r), q)
    left = y * (cdf(y) - cdf(y - r)) - (moment(y) - moment(y - r))
    right = (moment(y + r) - moment(y)) - y * (cdf(y + r) - cdf(y))
    return left + right


def grid(end):
    """The multiples of delta up to the end, and the end itself."""
    return [i * DELTA for i in range(int(end / DELTA) + 1)] + [end]


def algorithm_1():
    """The least cost on the grid, and its sites: t for q1 on the left, and s for q2."""
    best = (float("inf"), 0, 0)
    right_sites = grid(quantile(1 - Q2 / 2))
    for t in grid(quantile(1 - Q1 - Q2)):
        nearest = quantile(cdf(t) + Q1 + Q2)
        for s in [nearest] + [s for s in right_sites if s > nearest]:
            best = min(best, (cost(Q1, t) + cost(Q2, s), t, s))
    return best


printed, y1, y2 = algorithm_1()
# The larger facility on the right, and the percentiles exactly q1 + q2 apart.
p2 = 0.204
p1 = p2 + Q1 + Q2
true = cost(Q1, quantile(p1)) + cost(Q2, quantile(p2))

show("percentiles that the algorithm returns", (round(cdf(y1), 3), round(cdf(y2), 3)))
show("printed", printed)
show("spaced percentiles in the other order", (round(p1, 3), p2))
show("true", true)
conclude(printed - true > DELTA)
