"""A command's input file: the options on how to read it, and saying what was read."""

from __future__ import annotations

import functools
import inspect
import os
import sys
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from capflp.cli.options import text_option
from capflp.problem import InputError

if TYPE_CHECKING:
    from capflp.files.positions import Positions

PositionColumn = Annotated[
    str | None, text_option("The column of positions: a heading or a number.", "COL")
]
CoordinateColumns = Annotated[
    str | None, text_option("The two columns of a position in the plane.", "X,Y")
]
WeightColumn = Annotated[str | None, text_option("The column of weights.", "COL")]
IdColumn = Annotated[str | None, text_option("The column of ids.", "COL")]

_STANDARD_INPUT = 0


@dataclass(frozen=True)
class FileOptions:
    """How a file was saved. Each field is an option, and an argument of `read_positions`."""

    header: Annotated[int | None, text_option("The header's row, or 0 for none.", "ROW")] = None
    skip: Annotated[str | None, text_option("Rows to leave out, such as 2,5-7.", "ROWS")] = None
    keep: Annotated[
        str | None, text_option("Rows that are agents, though they look like totals.", "ROWS")
    ] = None
    decimal: Annotated[
        str | None, text_option("The file's decimal mark, a point or a comma.", "MARK")
    ] = None
    delimiter: Annotated[
        str | None, text_option("The file's delimiter, or the word tab, space or none.", "CHAR")
    ] = None
    encoding: Annotated[str | None, text_option("The file's encoding, such as cp1250.", "NAME")] = (
        None
    )
    sheet: Annotated[str | None, text_option("The workbook's sheet.", "NAME")] = None


def with_file_options(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer each field of `FileOptions` in place of the command's `file_options`.

    Typer has no groups of options, so every command would otherwise list them all.
    """
    group = inspect.signature(FileOptions, eval_str=True).parameters
    parameters: list[inspect.Parameter] = []
    for parameter in inspect.signature(command, eval_str=True).parameters.values():
        if parameter.name == "file_options":
            parameters += [field.replace(kind=parameter.kind) for field in group.values()]
        else:
            parameters.append(parameter)

    @functools.wraps(command)
    def expanded(**arguments: Any) -> None:
        file_options = FileOptions(**{name: arguments.pop(name) for name in group})
        command(**arguments, file_options=file_options)

    expanded.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    expanded.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return expanded


def read_file(
    path: str,
    file_options: FileOptions,
    position: str | None,
    weight: str | Literal[False] | None,
    id: str | None = None,
    coordinates: str | None = None,
) -> Positions:
    """Read the file, and say on standard error what was read and what was left out."""
    from capflp.files.positions import read_positions

    pair = None if coordinates is None else [name.strip() for name in coordinates.split(",")]
    table = read_positions(
        path, position=position, coordinates=pair, weight=weight, id=id, **asdict(file_options)
    )
    if table.reading is not None:
        print(table.reading, file=sys.stderr)
        for remark in table.reading.remarks:
            print(f"Note: {remark.on_command_line}", file=sys.stderr)
    return table


def what_was_read(table: Positions | None) -> dict[str, Any]:
    """The part of a command's JSON that tells of its file. It is empty if there was no file."""
    if table is None or table.reading is None:
        return {}
    return {"read": table.reading.for_json()}


def require_other_file(output: str | Path, source: str) -> None:
    if output == "-" or not Path(output).is_file():
        return
    try:
        source_status = os.fstat(_STANDARD_INPUT) if source == "-" else Path(source).stat()
    except OSError:
        return
    if os.path.samestat(Path(output).stat(), source_status):
        raise InputError(f"{output} is the input file. Choose another name for the output.")
