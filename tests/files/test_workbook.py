import io
import re
import zipfile

import openpyxl
import pytest

from capflp.problem import InputError

TOWNS = [["id", "km"], [501, 2.5], [2134, 8]]
AS_TEXT = [[str(cell) for cell in row] for row in TOWNS]


def workbook(rows=TOWNS, **other_sheets):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for name, other_rows in other_sheets.items():
        sheet = book.create_sheet(name)
        for row in other_rows:
            sheet.append(row)
    return book


def saved(book, pattern=None, replacement=""):
    """The file, with the first sheet's XML changed to what another program would write."""
    first, second = io.BytesIO(), io.BytesIO()
    book.save(first)
    with zipfile.ZipFile(first) as original, zipfile.ZipFile(second, "w") as copy:
        for name in original.namelist():
            text = original.read(name).decode()
            if pattern and name.endswith("sheet1.xml"):
                text, changes = re.subn(pattern, replacement, text)
                assert changes
            copy.writestr(name, text)
    return second.getvalue()


@pytest.mark.parametrize(
    ("address", "value"),
    [("XFD1048576", " "), ("XFD1048576", "oops"), ("XFD1048576", 7), ("XFD2", "oops")],
)
def test_a_stray_cell_far_away_does_no_harm(read, address, value):
    book = workbook()
    book.active[address] = value
    assert read(saved(book)).positions.tolist() == [2.5, 8]


def test_rows_keep_their_numbers_in_a_sheet_with_gaps(read):
    book = workbook()
    book.active["XFD900000"] = " "
    book.active["B700000"] = "n/a"
    with pytest.raises(InputError, match="Row 700000, column 'km'"):
        read(saved(book))


def test_a_sheet_too_large_even_without_its_gaps_is_refused(read, monkeypatch):
    monkeypatch.setattr("capflp.files.sheet_xml.MAX_CELLS", 5)
    with pytest.raises(InputError, match="spans 3 rows and 2 columns"):
        read(saved(workbook()))


@pytest.mark.parametrize(
    ("cell", "change", "cause"),
    [
        ("#DIV/0!", (), "the error '#DIV/0!'"),
        ("#N/A", (r"<(/?)(?=\w)", r"<\1x:"), "the error '#N/A'"),
        ("=B3+1", (), "a formula with no saved value"),
        ("=B3+1", ("<v ?/>", "<v>0</v>"), "a formula with no saved value"),
    ],
)
def test_a_cell_with_no_value_gets_its_true_cause(read, cell, change, cause):
    with pytest.raises(InputError, match=f"Row 4, column 'km'.*{cause}"):
        read(saved(workbook([*TOWNS, [None, cell]]), *change))


def test_a_formula_gives_its_saved_value(read):
    content = saved(workbook([*TOWNS, [7, "=B3+1"]]), "<v ?/>", "<v>9</v>")
    assert read(content).positions.tolist() == [2.5, 8, 9]


def test_cells_need_no_address(read):
    assert read(saved(workbook(), r' r="\w+"')).positions.tolist() == [2.5, 8]


@pytest.mark.parametrize(
    ("code", "ids"), [("00000", ["00501", "02134"]), (r"00\-000", ["00-501", "02-134"])]
)
def test_ids_are_read_as_the_sheet_shows_them(read, code, ids):
    book = workbook()
    for cell in book.active["A"]:
        cell.number_format = code
    assert read(saved(book)).ids == ids


@pytest.mark.parametrize("rows", [TOWNS, AS_TEXT])
def test_the_table_is_chosen_over_a_sheet_of_notes(read, rows):
    table = read(saved(workbook(rows, about=[["Year"], [2021]])))
    assert (table.positions.tolist(), table.reading.sheet) == ([2.5, 8], "Sheet")
    assert "Other sheets were left out: 'about'" in table.note


def test_two_tables_are_asked_about_unless_one_is_hidden_or_lacks_the_column(read):
    book = workbook(south=[["id", "mile"], [1, 4], [2, 6]])
    with pytest.raises(InputError, match=r"'Sheet', 'south'\. Set sheet="):
        read(saved(book))
    with pytest.raises(InputError, match="Did you mean 'south'"):
        read(saved(book), sheet="soth")
    assert read(saved(book), position="mile").positions.tolist() == [4, 6]
    book["south"].sheet_state = "hidden"
    assert read(saved(book)).positions.tolist() == [2.5, 8]
    assert read(saved(book), sheet="south").positions.tolist() == [4, 6]


def test_hidden_rows_are_read_and_mentioned(read):
    book = workbook()
    book.active.row_dimensions[2].hidden = True
    table = read(saved(book))
    assert table.positions.tolist() == [2.5, 8]
    assert "hides 1 row" in table.note


def test_the_sheet_with_all_the_named_columns_is_chosen(read):
    book = workbook([["x", "z"], [1, 2], [3, 5]], homes=[["x", "y"], [4, 6], [7, 9]])
    assert read(saved(book), coordinates=("x", "y")).reading.sheet == "homes"
