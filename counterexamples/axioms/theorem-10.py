"""Walsh, Strategy Proof Mechanisms for Facility Location with Capacity Limits, Theorem 10.

Printed: with facilities of different capacities, each at least 2, no mechanism is anonymous,
Pareto optimal and strategyproof.

The printed proof takes five agents and the capacities (3, 2). There, InnerGap below is one. The
larger facility stands at the site that the middle agent uses.

This script checks its three axioms on every profile of whole numbers from 0 to 6, with every lie
from -6 to 12, in exact arithmetic. A grid is not a proof: docs/beyond/gaps.md proves the axioms
for all real profiles, under "The two-facility theorem".
"""

import sys
from itertools import combinations_with_replacement, product
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from definitions import (
    conclude,
    is_anonymous,
    is_feasible,
    is_pareto_optimal,
    is_strategyproof,
    show,
)

AGENTS = 5
CAPACITIES = (3, 2)
GRID = range(7)
LIES = range(-6, 13)


def inner_gap(reports):
    """Where each of five agents is served: at the second or the fourth report from the left."""
    order = sorted(range(5), key=lambda agent: reports[agent])
    _, left, middle, right, _ = sorted(reports)
    nearer = left if middle - left <= right - middle else right
    served = dict(zip(order, [left, left, nearer, right, right]))
    return [served[agent] for agent in range(5)]


applies = len(set(CAPACITIES)) > 1 and min(CAPACITIES) >= 2

# Given anonymity, the sorted profiles stand for all.
profiles = list(combinations_with_replacement(GRID, AGENTS))
checks = {
    "the theorem applies": applies,
    "anonymous": all(is_anonymous(inner_gap, x) for x in product(GRID, repeat=AGENTS)),
    "feasible": all(is_feasible(inner_gap(x), CAPACITIES) for x in profiles),
    "Pareto optimal": all(is_pareto_optimal(inner_gap, x, CAPACITIES) for x in profiles),
    "strategyproof": all(is_strategyproof(inner_gap, x, LIES) for x in profiles),
}
for name, holds in checks.items():
    show(name, holds)

qualifies = all(checks.values())
show("printed", "no mechanism")
show("true", "InnerGap" if qualifies else "none found")
conclude(qualifies)
