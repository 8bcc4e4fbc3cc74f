"""What the reader tells a user: short, and with options spelled as that user would type them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from capflp.problem import OptionError

_LONGEST_QUOTE = 40
_MOST_LISTED = 8


def _in_python(advice: str) -> str:
    """Advice for the command line, such as `--header 2`, as Python has it: `header=2`."""
    return re.sub(r"--(\w+)(?: (\d+|'[^']*'))?", r"\1=\2", advice)


def ask(cause: str, advice: str) -> OptionError:
    """The error for a doubt that an option settles. `advice` names it as on the command line."""
    return OptionError(cause, _in_python(advice), advice)


@dataclass(frozen=True)
class Remark:
    """A guess that was made or something that was left out, and the option that changes it.

    Attributes
    ----------
    fact : str
        What was guessed or left out.
    advice : str
        How to choose otherwise on the command line, or nothing.
    in_python, on_command_line : str
        Both together, with the option spelled for that kind of user.
    """

    fact: str
    advice: str = ""

    @property
    def in_python(self) -> str:
        return f"{self.fact} {_in_python(self.advice)}".strip()

    @property
    def on_command_line(self) -> str:
        return f"{self.fact} {self.advice}".strip()


def quoted(cell: str) -> str:
    text = cell.strip()
    if len(text) > _LONGEST_QUOTE:
        text = text[:_LONGEST_QUOTE] + "..."
    return repr(text)


def listing(names: Sequence[str | int]) -> str:
    """The first few names in quotes. A number, which stands for a missing name, has none."""
    texts = [quoted(name) if isinstance(name, str) else str(name) for name in names[:_MOST_LISTED]]
    shown = ", ".join(texts)
    if len(names) > _MOST_LISTED:
        return f"{shown} and {len(names) - _MOST_LISTED:,} more"
    return shown


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def row_ranges(numbers: Sequence[int]) -> str:
    """Rising row numbers as `--skip` takes them, such as 2,5-7. A long list is cut short."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and number == runs[-1][1] + 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    parts = [str(first) if first == last else f"{first}-{last}" for first, last in runs]
    if len(parts) > _MOST_LISTED:
        parts = [*parts[:_MOST_LISTED], "..."]
    return ",".join(parts)


def rows_named(numbers: Sequence[int]) -> str:
    noun = "row" if len(numbers) == 1 else "rows"
    return f"{noun} {row_ranges(numbers)}"


def option_for_rows(option: str, numbers: Sequence[int]) -> str:
    """Such as `--skip 5` or `--skip '2,5-7'`."""
    if len(numbers) == 1:
        return f"--{option} {numbers[0]}"
    return f"--{option} '{row_ranges(numbers)}'"
