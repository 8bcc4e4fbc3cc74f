"""Rows among the data that are no agents: footnotes, comments, stray cells and repeated headers."""

from __future__ import annotations

import re
from dataclasses import replace

from capflp.files.cells import cell_at, filled
from capflp.files.messages import Remark, rows_named
from capflp.files.numbers import is_numeric
from capflp.files.sample import is_value
from capflp.files.table import Table
from capflp.files.totals import is_total_label

_CREDIT = re.compile(
    r"©|\(c\) |copyright\b|(?:data )?(?:sources?|notes?|footnotes?|quelle|fuente|fonte|bron|"
    r"hinweis|nota|(?:last )?updated|retrieved|generated|licen[cs]e)\s*:",
    re.IGNORECASE,
)
_FOOTNOTE_SIGN = re.compile(r"[*†‡¹²³]|#+\s|[(\[]\w{1,2}[)\]]|\w{1,2}\)\s")
_WORDS_OF_A_SENTENCE = 4


def without_asides(table: Table, position: int, keep: set[int]) -> Table:
    """`keep` has the numbers of the rows that the user says are agents."""
    stray, comments, headers = _asides_anywhere(table, position)
    footnotes = _footnotes(table, position, {*stray, *comments})
    kinds = {
        "as notes below the table": footnotes,
        "as comments": comments,
        "outside the table's columns": stray,
        "as a repeat of the header": headers,
    }
    numbers = table.numbers
    for what, indexes in kinds.items():
        dropped = {numbers[index] for index in indexes} - keep
        if dropped:
            table = table.without([i for i, n in enumerate(table.numbers) if n in dropped], what)
    return replace(table, remarks=(*table.remarks, *_doubts(table, keep)))


def _doubts(table: Table, keep: set[int]) -> list[Remark]:
    """Rows that have a position and so are read, though they look set aside."""
    numbers = table.numbers
    signs = {}
    hashed = [n for n, row in zip(numbers, table.body, strict=True) if row[0].startswith("#")]
    if len(hashed) < len(numbers):
        signs["A # starts"] = hashed
    is_one_block = len(numbers) > 2 and numbers[-2] - numbers[0] == len(numbers) - 2
    if is_one_block and numbers[-1] > numbers[-2] + 1 and numbers[-1] - 1 not in table.left_out:
        signs["A gap sets apart"] = numbers[-1:]
    remarks = []
    for sign, rows in signs.items():
        doubtful = [number for number in rows if number not in keep]
        if doubtful:
            fact = f"{sign} {rows_named(doubtful)}, which was read as data all the same."
            remarks.append(Remark(fact, "Leave rows out with --skip."))
    return remarks


def _asides_anywhere(table: Table, position: int) -> tuple[list[int], list[int], list[int]]:
    """The rows with only stray cells, the comments, and the repeats of the header."""
    in_use = [
        column
        for column in range(table.width)
        if table.heading(column) or 2 * len(table.sampled(column)) > len(table.sample)
    ]
    last_column = max([position, *in_use])
    heading = table.heading(position)
    header = filled(table.headings)
    stray, comments, headers = [], [], []
    for index, (row, cell) in enumerate(zip(table.body, table.cells(position), strict=True)):
        if row[0].startswith("#") and _is_comment(row, cell):
            comments.append(index)
        elif not cell.strip():
            if not filled(row[: last_column + 1]):
                stray.append(index)
        elif cell.strip() == heading and not is_numeric(cell) and filled(row) == header:
            headers.append(index)
    return stray, comments, headers


def _is_comment(row: list[str], position: str) -> bool:
    """A name such as #1 is no comment, and nor is an error such as #N/A."""
    return re.match(r"#+(\s|$)", row[0]) is not None and not is_numeric(position)


def _footnotes(table: Table, position: int, known: set[int]) -> list[int]:
    """The block of rows at the end that holds no position and begins as a note does."""
    end = len(table.body)
    start = end
    while start > 1 and (start - 1 in known or _could_be_note(table.body[start - 1], position)):
        start -= 1
    for index in range(start, end):
        if index not in known and _begins_notes(table, index, start):
            return [below for below in range(index, end) if below not in known]
    return []


def _could_be_note(row: list[str], position: int) -> bool:
    lead, *rest = filled(row)
    if _CREDIT.match(lead):
        return True
    text = cell_at(row, position)
    if is_total_label(lead) and len(lead.split()) < _WORDS_OF_A_SENTENCE:
        return False
    if is_numeric(text) or any(map(is_numeric, rest)):
        return False
    return not is_value(text) or len(text.split()) > 2


def _begins_notes(table: Table, index: int, data_rows: int) -> bool:
    """Whether a row with no position is a note, and not an agent whose position is missing."""
    cells = filled(table.body[index])
    if _CREDIT.match(cells[0]) or _FOOTNOTE_SIGN.match(cells[0]):
        return True
    words = len(cells[0].split())
    if len(cells) > 1 and len(cells[0]) <= 2:
        # A footnote's number has a cell of its own.
        words = len(cells[1].split()) - 1
    longest_name = max(len(cell_at(row, 0).split()) for row in table.sample[:data_rows])
    is_apart = table.numbers[index] > table.numbers[index - 1] + 1
    data_have_gaps = table.numbers[data_rows - 1] - table.numbers[0] >= data_rows
    if is_apart and not data_have_gaps:
        is_lone_cell = len(table.body[index]) == 1 < table.width
        return words > 1 or is_lone_cell
    return words >= _WORDS_OF_A_SENTENCE and words > longest_name + 1
