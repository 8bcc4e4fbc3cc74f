"""Auricchio, Clough and Zhang, "Mechanism Design for Locating Facilities with Capacities with
Insufficient Resources" (arXiv 2407.18547), Theorem 14.

Printed: in the unit square, with both facilities at the medians and k1, k2 <= floor(n/2), the ratio
is r - r/((sqrt(2) - 1)(k1 + k2) + 1), where r = sqrt(2)/(sqrt(2) - 1). This is formula (8).

With n = 6 and capacities (2, 2) that is 2.1292. On one profile the ratio is r = 3.4142, so the
worst case is at least that. The proof takes n odd, and then some agent is near the medians. With
even n, none need be.
"""

import sys
from math import floor, sqrt
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from definitions import conclude, equilibrium_welfares, show

x = [(0, 1)] * 3 + [(1, 0)] * 3
n = len(x)
k1, k2 = 2, 2
applies = k1 + k2 < n and max(k1, k2) <= n // 2
cap = sqrt(2) / (sqrt(2) - 1)
printed = cap - cap / ((sqrt(2) - 1) * (k1 + k2) + 1)

# The percentile 0.5 on each axis, as section 4 defines it.
rank = floor(0.5 * (n - 1)) + 1
site = tuple(sorted(axis)[rank - 1] for axis in zip(*x))

# The mechanism gets its best equilibrium, and the rival sites get their worst.
achieved = max(equilibrium_welfares(x, [site, site], (k1, k2)))
elsewhere = min(equilibrium_welfares(x, [(0, 1), (1, 0)], (k1, k2)))
ratio = elsewhere / achieved

show("site", site)
show("welfare at the medians", achieved)
show("welfare with a facility at each crowd", elsewhere)
show("printed", printed)
show("true", ratio)
conclude(applies and ratio > printed + 1e-9)
