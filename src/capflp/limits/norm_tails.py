"""The outermost agents of a density as weighted points, and whether their p-th moment is finite.

As in `populations.tails`, each cell is twice as wide as the last. In a tail that falls like a
power, each then adds a fixed multiple of what the last one did, and the moment is finite only if
that multiple is below 1. Moments are kept as logarithms, since a large power overflows.
"""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import logsumexp

from capflp.populations import Array, Population
from capflp.populations.scipy_family import _ByTable, _guarded, _quietly

# A cell, taken as [0, 1], has a Gauss–Legendre rule on each of its pieces.
_PIECES = 24
_GAUSS_NODES, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(4)
_NODES = np.add.outer(np.arange(_PIECES), (_GAUSS_NODES + 1) / 2).ravel() / _PIECES
_WEIGHTS = np.tile(_GAUSS_WEIGHTS / 2, _PIECES) / _PIECES
_MOST_CELLS = 900
# Beyond this many cells, it no longer matters to an agent where the facilities are.
_FAR_CELLS = 30
# Below this a density has lost digits to underflow.
_LEAST_DENSITY = 1e-280
_LOG_NEGLIGIBLE = math.log(1e-13)
# A series whose multiple is nearer to 1 cannot be summed accurately, even if it converges.
_LOG_LARGEST_MULTIPLE = math.log(0.995)
# How well the last multiples agree when we stop, and how well they must if the density gives out.
_SETTLED = 1e-9
_NEARLY_SETTLED = 1e-6


class WeightedPiece(NamedTuple):
    """Points and their masses, and the log of ∫ |x|ᵖ f over all that lies further out still."""

    positions: Array
    masses: Array
    log_rest: float


@lru_cache(maxsize=64)
def tail_points(
    base: Population, start: float, end: float, unit: float, power: float
) -> WeightedPiece | None:
    """The tail from `start` out to `end`. None if its moment is infinite, or too near that to tell.

    The first cell is `unit` wide.
    """
    direction = math.copysign(1, end - start)
    reach = abs(end - start)
    positions, masses = [], []
    log_added: list[float] = []
    log_rest = None
    for cell in range(_MOST_CELLS):
        near = unit * (2.0**cell - 1)
        width = min(unit * 2.0**cell, reach - near)
        distances = near + width * _NODES
        x = start + direction * distances
        density = _density(base, x)
        is_known = np.isfinite(density) & (density > _LEAST_DENSITY)
        mass = (density * width * _WEIGHTS)[is_known]
        positions.append(x[is_known])
        masses.append(mass)
        if math.isfinite(reach):
            if near + unit * 2.0**cell >= reach:
                log_rest = -math.inf
                break
            continue

        log_terms = np.log(mass) + power * np.log(unit + distances[is_known])
        log_so_far = logsumexp([-np.inf, *log_added, *log_terms])
        if is_known.all():
            log_added.append(float(logsumexp(log_terms)))
            log_outermost = log_added[-1]
        else:
            # The density has given out. That does no harm if its last values added nothing.
            log_outermost = log_terms[-1] if len(log_terms) else min(log_added[-1:], default=np.inf)
        if log_outermost < log_so_far + _LOG_NEGLIGIBLE:
            log_rest = -math.inf
            break
        if not is_known.all():
            del positions[-1], masses[-1]
            log_rest = _log_series(log_added) if _agree(log_added, _NEARLY_SETTLED) else None
            break
        if cell >= _FAR_CELLS and _agree(log_added, _SETTLED):
            log_rest = _log_series(log_added)
            break
    if log_rest is None:
        return None
    return WeightedPiece(np.concatenate(positions), np.concatenate(masses), log_rest)


def _density(base: Population, x: Array) -> Array:
    """A table of a density stops where the agents become rare, so its law is asked instead."""
    is_table = isinstance(base, _ByTable) and not np.isfinite(base.support).all()
    pdf = base._law.pdf if is_table else base.pdf  # type: ignore[attr-defined]
    with _quietly():
        return _guarded(pdf)(x)


def _agree(log_added: list[float], tolerance: float) -> bool:
    """Whether each of the last three cells added the same multiple of the one before."""
    return len(log_added) >= 4 and bool(np.ptp(np.diff(log_added[-4:])) < tolerance)


def _log_series(log_added: list[float]) -> float | None:
    """The log of what all further cells add, as a geometric series."""
    log_multiple = log_added[-1] - log_added[-2]
    if log_multiple > _LOG_LARGEST_MULTIPLE:
        return None
    return log_added[-1] + log_multiple - math.log(-math.expm1(log_multiple))
