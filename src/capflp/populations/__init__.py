"""Populations on the line, all behind the interface of `Population`."""

from capflp.populations.base import Array, Population, Rescaled, Truncated
from capflp.populations.closed_form import (
    Beta,
    Exponential,
    NestedUniform,
    Normal,
    PiecewiseLinear,
    Triangular,
    Uniform,
)
from capflp.populations.empirical import Empirical
from capflp.populations.mixtures import Groups, Mixture
from capflp.populations.names import PopulationLike, population
from capflp.populations.scipy_family import ScipyPopulation

__all__ = [
    "Array",
    "Beta",
    "Empirical",
    "Exponential",
    "Groups",
    "Mixture",
    "NestedUniform",
    "Normal",
    "PiecewiseLinear",
    "Population",
    "PopulationLike",
    "Rescaled",
    "ScipyPopulation",
    "Triangular",
    "Truncated",
    "Uniform",
    "population",
]
