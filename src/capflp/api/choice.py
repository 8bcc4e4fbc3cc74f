"""From a mechanism's name to the function that fits the regime."""

from __future__ import annotations

import importlib.util
import sys
from collections.abc import Callable, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

from capflp.mechanisms.registry import Mechanism, mechanism, registered
from capflp.problem import InputError, unknown_name

# Percentile mechanisms keep their names when capacity is scarce, but the agents then compete.
_SCARCE_PERCENTILES: dict[str, Callable[[int], list[Fraction]]] = {
    "median": lambda m: [Fraction(1, 2)] * m,
    "all-median": lambda m: [Fraction(1, 2)] * m,
    "leftmost": lambda m: [Fraction(0)] * m,
    "endpoint": lambda m: [Fraction(0), Fraction(1)],
    "extremes": lambda m: [Fraction(0), Fraction(1)],
}


def chosen(
    choice: str | Mechanism,
    capacities: Sequence[int],
    agents: int,
    parameters: dict[str, Any],
) -> Mechanism:
    """A registered mechanism, one written `file.py:function`, or the function given."""
    if not isinstance(choice, str):
        return choice
    if ".py:" in choice or choice.endswith(".py"):
        return _from_file(choice)
    name, scarce, entries = choice.strip().lower(), sum(capacities) < agents, registered()
    if scarce and name in _SCARCE_PERCENTILES and not parameters:
        parameters = {"percentiles": _SCARCE_PERCENTILES[name](len(capacities))}
        name = "scarce-percentile"
    elif scarce and name == "percentile":
        name = "scarce-percentile"
    if name not in entries:
        raise unknown_name("mechanism", choice, entries)
    if entries[name].regime == ("enough" if scarce else "scarce"):
        needs = "a seat for every agent" if scarce else "fewer seats than agents"
        raise InputError(
            f"The mechanism {name} needs {needs}, but there are {sum(capacities)} seats "
            f"for {agents} agents."
        )
    return mechanism(name, **parameters)


def _from_file(reference: str) -> Mechanism:
    file, _, name = reference.rpartition(":")
    if not file.endswith(".py"):
        raise InputError(f"Name the function too, as in {reference}:my_rule.")
    if not Path(file).is_file():
        raise InputError(f"There is no file {file}.")
    spec: Any = importlib.util.spec_from_file_location("capflp_user_mechanism", file)
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    try:
        spec.loader.exec_module(module)
    except Exception as error:
        raise InputError(f"Cannot load {file}: {type(error).__name__}: {error}") from None
    functions = {key: value for key, value in vars(module).items() if callable(value)}
    if name not in functions:
        raise unknown_name(f"function in {file}", name, functions)
    return functions[name]
