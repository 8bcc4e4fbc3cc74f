"""Choosing the delimiter: the one that makes a consistent table of a file's first lines."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from capflp.files.cells import length
from capflp.files.headings import POSITION_NAMES, key, names_distance, sounds_like_title
from capflp.files.messages import ask
from capflp.files.numbers import is_number, is_numeric, without_unit
from capflp.problem import InputError

SPACE = " "
# Columns lined up with two or more spaces, so that a name may hold one.
ALIGNED = "  "
ONE_COLUMN = ""
# A comma comes last, since it may be a decimal mark.
_CANDIDATES = "\t;|,"
_WORDS = {"tab": "\t", "\\t": "\t", "space": SPACE, "none": ONE_COLUMN}
_WORDS_OF_PROSE = ("in", "of", "by", "to", "from", "the", "and", "for", "along")
_SAMPLED_CHARACTERS = 300_000
_SAMPLED_ROWS = 300
_SAMPLED_CELLS = 100


def checked_delimiter(delimiter: str) -> str:
    if delimiter in _WORDS:
        return _WORDS[delimiter]
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise InputError(
            f"The delimiter must be one character, or tab, space or none, not {delimiter!r}."
        )
    return delimiter


def for_csv_reader(text: str, delimiter: str) -> tuple[str, str]:
    """The text and the single character at which the csv module is to part it."""
    if delimiter == ALIGNED:
        return re.sub(r"(?<=\S) {2,}", "\t", text), "\t"
    if delimiter == SPACE:
        return text.replace("\t", SPACE), SPACE
    if delimiter == ONE_COLUMN:
        # The unit separator of ASCII, which no table holds.
        return text, "\x1f"
    return text, delimiter


@dataclass(frozen=True)
class _Split:
    """The first rows, as one delimiter parts them."""

    delimiter: str
    rows: list[list[str]]
    # The quotes that do not enclose a whole cell.
    loose_quotes: int

    @cached_property
    def data(self) -> list[list[str]]:
        """The rows that are parted and hold a number."""
        parted = [row for row in self.rows if len(row) > 1]
        return [row for row in parted if any(map(is_numeric, row[:_SAMPLED_CELLS]))]

    @cached_property
    def width(self) -> int:
        return Counter(map(len, self.data or self.rows)).most_common(1)[0][0]

    @property
    def consistent_rows(self) -> int:
        return sum(len(row) == self.width > 1 for row in self.rows)

    @property
    def parts_most_rows(self) -> bool:
        return 2 * sum(len(row) > 1 for row in self.rows) > len(self.rows)

    @property
    def above_data(self) -> list[str] | None:
        """The row where a header would be."""
        full_rows = [row for row in self.data if len(row) == self.width]
        start = self.rows.index(full_rows[0]) if full_rows else 0
        return self.rows[start - 1] if start else None

    def hides_numbers(self, other: str) -> bool:
        """Whether most rows have a cell such as `Alder,1.5`, which `other` would part further."""
        hiding = 0
        rows = self.data or self.rows
        for row in rows:
            hiding += any(_mixes_text_and_number(cell, other) for cell in row[:_SAMPLED_CELLS])
        return 2 * hiding > len(rows)


def _mixes_text_and_number(cell: str, delimiter: str) -> bool:
    pieces = cell.strip().split(delimiter)[:_SAMPLED_CELLS]
    return len(pieces) > 1 and not is_numeric(cell) and any(map(is_number, pieces))


def _split(sample: str, delimiter: str) -> _Split:
    text, character = for_csv_reader(sample, delimiter)
    lines = [line for line in text.splitlines() if line.strip()]
    if delimiter in (SPACE, ALIGNED):
        lines = [line.strip().removeprefix("# ") for line in lines]
    reader = csv.reader(lines, delimiter=character, skipinitialspace=True)
    rows = list(islice(reader, _SAMPLED_ROWS))
    edge = re.escape(character)
    whole_cell = rf'(?:^|(?<={edge})) {{0,9}}=?"(?:[^"]|"")*+" {{0,9}}(?={edge}|$)'
    outside = re.sub(whole_cell, "", "\n".join(lines[: reader.line_num]), flags=re.MULTILINE)
    return _Split(delimiter, rows, outside.count('"'))


def guessed_delimiter(text: str, wanted: Sequence[str]) -> str:
    """`wanted` are the columns that the user named, which may show how the header is parted."""
    sample = text[:_SAMPLED_CHARACTERS]
    if not sample.strip():
        return ONE_COLUMN
    lines = [row[0] for row in _split(sample, ONE_COLUMN).rows if row]
    splits = [_split(sample, delimiter) for delimiter in _CANDIDATES]
    spaces = _by_spaces(sample)
    most_data = max(sum(map(is_numeric, lines)), *(len(split.data) for split in splits))
    plausible = [s for s in splits if s.parts_most_rows or 2 * len(s.data) > most_data]
    if plausible:
        # A delimiter that cuts through the quotes of most rows is not the file's.
        fewest = min(split.loose_quotes for split in [*plausible, spaces])
        plausible = [s for s in plausible if s.loose_quotes - fewest < len(s.rows)]
    if not plausible:
        return _spaces_or_one_column(spaces, lines, wanted)
    best = plausible[0]
    for rival in plausible[1:]:
        best = _better(best, rival)
    if best.delimiter == "," and "2" not in wanted and _is_one_column_with_commas(lines):
        return ONE_COLUMN
    if best.delimiter != "\t" and _spaces_do_better(best, spaces, wanted):
        return spaces.delimiter
    return best.delimiter


def _better(first: _Split, rival: _Split) -> _Split:
    """The first stands, unless it leaves numbers buried in text that the rival parts evenly."""
    if not first.hides_numbers(rival.delimiter):
        return first
    if rival.consistent_rows > first.consistent_rows:
        return rival
    header = first.above_data
    is_headed = header is not None and len(header) == first.width
    if rival.consistent_rows < first.consistent_rows or is_headed or first.delimiter == "\t":
        return first
    raise ask(
        f"Both {first.delimiter!r} and {rival.delimiter!r} part the rows evenly.",
        "Set --delimiter.",
    )


def _is_one_column_with_commas(lines: list[str]) -> bool:
    """Whether the lines are values such as 1,5, under a lone heading or beside ones such as 2."""
    numeric = [index for index, line in enumerate(lines) if is_numeric(line)]
    if not numeric:
        return False
    start, end = numeric[0], numeric[-1] + 1
    with_digits = [line for line in lines[start:] if re.search(r"\d,|,\s*\d", line)]
    if 2 * sum(map(is_numeric, with_digits)) <= len(with_digits):
        return False
    if any("," in line and not is_numeric(line) for line in lines[start:end]):
        return False
    if start and "," in lines[start - 1]:
        return False
    return start > 0 or any("," not in lines[index] for index in numeric)


def _by_spaces(sample: str) -> _Split:
    single, aligned = _split(sample, SPACE), _split(sample, ALIGNED)
    return aligned if aligned.consistent_rows > single.consistent_rows else single


def _spaces_do_better(best: _Split, spaces: _Split, wanted: Sequence[str]) -> bool:
    """Whether rows such as `Alder 1,5` are parted by spaces, and the comma lies within a cell."""
    if 2 * len(spaces.data) <= len(best.data) or not spaces.data:
        return False
    if best.above_data is not None and len(best.above_data) >= best.width > 1:
        return False
    header = spaces.above_data or []
    if not _is_familiar_header(header, wanted) and _is_familiar_header(spaces.data[0], wanted):
        # A header with a year in it counts among the data.
        header = spaces.data[0]
    if best.delimiter in "".join(header):
        return False
    # Names such as Stop 1 and Stop 2 differ only in their number.
    _, same_start = Counter(row[0] for row in spaces.data).most_common(1)[0]
    if 2 * same_start > len(spaces.data) and spaces.width == 2:
        return False
    is_prose = any(word.lower() in _WORDS_OF_PROSE for word in header)
    is_headed = len(header) > 1 and spaces.width - len(header) in (0, 1) and not is_prose
    if is_headed and _is_familiar_header(header, wanted):
        return True
    even_rows = sum(len(row) == spaces.width for row in spaces.data)
    is_as_even = even_rows >= sum(len(row) == best.width for row in best.data)
    if not is_as_even or not best.hides_numbers(SPACE):
        return False
    cells = [cell for row in spaces.data for cell in row[:_SAMPLED_CELLS] if best.delimiter in cell]
    # Decimal commas, or lists such as 4;7.
    between_digits = [cell for cell in cells if all(map(is_number, cell.split(best.delimiter)))]
    if is_headed or 2 * len(between_digits) > len(cells):
        raise ask(f"Both {best.delimiter!r} and spaces part the rows evenly.", "Set --delimiter.")
    return False


def _is_familiar_header(row: list[str], wanted: Sequence[str]) -> bool:
    """Whether these are headings such as `town km`, and not the words of a title."""
    names = {key(name) for name in (*wanted, *POSITION_NAMES) if not name.isdecimal()}
    return any(key(cell) in names or names_distance(cell) for cell in row[:_SAMPLED_CELLS])


def _spaces_or_one_column(spaces: _Split, lines: list[str], wanted: Sequence[str]) -> str:
    values = [line for line in lines if is_number(without_unit(line)[0])]
    if len(spaces.data) > 2 * len(values):
        return spaces.delimiter
    # A line such as 12 100 is one number with a thousands separator, or two numbers.
    widths = {len(line.strip().split(SPACE)) for line in values}
    if not values or 1 in widths or any(without_unit(line)[1] for line in values):
        return ONE_COLUMN
    rows_of_numbers = [row for row in spaces.data if all(map(is_number, row[:_SAMPLED_CELLS]))]
    if len(rows_of_numbers) > len(values):
        return spaces.delimiter
    if len(widths) > 1:
        return ONE_COLUMN
    names = {key(name) for name in wanted}
    header = spaces.above_data
    if header and sounds_like_title(SPACE.join(header)) and not _is_familiar_header(header, wanted):
        header = None
    if header is not None:
        ends_in_unit = header[-1].startswith(("(", "["))
        if length(header) not in widths or ends_in_unit or key(SPACE.join(header)) in names:
            return ONE_COLUMN
    if names & {"2", *map(key, header or [])}:
        return spaces.delimiter
    raise ask(
        f"A row such as {values[0].strip()[:40]!r} could be one number, or "
        f"{'two' if widths == {2} else 'several'} columns parted by spaces.",
        "Set --delimiter ' ' for columns, or --delimiter 'none' for one number.",
    )
