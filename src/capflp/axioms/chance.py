"""Whether a user's function may be random. A proof would speak of one of its draws only."""

from __future__ import annotations

import random
from types import ModuleType
from typing import Any

import numpy as np

from capflp.user_code import Parts

_MODULES = {"random", "_random", "secrets", "uuid", "time", "datetime"}
_NAMES = {"random", "urandom", "getrandom", "secrets", "uuid", "default_rng", "rvs"}


def _module_of(value: Any) -> str:
    if isinstance(value, ModuleType):
        return value.__name__
    # A bound method, such as `random.random`, counts as the object that it is bound to.
    owner = getattr(value, "__self__", value)
    if isinstance(owner, ModuleType):
        return owner.__name__
    return str(getattr(owner, "__module__", None) or type(owner).__module__)


def mentions_chance(parts: Parts) -> bool:
    """Whether the code refers to a source of chance, even on a branch that no run has taken."""
    modules = {_module_of(value) for value in parts.values}
    if any(module in _MODULES or module.startswith("numpy.random") for module in modules):
        return True
    return not parts.names.isdisjoint(_NAMES)


def generator_states(parts: Parts) -> list[str]:
    """The state of the two global generators, and of each that the function holds."""
    states: list[Any] = [random.getstate(), _numpy_state(np.random)]
    for value in parts.values:
        if isinstance(value, np.random.Generator):
            states.append(value.bit_generator.state)
        elif isinstance(value, np.random.RandomState):
            states.append(_numpy_state(value))
        elif isinstance(value, random.Random) and not isinstance(value, random.SystemRandom):
            states.append(value.getstate())
    return [repr(state) for state in states]


def _numpy_state(generator: Any) -> Any:
    return generator.get_state(legacy=False)
