"""A file of positions, with optional weights and ids."""

from __future__ import annotations

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from numbers import Integral
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from capflp.files.asides import without_asides
from capflp.files.cells import Rows
from capflp.files.columns import Columns, chosen_columns
from capflp.files.coordinates import require_one_unit
from capflp.files.messages import Remark, ask, rows_named
from capflp.files.reading import Reading
from capflp.files.rows import read_bytes, rows_of, source_name
from capflp.files.selection import RowNumbers, row_numbers, without_rows
from capflp.files.summaries import doubts_about_summaries
from capflp.files.table import Table, doubts_about_short_rows, require_no_long_row, table_of
from capflp.files.totals import require_no_totals
from capflp.files.values import NumberColumn, number_column, require_all_read
from capflp.problem import InputError, OptionError, is_list, whole_number


@dataclass(frozen=True)
class Positions:
    """The columns that `read_positions` took from a file, in the order of its rows.

    `design` and `simulate` take this as their population.

    Attributes
    ----------
    positions : numpy.ndarray
        The position of each row, or its two coordinates if those were asked for.
    weights : numpy.ndarray or None
        The weight of each row, or None if no column of weights was read.
    ids : list of str or None
        The id of each row, or None if no column of ids was read.
    note : str
        Each guess that was made and everything that was left out, in sentences. It is empty for
        a plain file.
    reading : Reading or None
        What was read. Printing it gives one line. Its attributes are `file`, `rows`, `sheet`,
        `header_row`, the columns `position`, `weight` and `id`, the positions' `unit` and
        `decimal` mark, `delimiter`, `encoding`, `unused_columns` and `left_out_rows`. In the plane
        it also has the two columns, as `coordinates`.
    """

    positions: NDArray[np.float64]
    weights: NDArray[np.float64] | None
    ids: list[str] | None
    note: str = ""
    reading: Reading | None = None


def read_positions(
    path: str | Path,
    *,
    position: str | int | None = None,
    coordinates: Sequence[str | int] | None = None,
    weight: str | int | Literal[False] | None = None,
    id: str | int | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    header: int | None = None,
    skip: RowNumbers | None = None,
    keep: RowNumbers | None = None,
) -> Positions:
    r"""Read agents' positions, with any weights and ids, from a CSV, TSV, text or xlsx file.

    Whatever is not given is found from the file where the evidence is clear. Otherwise the error
    names the argument to set. A column is given by its heading, in any case, or by its number.
    Rows and columns count from 1, and blank rows count too.

    Parameters
    ----------
    path : str or pathlib.Path
        The file, or "-" for standard input.
    position : str or int, optional
        The column of positions. By default it is the one called position, x, location or report,
        or else the only one of measurements.
    coordinates : pair of str or int, optional
        In place of `position`, the columns of x and y for agents in the plane. The positions are
        then an n × 2 array, which `place` takes.
    weight : str, int or False, optional
        The column of weights. By default it is the one called weight, if any. False reads none.
    id : str or int, optional
        The column of ids. By default it is the one called id, agent or name, or else the first
        one of text.
    decimal : str, optional
        The decimal mark, "." or ",". The other one may separate thousands.
    delimiter : str, optional
        The character between cells, or "tab", "space", or "none" for a single column.
    encoding : str, optional
        The encoding of a text file, such as "cp1250".
    sheet : str, optional
        The name of the workbook's sheet.
    header : int, optional
        The row that holds the headings, or 0 if there is none. Rows above it are left out.
    skip : int, iterable of int or str, optional
        Rows to leave out, such as 5, [2, 5] or "2,5-7,40-".
    keep : int, iterable of int or str, optional
        Rows that are agents, though they look like totals or footnotes.

    Returns
    -------
    Positions
        The columns, and an account of what was read and what was left out.

    Raises
    ------
    InputError
        If the file cannot be read, or could be read in more than one way.

    Examples
    --------
    >>> from pathlib import Path
    >>> text = "town;km;people\nAlder;0,5;1.200\nBirch;12;340\n\nSource: a census\n"
    >>> _ = Path("towns.csv").write_text(text)
    >>> towns = capflp.read_positions("towns.csv", position="km", weight="people")
    >>> towns.positions.tolist(), towns.weights.tolist(), towns.ids
    ([0.5, 12.0], [1200.0, 340.0], ['Alder', 'Birch'])
    >>> print(towns.reading)
    Read 2 rows from towns.csv (header in row 1, decimal comma): position 'km', weight 'people',
    id 'town'.
    >>> towns.note
    "Left out row 5, as notes below the table: 'Source: a census'."
    """
    if decimal not in (None, ".", ","):
        raise InputError(f"The decimal mark must be '.' or ',', not {decimal!r}.")
    if header is not None:
        header = whole_number(header, "The header's row")
    position, second = _position_names(position, coordinates)
    id = _column_name(id)
    weight_name: str | Literal[False] | None = False if weight is False else _column_name(weight)
    wanted = [name for name in (position, second, weight_name, id) if isinstance(name, str)]
    data = read_bytes(path)
    file = source_name(path)
    with _errors_naming(file), _no_collection():
        rows = rows_of(data, encoding, delimiter, sheet, wanted)
        last = rows.numbers[-1] if rows.numbers else 1
        skipped = row_numbers(skip, "skip", last)
        kept = row_numbers(keep, "keep", last)
        if both := sorted(skipped & kept):
            raise ask(f"Both options name {rows_named(both)}.", "Check --skip and --keep.")
        rows = without_rows(rows, skipped)
        table = table_of(rows, header, position, wanted)
        table = replace(table, left_out=(*skipped, *table.left_out))
        columns = chosen_columns(table, position, weight_name, id, second)
        table = without_asides(table, columns.position, kept)
        numbers, remarks = _checked_numbers(table, columns, decimal, kept)
        positions = numbers[0]
        if columns.second is not None:
            positions, y_remarks = _in_the_plane(table, positions, columns.second, decimal)
            remarks += y_remarks
        ids, id_remarks = _ids(table, columns.id)
    remarks = [*rows.remarks, *table.remarks, *columns.remarks, *remarks, *id_remarks]
    return Positions(
        positions=positions.values,
        weights=None if columns.weight is None else numbers[1].values,
        ids=ids,
        note=" ".join(remark.in_python for remark in remarks),
        reading=_reading(file, rows, table, columns, positions, remarks),
    )


def _position_names(
    position: str | int | None, coordinates: Sequence[str | int] | None
) -> tuple[str | None, str | None]:
    """The column of positions and None, or else the columns of x and y."""
    if coordinates is None:
        return _column_name(position), None
    if position is not None:
        raise ask("A position and coordinates are both given.", "Drop --position or --coordinates.")
    names = [_column_name(column) for column in coordinates] if is_list(coordinates) else []
    if len(names) != 2 or None in names:
        raise OptionError(
            "The coordinates are two columns.",
            'Give coordinates=("x", "y").',
            "Set --coordinates X,Y. If a heading holds a comma, give the column's number.",
        )
    return names[0], names[1]


def _column_name(column: str | int | None) -> str | None:
    if column is None or column == "":
        return None
    if isinstance(column, bool) or not isinstance(column, str | Integral):
        raise InputError(f"A column is given by its heading or its number, not {column!r}.")
    return str(column)


@contextmanager
def _errors_naming(file: str) -> Iterator[None]:
    try:
        yield
    except OptionError as error:
        raise OptionError(f"{file}:", str(error), error.on_command_line) from None
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    except MemoryError:
        raise InputError(f"{file} does not fit in memory. Save just the columns needed.") from None


@contextmanager
def _no_collection() -> Iterator[None]:
    """The collector would walk a million fresh rows over and over, and triple the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _checked_numbers(
    table: Table, columns: Columns, decimal: str | None, kept: set[int]
) -> tuple[list[NumberColumn], list[Remark]]:
    """The positions and then any weights, once it is clear that each row is an agent."""
    if not table.body:
        raise InputError("There are no rows of data.")
    require_no_long_row(table)
    used = [column for column in (columns.position, columns.weight) if column is not None]
    all_read = used if columns.second is None else [*used, columns.second]
    numbers = [number_column(table, column, decimal, all_read) for column in used]
    # Totals come first, since a total is the true cause of its empty position.
    remarks = require_no_totals(table, numbers, kept)
    remarks += doubts_about_short_rows(table)
    for column in numbers:
        require_all_read(table, column)
        remarks += column.remarks
    remarks += doubts_about_summaries(table, numbers[0], kept)
    if columns.weight is not None and (numbers[1].values < 0).any():
        bad = int(np.argmax(numbers[1].values < 0))
        weight = numbers[1].values[bad]
        raise InputError(f"Row {table.numbers[bad]}: the weight {weight:g} is negative.")
    return numbers, remarks


def _in_the_plane(
    table: Table, x: NumberColumn, column: int, decimal: str | None
) -> tuple[NumberColumn, list[Remark]]:
    """Both coordinates as one column of pairs, with the mark and the unit that either shows."""
    y = number_column(table, column, decimal, [x.index, column])
    require_all_read(table, y)
    remarks = [*y.remarks, *require_one_unit(table, x, y)]
    pairs = replace(
        x,
        values=np.column_stack([x.values, y.values]),
        decimal="," if "," in (x.decimal, y.decimal) else ".",
        unit=x.unit or y.unit,
    )
    return pairs, remarks


def _ids(table: Table, column: int | None) -> tuple[list[str] | None, list[Remark]]:
    if column is None:
        return None, []
    ids = [str(cell.strip()) for cell in table.cells(column)]
    if all(ids):
        return ids, []
    blank = [number for number, id in zip(table.numbers, ids, strict=True) if not id]
    fact = f"The id in column {table.listing([column])} is blank in {rows_named(blank)}."
    return ids, [Remark(fact)]


def _reading(
    file: str,
    rows: Rows,
    table: Table,
    columns: Columns,
    positions: NumberColumn,
    remarks: list[Remark],
) -> Reading:
    used = (columns.position, columns.second, columns.weight, columns.id)
    coordinates = None
    if columns.second is not None:
        coordinates = (table.title(columns.position), table.title(columns.second))
    unused = [c for c in range(table.width) if c not in used and table.sampled(c)]
    return Reading(
        file=file,
        rows=len(table.body),
        sheet=rows.sheet,
        header_row=table.header_row,
        position=table.title(columns.position),
        weight=None if columns.weight is None else table.title(columns.weight),
        id=None if columns.id is None else table.title(columns.id),
        unit=positions.unit or None,
        decimal=positions.decimal,
        delimiter=rows.delimiter or None,
        encoding=rows.encoding,
        unused_columns=tuple(map(table.title, unused)),
        left_out_rows=tuple(sorted(table.left_out)),
        remarks=tuple(remarks),
        coordinates=coordinates,
    )
