"""Walsh, Strategy Proof Mechanisms for Facility Location with Capacity Limits, Formal Background.

Printed: ExtendedEndPoint is strategyproof, also with facilities of different capacities.

Below is the mechanism as that section defines it, with the larger capacity first. One profitable
lie suffices. No two reports are equal, none is midway between the extremes, and the two halves
differ in size, so nothing depends on how a tie is broken.

`printed` is the distance of the truthful agent, which no lie should beat. `true` is the liar's.
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from definitions import conclude, is_feasible, show

CAPACITIES = (5, 2)


def three_cases(x, in_x1, c1, c2):
    """The paper's three cases, for sorted reports: where each agent is served."""
    n = len(x)
    if in_x1 <= c1 and n - in_x1 <= c2:
        return [x[0]] * in_x1 + [x[-1]] * (n - in_x1)
    if in_x1 > c1:
        f1 = 2 * x[c1] - x[-1]
        return [f1] * c1 + [x[-1]] * (n - c1)
    f2 = 2 * x[n - c2 - 1] - x[0]
    return [x[0]] * (n - c2) + [f2] * c2


def extended_endpoint(x):
    c1, c2 = CAPACITIES
    # The paper's set X1 holds the agents in the left half of the range.
    in_x1 = len([position for position in x if 2 * (position - x[0]) <= x[-1] - x[0]])
    if in_x1 >= len(x) - in_x1:
        return three_cases(x, in_x1, c1, c2)
    # The facilities switch roles.
    return three_cases(x, in_x1, c2, c1)


profile = (0, 1, 2, 7, 11, 12, 15)
position = profile[-1]
report = 13
honest = extended_endpoint(profile)
# The liar's report is still the rightmost.
lying = extended_endpoint((*profile[:-1], report))

printed = abs(position - honest[-1])
true = abs(position - lying[-1])
show("profile", profile)
show("served at", honest)
show("report", report)
show("then served at", lying)
show("printed", printed)
show("true", true)
conclude(is_feasible(honest, CAPACITIES) and is_feasible(lying, CAPACITIES) and true < printed)
