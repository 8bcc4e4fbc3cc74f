"""From a mechanism's name to the function that fits the regime."""

from __future__ import annotations

import importlib.util
import inspect
import reprlib
import sys
from collections.abc import Callable, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

from capflp.mechanisms.registry import Mechanism, mechanism, registered, with_parameters
from capflp.problem import InputError, unknown_name
from capflp.user_code import described


def is_users_own(choice: str | Callable[..., object]) -> bool:
    """Whether the choice is a function, or one in a file, and not a registered name."""
    if not isinstance(choice, str):
        return True
    return ".py:" in choice or choice.endswith(".py")


def users_mechanism(
    choice: str | Callable[..., object], parameters: dict[str, Any], **offers: Any
) -> Mechanism:
    """A function, or one written `file.py:function`, with its parameters bound."""
    function = _from_file(choice) if isinstance(choice, str) else choice
    if not callable(function):
        raise InputError(f"A mechanism is a name or a function, not {reprlib.repr(choice)}.")
    name = getattr(function, "__name__", "given")
    return with_parameters(function, _accepted(function, offers) | parameters, name)


def has_free_parameter(choice: str | Callable[..., object], name: str) -> bool:
    """Whether a user's function has a parameter of this name that is not yet bound."""
    function = _from_file(choice) if isinstance(choice, str) else choice
    return callable(function) and bool(_accepted(function, {name: True}))


def _accepted(function: Callable[..., Any], offers: dict[str, Any]) -> dict[str, Any]:
    """The offers that were given and that the function has a parameter free for."""
    try:
        free = inspect.signature(function).parameters.keys() - getattr(function, "keywords", {})
    except ValueError:  # A compiled function may not say what it takes.
        return {}
    return {name: value for name, value in offers.items() if name in free and value is not None}


def chosen(
    choice: str | Callable[..., object],
    capacities: Sequence[int],
    agents: int,
    parameters: dict[str, Any],
    **offers: Any,
) -> Mechanism:
    """A registered mechanism, one written `file.py:function`, or the function given.

    `offers` are the caller's own arguments, such as its objective. They go to a mechanism that has
    a parameter of that name.
    """
    if is_users_own(choice):
        return users_mechanism(choice, parameters, **offers)
    name = str(choice).strip().lower()
    is_scarce = sum(capacities) < agents
    if is_scarce:
        name, parameters = _with_competition(name, parameters, len(capacities))
    entries = registered()
    if name not in entries:
        raise unknown_name("mechanism", str(choice), entries)
    entry = entries[name]
    regime = "scarce" if is_scarce else "enough"
    if entry.regime not in (regime, "either"):
        needs = "a seat for every agent" if is_scarce else "fewer seats than agents"
        raise InputError(
            f"The mechanism {name} needs {needs}, but there are {sum(capacities)} seats "
            f"for {agents} agents."
        )
    return mechanism(name, **(_accepted(entry.function, offers) | parameters))


def _with_competition(
    name: str, parameters: dict[str, Any], facilities: int
) -> tuple[str, dict[str, Any]]:
    """Percentile mechanisms keep their names when capacity is scarce, but the agents compete."""
    if name == "percentile":
        return "scarce-percentile", parameters
    percentiles = {
        "median": [Fraction(1, 2)] * facilities,
        "all-median": [Fraction(1, 2)] * facilities,
        "leftmost": [Fraction(0)] * facilities,
        "endpoint": [Fraction(0), Fraction(1)],
        "extremes": [Fraction(0), Fraction(1)],
    }
    if name in percentiles and not parameters:
        return "scarce-percentile", {"percentiles": percentiles[name]}
    return name, parameters


def _from_file(reference: str) -> Mechanism:
    file, _, name = reference.rpartition(":")
    if not file.endswith(".py"):
        raise InputError(f"Name the function too, as in {reference}:my_rule.")
    if not Path(file).is_file():
        raise InputError(f"There is no file {file}.")
    spec: Any = importlib.util.spec_from_file_location("capflp_user_mechanism", file)
    module = importlib.util.module_from_spec(spec)
    sys.modules[spec.name] = module
    # As when Python runs the file, it may import the modules beside it.
    folder = str(Path(file).resolve().parent)
    sys.path.append(folder)
    try:
        spec.loader.exec_module(module)
    except (Exception, SystemExit) as error:
        raise InputError(f"Cannot load {file}: {described(error)}") from None
    finally:
        sys.path.remove(folder)
    functions = {key: value for key, value in vars(module).items() if callable(value)}
    if name not in functions:
        raise unknown_name(f"function in {file}", name, functions)
    return functions[name]
