"""The Wasserstein problems of Lemma 4.1 as linear programmes, apart from the library's solvers."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

import numpy as np
from scipy.optimize import linprog


def distance_to_sites(
    reports: Sequence[float], sites: Sequence[float], masses: Sequence[float]
) -> float:
    """Equation (5): the least W₁ from the reports to a measure with at most `masses` at `sites`.

    That is the least Σ tᵢⱼ|xᵢ − yⱼ| over all t ≥ 0 with Σⱼ tᵢⱼ = 1/n and Σᵢ tᵢⱼ ≤ the j-th mass.
    """
    n = len(reports)
    m = len(sites)
    # The unknowns tᵢⱼ are listed agent by agent.
    distances = np.abs(np.subtract.outer(reports, sites)).ravel()
    mass_at_each_site = np.tile(np.eye(m), n)
    mass_from_each_agent = np.repeat(np.eye(n), m, axis=1)
    solution = linprog(
        distances,
        A_ub=mass_at_each_site,
        b_ub=masses,
        A_eq=mass_from_each_agent,
        b_eq=np.full(n, 1 / n),
    )
    return float(solution.fun)


def least_distance(reports: Sequence[float], masses: Sequence[float]) -> float:
    """Equation (4), where the sites are free. Each is best at a weighted median, so at a report."""
    choices = product(reports, repeat=len(masses))
    return min(distance_to_sites(reports, sites, masses) for sites in choices)
