"""Auricchio, Clough and Zhang, "Mechanism Design for Locating Facilities with Capacities with
Insufficient Resources" (arXiv 2407.18547), Theorem 13.

Printed: in the plane, a percentile mechanism that is All-In-One on both axes is Equilibrium Stable.
By Definition 2 that includes absolute truthfulness: whatever the others pick, no agent gains by a
false report (Definition 1).

With both facilities at the medians, and two seats each, one of five agents gains. It pulls the
facilities away from itself, but further still from a rival, and takes the rival's seat. No tie
between agents matters. `printed` and `true` are the gain.
"""

import sys
from fractions import Fraction
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from definitions import conclude, is_equilibrium, payoff, show

tenths = [(7, 4), (5, 4), (7, 0), (5, 5), (10, 3)]
x = [(Fraction(a, 10), Fraction(b, 10)) for a, b in tenths]
capacities = (2, 2)
liar = 2  # the third agent, since agents and facilities count from 0 here
lie = (Fraction(5, 10), Fraction(4, 10))
picks = [0, 0, 1, 1, 1]


def mechanism(reports):
    """Both facilities at the median of each coordinate."""
    site = tuple(sorted(axis)[len(reports) // 2] for axis in zip(*reports))
    return [site, site]


def best_payoff(sites):
    """One side of Definition 1. The game is played on the true positions."""
    return max(payoff(x, sites, capacities, picks, liar, j) for j in range(len(sites)))


honest_sites = mechanism(x)
lying_sites = mechanism([*x[:liar], lie, *x[liar + 1 :]])
honest, lying = best_payoff(honest_sites), best_payoff(lying_sites)
# Definition 1 allows any picks of the others, but these are even an equilibrium both times.
settled = all(is_equilibrium(x, sites, capacities, picks) for sites in (honest_sites, lying_sites))

show("site for the truth", honest_sites[0])
show("site for the lie", lying_sites[0])
show("utility for the truth", honest)
show("utility for the lie", lying)
show("printed", 0)
show("true", lying - honest)
conclude(settled and lying > honest)
