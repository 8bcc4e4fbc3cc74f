"""The two ways to draw sorted positions. They have the same law, and give different samples."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

import numpy as np

from capflp.populations import Array, Groups, Population, Rescaled
from capflp.problem import InputError, unknown_name
from capflp.simulation.quantile_table import AtomTable, CubicTable
from capflp.simulation.sorted_levels import sorted_levels

# From a generator and a number of trials to sorted positions, of shape (trials, agents).
SortedDraw: TypeAlias = Callable[[np.random.Generator, int], Array]
_QuantileTable: TypeAlias = AtomTable | CubicTable

SAMPLERS = ("direct", "quantile")


class Sampler:
    """One of `SAMPLERS`. It keeps its tables, so simulations that share it build each only once.

    "direct" sorts the population's own samples. "quantile" draws levels that are sorted already,
    and looks their positions up.
    """

    def __init__(self, name: str) -> None:
        if not isinstance(name, str) or name not in SAMPLERS:
            raise unknown_name("sampler", name, SAMPLERS)
        self.name = name
        # By identity, since a user's population need not be hashable. Holding it keeps that unique.
        self._tables: dict[int, tuple[Population, _QuantileTable]] = {}

    def sorted_draw(self, population: Population, agents: int) -> SortedDraw:
        """The function that draws this many agents. Several threads may call it at once."""
        if self.name == "direct":
            return partial(_directly, population, agents)
        if population.is_independent:
            return partial(_by_table, self._table(population), agents)
        # A subclass with a `sample` of its own may draw in any way.
        sample = type(population).sample
        if isinstance(population, Groups) and sample is Groups.sample:
            groups = zip(population.components, population.sizes(agents).tolist(), strict=True)
            return partial(_merged, [self.sorted_draw(part, size) for part, size in groups])
        if isinstance(population, Rescaled) and sample is Rescaled.sample:
            return partial(_rescaled, population, self.sorted_draw(population.base, agents))
        raise InputError(
            "The quantile sampler needs agents who are independent draws, or groups of such "
            f"agents with fixed sizes. Those of {population.name} are not known to be "
            "(is_independent is false). Use the direct sampler."
        )

    def _table(self, population: Population) -> _QuantileTable:
        if id(population) not in self._tables:
            table = AtomTable(population) if population.is_discrete else CubicTable(population)
            self._tables[id(population)] = (population, table)
        _, table = self._tables[id(population)]
        return table


def _directly(population: Population, agents: int, rng: np.random.Generator, trials: int) -> Array:
    positions = population.sample(rng, trials, agents)
    positions.sort(axis=1)
    return positions


def _by_table(table: _QuantileTable, agents: int, rng: np.random.Generator, trials: int) -> Array:
    values = sorted_levels(rng, trials, agents)
    table.to_positions(values)
    return values


def _merged(groups: list[SortedDraw], rng: np.random.Generator, trials: int) -> Array:
    positions = np.hstack([draw(rng, trials) for draw in groups])
    positions.sort(axis=1)
    return positions


def _rescaled(
    population: Rescaled, draw_base: SortedDraw, rng: np.random.Generator, trials: int
) -> Array:
    return population.offset + population.scale * draw_base(rng, trials)
