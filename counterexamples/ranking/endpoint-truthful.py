"""Auricchio, Zhang and Zhang, Extended Ranking Mechanisms (AAMAS 2024), section 5.2.

Printed: the Extended Endpoint Mechanism is truthful, and can locate any two capacitated facilities.

The conference text leaves the routine to an appendix that we have not read. We follow Walsh,
Strategy Proof Mechanisms for Facility Location with Capacity Limits: the larger facility goes to
the more crowded half. Section 5.2 agrees, as its two facilities change sides with probability 1/2.
If they never change sides, this lie does not pay; docs/papers/ranking.md compares the readings.

One profile and one lie suffice. The capacities are those of the paper's Example 1 for 20 agents.
`printed` is the least distance that truthfulness would let the agent reach, and `true` is less.
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from definitions import conclude, show

LARGER = 16
SMALLER = 8
OTHERS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 48, 49, 60, 61, 62, 63, 64, 65, 66, 67]
POSITION = 100
LIE = 94


def extended_endpoint(reports):
    """Where each report is served. All reports differ."""
    x = sorted(reports)
    n = len(x)
    left_half = sum(1 for position in x if 2 * position <= x[0] + x[-1])
    right_half = n - left_half
    show("agents in the two halves", (left_half, right_half))
    if left_half >= right_half:
        left_seats, right_seats = LARGER, SMALLER
    else:
        left_seats, right_seats = SMALLER, LARGER

    # A facility whose half is too large moves outwards, until the first agent that it cannot seat
    # is as near to the other facility.
    left_site = x[0]
    right_site = x[-1]
    served_left = left_half
    if left_half > left_seats:
        left_site = 2 * x[left_seats] - x[-1]
        served_left = left_seats
    elif right_half > right_seats:
        right_site = 2 * x[n - right_seats - 1] - x[0]
        served_left = n - right_seats
    show("sites", (left_site, right_site))
    sites = [left_site] * served_left + [right_site] * (n - served_left)
    return dict(zip(x, sites))


print(f"The agent at {POSITION} tells the truth.")
honest = abs(POSITION - extended_endpoint([*OTHERS, POSITION])[POSITION])
print(f"The same agent reports {LIE}.")
lying = abs(POSITION - extended_endpoint([*OTHERS, LIE])[LIE])

show("printed", honest)
show("true", lying)
conclude(lying < honest)
