"""Inequality (1) of Auricchio and Zhang, "Designing Optimal Mechanisms to Locate Facilities with
Insufficient Capacity for Bayesian Agents" (arXiv 2412.00563).

A mechanism is stable if, on every profile, all equilibria have one welfare. Two facilities at the
ranks i1 <= i2 are said to be stable if and only if i2 - i1 >= floor((q1 + q2)(n - 1)).

Take n = 5 and q1 = q2 = 2/5, so that each facility has two seats. The inequality asks for ranks 3
apart, yet the adjacent ranks 2 and 3 are stable. For agents at x1 <= ... <= x5, those at x2 and x3
sit at no distance, which leaves one seat at each. Every equilibrium also seats x4, and whichever of
x1 and x5 is nearer to x2. If that is x1, it sits at x2 and x4 at x3. If it is x5, then x4 and x5
travel the same total in either seat. So the welfare is 4 - (x4 - x3) - min(x2 - x1, x5 - x2).

docs/papers/scarce.md has the full proof, under "Which mechanisms are stable". Here we list all
equilibria of all sorted profiles in fifths, and compare them with that welfare.
"""

import sys
from fractions import Fraction
from itertools import combinations_with_replacement
from math import floor
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from definitions import conclude, equilibrium_welfares, show

N = 5
SHARES = (Fraction(2, 5), Fraction(2, 5))
RANKS = (2, 3)
CAPACITIES = [floor(q * N) for q in SHARES]
GRID = [Fraction(i, 5) for i in range(6)]


def has_the_one_welfare(x):
    x1, x2, x3, x4, x5 = x
    sites = [x[rank - 1] for rank in RANKS]
    welfare = 4 - (x4 - x3) - min(x2 - x1, x5 - x2)
    return equilibrium_welfares(x, sites, CAPACITIES) == {welfare}


least_gap = floor(sum(SHARES) * (N - 1))
printed = RANKS[1] - RANKS[0] >= least_gap
profiles = list(combinations_with_replacement(GRID, N))
true = all(has_the_one_welfare(x) for x in profiles)

show("ranks", RANKS)
show("gap that the inequality asks for", least_gap)
show("profiles tried", len(profiles))
print("Is the mechanism stable?")
show("printed", printed)
show("true", true)
conclude(true and not printed)
