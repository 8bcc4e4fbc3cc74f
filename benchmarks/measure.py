"""Timing, and one line of the results."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


def timed(work: Callable[[], Any], *, repeats: int = 3) -> tuple[float, Any]:
    """The least of several times, which leaves out compiling, and the last answer."""
    least = float("inf")
    for _ in range(repeats):
        start = time.perf_counter()
        answer = work()
        least = min(least, time.perf_counter() - start)
    return least, answer


def timed_in_turn(works: list[Callable[[], Any]], *, repeats: int) -> list[tuple[float, Any]]:
    """`timed` for each, taking turns, so that a slow spell of the machine falls on all alike."""
    rounds = [[timed(work, repeats=1) for work in works] for _ in range(repeats)]
    return [min(timings, key=lambda timing: timing[0]) for timings in zip(*rounds, strict=True)]


@dataclass(frozen=True)
class Measurement:
    """Our figure for some work, beside a peer's. Lower figures are better.

    With `better`, the peer's figure must be at least `target` times ours. Without, ours must be at
    most `target` times the peer's. `agree` says whether both gave the same answer.
    """

    work: str
    ours: float
    peer: float
    target: float
    better: bool = False
    agree: bool = True
    unit: str = "s"

    def __str__(self) -> str:
        """A line of the table in Markdown."""
        if self.better:
            ratio = self.peer / self.ours
            shown = f"{_ratio_text(ratio)} times better"
            target = f"at least {self.target:,g}"
            is_met = ratio >= self.target
        else:
            ratio = self.ours / self.peer
            shown = _ratio_text(ratio)
            target = f"at most {self.target:,g}"
            is_met = ratio <= self.target
        met = "yes" if is_met else "no"
        if not self.agree:
            met = "THE ANSWERS DIFFER"
        cells = [self.work, self._figure(self.ours), self._figure(self.peer), shown, target, met]
        return f"| {' | '.join(cells)} |"

    def _figure(self, value: float) -> str:
        # Rounded first, so that 1000 is not written 1e+03.
        three_digits = float(f"{value:.3g}")
        return f"{three_digits:g} {self.unit}".strip()


def _ratio_text(ratio: float) -> str:
    return f"{ratio:,.0f}" if ratio >= 100 else f"{ratio:.3g}"
