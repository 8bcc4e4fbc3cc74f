"""Populations from names and from users' objects. A name is parsed and never evaluated."""

from __future__ import annotations

import re
import reprlib
from collections.abc import Callable, Iterable
from typing import Any, Protocol, TypeAlias

import numpy as np

from capflp.populations.base import Array, Population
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
from capflp.populations.laws import discrete_error, frozen, frozen_name, is_from_scipy
from capflp.populations.scipy_family import ScipyPopulation
from capflp.problem import InputError, exact, is_list, unknown_name

_PLAIN: dict[str, Callable[[], Population]] = {
    "uniform": Uniform,
    "triangular": Triangular,
    "nested-uniform": NestedUniform,
    "normal": Normal,
    "exponential": Exponential,
}
_SCIPY_NAMES = {"normal": "norm", "exponential": "expon"}
# A family and, if there are brackets, what stands in them.
_CALL = re.compile(r"(?P<family>[a-z][a-z0-9_-]*)\s*(?:\((?P<arguments>[^()]*)\))?")


class ScipyDistribution(Protocol):
    """What SciPy's distributions, old and new, have in common."""

    def support(self) -> tuple[Any, Any]: ...


class WeightedPositions(Protocol):
    """Data with weights, as `read_positions` gives them."""

    @property
    def positions(self) -> Array: ...

    @property
    def weights(self) -> Array | None: ...


PopulationLike: TypeAlias = (
    Population | str | Iterable[float] | WeightedPositions | ScipyDistribution
)


def population(description: PopulationLike) -> Population:
    """Make a population from a name, a SciPy distribution or data.

    Parameters
    ----------
    description : str, SciPy distribution, array_like, Positions or Population
        One of these:

        - A name: "uniform", "triangular" (the density 2(1 − x)), "nested-uniform", "normal",
          "exponential", or a continuous family of `scipy.stats` with its arguments, such as
          "beta(2,6)" or "gamma(3, scale=2)". A name is parsed and never evaluated.
        - A continuous SciPy distribution: a frozen one, an `rv_histogram`, or a new one such as
          `scipy.stats.Normal()`.
        - Data: a list, array or Series of positions, or the result of `read_positions`.
        - A `Population`, which is returned as it is.

    Returns
    -------
    Population
        The distribution of the agents.

    Raises
    ------
    InputError
        If the name is unknown, or the distribution is discrete or has no finite mean.

    Examples
    --------
    >>> capflp.population("beta(2, 6)")
    <population beta(2,6)>
    >>> print(capflp.population([1, 4, 4, 9]).quantile(0.5))
    4.0
    """
    return population_within(description, None)


def population_within(description: Any, bounds: tuple[float, float] | None) -> Population:
    """As `population`, but a distribution with no finite mean is truncated to any `bounds`."""
    if isinstance(description, Population):
        return description
    if isinstance(description, str):
        return _by_name(description, bounds)
    if hasattr(description, "positions") and hasattr(description, "weights"):
        return Empirical(description.positions, description.weights)
    if is_from_scipy(description) and not isinstance(description, type):
        return _from_scipy_object(description, bounds)
    dimensions = getattr(description, "ndim", 1)
    if is_list(description) and dimensions == 1:
        return Empirical(description)
    if dimensions > 1:
        raise InputError(
            f"Positions are one column of numbers, not a table of shape {description.shape}."
        )
    raise InputError(
        "A population is a name such as 'beta(2,6)', a SciPy distribution, a Population, a list of "
        f"positions or the result of read_positions, not {reprlib.repr(description)}."
    )


def _from_scipy_object(distribution: Any, bounds: tuple[float, float] | None) -> Population:
    if hasattr(distribution, "components"):
        # Imported late, since a mixture reads its components with `population`.
        from capflp.populations.mixtures import Mixture

        return Mixture(distribution.components, distribution.weights)
    family = getattr(distribution, "dist", distribution)
    # SciPy has no public way to an rv_histogram's bins.
    bins = getattr(family, "_hbins", None)
    if bins is not None:
        return _from_histogram(frozen(distribution), bins)
    return ScipyPopulation(distribution, bounds=bounds)


def _from_histogram(histogram: Any, bins: Array) -> Population:
    """An `rv_histogram` as the piecewise density that it is, with its empty bins as gaps."""
    # The bins know nothing of the distribution's `loc` and `scale`, and its support does.
    low, high = histogram.support()
    edges = low + (bins - bins[0]) * ((high - low) / (bins[-1] - bins[0]))
    heights = histogram.pdf((edges[:-1] + edges[1:]) / 2)
    knots = np.repeat(edges, 2)[1:-1]
    return PiecewiseLinear(knots, np.repeat(heights, 2), frozen_name(histogram))


def _by_name(description: str, bounds: tuple[float, float] | None) -> Population:
    call = _CALL.fullmatch(description.strip().lower())
    if not call:
        raise InputError(f"{description!r} is not a distribution such as beta(2,6) or gamma(3).")
    family = call["family"]
    positional, named = _arguments(call["arguments"] or "", description)
    if family in _PLAIN and not positional and not named:
        return _PLAIN[family]()
    if family == "beta" and len(positional) == 2 and not named:
        return Beta(*positional)
    name = re.sub(r"\s", "", call[0])
    return ScipyPopulation(_frozen_family(family, positional, named, name), name, bounds)


def _arguments(text: str, description: str) -> tuple[list[float], dict[str, float]]:
    positional: list[float] = []
    named: dict[str, float] = {}
    if not text.strip():
        return positional, named
    for argument in text.split(","):
        key, _, value = argument.rpartition("=")
        try:
            number = float(exact(value))
        except (InputError, OverflowError):
            raise InputError(f"In {description}, {value.strip()!r} is not a number.") from None
        if key:
            named[key.strip()] = number
        else:
            positional.append(number)
    return positional, named


def _frozen_family(family: str, positional: list[float], named: dict[str, float], name: str) -> Any:
    # Imported late: it takes longer than most jobs that use the other populations.
    from scipy import stats

    families = {
        key: value for key, value in vars(stats).items() if isinstance(value, stats.rv_continuous)
    }
    law = families.get(_SCIPY_NAMES.get(family, family))
    if law is None:
        if family in _PLAIN:
            raise InputError(f"The population {family} takes no parameters.")
        if isinstance(vars(stats).get(family), stats.rv_discrete):
            raise discrete_error(family)
        raise unknown_name("distribution", family, {*families, *_PLAIN})
    try:
        return law(*positional, **named)
    except TypeError:
        shapes = f"{law.shapes}, " if law.shapes else ""
        raise InputError(f"{name} does not fit {family}({shapes}loc=0, scale=1).") from None
