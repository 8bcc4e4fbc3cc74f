"""Populations by name. A name is parsed and never evaluated."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from capflp.populations.base import Population
from capflp.populations.closed_form import (
    Beta,
    Exponential,
    NestedUniform,
    Normal,
    Triangular,
    Uniform,
)
from capflp.populations.scipy_family import ScipyPopulation
from capflp.problem import InputError, exact, unknown_name

_PLAIN: dict[str, Callable[[], Population]] = {
    "uniform": Uniform,
    "triangular": Triangular,
    "nested-uniform": NestedUniform,
    "normal": Normal,
    "exponential": Exponential,
}
_SCIPY_NAMES = {"normal": "norm", "exponential": "expon"}
_CALL = re.compile(r"([a-z][a-z0-9_-]*)\s*(?:\(([^()]*)\))?")


def population(description: Any) -> Population:
    """A population from a name such as `beta(2,6)` or `gamma(3, scale=2)`.

    A `Population` is returned as it is, and a frozen SciPy distribution is wrapped.
    """
    if isinstance(description, Population):
        return description
    if not isinstance(description, str):
        return ScipyPopulation(description)
    call = _CALL.fullmatch(description.strip().lower())
    if not call:
        raise InputError(f"{description!r} is not a distribution such as beta(2,6) or gamma(3).")
    family, (positional, named) = call[1], _arguments(call[2] or "", description)
    if family in _PLAIN and not positional and not named:
        return _PLAIN[family]()
    if family == "beta" and len(positional) == 2 and not named:
        return Beta(*positional)
    return _from_scipy(family, positional, named, re.sub(r"\s", "", call[0]))


def _arguments(text: str, description: str) -> tuple[list[float], dict[str, float]]:
    positional: list[float] = []
    named: dict[str, float] = {}
    for argument in text.split(",") if text.strip() else []:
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


def _from_scipy(
    family: str, positional: list[float], named: dict[str, float], name: str
) -> Population:
    # Imported late: it takes longer than most jobs that use the other populations.
    from scipy import stats

    families = {k: v for k, v in vars(stats).items() if isinstance(v, stats.rv_continuous)}
    law = families.get(_SCIPY_NAMES.get(family, family))
    if law is None:
        if family in _PLAIN:
            raise InputError(f"The population {family} takes no parameters.")
        if isinstance(vars(stats).get(family), stats.rv_discrete):
            raise InputError(f"{family} is discrete. Give its values and weights as a file.")
        raise unknown_name("distribution", family, {*families, *_PLAIN})
    try:
        frozen = law(*positional, **named)
    except TypeError:
        shapes = f"{law.shapes}, " if law.shapes else ""
        raise InputError(f"{name} does not fit {family}({shapes}loc=0, scale=1).") from None
    return ScipyPopulation(frozen, name)
