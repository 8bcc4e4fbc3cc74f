"""Mechanisms by name."""

from __future__ import annotations

import functools
import importlib
import inspect
import pkgutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, TypeAlias, TypeVar

from capflp.problem import InputError, Outcome, Position, unknown_name

Mechanism: TypeAlias = Callable[[Sequence[Position], Sequence[int]], Outcome]
Regime: TypeAlias = Literal["scarce", "enough", "either"]
_Function = TypeVar("_Function", bound=Callable[..., Outcome])


@dataclass(frozen=True)
class Entry:
    """A mechanism's function, and whether it is for scarce capacity, enough, or either."""

    function: Callable[..., Outcome]
    regime: Regime

    @property
    def parameters(self) -> dict[str, bool]:
        """The keyword parameters, each with whether it must be given."""
        return {
            name: parameter.default is parameter.empty
            for name, parameter in inspect.signature(self.function).parameters.items()
            if parameter.kind is parameter.KEYWORD_ONLY
        }


_ENTRIES: dict[str, Entry] = {}


def register(name: str, regime: Regime = "enough") -> Callable[[_Function], _Function]:
    def add(function: _Function) -> _Function:
        _ENTRIES[name] = Entry(function, regime)
        return function

    return add


def registered() -> dict[str, Entry]:
    """All mechanisms of this package."""
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
        importlib.import_module(f"{__package__}.{module.name}")
    return dict(sorted(_ENTRIES.items()))


def mechanism(name: str, **parameters: Any) -> Mechanism:
    """The mechanism of that name, with its parameters bound."""
    entries = registered()
    if name not in entries:
        raise unknown_name("mechanism", name, entries)
    entry = entries[name]
    for key in sorted(parameters.keys() - entry.parameters.keys()):
        raise InputError(f"The mechanism {name} takes no {key}.")
    for key, required in entry.parameters.items():
        if required and key not in parameters:
            raise InputError(f"The mechanism {name} needs its {key}.")
    return functools.partial(entry.function, **parameters) if parameters else entry.function
