"""The exact optimum when every agent must be seated."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from capflp.optimum.partition import best_groups
from capflp.populations import Array
from capflp.problem import (
    InputError,
    Objective,
    Outcome,
    Position,
    checked_objective,
    require_enough,
)


def capacitated_optimum(
    reports: Sequence[Position] | Array,
    capacities: Sequence[int],
    objective: Objective = "total",
) -> Outcome:
    """An outcome of least total, or least maximum, distance.

    The problem is that of `axioms`, Formal Background. Some optimum serves consecutive groups, each
    from its median or its midpoint, so this searches the splits over all orders of the facilities.
    After the sort, two facilities take O(n), and more take O(mn log n) for each subset. Reports
    with no float among them are solved exactly.
    """
    checked_objective(objective)
    if len(reports) == 0:
        raise InputError("Give at least one report.")
    capacities = require_enough(capacities, len(reports))
    x, order = _in_order(reports)

    # A facility that serves nobody opens at the leftmost report.
    facilities = [x.item(0)] * len(capacities)
    assignment = np.empty(len(x), dtype=int)
    for facility, start, stop in best_groups(x, capacities, widest=objective == "max"):
        if start == stop:
            continue
        assignment[order[start:stop]] = facility
        if objective == "max":
            facilities[facility] = (x.item(start) + x.item(stop - 1)) * Fraction(1, 2)
        else:
            facilities[facility] = x.item((start + stop - 1) // 2)
    return Outcome(tuple(facilities), tuple(assignment.tolist()))


def _in_order(reports: Sequence[Position] | Array) -> tuple[Array, Array]:
    """The sorted reports, as floats or else as exact objects, and the agent behind each."""
    if any(isinstance(report, float | np.floating) for report in reports):
        x = np.asarray(reports, dtype=float)
        if not np.isfinite(x).all():
            raise InputError("Reports must be finite numbers.")
        order = np.argsort(x)
    else:
        # Through a list, NumPy's integers become Python's, which cannot overflow.
        x = np.array(np.asarray(reports).tolist(), dtype=object)
        order = np.argsort(x, kind="stable")
    return x[order], order
