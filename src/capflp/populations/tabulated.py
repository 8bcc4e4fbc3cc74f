"""A density that is slow or unsafe to invert, as a fine piecewise linear one."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from numpy.polynomial import chebyshev

from capflp.populations.base import Array, floats

# Of a panel's polynomial, and how many straight pieces stand for it.
_DEGREE = 11
_PIECES = 48
# A panel is halved until its polynomial misplaces less than this share of the agents.
_MISPLACED = 1e-11
_MOST_PANELS = 600
# The panels that are within this factor of the worst are halved together.
_NEARLY_WORST = 4
# Relative to its distance from 0. Floats cannot resolve the halves of a narrower panel.
_NARROWEST = 1e-12

_PANEL = np.dtype(
    [("low", float), ("high", float), ("coefficients", float, _DEGREE + 1), ("misplaced", float)]
)
# Positions within a panel, on a scale from −1 to 1.
_NODES = chebyshev.chebpts1(_DEGREE + 1)
_KNOTS = np.linspace(-1, 1, _PIECES + 1)
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_NODES, _DEGREE)).T


def tabulated(pdf: Callable[[Array], Array], breaks: Sequence[float]) -> tuple[Array, Array]:
    """The knots and heights of a piecewise linear density, from the first break to the last.

    On each panel a polynomial interpolates the density, so that few values of it are needed. Short
    straight pieces then stand for the polynomial, and their quantile has a closed form.
    """
    panels = _panels(pdf, floats(breaks))
    coefficients = panels["coefficients"].T
    values = chebyshev.chebval(_KNOTS, coefficients)
    curvatures = chebyshev.chebval(_KNOTS, chebyshev.chebder(coefficients, 2))
    # Chords overstate the area under a convex curve by this much.
    overstated = (2 / _PIECES) ** 2 / 12 * curvatures
    knots = np.linspace(panels["low"], panels["high"], _PIECES + 1, axis=1)
    return knots.ravel(), np.maximum(values - overstated, 0).ravel()


def _panels(pdf: Callable[[Array], Array], breaks: Array) -> Array:
    """Panels that follow the density from left to right. The worst fits are halved first."""
    panels = _fitted(pdf, breaks[:-1], breaks[1:])
    while len(panels) < _MOST_PANELS:
        is_cut = panels["misplaced"] >= max(_MISPLACED, panels["misplaced"].max() / _NEARLY_WORST)
        if not is_cut.any():
            break
        low, high = panels["low"][is_cut], panels["high"][is_cut]
        middle = (low + high) / 2
        halves = _fitted(pdf, np.append(low, middle), np.append(middle, high))
        panels = np.append(panels[~is_cut], halves)
    return panels[np.argsort(panels["low"])]


def _fitted(pdf: Callable[[Array], Array], low: Array, high: Array) -> Array:
    panels = np.empty(len(low), _PANEL)
    panels["low"], panels["high"] = low, high
    half = (high - low) / 2
    values = pdf((low + half)[:, None] + half[:, None] * _NODES)
    panels["coefficients"] = np.nan_to_num(values, posinf=0) @ _TO_COEFFICIENTS
    # An estimate of the mass that the polynomial gets wrong, from its last two coefficients.
    misplaced = np.abs(panels["coefficients"][:, -2:]).sum(axis=1) * (high - low)
    is_too_narrow = high - low < _NARROWEST * np.maximum(np.abs(low), np.abs(high))
    panels["misplaced"] = np.where(is_too_narrow, 0, misplaced)
    return panels
