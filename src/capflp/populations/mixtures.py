"""Populations made of other populations."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from capflp.populations.base import (
    ON_STEP,
    PAST_EDGE,
    Array,
    Population,
    floats,
    given_numbers,
    levels,
    require_weights,
)
from capflp.populations.empirical import Empirical
from capflp.populations.inversion import least_reaching
from capflp.populations.names import PopulationLike, population
from capflp.problem import InputError, is_list

# A tail has ended once it holds fewer agents than floats can tell from none.
_EMPTY_TAIL = ON_STEP / 10


class Mixture(Population):
    """Several populations together. Each agent belongs to one of them, independently at random.

    Parameters
    ----------
    components : list
        The populations, each as anything that `capflp.population` takes, such as a name.
    weights : array_like
        The chance of each component, up to a common factor.
    name : str, optional
        What messages call it. With the seed, it also picks a simulation's random stream.

    Attributes
    ----------
    components : list of Population
        The components of positive weight.
    weights : numpy.ndarray
        Their weights, which sum to 1.

    Examples
    --------
    >>> towns = capflp.Mixture(["uniform", "uniform(loc=9, scale=1)"], weights=[3, 1])
    >>> towns.support
    (0.0, 10.0)
    >>> print(towns.cdf(5))
    0.75
    """

    _kind = "mixture"

    def __init__(
        self, components: Sequence[PopulationLike], weights: ArrayLike, name: str | None = None
    ) -> None:
        if not is_list(components):
            raise InputError(f"The components must be a list of populations, not {components!r}.")
        parts = [population(part) for part in components]
        given = given_numbers(weights, "Weights")
        require_weights(given)
        if given.shape != (len(parts),):
            raise InputError(f"Got {given.size} weights for {len(parts)} components.")
        chances = given / given.sum()
        self.components = [part for part, chance in zip(parts, chances, strict=True) if chance > 0]
        self.weights = chances[chances > 0]
        self._parts = list(zip(self.weights, self.components, strict=True))
        terms = "+".join(f"{weight:g}*{part.name}" for weight, part in self._parts)
        self.name = name or f"{self._kind}({terms})"
        self.support = (
            min(part.support[0] for part in self.components),
            max(part.support[1] for part in self.components),
        )

    @cached_property
    def _as_atoms(self) -> Empirical | None:
        """The mixture as one list of atoms, if every component is made of them."""
        if not all(part.is_discrete for part in self.components):
            return None
        atoms = [part.quantile(part.steps[1:]) for part in self.components]
        masses = [weight * np.diff(part.steps) for weight, part in self._parts]
        return Empirical(np.concatenate(atoms), np.concatenate(masses))

    @property
    def steps(self) -> Array:
        return super().steps if self._as_atoms is None else self._as_atoms.steps

    @property
    def jumps(self) -> Array:
        return self._jumps

    @cached_property
    def _jumps(self) -> Array:
        if self._as_atoms is not None:
            return self._as_atoms.jumps
        # Each component's agents fill a few stretches. The mixture has a gap wherever the first k
        # of all those stretches have ended before the next one starts.
        ends, starts = [], []
        for part in self.components:
            ends.append(part.quantile(np.append(part.jumps - PAST_EDGE, 1 - _EMPTY_TAIL)))
            starts.append(part.quantile(np.append(_EMPTY_TAIL, part.jumps + PAST_EDGE)))
        end = np.sort(np.concatenate(ends))[:-1]
        start = np.sort(np.concatenate(starts))[1:]
        is_gap = end < start
        return self.cdf((end[is_gap] + start[is_gap]) / 2)

    @property
    def is_independent(self) -> bool:
        return super().is_independent and all(part.is_independent for part in self.components)

    def shifted(self, by: float) -> Population:
        return type(self)([part.shifted(by) for part in self.components], self.weights, self.name)

    @property
    def shifts_exactly(self) -> bool:
        return all(part.shifts_exactly for part in self.components)

    def cdf(self, x: ArrayLike) -> Array:
        return levels(sum(weight * part.cdf(x) for weight, part in self._parts))

    def pdf(self, x: ArrayLike) -> Array:
        return floats(sum(weight * part.pdf(x) for weight, part in self._parts))

    def quantile(self, u: ArrayLike) -> Array:
        if self._as_atoms is not None:
            return self._as_atoms.quantile(u)
        level = levels(u)
        # The levels 0 and 1 may lie at infinity. Any level stands in for them until the last line.
        inner = np.where((level > 0) & (level < 1), level, 0.5)
        brackets = [part.quantile(inner) for part in self.components]
        low = np.min(brackets, axis=0).ravel()
        high = np.max(brackets, axis=0).ravel()
        x = least_reaching(self.cdf, inner.ravel(), low, high).reshape(level.shape)
        return np.select([level == 0, level == 1], list(self.support), x)

    def partial_mean(self, u: ArrayLike) -> Array:
        x = self.quantile(u)
        moment = np.zeros(x.shape)
        reached = np.zeros(x.shape)
        for weight, part in self._parts:
            share = part.cdf(x)
            moment += weight * part.partial_mean(share)
            reached += weight * share
        # Only part of an atom at x may lie below the level u.
        return moment + np.where(np.isfinite(x), x, 0) * (levels(u) - levels(reached))

    def sample(self, rng: np.random.Generator, trials: int, agents: int) -> Array:
        member = rng.choice(len(self.components), (trials, agents), p=self.weights)
        positions = np.empty((trials, agents))
        for index, part in enumerate(self.components):
            chosen = member == index
            if part.is_independent:
                positions[chosen] = part.sample(rng, 1, int(chosen.sum()))[0]
                continue
            # One long sample of groups would give the first trials only the first group.
            for trial, count in enumerate(chosen.sum(axis=1).tolist()):
                positions[trial, chosen[trial]] = part.sample(rng, 1, count)[0]
        return positions


class Groups(Mixture):
    """Several populations together, with a fixed number of agents from each.

    It has the distribution of the `Mixture` with the same arguments, and differs only in how it is
    sampled: the agents are not identically distributed.

    Parameters
    ----------
    components : list
        The populations, each as anything that `capflp.population` takes, such as a name.
    weights : array_like
        The size of each group, up to a common factor.
    name : str, optional
        What messages call it. With the seed, it also picks a simulation's random stream.

    Examples
    --------
    >>> groups = capflp.Groups(["beta(2,6)", "beta(6,2)"], weights=[2, 1])
    >>> print(groups.sizes(10))
    [7 3]
    """

    _kind = "groups"

    @property
    def is_independent(self) -> bool:
        return False

    def sizes(self, agents: int) -> Array:
        """The number of agents in each group, rounded by largest remainder."""
        # Without the rounding, 0.7 · 90 would have a floor of 62.
        quotas = np.round(self.weights * agents, 9)
        sizes = np.floor(quotas).astype(int)
        left_over = agents - sizes.sum()
        largest_remainder_first = np.argsort(sizes - quotas, kind="stable")
        sizes[largest_remainder_first[:left_over]] += 1
        return sizes

    def sample(self, rng: np.random.Generator, trials: int, agents: int) -> Array:
        groups = zip(self.components, self.sizes(agents), strict=True)
        return np.hstack([part.sample(rng, trials, int(size)) for part, size in groups])
