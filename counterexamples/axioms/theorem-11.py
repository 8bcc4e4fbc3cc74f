"""Walsh, Strategy Proof Mechanisms for Facility Location with Capacity Limits, Theorem 11.

Printed: with n > 2 agents and two facilities of capacities k and n - k, where 1 <= k <= n/2, every
deterministic and strategyproof mechanism has a ratio of at least n - k - 1 for the total distance.

For n = 5 and k = 2 that is 2. But InnerGap below is strategyproof and always optimal. An optimum
serves the two leftmost agents together and the other three together, or the mirror image. Either
way the second and the fourth report are medians of the two groups, and so are best sites.

This script checks both properties on every profile of whole numbers from 0 to 6, with every lie
from -6 to 12, in exact arithmetic. A grid is not a proof: docs/beyond/gaps.md proves them for all
real profiles, under "The two-facility theorem" and "InnerGap's ratios".
"""

import sys
from fractions import Fraction
from itertools import combinations_with_replacement, product
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from definitions import assignments, conclude, is_anonymous, is_feasible, is_strategyproof, show

N = 5
K = 2
CAPACITIES = (N - K, K)
GRID = range(7)
LIES = range(-6, 13)


def inner_gap(reports):
    """Where each of five agents is served: at the second or the fourth report from the left."""
    order = sorted(range(5), key=lambda agent: reports[agent])
    _, left, middle, right, _ = sorted(reports)
    nearer = left if middle - left <= right - middle else right
    served = dict(zip(order, [left, left, nearer, right, right]))
    return [served[agent] for agent in range(5)]


def least_for_a_group(group):
    """The total distance to one facility is least at a median of its agents."""
    median = sorted(group)[len(group) // 2]
    return sum(abs(position - median) for position in group)


def least_total(x):
    """The least total distance over all assignments."""
    totals = []
    for assignment in assignments(N, CAPACITIES):
        groups = {}
        for position, facility in zip(x, assignment):
            groups.setdefault(facility, []).append(position)
        totals.append(sum(least_for_a_group(group) for group in groups.values()))
    return min(totals)


def ratio(x):
    """InnerGap's total distance over the least possible, with 0/0 read as 1."""
    total = sum(abs(position - site) for position, site in zip(x, inner_gap(x)))
    least = least_total(x)
    if least == 0:
        return 1 if total == 0 else float("inf")
    return Fraction(total, least)


# Given anonymity, the sorted profiles stand for all.
profiles = list(combinations_with_replacement(GRID, N))
checks = {
    "anonymous": all(is_anonymous(inner_gap, x) for x in product(GRID, repeat=N)),
    "feasible": all(is_feasible(inner_gap(x), CAPACITIES) for x in profiles),
    "strategyproof": all(is_strategyproof(inner_gap, x, LIES) for x in profiles),
}
for name, holds in checks.items():
    show(name, holds)

printed = N - K - 1
true = max(ratio(x) for x in profiles)
show("printed", printed)
show("true", true)
conclude(all(checks.values()) and true < printed)
