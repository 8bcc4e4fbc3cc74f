"""Compiled sums of mass · distanceᵖ over weighted points, as logarithms so that none overflows.

A *cut* c parts the points: those before the index ⌊c⌋ lie left of it, and so does the fraction
c − ⌊c⌋ of that point's mass.
"""

from __future__ import annotations

import numpy as np

from capflp.compiled import kernel
from capflp.populations import Array

# Logarithms of costs that are this close differ only by rounding.
_ROUNDING = 1e-12


@kernel
def _raised(base: float, power: float) -> float:
    """The power, quickly for the exponents that are asked for most."""
    square = base * base
    if power == 2:
        return square
    if power == 3:
        return square * base
    if power == 4:
        return square * square
    return base**power


@kernel
def _sweep(x: Array, masses: Array, power: float, sites: Array, cuts: Array) -> Array:
    """At [i, j], the log of the sum over the points from `sites[i]` rightwards to `cuts[i, j]`.

    The cuts of a row must not decrease. The running sum is kept in units of the longest distance
    so far, raised to the power.
    """
    logs = np.full(cuts.shape, -np.inf)
    for row in range(len(sites)):
        point = np.searchsorted(x, sites[row], side="right")
        total = 0.0
        longest = 0.0
        for column in range(cuts.shape[1]):
            cut = cuts[row, column]
            while point + 1 <= cut:
                distance = x[point] - sites[row]
                total = total * _raised(longest / distance, power) + masses[point]
                longest = distance
                point += 1
            if point < cut:
                distance = x[point] - sites[row]
                with_part = total * _raised(longest / distance, power)
                with_part += masses[point] * (cut - point)
                logs[row, column] = np.log(with_part) + power * np.log(distance)
            elif total > 0:
                logs[row, column] = np.log(total) + power * np.log(longest)
    return logs


def sums_from_sites(
    x: Array, masses: Array, power: float, sites: Array, cuts: Array
) -> tuple[Array, Array]:
    """At [i, j], the log of the sum from `sites[i]` to `cuts[i, j]`: leftwards, and rightwards.

    A cut on the other side of its site gives −∞.
    """
    cuts = np.array(cuts, dtype=float, order="C")
    rightwards = _sweep(x, masses, power, sites, cuts)
    mirrored = _sweep(-x[::-1], masses[::-1].copy(), power, -sites, len(x) - cuts[:, ::-1])
    return mirrored[:, ::-1].copy(), rightwards


@kernel
def window_sums(leftwards: Array, rightwards: Array) -> tuple[Array, Array]:
    """At [a, b], the log of the least sum between the cuts a ≤ b, and the site that gives it.

    The sites increase, and all share one row of cuts. A window's cost first falls and then rises
    with its site, and its best site moves right as the window grows to the right.
    """
    sites, cuts = leftwards.shape
    logs = np.full((cuts, cuts), np.inf)
    best = np.zeros((cuts, cuts), np.int64)
    for a in range(cuts):
        site = 0
        for b in range(a, cuts):
            least = np.logaddexp(leftwards[site, a], rightwards[site, b])
            while site + 1 < sites:
                moved = np.logaddexp(leftwards[site + 1, a], rightwards[site + 1, b])
                if moved > least + _ROUNDING:
                    break
                least = moved
                site += 1
            logs[a, b] = least
            best[a, b] = site
        logs[a, a] = -np.inf
    return logs, best
