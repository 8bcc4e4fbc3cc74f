"""The Wasserstein problems of Lemma 4.1 as linear programmes, apart from the library's solvers."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

import numpy as np
from scipy.optimize import linprog


def distance_to_sites(x: Sequence[float], sites: Sequence[float], bounds: Sequence[float]) -> float:
    """The least W₁ from the reports to a measure on `sites` whose masses are at most `bounds`."""
    n, m = len(x), len(sites)
    plan = linprog(
        np.abs(np.subtract.outer(x, sites)).ravel(),
        A_ub=np.tile(np.eye(m), n),
        b_ub=bounds,
        A_eq=np.repeat(np.eye(n), m, axis=1),
        b_eq=np.full(n, 1 / n),
    )
    return float(plan.fun)


def least_distance(x: Sequence[float], bounds: Sequence[float]) -> float:
    """The same, with the sites free. Each is best at a weighted median, which is a report."""
    return min(distance_to_sites(x, sites, bounds) for sites in product(x, repeat=len(bounds)))
