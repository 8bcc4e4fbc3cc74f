"""Section 2 of Auricchio and Zhang, "Designing Optimal Mechanisms to Locate Facilities with
Insufficient Capacity for Bayesian Agents" (arXiv 2412.00563).

It says that for one facility every truthful mechanism is a percentile mechanism, which opens the
facility at the report of one fixed rank.

We take three agents, two seats, and the mechanism that opens the facility as near to 1/2 as it can
between the least and the greatest report. One profile shows that it is no percentile mechanism.
Its truthfulness is checked for all profiles and lies in eighths, and proved for all real ones in
docs/papers/bayesian.md.
"""

import sys
from fractions import Fraction
from itertools import product
from pathlib import Path
from statistics import median

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from definitions import conclude, show

AGENTS = 3
SEATS = 2
HALF = Fraction(1, 2)
GRID = [Fraction(i, 8) for i in range(9)]


def mechanism(reports):
    """The median of the reports and of two fixed points at 1/2."""
    return median([*reports, HALF, HALF])


def utility(positions, agent, site):
    """The seats go to the agents who are truly nearest, and on a tie to the earlier one."""
    queue = sorted(range(AGENTS), key=lambda i: abs(positions[i] - site))
    return 1 - abs(positions[agent] - site) if agent in queue[:SEATS] else 0


def nobody_gains(positions):
    for agent in range(AGENTS):
        honest = utility(positions, agent, mechanism(positions))
        for lie in GRID:
            reports = [*positions[:agent], lie, *positions[agent + 1 :]]
            if utility(positions, agent, mechanism(reports)) > honest:
                return False
    return True


truthful = all(nobody_gains(positions) for positions in product(GRID, repeat=AGENTS))
reports = (Fraction(0), Fraction(0), Fraction(3, 4))

show("truthful on the grid", truthful)
print("A percentile mechanism must choose one of the reports. This one does not.")
show("printed", reports)
show("true", mechanism(reports))
conclude(truthful and mechanism(reports) not in reports)
