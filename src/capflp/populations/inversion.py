"""The quantiles of a cdf that has no formula for them, and that may be flat or jump."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from capflp.populations.base import Array

# More than a float has bits.
_BISECTIONS = 56
_SECANT_STEPS = 16
# The secant method has settled once its step is this part of the bracket that it started from.
_SETTLED = 1e-10
# How far from a guess the answer is looked for, relative to the size of the positions. Where the
# density is low, the cdf's rounding blurs the answer by more than the first of these.
_MARGINS = (1e-15, 1e-13, 1e-10)


class _Brackets:
    """For each level u, two positions between which the least x with F(x) ≥ u lies."""

    def __init__(self, cdf: Callable[[Array], Array], u: Array, low: Array, high: Array) -> None:
        self._cdf = cdf
        self._u = u
        self.low = low.copy()
        self.high = high.copy()

    def narrow(self, which: Array, x: Array) -> Array:
        """Move one end of each of these brackets to x, and give F(x) − u."""
        excess = self._cdf(x) - self._u[which]
        reached = excess >= 0
        self.high[which[reached]] = x[reached]
        self.low[which[~reached]] = x[~reached]
        return excess

    def hold(self, which: Array, x: Array) -> Array:
        """Whether each x lies strictly inside its bracket."""
        return (self.low[which] < x) & (x < self.high[which])

    def middle(self, which: Array) -> Array:
        return (self.low[which] + self.high[which]) / 2


def least_reaching(cdf: Callable[[Array], Array], u: Array, low: Array, high: Array) -> Array:
    """The least x with F(x) ≥ u, which lies from `low` to `high`. The arrays have one dimension.

    Bisection decides. A guess, which is good wherever F is smooth, only spares it most steps.
    """
    brackets = _Brackets(cdf, u, low, high)
    everyone = np.arange(len(u))
    guess = _secant_guess(brackets)
    size = np.maximum(np.abs(low), np.abs(high))
    for margin in _MARGINS:
        for beside in (guess - margin * size, guess + margin * size):
            which = np.flatnonzero(brackets.hold(everyone, beside))
            if len(which) > 0:
                brackets.narrow(which, beside[which])

    resolution = (high - low) / 2**_BISECTIONS
    which = everyone
    for _ in range(_BISECTIONS):
        is_wide = brackets.high[which] - brackets.low[which] > resolution[which]
        which = which[is_wide & brackets.hold(which, brackets.middle(which))]
        if len(which) == 0:
            break
        brackets.narrow(which, brackets.middle(which))
    # An atom may stand at the very end of a bracket.
    at_low_end = np.flatnonzero((brackets.low == low) & (low < high))
    if len(at_low_end) > 0:
        brackets.narrow(at_low_end, low[at_low_end])
    return brackets.high


def _secant_guess(brackets: _Brackets) -> Array:
    """The secant method, with a bisection in place of each step that leaves its bracket."""
    width = brackets.high - brackets.low
    which = np.arange(len(width))
    guess = brackets.middle(which)
    previous = np.full(len(width), np.nan)
    previous_excess = previous.copy()
    for _ in range(_SECANT_STEPS):
        x = guess[which]
        excess = brackets.narrow(which, x)
        with np.errstate(all="ignore"):
            step = excess * (x - previous[which]) / (excess - previous_excess[which])
        previous[which] = x
        previous_excess[which] = excess
        has_settled = np.abs(step) <= _SETTLED * width[which]
        is_usable = has_settled | brackets.hold(which, x - step)
        guess[which] = np.where(is_usable, x - step, brackets.middle(which))
        which = which[~has_settled & (width[which] > 0)]
        if len(which) == 0:
            break
    return guess
