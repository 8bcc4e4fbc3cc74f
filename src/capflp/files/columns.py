"""Choosing the columns of positions, weights and ids."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Literal

from capflp.files import headings
from capflp.files.cells import cell_at
from capflp.files.headings import key
from capflp.files.messages import Remark, ask, quoted
from capflp.files.numbers import CHAINAGE, STATIONS, without_unit
from capflp.files.sample import are_numeric, are_whole, count_rows
from capflp.files.table import Table
from capflp.problem import InputError

# These headings often stand over text, such as the name of a place.
_VAGUE_NAMES = ("location", "report", "reports")
_ROUTE_UNITS = ("km", "mi", "nmi", "°", CHAINAGE, STATIONS)
_MANY_COLUMNS = 20


@dataclass(frozen=True)
class Columns:
    """The index of each column that is used. In the plane, `position` is x and `second` is y."""

    position: int
    weight: int | None
    id: int | None
    remarks: tuple[Remark, ...]
    second: int | None = None


def chosen_columns(
    table: Table,
    position: str | None,
    weight: str | Literal[False] | None,
    id: str | None,
    second: str | None = None,
) -> Columns:
    remarks: list[Remark] = []
    called_weight = _columns_called(table, headings.WEIGHT_NAMES)
    weight_column: int | None
    if weight:
        weight_column = column_for(table, weight)
    elif weight is None:
        weight_column = _named(table, headings.WEIGHT_NAMES)
    else:
        weight_column = None
    id_column = column_for(table, id) if id else _named(table, headings.ID_NAMES)
    if position:
        position_column = column_for(table, position)
        if position_column == 0 and not weight and not second and _could_be_decimal_commas(table):
            fact = "The commas were taken to part two columns."
            remarks.append(Remark(fact, "If they are decimal marks, set --delimiter 'none'."))
    else:
        taken = {weight_column, id_column, *([] if weight else called_weight)}
        position_column, remarks = _position_column(table, taken)
    second_column = column_for(table, second) if second else None
    if (
        weight is False
        and called_weight
        and {position_column, second_column}.isdisjoint(called_weight)
    ):
        remarks.append(
            Remark(
                f"The weights in column {table.listing(called_weight)} are ignored: each row "
                "counts as one agent."
            )
        )
    names = (position, second, weight, id)
    found = (position_column, second_column, weight_column, id_column)
    for name, column in zip(names, found, strict=True):
        if name and are_whole([name]) and 1 <= int(name) <= table.width and int(name) - 1 != column:
            remarks.append(Remark(f"{name} was taken as a heading, and not as a column's number."))
    if second_column == position_column:
        raise InputError(f"Both coordinates are the column {table.listing([position_column])}.")
    if not id:
        id_column = _id_column(table, id_column, {position_column, second_column})
    return Columns(position_column, weight_column, id_column, tuple(remarks), second_column)


def column_for(table: Table, wanted: str) -> int:
    """The column with this heading, or with this number, counted from 1."""
    found = _named(table, (wanted,))
    if found is None and wanted.startswith("#"):
        found = _named(table, (wanted.lstrip("#"),))
    if found is not None:
        return found
    if are_whole([wanted.strip()]) and 1 <= int(wanted) <= table.width:
        return int(wanted) - 1
    cause = f"No column {quoted(wanted)} among {table.listing(range(table.width))}."
    if table.headings:
        raise InputError(cause)
    raise ask(cause, "No header was found. If there is one, give its row with --header.")


def _could_be_decimal_commas(table: Table) -> bool:
    if table.headings or table.delimiter != "," or table.width != 2:
        return False
    return are_whole(table.sampled(1)) and are_whole([c.lstrip("-") for c in table.sampled(0)])


def _columns_called(table: Table, names: tuple[str, ...]) -> list[int]:
    keys = {key(name) for name in names}
    return [column for column, heading in enumerate(table.headings) if key(heading) in keys]


def _named(table: Table, names: tuple[str, ...]) -> int | None:
    for name in names:
        matches = _columns_called(table, (name,))
        if len(matches) > 1:
            raise InputError(f"Several columns are called {quoted(name)}. Give one by its number.")
        if matches:
            return matches[0]
    return None


def _position_column(table: Table, taken: set[int | None]) -> tuple[int, list[Remark]]:
    numeric = sorted([*table.number_columns, *table.length_columns])
    candidates = [c for c in numeric if c not in taken and not _is_unnamed_index(table, c)]
    named = _named(table, headings.POSITION_NAMES)
    if named is not None:
        others = [column for column in candidates if column != named]
        return _named_or_better(table, named, others)
    if table.width == 1:
        return 0, []
    if not candidates:
        return _column_called_a_distance(table), []
    if len(candidates) == 1:
        return candidates[0], _doubts_about_only(table, candidates[0])
    if len(candidates) <= _MANY_COLUMNS:
        clear = _clear_choice(table, candidates)
        if clear is not None:
            return clear, []
        plain = [column for column in candidates if column in table.number_columns]
        if len(plain) == 1 and _outweighs_lengths(table, plain[0], candidates):
            fact = f"The positions are from {table.listing(plain)}, the only plain numbers."
            return plain[0], [Remark(fact, "If that is wrong, set --position.")]
    advice = "Choose one with --position."
    if len(table.body) == 1 and len(candidates) > _MANY_COLUMNS:
        advice = "Give each agent a row of their own, or choose a column with --position."
    elif _could_be_decimal_commas(table):
        advice += " If the commas are decimal marks, set --delimiter 'none'."
    raise ask(f"The columns {table.listing(candidates)} all hold numbers.", advice)


def _is_unnamed_index(table: Table, column: int) -> bool:
    """Whether a column with no heading only numbers the rows, or holds a few notes at the side."""
    if not table.headings or not headings.is_unnamed(table.heading(column)):
        return False
    cells = table.sampled(column)
    is_sparse = 2 * len(cells) <= len(table.sample)
    return column == 0 or bool(table.heading(column)) or is_sparse or count_rows(cells)


def _named_or_better(table: Table, named: int, others: list[int]) -> tuple[int, list[Remark]]:
    """A column with a usual heading stands, unless its cells show that it is something else."""
    heading, cells = table.heading(named), table.sampled(named)
    distances = [column for column in others if _is_distance(table, column)]
    if cells and others and key(heading) in _VAGUE_NAMES and not are_numeric(cells):
        if len(distances) == 1:
            return distances[0], []
        cause = f"The column {quoted(heading)} holds text, and {table.listing(others)} numbers."
        raise ask(cause, "Choose the positions with --position.")
    # R's read.csv calls a column of row names X.
    is_like_row_names = heading == "X" and named <= 1 and len(cells) > 1 and count_rows(cells)
    if is_like_row_names and others and not _columns_called(table, ("y",)):
        if len(distances) == 1:
            return distances[0], [Remark("The column 'X' was taken as R's row names.")]
        return named, [_counts_the_rows(table, named)]
    return named, []


def _is_distance(table: Table, column: int) -> bool:
    heading = table.heading(column)
    return headings.names_distance(heading) or key(heading) in headings.POSITION_NAMES


def _column_called_a_distance(table: Table) -> int:
    """With no column of numbers, reading this one names the cell that is at fault."""
    distances = [column for column in range(table.width) if _is_distance(table, column)]
    if len(distances) == 1:
        return distances[0]
    raise ask(
        f"No column of numbers among {table.listing(range(table.width))}.",
        "Set --position, or --delimiter if the columns are parted wrongly.",
    )


def _holds_labels(table: Table, column: int) -> bool:
    """Whether the numbers are labels: whole ones under `stop_no`, or codes such as 00501."""
    cells = table.sampled(column)
    if not are_whole(cells) or _is_distance(table, column):
        return False
    is_padded = any(len(cell) > 1 and cell.startswith("0") for cell in cells)
    heading = table.heading(column)
    numbers_places = headings.names_labels(heading) and count_rows(cells)
    return is_padded or numbers_places or headings.names_serial(heading)


def _clear_choice(table: Table, candidates: list[int]) -> int | None:
    """The one column of measurements among labels, if there is just one."""
    measures = [column for column in candidates if not _holds_labels(table, column)]
    distances = [column for column in measures if _is_distance(table, column)]
    with_unit = [column for column in measures if column in table.length_columns]
    if len(measures) == 1 and (distances or with_unit):
        return measures[0]
    # Beside plain numbers, a column with a unit may well be a height or a width.
    plain = [column for column in measures if column not in with_unit and table.heading(column)]
    if len(distances) == 1 and len(plain) <= 1 and len(measures) > len(plain):
        return distances[0]
    return None


def _outweighs_lengths(table: Table, plain: int, candidates: list[int]) -> bool:
    """Whether the columns with a unit could all be sizes, such as 12 m, and not long distances."""
    if headings.names_count(table.heading(plain)):
        return False
    for column in candidates:
        units = {without_unit(cell)[1] for cell in table.sampled(column)}
        if column != plain and (_is_distance(table, column) or not units.isdisjoint(_ROUTE_UNITS)):
            return False
    return True


def _doubts_about_only(table: Table, column: int) -> list[Remark]:
    """The only column of numbers may be a stop's number, beside distances that cannot be read."""
    cells = table.sampled(column)
    is_counter = len(cells) > 2 and count_rows(cells)
    is_label = _holds_labels(table, column)
    if _is_distance(table, column):
        return []
    for other in range(table.width):
        if other == column or not table.headings or not _is_distance(table, other):
            continue
        texts = [cell_at(row, other) for row in table.sample]
        if is_label or is_counter or any(re.search(r"\d|^#", text) for text in texts):
            raise ask(
                f"The column {table.listing([other])} does not hold plain numbers (it starts with "
                f"{quoted(texts[0])}), and {table.listing([column])} may not be the positions.",
                "Choose the column with --position.",
            )
    if table.headings and is_counter:
        return [_counts_the_rows(table, column)]
    if is_label:
        fact = f"The positions are from column {table.listing([column])}, which looks like labels."
        return [Remark(fact, "If that is wrong, set --position.")]
    return []


def _counts_the_rows(table: Table, column: int) -> Remark:
    fact = f"The positions are from column {table.listing([column])}, which just counts the rows."
    return Remark(fact, "If that is wrong, set --position.")


def _id_column(table: Table, named: int | None, taken: set[int | None]) -> int | None:
    """The column with a usual heading or else the first of text, unless it is mostly blank."""
    texts = [column for column in table.text_columns if column not in taken]
    if table.headings:
        texts = [column for column in texts if not headings.is_unnamed(table.heading(column))]
    first = named if named is not None else next(iter(texts), None)
    if first is None or 2 * len(table.sampled(first)) >= len(table.sample):
        return first
    for column in texts:
        if len(set(table.sampled(column))) == len(table.sample):
            return column
    return first
