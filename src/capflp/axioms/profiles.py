"""The profiles and lies that are tried on numbers: the same ones in every run."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations_with_replacement, product
from typing import TypeAlias

from capflp.axioms.sizes import FEW_AGENTS
from capflp.axioms.symbolic import Bounds

Profile: TypeAlias = list[Fraction]

GRID_POINTS = (0, 1, 2, 3, 4)
# For many agents the grid is coarser, since its size grows with the fourth power of their number.
_COARSE_GRID_POINTS = (0, 1, 4)
# A liar may also leave the grid, by a little or by its whole width.
_GRID_LIES = (*GRID_POINTS, 5, -1, 8, -4)
# For more agents, the grid holds the sorted profiles turned and reversed, and not every order.
_FULL_GRID_AGENTS = 5
# The distances between neighbouring positions in a varied profile, the plainest first.
_STEPS = [
    Fraction(text)
    for text in ("0.1", "1/4", "1", "1/3", "10", "1/128", "1000", "1e-4", "1e6", "1e-7")
]
# A varied profile spans this many steps.
_SPAN = 10
# The width of a near-tie, in steps.
_NEAR = [Fraction(1, 2**7), Fraction(1, 2**20)]
# A draw from [0, 1) that is below one of these makes a tie, a near-tie, or a landmark's distance.
_TIE_BELOW = 0.2
_NEAR_TIE_BELOW = 0.35
_LANDMARK_BELOW = 0.45
# How far a lie is from where it starts, in units of 1 or of the profile's spread.
_MOVES = [Fraction(text) for text in ("0", "0.001", "0.1", "1/4", "1/2", "1", "3", "100")]


class Profiles:
    """The profiles for this many agents, within the bounds.

    `landmarks` are numbers at which the mechanism may change, such as its code's constants.
    """

    def __init__(self, agents: int, bounds: Bounds, landmarks: Sequence[Fraction] = ()) -> None:
        self.agents = agents
        self.bounds = bounds
        self._landmarks = list(landmarks)

    def allows(self, numbers: Sequence[Fraction]) -> bool:
        """Whether all the numbers lie within the bounds."""
        if self.bounds is None:
            return True
        low, high = self.bounds
        return all(low <= number <= high for number in numbers)

    def _on_grid(self, point: int) -> Fraction:
        if self.bounds is None:
            return Fraction(point)
        low, high = self.bounds
        return low + (high - low) * point / GRID_POINTS[-1]

    def grid(self, *, ordered: bool) -> list[Profile]:
        """Profiles over a few points. They make the plainest witnesses."""
        return [[self._on_grid(point) for point in x] for x in self._grid_points(ordered)]

    def _grid_points(self, ordered: bool) -> list[tuple[int, ...]]:
        points = GRID_POINTS if self.agents <= FEW_AGENTS else _COARSE_GRID_POINTS
        sorted_profiles = list(combinations_with_replacement(points, self.agents))
        if ordered:
            return sorted_profiles
        if self.agents <= _FULL_GRID_AGENTS:
            return list(product(GRID_POINTS, repeat=self.agents))
        profiles = set()
        for x in sorted_profiles:
            profiles.add(x[::-1])
            profiles.update(x[k:] + x[:k] for k in range(self.agents))
        return sorted(profiles)

    def grid_lies(self) -> list[Fraction]:
        lies = [self._on_grid(point) for point in _GRID_LIES]
        return [lie for lie in lies if self.allows([lie])]

    def varied(self, count: int, *, ordered: bool) -> Iterator[Profile]:
        """Profiles with fractions, negatives, ties and near-ties, at scales from 10⁻⁷ to 10⁶."""
        draw = random.Random(self.agents)
        for index in range(count):
            # The later profiles are the less ordinary, so that the first witness is a plain one.
            # Two steps are in use at first, and all of them by halfway.
            steps_in_use = 2 + 2 * len(_STEPS) * index // count
            step = draw.choice(_STEPS[:steps_in_use])
            x = self._drawn(step, draw, plain=index <= count / 4)
            yield sorted(x) if ordered else x

    def _drawn(self, step: Fraction, draw: random.Random, *, plain: bool) -> Profile:
        """One profile. A plain one starts from 0, and has no near-tie and no landmark."""
        origin = Fraction(0)
        if not plain:
            below_zero = -_SPAN * step
            around_zero = below_zero / 2
            far_off = Fraction(100)
            origins = [origin, origin, below_zero, around_zero, far_off, *self._landmarks]
            origin = draw.choice(origins)
        if self.bounds is not None:
            low, high = self.bounds
            step = (high - low) * min(step, Fraction(1, _SPAN))
            if not low <= origin < high:
                origin = low
        x = [origin + step * draw.randint(0, _SPAN)]
        while len(x) < self.agents:
            x.append(self._one_more(x, origin, step, draw, plain=plain))
        draw.shuffle(x)
        return [self._clipped(at) for at in x]

    def _one_more(
        self, x: Profile, origin: Fraction, step: Fraction, draw: random.Random, *, plain: bool
    ) -> Fraction:
        """One more position: tied with another, nearly tied, a landmark away, or anywhere."""
        other = draw.choice(x)
        side = draw.choice([-1, 1])
        kind = draw.random()
        if kind < _TIE_BELOW:
            return other
        if not plain and kind < _NEAR_TIE_BELOW:
            return other + side * step * draw.choice(_NEAR)
        if not plain and kind < _LANDMARK_BELOW and self._landmarks:
            return other + side * draw.choice(self._landmarks)
        return origin + step * draw.randint(0, _SPAN)

    def lies(self, x: Profile, count: int) -> Iterator[tuple[int, Fraction]]:
        """Agents and their lies: near the truth, at or near another report, and far away."""
        # Numbers, unlike text, have the same hash in every run.
        draw = random.Random(hash(tuple(x)))
        spread = max(x) - min(x)
        if spread == 0:
            spread = Fraction(1)
        for _ in range(count):
            agent = draw.randrange(self.agents)
            elsewhere = draw.choice([*x, *self._landmarks])
            # What is listed twice is twice as likely.
            start = draw.choice([x[agent], x[agent], elsewhere])
            unit = draw.choice([spread, spread, Fraction(1)])
            side = draw.choice([-1, 1])
            yield agent, self._clipped(start + side * unit * draw.choice(_MOVES))

    def _clipped(self, at: Fraction) -> Fraction:
        if self.bounds is None:
            return at
        low, high = self.bounds
        return min(max(at, low), high)
