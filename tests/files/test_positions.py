import openpyxl
import pytest

from capflp.files.positions import read_positions
from capflp.files.rows import MAX_BYTES
from capflp.problem import InputError

CLEAN = "id,position,weight\nÁ,-1.5,2\nb,1234.25,0\nc,7,1\n"
SAVED = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-le"),
    "code page": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "old mac": CLEAN.replace("\n", "\r"),
    "semicolons": "id;position;weight\nÁ;-1,5;2\nb;1.234,25;0\nc;7;1\n",
    "declared": "sep=;\n" + CLEAN.replace(",", ";"),
    "quoted": 'id, position, weight\nÁ, " −1.5 ",2\nb,"1,234.25",0\nc, 7 ,1\n',
    "spaces": CLEAN.replace("1234", "1\u202f234"),
    "headings": CLEAN.replace("id,position,weight", " ID ,Position , WEIGHT"),
    "index": ",id,position,weight\n0,Á,-1.5,2\n1,b,1234.25,0\n2,c,7,1\n",
    "title": "Towns in 2024\n\n" + CLEAN,
    "padded title": "Towns,,\n,,\n" + CLEAN,
    "blank rows": CLEAN.replace("\nb", "\n\n,,\nb") + "\n\n",
}


def assert_clean(table):
    assert table.positions.tolist() == [-1.5, 1234.25, 7]
    assert (table.weights.tolist(), table.ids) == ([2, 0, 1], ["Á", "b", "c"])


@pytest.mark.parametrize("form", SAVED)
def test_a_file_as_saved_gives_the_clean_result(read, form):
    assert_clean(read(SAVED[form]))


def test_a_workbook_gives_the_clean_result(tmp_path):
    book = openpyxl.Workbook()
    rows = [["Towns"], [], ["id", "Position", "weight"], ["Á", -1.5, 2], ["b", "1,234.25", 0]]
    for row in [*rows, ["c", 7, 1]]:
        book.active.append(row)
    book.save(tmp_path / "agents.xlsx")
    assert_clean(read_positions(tmp_path / "agents.xlsx"))


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("0.5\n2\n", {}),
        ("km\n0,5\n2\n", {}),
        ("km\n0,5\n2,0\n", {}),
        ("A title\n\nkm\n0.5\n2\n", {}),
        ("a,0.5\nb,2\n", {}),
        (",km\n0,0.5\n1,2\n", {}),
        ("9,0.5\n8,2\n", {"position": "2"}),
        ("km\n0,500\n2,000\n", {}),
    ],
)
def test_the_one_column_of_numbers_is_found(read, content, options):
    assert read(content, **options).positions.tolist() == [0.5, 2]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("x\n1\n\nn/a\n3\n", "Row 4, column 'x': 'n/a' is not a number"),
        ("km\nunknown\n3\n4\n", "Row 2.*'unknown'"),
        ("nan\n3\n4\n", "Row 1.*'nan'"),
        ("a,far\nb,2\nc,x\nd,4\n", "'x' is not a number"),
        ("id,x\na,\nb,2\n", "Row 2.*empty"),
        ('id,x\na,"1,234"\nb,2\n', "'1,234'.*decimal='.'"),
        ("a,b\n1,2\n", "with position="),
        ("id,x\na,1,5\nb,2\nc,3\n", "Row 2 has 3 cells"),
        ("x,weight\n1,-2\n", "Row 2.*negative"),
        ('x,id\n1,"a\n2,b\n3,c\n', "never closed"),
        ("id,x\na,1\nb,2\nTotal,3\n", "Row 4 looks like a total"),
        ("", "no rows"),
        ("x\n", "no rows"),
        (b"PK\x03\x04 broken", "workbook"),
    ],
)
def test_a_doubtful_file_is_explained(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_the_option_settles_a_doubt(read):
    content = 'id,x\na,"1,234"\n'
    assert read(content, decimal=".").positions[0] == 1234
    assert read(content, decimal=",").positions[0] == 1.234


def test_a_file_past_the_limit_is_refused(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(InputError, match="limit of 200 MB"):
        read_positions(tmp_path / "huge.csv")


def test_columns_are_given_by_heading_or_by_number(read):
    table = read("town,km,2020\nAsh,3,70\nBay,8,20\n", position=2, weight=2020, id="TOWN")
    assert (table.positions.tolist(), table.weights.tolist()) == ([3, 8], [70, 20])
    assert (table.ids, table.note) == (["Ash", "Bay"], "")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"position": 1.5}, "heading or its number"),
        ({"position": 0}, "No column '0'"),
        ({"decimal": ";"}, "decimal mark must be"),
        ({"delimiter": ";;"}, "one character"),
        ({"encoding": "klingon"}, "Unknown encoding"),
        ({"encoding": "ascii"}, "not valid ascii"),
        ({"header": 9}, "Row 9 is blank"),
        ({"skip": "two"}, "'two' is no row"),
        ({"skip": 9}, "no row 9"),
        ({"skip": 2, "keep": [2]}, "Both options name row 2"),
    ],
)
def test_a_bad_argument_is_explained(read, options, cause):
    with pytest.raises(InputError, match=cause):
        read(CLEAN, **options)


@pytest.mark.parametrize("skip", ["2,4-", "2, 4-5", [2, 4, 5], ("2", "4-99")])
def test_rows_are_left_out_by_their_numbers(read, skip):
    table = read("x\nkm\n7\n8\n9\n", skip=skip)
    assert (table.positions.tolist(), table.reading.left_out_rows) == ([7], (2, 4, 5))


def test_an_argument_that_does_not_apply_is_mentioned(read):
    assert "no sheet was chosen" in read(CLEAN, sheet="one").note


@pytest.mark.parametrize(
    "content",
    [
        "a,x\nb,1\nc,2\nd" + ",9" * 3000,
        "x\n1\n2\n" + "word" * 3000,
        ",".join(["7"] * 3000),
        ",".join(["7"] * 150_000),
        "x\n" + "1\nno\n" * 3000,
    ],
    ids=["long row", "long cell", "wide table", "too wide", "many faults"],
)
def test_messages_stay_short(read, content, tmp_path):
    with pytest.raises(InputError) as refusal:
        read(content)
    assert len(str(refusal.value).replace(str(tmp_path), "")) < 250
