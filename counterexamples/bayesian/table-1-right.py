"""Table 1, right, of Auricchio and Zhang, "Designing Optimal Mechanisms to Locate Facilities with
Insufficient Capacity for Bayesian Agents" (arXiv 2412.00563).

For Beta(3, 3) agents and two facilities with q1 = q2 = 0.2, it gives (0.2, 0.8) as the best stable
percentiles, found with the tolerance delta = 0.001. Percentiles are stable if they are at least
q1 + q2 apart. Each facility then serves its nearest agents, and the costs add (Theorem 12).

One stable pair that costs over delta less suffices, and (0.3, 0.7) does. It also beats by that much
every pair that rounds to the printed one, on a grid of step 0.0001. Floating-point errors are
below 1e-9.

It is a misprint: the table nearly repeats the block of Table 3 for q1 = q2 = 0.3.
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from definitions import conclude, show

Q = 0.2
DELTA = 0.001
PRECISION = 2**-45
PRINTED_CELL = (0.2, 0.8)
BETTER = (0.3, 0.7)


def cdf(x):
    """F for the density 30 x^2 (1 - x)^2."""
    x = min(max(x, 0), 1)
    return 10 * x**3 - 15 * x**4 + 6 * x**5


def moment(x):
    """The integral of t f(t) from 0 to x."""
    x = min(max(x, 0), 1)
    return 15 * x**4 / 2 - 12 * x**5 + 5 * x**6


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


def cost(q, y):
    """The integral of |x - y| f(x) over the share q of the agents that is nearest to y."""
    r = solve(lambda r: cdf(y + r) - cdf(y - r), q)
    left = y * (cdf(y) - cdf(y - r)) - (moment(y) - moment(y - r))
    right = (moment(y + r) - moment(y)) - y * (cdf(y + r) - cdf(y))
    return left + right


def least_before_rounding(p):
    """The least cost of a percentile within 0.005 of p, in steps of 0.0001."""
    return min(cost(Q, quantile(p + i / 10_000)) for i in range(-50, 51))


printed = sum(cost(Q, quantile(p)) for p in PRINTED_CELL)
kindest = sum(least_before_rounding(p) for p in PRINTED_CELL)
true = sum(cost(Q, quantile(p)) for p in BETTER)
is_stable = round(BETTER[1] - BETTER[0], 9) >= 2 * Q

show("printed", printed)
show("least cost of a pair that rounds to the printed one", kindest)
show("true", true)
conclude(is_stable and kindest - true > DELTA)
