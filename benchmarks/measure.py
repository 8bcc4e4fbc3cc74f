"""Timing, and one line of the results."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


def timed(work: Callable[[], Any], repeats: int = 3) -> tuple[float, Any]:
    """The least of several times, which leaves out compiling, and the last answer."""
    least = float("inf")
    for _ in range(repeats):
        start = time.perf_counter()
        answer = work()
        least = min(least, time.perf_counter() - start)
    return least, answer


@dataclass(frozen=True)
class Row:
    """With `better`, the peer's figure must be `target` times ours; else ours at most that."""

    work: str
    ours: float
    peer: float
    target: float
    better: bool = False
    agree: bool = True
    unit: str = "s"

    def __str__(self) -> str:
        ratio = self.peer / self.ours if self.better else self.ours / self.peer
        met = ratio >= self.target if self.better else ratio <= self.target
        cells = [
            self.work,
            *(f"{float(f'{value:.3g}'):g} {self.unit}".strip() for value in (self.ours, self.peer)),
            (f"{ratio:,.0f}" if ratio >= 100 else f"{ratio:.3g}") + " times better" * self.better,
            f"at {'least' if self.better else 'most'} {self.target:,g}",
            ("yes" if met else "no") if self.agree else "THE ANSWERS DIFFER",
        ]
        return f"| {' | '.join(cells)} |"
