"""A density that is slow or unsafe to invert, as a fine piecewise linear one."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np
from numpy.polynomial import Chebyshev

from capflp.populations.base import Array
from capflp.populations.closed_form import PiecewiseLinear

# Of a panel's polynomial, and how many straight pieces stand for it.
_DEGREE = 11
_PIECES = 48
# A panel is halved until its polynomial misplaces less than this share of the agents.
_MISPLACED = 1e-11
_MOST_PANELS = 600
# Relative to its distance from 0. Floats cannot resolve the halves of a narrower panel.
_NARROWEST = 1e-12


def tabulated(
    pdf: Callable[[Array], Array], breaks: Sequence[float]
) -> tuple[PiecewiseLinear, float]:
    """The density from the first break to the last, normalised, and the mass that it had there.

    On each panel a polynomial interpolates the density, so that few values of it are needed. Short
    straight pieces then stand for the polynomial, and their quantile has a closed form.
    """
    panels = _panels(pdf, breaks)
    knots, heights = [], []
    for panel in panels:
        x, step = np.linspace(panel.domain[0], panel.domain[1], _PIECES + 1, retstep=True)
        knots.append(x)
        # Chords overstate the area under a convex curve by this much.
        heights.append(np.maximum(panel(x) - step**2 / 12 * panel.deriv(2)(x), 0))
    x, f = np.concatenate(knots), np.concatenate(heights)
    return PiecewiseLinear(x, f, "table"), float(np.trapezoid(f, x))


def _panels(pdf: Callable[[Array], Array], breaks: Sequence[float]) -> list[Chebyshev]:
    """Polynomials that follow the density from left to right. The worst fit is halved first."""

    def finite_pdf(x: Array) -> Array:
        return np.nan_to_num(pdf(x), posinf=0)

    def fitted(low: float, high: float) -> Chebyshev:
        return Chebyshev.interpolate(finite_pdf, _DEGREE, (low, high))

    panels = [fitted(low, high) for low, high in pairwise(breaks)]
    while len(panels) < _MOST_PANELS:
        worst = int(np.argmax([_misplaced(panel) for panel in panels]))
        if _misplaced(panels[worst]) < _MISPLACED:
            break
        low, high = panels[worst].domain
        middle = (low + high) / 2
        panels[worst : worst + 1] = [fitted(low, middle), fitted(middle, high)]
    return panels


def _misplaced(panel: Chebyshev) -> float:
    """An estimate of the mass that a panel gets wrong, from its last two coefficients."""
    low, high = panel.domain
    if high - low < _NARROWEST * max(abs(low), abs(high)):
        return 0.0
    return float(np.abs(panel.coef[-2:]).sum() * (high - low))
