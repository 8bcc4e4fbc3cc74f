"""The account of what was read from a file."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from capflp.files.delimiter import ALIGNED, SPACE
from capflp.files.messages import Remark, counted, listing, quoted
from capflp.files.numbers import CHAINAGE, STATIONS

_UNIT_WORDS = {CHAINAGE: "chainage, in km", STATIONS: "in stations of 100"}


@dataclass(frozen=True)
class Reading:
    """What was read from a file and what was left out. `str` gives it in one line.

    A column is given by its heading, or by its number from 1 if it has none. Rows count from 1, as
    a spreadsheet shows them.

    Attributes
    ----------
    file : str
        The file's name.
    rows : int
        The number of rows that were read as agents.
    sheet, header_row : str, int or None
        A workbook's sheet, and the row of headings if there is one.
    position, weight, id : str, int or None
        The columns that were used.
    unit : str or None
        The unit that the positions were written with, such as "km".
    decimal, delimiter, encoding : str or None
        How the file was saved. A workbook has no delimiter and no encoding.
    unused_columns, left_out_rows : tuple
        What the file holds besides.
    remarks : tuple of Remark
        Each guess, and why rows were left out.
    coordinates : pair or None
        In the plane, the columns for x and y.
    """

    file: str
    rows: int
    sheet: str | None
    header_row: int | None
    position: str | int
    weight: str | int | None
    id: str | int | None
    unit: str | None
    decimal: str
    delimiter: str | None
    encoding: str | None
    unused_columns: tuple[str | int, ...]
    left_out_rows: tuple[int, ...]
    remarks: tuple[Remark, ...]
    coordinates: tuple[str | int, str | int] | None = None

    def __str__(self) -> str:
        source = [] if self.sheet is None else [f"sheet {quoted(self.sheet)}"]
        source.append(f"header in row {self.header_row}" if self.header_row else "no header")
        if self.delimiter in (SPACE, ALIGNED):
            source.append("parted by spaces")
        if self.decimal == ",":
            source.append("decimal comma")
        position = f"position {_column(self.position)}"
        if self.coordinates is not None:
            position = f"x {_column(self.coordinates[0])}, y {_column(self.coordinates[1])}"
        if self.unit:
            position += f" ({_UNIT_WORDS.get(self.unit, f'in {self.unit}')})"
        weight = "no weight" if self.weight is None else f"weight {_column(self.weight)}"
        id = "no id" if self.id is None else f"id {_column(self.id)}"
        line = (
            f"Read {counted(self.rows, 'row')} from {self.file} ({', '.join(source)}): "
            f"{position}, {weight}, {id}."
        )
        if self.unused_columns:
            line += f" Columns not used: {listing(self.unused_columns)}."
        return line

    def for_json(self) -> dict[str, Any]:
        fields = {name: value for name, value in vars(self).items() if name != "remarks"}
        if self.coordinates is None:
            del fields["coordinates"]
        return fields | {"notes": [remark.on_command_line for remark in self.remarks]}


def _column(name: str | int) -> str:
    return quoted(name) if isinstance(name, str) else f"in column {name}"
