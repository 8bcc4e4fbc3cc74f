"""Seeded property tests: one table, saved in many ways, is read back as it was."""

import csv
import io
import random

import openpyxl
import pytest

from capflp.problem import InputError

NAMES = ["Ash", "Bay Hill", "Köln", "São Tomé", "Hall, North", 'The "Ark"', "3rd Street", "A;B"]
TITLES = [[], [["Towns in 2024"], []], [["# made by a script"]], [["Towns"]]]
FOOTNOTES = [[], [[], ["Source: the census, 2021"]], [["* provisional"]]]


def random_table(rng):
    names = rng.sample(NAMES, rng.randint(3, len(NAMES)))
    # Quarters show the decimal mark, so that every file here has one right reading.
    positions = [rng.randint(-50, 3000) + rng.choice([0.25, 0.75]) for _ in names]
    weights = [rng.randint(1, 20_000) for _ in names]
    return names, positions, weights


def rows_as_written(rng, names, positions, weights):
    point, thousands = rng.choice([(".", ""), (".", ","), (",", ""), (",", "."), (",", "\u00a0")])
    marks = str.maketrans({".": point, ",": thousands})
    unit = rng.choice(["", "", " km"])
    columns = [
        ["name", *names],
        ["km", *(f"{x:,}".translate(marks) + unit for x in positions)],
        ["2021", *(f"{weight:,}".translate(marks) for weight in weights)],
        ["buses", *(rng.choice(["4;7", "A|B", "none"]) for _ in names)],
    ]
    rng.shuffle(columns)
    return [list(row) for row in zip(*columns, strict=True)]


def saved(rng, rows):
    rows = [*rng.choice(TITLES), *rows, *rng.choice(FOOTNOTES)]
    if rng.random() < 0.1:
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        binary = io.BytesIO()
        book.save(binary)
        return binary.getvalue()
    text = io.StringIO()
    csv.writer(
        text,
        delimiter=rng.choice(",;\t| "),
        lineterminator=rng.choice(["\n", "\r\n", "\r"]),
        quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    ).writerows(rows)
    return text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


@pytest.mark.parametrize("seed", range(3))
def test_a_table_is_read_back_however_it_was_saved(read, seed):
    rng = random.Random(seed)
    for _ in range(50):
        names, positions, weights = random_table(rng)
        content = saved(rng, rows_as_written(rng, names, positions, weights))
        table = read(content, position="km", weight="2021")
        found = (table.ids, table.positions.tolist(), table.weights.tolist())
        assert found == (names, positions, weights), content


def test_a_total_never_passes_for_an_agent(read):
    rng = random.Random(0)
    for _ in range(50):
        names, positions, weights = random_table(rng)
        at = rng.randint(0, len(names))
        names.insert(at, rng.choice(["Total", "Summe", "The county"]))
        positions.insert(at, 0.25)
        weights.insert(at, sum(weights))
        content = saved(rng, rows_as_written(rng, names, positions, weights))
        with pytest.raises(InputError, match="looks like a total"):
            read(content, position="km", weight="2021")


def test_any_text_is_read_or_explained(read):
    rng = random.Random(0)
    pieces = [*',,;\t "\n\n\n#.-+', "1", "0", "2020", "3.500", "km", "x", "Total", "é", "1e308"]
    outcomes = set()
    for _ in range(300):
        try:
            table = read("".join(rng.choices(pieces, k=rng.randint(1, 30))))
        except InputError:
            outcomes.add("explained")
        else:
            outcomes.add("read")
            assert table.reading.rows == len(table.positions) > 0
    assert outcomes == {"read", "explained"}
