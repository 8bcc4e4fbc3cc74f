"""Mechanisms by name."""

from __future__ import annotations

import functools
import importlib
import inspect
import pkgutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, Protocol, TypeAlias, TypeVar

from capflp.problem import InputError, Outcome, Position, unknown_name

Regime: TypeAlias = Literal["scarce", "enough", "either"]
_Function = TypeVar("_Function", bound=Callable[..., Outcome])


class Mechanism(Protocol):
    """The type of a mechanism: a function from the reports and the capacities to an `Outcome`.

    It is for annotations. Any such function is a `Mechanism`, and nothing inherits from it.

    Parameters
    ----------
    reports
        The position that each agent reports, in any order.
    capacities
        Each facility's number of seats.

    Examples
    --------
    >>> def first_agent(reports, capacities):
    ...     return capflp.Outcome((reports[0],), (0,) * len(reports))
    >>> rule: capflp.Mechanism = first_agent
    >>> rule([4, 1, 7], [3]).facilities
    (4,)
    """

    def __call__(self, reports: Sequence[Position], capacities: Sequence[int], /) -> Outcome: ...


@dataclass(frozen=True)
class Entry:
    """A mechanism's function, and whether it is for scarce capacity, enough, or either."""

    function: Callable[..., Outcome]
    regime: Regime


_ENTRIES: dict[str, Entry] = {}


def register(name: str, regime: Regime = "enough") -> Callable[[_Function], _Function]:
    """Decorate a mechanism of this package, so that `mechanism` finds it under the name."""

    def add(function: _Function) -> _Function:
        _ENTRIES[name] = Entry(function, regime)
        return function

    return add


def registered() -> dict[str, Entry]:
    """All mechanisms of this package."""
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
        importlib.import_module(f"{__package__}.{module.name}")
    return dict(sorted(_ENTRIES.items()))


def mechanism(name: str, **parameters: object) -> Mechanism:
    """One of capflp's mechanisms, as a function of the reports and the capacities.

    Parameters
    ----------
    name
        Its name, such as "median" or "inner-gap", in any case. docs/mechanisms.md lists them all.
    **parameters
        Its own parameters, such as `percentiles` or `ranks`. One that it does not take is refused.

    Returns
    -------
    Mechanism
        The function, with the parameters bound. It runs on floats and, exactly, on fractions.

    Examples
    --------
    >>> rule = capflp.mechanism("percentile", percentiles=[0.25, 0.75])
    >>> rule([9, 0, 4, 3, 5], [3, 2])
    Outcome(facilities=(3, 5), assignment=(1, 0, 0, 0, 1))
    """
    entries = registered()
    name = str(name).strip().lower()
    if name not in entries:
        raise unknown_name("mechanism", name, entries)
    return with_parameters(entries[name].function, parameters, name)


def with_parameters(
    function: Callable[..., Any], parameters: Mapping[str, Any], name: str
) -> Mechanism:
    """The function of the reports and the capacities alone. Each parameter is used or refused."""
    try:
        signature = inspect.signature(function)
    except ValueError:  # A compiled function may not say what it takes.
        return functools.partial(function, **parameters)
    _require_fitting(signature, parameters, name)
    if not parameters:
        return function
    return functools.partial(function, **parameters)


def _require_fitting(
    signature: inspect.Signature, parameters: Mapping[str, Any], name: str
) -> None:
    """Refuse a parameter that the function does not take, and the lack of one that it needs."""
    try:
        first_two = signature.bind_partial("reports", "capacities").arguments
    except TypeError:
        raise InputError(
            f"The mechanism {name} must take the reports and the capacities."
        ) from None
    defaults = {}
    takes_any_keyword = False
    for key, parameter in signature.parameters.items():
        if key in first_two:
            continue
        if parameter.kind is parameter.VAR_KEYWORD:
            takes_any_keyword = True
        elif parameter.kind in (parameter.KEYWORD_ONLY, parameter.POSITIONAL_OR_KEYWORD):
            defaults[key] = parameter.default

    for key, value in sorted(parameters.items()):
        if key not in defaults and not takes_any_keyword:
            known = f" It takes {', '.join(defaults)}." if defaults else ""
            raise InputError(f"The mechanism {name} takes no {key}.{known}")
        # Any text is true in Python, even "no".
        if isinstance(defaults.get(key), bool) and isinstance(value, str):
            raise InputError(f"The mechanism {name} takes true or false for {key}, not {value!r}.")
    for key, default in defaults.items():
        if default is inspect.Parameter.empty and key not in parameters:
            raise InputError(f"The mechanism {name} needs its {key}.")
