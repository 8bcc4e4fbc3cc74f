"""Options that several commands share, and how their text is read."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable
from fractions import Fraction
from typing import Annotated, Any

from typer import Option

from capflp.problem import InputError, exact

# A larger number would overflow a float in the first sum or product.
_LARGEST = 1e300


def text_option(help: str, metavar: str, *names: str) -> Any:
    return Option(*names, help=help, metavar=metavar, show_default=False)


Json = Annotated[bool, Option("--json", help="Print JSON.")]
Agents = Annotated[int, Option(help="The number of agents.", metavar="N")]
Shares = Annotated[str, text_option("Capacities as fractions of the population.", "Q1,Q2,...")]
Capacities = Annotated[str, text_option("Capacities as seats.", "K1,K2,...")]
Range = Annotated[
    str | None, text_option("The range for welfare; by default the support.", "LOW,HIGH", "--range")
]
Percentiles = Annotated[str | None, text_option("The mechanism's percentiles.", "P1,P2,...")]
Ranks = Annotated[str | None, text_option("The mechanism's ranks, from 1.", "I1,I2,...")]
Parameters = Annotated[
    list[str] | None, text_option("Another parameter of the mechanism.", "NAME=VALUE", "--set")
]


def numbers(text: str, option: str) -> list[Fraction]:
    """The numbers in an option's text, such as 0.3,1/5."""
    try:
        values = [exact(part.replace("−", "-")) for part in text.split(",")]
        if max(map(abs, values)) > _LARGEST:
            raise InputError("A value is too large.")
    except InputError as error:
        raise InputError(f"--{option} takes numbers parted by commas. {error}") from None
    return values


def whole_numbers(text: str, option: str) -> list[int]:
    values = numbers(text, option)
    if any(value.denominator != 1 for value in values):
        raise InputError(f"--{option} takes whole numbers, not {text}.")
    return [int(value) for value in values]


def bounds(text: str | None) -> list[float] | None:
    if text is None:
        return None
    return [float(end) for end in numbers(text, "range")]


def mechanism_parameters(
    percentiles: str | None, ranks: str | None, others: list[str] | None
) -> dict[str, Any]:
    """A mechanism's parameters, from --percentiles, --ranks and each --set."""
    found: dict[str, Any] = {}
    if percentiles is not None:
        found["percentiles"] = numbers(percentiles, "percentiles")
    if ranks is not None:
        found["ranks"] = whole_numbers(ranks, "ranks")
    for setting in others or []:
        name, equals, value = setting.partition("=")
        name = name.strip().replace("-", "_")
        if not equals or not name.isidentifier():
            raise InputError(f"--set takes NAME=VALUE, not {setting}.")
        if name in found:
            raise InputError(f"The parameter {name} is given twice.")
        if "," in value:
            found[name] = [_value(part) for part in value.split(",")]
        else:
            found[name] = _value(value)
    return found


def _value(text: str) -> bool | int | float | str:
    """True or false, a whole number, a decimal or fraction as a float, or else the text itself."""
    text = text.strip()
    if text.lower() in ("true", "false"):
        return text.lower() == "true"
    if re.fullmatch(r"[-+]?\d{1,18}", text):
        return int(text)
    try:
        return float(exact(text))
    except (InputError, OverflowError):
        return text


def mechanism_for(
    command: Callable[..., Any], choice: str | None, parameters: dict[str, Any], **offers: Any
) -> tuple[Any, dict[str, Any]]:
    """The mechanism and the parameters to call `command` with, whose arguments may share names."""
    from capflp.api.choice import is_users_own, users_mechanism

    if choice is not None and is_users_own(choice):
        return users_mechanism(choice, parameters, **offers), {}
    shared = sorted(parameters.keys() & inspect.signature(command).parameters.keys())
    if shared:
        raise InputError(f"{shared[0]} is not for --set here. See --help for the options.")
    return choice, parameters
