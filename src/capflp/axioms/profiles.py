"""The profiles and lies that are tried on numbers: the same ones in every run."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations_with_replacement, product
from typing import TypeAlias

from capflp.axioms.symbolic import Bounds

Profile: TypeAlias = list[Fraction]

GRID_POINTS = (0, 1, 2, 3, 4)
_GRID_LIES = (*GRID_POINTS, 5, -1, 8, -4)
# For more agents, the grid holds the sorted profiles turned and reversed, and not every order.
_FULL_GRID_AGENTS = 5
_STEPS = [*map(Fraction, ["0.1", "1/4", "1", "1/3", "10", "1/128", "1000", "1e-4", "1e6", "1e-7"])]
_MOVES = [*map(Fraction, ["0", "0.001", "0.1", "1/4", "1/2", "1", "3", "100"])]
_NEAR = [Fraction(1, 2**7), Fraction(1, 2**20)]


class Profiles:
    """`landmarks` are numbers at which the mechanism may change, such as its code's constants."""

    def __init__(self, agents: int, bounds: Bounds, landmarks: Sequence[Fraction] = ()) -> None:
        self.agents, self.bounds, self._landmarks = agents, bounds, list(landmarks)

    def allows(self, numbers: Sequence[Fraction]) -> bool:
        return self.bounds is None or all(self.bounds[0] <= x <= self.bounds[1] for x in numbers)

    def _on_grid(self, point: int) -> Fraction:
        if self.bounds is None:
            return Fraction(point)
        low, high = self.bounds
        return low + (high - low) * point / GRID_POINTS[-1]

    def grid(self, *, ordered: bool) -> list[Profile]:
        """Profiles over five evenly spaced points. They make the plainest witnesses."""
        profiles = list(combinations_with_replacement(GRID_POINTS, self.agents))
        if not ordered and self.agents <= _FULL_GRID_AGENTS:
            profiles = list(product(GRID_POINTS, repeat=self.agents))
        elif not ordered:
            turned = (x[k:] + x[:k] for x in profiles for k in range(self.agents))
            profiles = sorted({*turned, *(x[::-1] for x in profiles)})
        return [list(map(self._on_grid, x)) for x in profiles]

    def grid_lies(self) -> list[Fraction]:
        return [lie for lie in map(self._on_grid, _GRID_LIES) if self.allows([lie])]

    def varied(self, count: int, *, ordered: bool) -> Iterator[Profile]:
        """Profiles with fractions, negatives, ties and near-ties, at scales from 10⁻⁷ to 10⁶."""
        draw = random.Random(self.agents)
        for index in range(count):
            # The later profiles are the less ordinary, so that the first witness is a plain one.
            steps = _STEPS[: 2 + index * 2 * len(_STEPS) // count]
            step, origin = draw.choice(steps), Fraction(0)
            if index > count / 4:
                offsets = [origin, origin, -10 * step, -5 * step, Fraction(100), *self._landmarks]
                origin = draw.choice(offsets)
            if self.bounds is not None:
                low, high = self.bounds
                step = (high - low) * min(step, Fraction(1, 10))
                origin = origin if low <= origin < high else low
            x = [origin + step * draw.randint(0, 10)]
            while len(x) < self.agents:
                x.append(self._beside(x, origin, step, draw, close=index > count / 4))
            draw.shuffle(x)
            x = [self._clipped(at) for at in x]
            yield sorted(x) if ordered else x

    def _beside(
        self, x: Profile, origin: Fraction, step: Fraction, draw: random.Random, *, close: bool
    ) -> Fraction:
        """One more position: tied with another, nearly tied, a landmark away, or anywhere."""
        other, side, kind = draw.choice(x), draw.choice([-1, 1]), draw.random()
        if kind < 0.2:
            return other
        if close and kind < 0.35:
            return other + side * step * draw.choice(_NEAR)
        if close and kind < 0.45 and self._landmarks:
            return other + side * draw.choice(self._landmarks)
        return origin + step * draw.randint(0, 10)

    def lies(self, x: Profile, count: int) -> Iterator[tuple[int, Fraction]]:
        """Agents and their lies: near the truth, at or near another report, and far away."""
        draw = random.Random(hash(tuple(x)))
        spread = max(x) - min(x) or Fraction(1)
        for _ in range(count):
            agent = draw.randrange(self.agents)
            start = draw.choice([x[agent], x[agent], draw.choice([*x, *self._landmarks])])
            unit = draw.choice([spread, spread, Fraction(1)])
            yield agent, self._clipped(start + draw.choice([-1, 1]) * unit * draw.choice(_MOVES))

    def _clipped(self, at: Fraction) -> Fraction:
        return at if self.bounds is None else min(max(at, self.bounds[0]), self.bounds[1])
