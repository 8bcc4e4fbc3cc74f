import pytest

from capflp.problem import InputError

ROWS = "Ash,2.5,70\nBay,8,20\nCove,19,400\n"
KM = [2.5, 8, 19]


@pytest.mark.parametrize(
    ("top", "header_row"),
    [
        ("town,km,2021\n", 1),
        ("Ort,Lage,2021\n", 1),
        ("Ort,2011,2021\n", 1),
        ("Ort,Lage,2021 census\n", 1),
        ("Ort,2020-21,2021-22\n", 1),
        ("town,5,10\n", 1),
        (",2011,1990\n", 1),
        ("town,km,\n", 1),
        ("town,,\n", None),
        ("# town,km,people\n", 1),
        ("# made in May, by us, at home\n# town,km,people\n", 2),
        ("Year,2024\nAuthor,Us\n\ntown,km,people\n", 4),
        ("Towns,North,Coast\ntown,km,people\n", 2),
        ("Towns,,\n", None),
        ("", None),
    ],
)
def test_what_stands_above_the_data_is_no_agent(read, top, header_row):
    table = read(top + ROWS, position=2)
    assert (table.positions.tolist(), table.reading.header_row) == (KM, header_row)


@pytest.mark.parametrize("top", ["District,2019", "Country Name,2019", "kreis,2019"])
def test_a_lone_year_is_a_heading_beside_another(read, top):
    assert read(f"{top}\nAsh,70\nBay,2500\n").positions.tolist() == [70, 2500]


def test_the_numbers_that_pandas_writes_as_headings_are_no_agent(read):
    assert read(",0\n0,2.5\n1,8\n2,19\n").positions.tolist() == KM
    table = read("0,1,2\n" + ROWS, position=1)
    assert table.positions.tolist() == KM
    assert "1 was taken as a heading" in table.note


def test_a_year_that_could_be_either_is_asked_about(read):
    content = "Kreis,2019\nAsh,70\nBay,20\n"
    with pytest.raises(InputError, match="Set header=1, or header=0"):
        read(content)
    assert read(content, header=1).positions.tolist() == [70, 20]
    assert read(content, header=0).positions.tolist() == [2019, 70, 20]


@pytest.mark.parametrize("content", ["Ash,2000\nBay,2500\n", "0\n1.5\n", "2\n7.5\n9\n"])
def test_a_doubtful_first_row_is_kept_and_mentioned(read, content):
    table = read(content)
    assert len(table.positions) == content.count("\n")
    assert "was taken as data" in table.note


@pytest.mark.parametrize(
    "content",
    [
        '"km" "people"\n"1" 2.5 70\n"2" 8 20\n"5" 19 400\n',
        '"km"\n"Ash" 2.5\n"Bay" 8\n"Cove" 19\n',
        "km\tpeople\n" + ROWS.replace(",", "\t"),
        "name\tkm\n1\tAsh\t2.5\n2\tBay\t8\n3\tCove\t19\n",
        "name,km\nAsh,2.5,old\nBay,8,new\nCove,19,old\n",
        "# km people\n2.5 70\n8 20\n19 400\n",
        ",km\n0,2.5\n1,8\n2,19\n",
    ],
)
def test_headings_stand_over_their_own_columns(read, content):
    assert read(content, position="km").positions.tolist() == KM


def test_a_line_that_counts_the_rows_is_left_out(read):
    table = read("3 50\n1 2.5 4\n2 8 4\n3 19 1\n", position=2)
    assert (table.positions.tolist(), table.reading.left_out_rows) == (KM, (1,))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Ash,\nBay,8\nCove,19\n", "Row 1.*empty"),
        ("Ash,,\nBay,8,1\nCove,19,2\n", "Row 1.*empty"),
        ("Ash,unknown,70\nBay,8,1\nCove,19,2\n", "Row 1.*'unknown'.*header=1"),
        ("9 50\n1 2.5 4\n2 8 4\n3 19 1\n", "Row 1 is short"),
        ("id,position\na,1,5\nb,2,5\n", "Row 2 has 3 cells"),
    ],
)
def test_a_faulty_first_row_is_not_passed_over(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content, position=2)
