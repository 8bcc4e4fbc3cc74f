"""A population given as weighted positions."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from capflp.populations.base import (
    ON_STEP,
    Array,
    Population,
    floats,
    given_numbers,
    levels,
    require_weights,
)
from capflp.problem import InputError


class Empirical(Population):
    """Data as a population: each position holds its weight's share of the agents.

    Equal positions are pooled into one *atom*, and the order of the positions changes nothing. A
    simulation draws from the atoms with replacement.

    Parameters
    ----------
    positions : array_like
        One or more finite numbers.
    weights : array_like, optional
        How many agents each position stands for, up to a common factor. By default, equally many.
    name : str
        What messages call it. With the seed, it also picks a simulation's random stream.

    Attributes
    ----------
    atoms : numpy.ndarray
        The distinct positions that have agents, from left to right.
    masses : numpy.ndarray
        The share of the agents at each atom.

    Examples
    --------
    >>> towns = capflp.Empirical([9, 1, 4, 4], weights=[2, 5, 1, 2])
    >>> print(towns.atoms, towns.masses)
    [1. 4. 9.] [0.5 0.3 0.2]
    """

    def __init__(
        self, positions: ArrayLike, weights: ArrayLike | None = None, name: str = "data"
    ) -> None:
        x = given_numbers(positions, "Positions")
        counts = np.ones_like(x) if weights is None else given_numbers(weights, "Weights")
        if x.ndim != 1 or not len(x) or x.shape != counts.shape:
            raise InputError("Give one or more positions, and as many weights as positions.")
        if not np.isfinite(x).all():
            bad = int(np.flatnonzero(~np.isfinite(x))[0])
            raise InputError(f"Positions must be finite numbers, and entry {bad} is {x[bad]}.")
        require_weights(counts)
        # Sorting ties by weight makes even the rounding of their sum independent of the order.
        order = np.lexsort((counts, x))
        order = order[counts[order] > 0]
        self.atoms, first = np.unique(x[order], return_index=True)
        pooled = np.add.reduceat(counts[order], first)
        running = np.concatenate([[0], np.cumsum(pooled)])
        self.masses = pooled / running[-1]
        self._steps = running / running[-1]
        self._moments = np.concatenate([[0], np.cumsum(self.atoms * self.masses)])
        self.name = name
        self.support = (float(self.atoms[0]), float(self.atoms[-1]))

    @property
    def steps(self) -> Array:
        return self._steps

    def shifted(self, by: float) -> Population:
        return Empirical(self.atoms + by, self.masses, self.name)

    @property
    def shifts_exactly(self) -> bool:
        return True

    def cdf(self, x: ArrayLike) -> Array:
        return self._steps[np.searchsorted(self.atoms, floats(x), side="right")]

    def pdf(self, x: ArrayLike) -> Array:
        raise InputError(f"The population {self.name} is made of atoms and has no density.")

    def quantile(self, u: ArrayLike) -> Array:
        return self.atoms[np.searchsorted(self._steps[1:], levels(u) - ON_STEP)]

    def partial_mean(self, u: ArrayLike) -> Array:
        return np.interp(levels(u), self._steps, self._moments)
