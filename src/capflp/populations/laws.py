"""SciPy's distributions, old and new, behind the few functions that a population needs."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from capflp.populations.base import Array
from capflp.populations.formulas import replacements
from capflp.problem import InputError

Function: TypeAlias = Callable[[Any], Array]

# These have formulas of their own, which can take a millisecond a value.
_SLOW_QUANTILE = {"ksone", "kstwo"}
_SLOW_CDF = {"skewnorm", "tukeylambda"}
_GUESSING_SAMPLE = 4000
_NEWTON_STEPS = 10
_LEVEL_ERROR = 1e-12


@dataclass(frozen=True)
class Law:
    """The distribution of (X − `location`) / `scale`, which keeps its digits at any offset.

    The functions have SciPy's names: `sf` is 1 − `cdf`, and `ppf` and `isf` are their inverses.
    `quick` says that the quantile has a formula, where SciPy would otherwise search for each value.
    `kinks` are positions at which the density is known not to be smooth.
    """

    name: str
    support: tuple[float, float]
    pdf: Function
    cdf: Function
    sf: Function
    ppf: Function
    isf: Function
    draw: Callable[[np.random.Generator, tuple[int, int]], Array]
    quick: bool
    location: float = 0.0
    scale: float = 1.0
    draws_slowly: bool = False
    kinks: tuple[float, ...] = ()


def is_from_scipy(value: Any) -> bool:
    return hasattr(value, "support") and (hasattr(value, "ppf") or hasattr(value, "icdf"))


def law_of(distribution: Any, name: str | None = None) -> Law:
    """A frozen distribution such as `gamma(3)`, or a new one such as `Normal(mu=1, sigma=2)`."""
    if not is_from_scipy(distribution):
        raise InputError(f"{name or distribution!r} is not a continuous SciPy distribution.")
    if hasattr(distribution, "icdf"):
        return _from_new(distribution, name or " ".join(str(distribution).split()))
    return _from_frozen(frozen(distribution), name)


def frozen(distribution: Any) -> Any:
    """The distribution with its parameters set. One that needs none may come without them."""
    if hasattr(distribution, "dist"):
        return distribution
    if distribution.numargs:
        raise InputError(f"Give {distribution.name} its parameters: {distribution.shapes}.")
    return distribution()


def frozen_name(distribution: Any) -> str:
    """A name such as gamma(3,scale=2)."""
    arguments = [str(value) for value in distribution.args]
    arguments += [f"{key}={value}" for key, value in distribution.kwds.items()]
    return f"{distribution.dist.name}({','.join(arguments)})"


def discrete_error(name: str) -> InputError:
    return InputError(f"{name} is discrete. Give its values and their weights as data.")


def _checked_support(distribution: Any, name: str) -> tuple[float, float]:
    low, high = distribution.support()
    if np.ndim(low) or np.ndim(high):
        raise InputError(f"{name} has arrays for parameters, and so is several distributions.")
    if np.isnan(low) or np.isnan(high):
        raise InputError(f"The parameters of {name} are out of range.")
    return float(low), float(high)


# Plain functions, so that a population can be pickled and sent to another process.
def _draw_frozen(law: Any, rng: np.random.Generator, size: tuple[int, int]) -> Array:
    return law.rvs(size=size, random_state=rng)


def _draw_new(law: Any, rng: np.random.Generator, size: tuple[int, int]) -> Array:
    return law.sample(size, rng=rng)


def _quantile_from_a_sample(law: Any, u: Any) -> Array:
    """Newton's method from a sample's quantiles, which needs fewer values than SciPy's search."""
    x = np.quantile(_draw_frozen(law, np.random.default_rng(0), (1, _GUESSING_SAMPLE)), u)
    for _ in range(_NEWTON_STEPS):
        excess = law.cdf(x) - u
        if (np.abs(excess) < _LEVEL_ERROR).all():
            return x
        x = x - excess / law.pdf(x)
    return law.ppf(u)


def _has_formula(family: Any, function: str) -> bool:
    """A family gives a formula by overriding the method with an underscore."""
    from scipy import stats

    method = f"_{function}"
    return getattr(type(family), method) is not getattr(stats.rv_continuous, method)


def _arguments_by_name(distribution: Any) -> dict[str, Any]:
    """A frozen distribution's arguments, in SciPy's order: its shapes, `loc` and `scale`."""
    shapes = distribution.dist.shapes or ""
    names = [*shapes.replace(",", " ").split(), "loc", "scale"]
    given = dict(zip(names, distribution.args, strict=False)) | distribution.kwds
    return {name: given[name] for name in names if name in given}


def _from_frozen(distribution: Any, name: str | None) -> Law:
    from scipy import stats

    family = distribution.dist
    name = name or frozen_name(distribution)
    if not isinstance(family, stats.rv_continuous):
        raise discrete_error(name)
    _checked_support(distribution, name)
    shapes = _arguments_by_name(distribution)
    location = float(shapes.pop("loc", 0))
    scale = float(shapes.pop("scale", 1))
    if family.name == "levy_stable":
        # Its scale can move it too, so SciPy must apply that.
        shapes["scale"] = scale
        scale = 1.0
    if family.name == "vonmises":
        # It lives on a circle. One turn of it lies on the line.
        family = stats.vonmises_line
    law = family(**shapes)
    has_quantile = _has_formula(family, "ppf") and family.name not in _SLOW_QUANTILE
    has_cdf = _has_formula(family, "cdf") and family.name not in _SLOW_CDF
    has_sampler = _has_formula(family, "rvs")
    as_in_scipy = Law(
        name,
        _checked_support(law, name),
        pdf=law.pdf,
        cdf=law.cdf,
        sf=law.sf,
        ppf=partial(_quantile_from_a_sample, law) if has_sampler and not has_quantile else law.ppf,
        isf=law.isf,
        draw=partial(_draw_frozen, law),
        quick=has_quantile and has_cdf,
        location=location,
        scale=scale,
        draws_slowly=not has_sampler and not has_quantile,
    )
    return replace(as_in_scipy, **replacements(family, list(shapes.values())))


def _from_new(law: Any, name: str) -> Law:
    if any(kind.__name__ == "DiscreteDistribution" for kind in type(law).__mro__):
        raise discrete_error(name)
    try:
        law.icdf(0.5, method="formula")
        quick = True
    except (NotImplementedError, ValueError):
        quick = False
    return Law(
        name,
        _checked_support(law, name),
        pdf=law.pdf,
        cdf=law.cdf,
        sf=law.ccdf,
        ppf=law.icdf,
        isf=law.iccdf,
        draw=partial(_draw_new, law),
        quick=quick,
    )
