"""Uniform draws that come out sorted, from sums of exponential spacings.

Drawing the spacings through NumPy takes nearly twice as long. So the SFC64 generator and the
ziggurat method are compiled into the loop. The tests check that they give NumPy's numbers.
"""

from __future__ import annotations

import math
from typing import TypeAlias

import numpy as np

from capflp.compiled import kernel
from capflp.populations import Array

# Three words and a counter.
_State: TypeAlias = tuple[np.uint64, np.uint64, np.uint64, np.uint64]

# The levels 0 and 1 may lie at infinity. This keeps clear of both, in spite of rounding.
_MARGIN = 2.0**-51
_LAYERS = 256
# Where the tail must start for that many layers of equal area to end at the density's peak.
_TAIL_START = 7.69711747013104972


def _corners() -> Array:
    """Where a stack of rectangles of equal area meets the density e⁻ˣ, from the peak outwards."""
    area = (_TAIL_START + 1) * math.exp(-_TAIL_START)
    corners = [_TAIL_START]
    while len(corners) < _LAYERS - 1:
        corners.append(-math.log(math.exp(-corners[-1]) + area / corners[-1]))
    return np.array([0.0, *reversed(corners)])


# Layer i reaches to corner i, and up to corner i − 1 it lies wholly under the density. Layer 0 is
# the base of the stack. Its last unit of width has the area of the tail, and stands for it.
_CORNERS = _corners()
_HEIGHTS = np.exp(-_CORNERS)
_WIDTHS = np.append(_TAIL_START + 1, _CORNERS[1:])
_SURELY_UNDER = np.append(_TAIL_START, _CORNERS[:-1])


def sorted_levels(rng: np.random.Generator, trials: int, agents: int) -> Array:
    """For each trial, the order statistics of n uniform draws, with no sort.

    If Sᵢ is the sum of the first i of n + 1 independent exponential spacings, then S₁/Sₙ₊₁, ...,
    Sₙ/Sₙ₊₁ have that law: given Sₙ₊₁, the density of the other sums is constant.
    """
    levels = np.empty((trials, agents))
    seeded = np.random.SFC64(rng.bit_generator.random_raw(2))
    _fill_levels(tuple(seeded.state["state"]["state"]), levels)
    return levels


@kernel
def _fill_levels(state: _State, levels: Array) -> None:
    trials, agents = levels.shape
    sums = np.empty(agents + 1)
    for trial in range(trials):
        state = _fill_sums(state, sums)
        scale = (1 - _MARGIN) / sums[agents]
        for i in range(agents):
            levels[trial, i] = sums[i] * scale


@kernel
def _fill_sums(state: _State, sums: Array) -> _State:
    total = _MARGIN
    filled = 0
    while filled < len(sums):
        # Most points are accepted at once. A loop for those alone is quick, as it calls nothing.
        while filled < len(sums) - 1:
            word, next_state = _next_word(state)
            layer, spacing = _point(word)
            if spacing >= _SURELY_UNDER[layer]:
                break
            state = next_state
            total += spacing
            # Unsigned, so that Numba need not allow for an index that counts from the end.
            sums[np.uint64(filled)] = total
            filled += 1
        spacing, state = _exponential(state)
        total += spacing
        sums[filled] = total
        filled += 1
    return state


@kernel
def _exponential(state: _State) -> tuple[float, _State]:
    """Try random points of the stack until one is under the density, and give its x."""
    while True:
        word, state = _next_word(state)
        layer, x = _point(word)
        if x < _SURELY_UNDER[layer]:
            return x, state
        word, state = _next_word(state)
        if layer == 0:
            # The tail is the whole density again, moved to the right.
            return _TAIL_START - math.log1p(-_fraction(word)), state
        bottom, top = _HEIGHTS[layer], _HEIGHTS[layer - 1]
        if bottom + _fraction(word) * (top - bottom) < math.exp(-x):
            return x, state


@kernel
def _point(word: np.uint64) -> tuple[np.uint8, float]:
    """A layer and an x in it, from different bits of the word."""
    layer = np.uint8(word >> 3)
    return layer, _fraction(word) * _WIDTHS[layer]


@kernel
def _next_word(state: _State) -> tuple[np.uint64, _State]:
    """One step of SFC64: 64 random bits, and the next state."""
    a, b, c, counter = state
    word = a + b + counter
    rotated = (c << 24) | (c >> 40)
    return word, (b ^ (b >> 11), c + (c << 3), rotated + word, counter + np.uint64(1))


@kernel
def _fraction(word: np.uint64) -> float:
    """The word's first 53 bits, as a number from 0 up to 1."""
    return float(np.int64(word >> 11)) * 2.0**-53
