"""How much a density's tail adds to the mean, and whether that is finite."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from capflp.populations.base import Array

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)
_MOST_CELLS = 900
# Below this a density has lost digits to underflow.
_LEAST_DENSITY = 1e-280
_NEGLIGIBLE = 1e-17
# A series whose multiple is nearer to 1 than this is taken to diverge.
_LARGEST_MULTIPLE = 1 - 1e-4
_SETTLED = 1e-7


def excess_beyond(pdf: Callable[[Array], Array], start: float, unit: float, end: float) -> float:
    """∫ |x − start| f(x) dx from `start` out to the support's `end`. It may be infinite.

    Each cell is twice as wide as the last, and the first is `unit` wide. In a tail that falls like
    a power, each cell adds a fixed multiple of what the last one did. So the rest is a geometric
    series, and the mean is infinite unless that multiple is below 1.
    """
    direction = math.copysign(1, end - start)
    reach = abs(end - start)
    added: list[float] = []
    for cell in range(_MOST_CELLS):
        near = unit * (2.0**cell - 1)
        far = min(unit * (2.0 ** (cell + 1) - 1), reach)
        if near >= reach:
            return sum(added)
        distance = (near + far) / 2 + (far - near) / 2 * _NODES
        density = pdf(start + direction * distance)
        if not (np.isfinite(density) & (density > _LEAST_DENSITY)).all():
            break
        added.append(float((distance * density) @ _WEIGHTS) * (far - near) / 2)
        if added[-1] < _NEGLIGIBLE * sum(added):
            return sum(added)
        if math.isinf(reach) and _has_settled(added):
            break
    if len(added) < 3 or math.isfinite(reach):
        return sum(added)
    multiple = added[-1] / added[-2]
    if multiple > _LARGEST_MULTIPLE:
        return math.inf
    return sum(added) + added[-1] * multiple / (1 - multiple)


def _has_settled(added: list[float]) -> bool:
    """Whether the last three multiples agree. A density computed further out is less reliable."""
    if len(added) < 4:
        return False
    multiples = np.array(added[-3:]) / added[-4:-1]
    return bool(np.ptp(multiples) < _SETTLED)
