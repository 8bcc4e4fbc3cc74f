"""The stable laws. SciPy is slow at their density, and loses its tails."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from capflp.populations.base import Array, floats

# The trapezoid rule's step in log g, at which its error is that of rounding.
_STEP = 0.3
# The angles reach to e⁻⁴⁰ and e⁻⁷⁰ from their ends, which serves |x| from 10⁻¹² to about 10¹².
_FIRST, _LAST = -40.0, 70.0
_NEAREST = 1e-12
# Beyond these, exp(−g) and g itself are negligible.
_LOG_G_RANGE = (-600.0, 6.4)


class _RightSide:
    """Zolotarev's integral, for x > 0 in SciPy's standard form S1.

    With θ₀ = arctan(β tan(πα/2))/α, the angles φ and ψ sum to π/2 + θ₀, and

        g = (x sin ψ / sin αφ)^(α/(α − 1)) · (cos αθ₀)^(1/(α − 1)) · sin(αφ + ψ) / sin ψ.

    The share of the agents beyond x is ∫ exp(−g) dφ/π if α > 1, and else ∫ (1 − exp(−g)) dφ/π.
    Ours: log g is nearly linear in log(φ/ψ), so one even grid of that serves every x.
    """

    def __init__(self, alpha: float, beta: float) -> None:
        skew = math.atan(beta * math.tan(math.pi * alpha / 2))
        # Rounding must not give a side that has no agents a negative width.
        width = min(max(math.pi / 2 + skew / alpha, 1e-100), math.pi)
        step = _STEP * abs(alpha - 1) / max(alpha, 1)
        log_ratio = np.arange(_FIRST, _LAST, step)
        phi = width * special.expit(log_ratio)
        psi = width * special.expit(-log_ratio)
        # What the widest ψ and αφ lack of π.
        spare, alpha_spare = math.pi - width, max(math.pi - alpha * width, 0)
        lack = alpha_spare + (alpha - 1) * psi if alpha > 1 else spare + (1 - alpha) * phi
        log_sin_psi = _log_sin(psi, spare + phi)
        self._power = alpha / (alpha - 1)
        self._log_g_at_1 = (
            self._power * (log_sin_psi - _log_sin(alpha * phi, alpha_spare + alpha * psi))
            + math.log(math.cos(skew)) / (alpha - 1)
            + _log_sin(alpha * phi + psi, lack)
            - log_sin_psi
        )
        self._weights = step * phi * psi / width / math.pi

    def _g(self, x: Array) -> Array:
        log_g = np.add.outer(self._power * np.log(x), self._log_g_at_1)
        return np.exp(np.clip(log_g, *_LOG_G_RANGE))

    def pdf(self, x: Array) -> Array:
        g = self._g(x)
        return abs(self._power) / x * ((g * np.exp(-g)) @ self._weights)

    def beyond(self, x: Array) -> Array:
        g = self._g(x)
        return (np.exp(-g) if self._power > 0 else -np.expm1(-g)) @ self._weights


def _log_sin(angle: Array, supplement: Array) -> Array:
    """Both have the same sine, and the smaller keeps its digits."""
    return np.log(np.sin(np.minimum(angle, supplement)))


class Stable:
    """The stable law of index α and skewness β, in SciPy's form "S1" or "S0"."""

    def __init__(self, alpha: float, beta: float, scale: float, form: str) -> None:
        self._right = _RightSide(alpha, beta)
        self._left = _RightSide(alpha, -beta)
        self._scale = scale
        self._shift = beta * math.tan(math.pi * alpha / 2) if form == "S0" else 0.0

    @staticmethod
    def is_within_reach(alpha: float) -> bool:
        """Near 0 the peak is too narrow. SciPy takes an α near 1 as 1, and 2 as the normal law."""
        return 0.3 <= alpha <= 0.995 or 1.005 <= alpha < 2

    def _standard(self, x: ArrayLike) -> tuple[Array, Array]:
        """Whether each position is on the right side, and its distance along that side."""
        standard = floats(x) / self._scale + self._shift
        return standard > 0, floats(np.maximum(np.abs(standard), _NEAREST))

    def pdf(self, x: ArrayLike) -> Array:
        is_right, distance = self._standard(x)
        density = np.empty(distance.shape)
        density[is_right] = self._right.pdf(distance[is_right])
        density[~is_right] = self._left.pdf(distance[~is_right])
        return density / self._scale

    def cdf(self, x: ArrayLike) -> Array:
        is_right, distance = self._standard(x)
        share = np.empty(distance.shape)
        share[is_right] = 1 - self._right.beyond(distance[is_right])
        share[~is_right] = self._left.beyond(distance[~is_right])
        return share
