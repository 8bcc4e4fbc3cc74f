import pytest

from capflp.problem import InputError


@pytest.mark.parametrize(
    "content",
    [
        "name,km,buses\nAsh,2.5,4;7\nBay,8,4;9\n",
        "name,km,buses\nAsh,2.5,A|B\nBay,8,C\n",
        "name;km;buses\nAsh;2,5;4,7,9\nBay;8,0;1,2,3\n",
        "Ash;2,5\nBay;8,0\n",
        "name km\nAsh 2.5\nBay 8\n",
        "name km\nAsh 2,5\nBay 8,0\n",
        "  name       km\n  Ash Vale   2.5\n  Bay        8\n",
        '"name" "km"\n"Ash, North" "2,5"\n"Bay" "8,0"\n',
        'name,km,note\nAsh,2.5,"two\nlines, 4"\nBay,8,\n',
        'name,km\n"Ash, Old\nMill",2.5\nBay 12" Pipe,8\n',
        "A title\n\nkm\n2,5\n8\n\nSource: us\n",
        'name,km,shape\nAsh,2.5,"' + "1 2, " * 40_000 + '"\nBay,8,\n',
    ],
    ids=range(12),
)
def test_the_delimiter_that_gives_a_table_is_chosen(read, content):
    assert read(content).positions.tolist() == [2.5, 8]


@pytest.mark.parametrize(
    ("content", "options", "positions"),
    [
        ("31 200\n7 450\n", {"delimiter": "none"}, [31200, 7450]),
        ("31 200\n7 450\n", {"delimiter": "space", "position": 1}, [31, 7]),
        ("Towns\n31 200\n7 450\n", {"delimiter": " ", "position": 2}, [200, 450]),
        ("Ash,2,4;7\nBay,8,4;9\n", {"delimiter": ","}, [2, 8]),
        ("Ash 2,5\nBay 8,5\n", {"delimiter": " "}, [2.5, 8.5]),
    ],
)
def test_two_ways_to_part_the_rows_are_asked_about(read, content, options, positions):
    with pytest.raises(InputError, match="Set delimiter="):
        read(content)
    assert read(content, **options).positions.tolist() == positions


def test_spaces_within_numbers_and_names_part_nothing(read):
    assert read("31 200\n950\n").positions.tolist() == [31200, 950]
    assert read("metres\n31 200\n7 450\n").positions.tolist() == [31200, 7450]
    assert read("Stop 1,5\nStop 2,12\n").positions.tolist() == [5, 12]


@pytest.mark.parametrize(
    "rows",
    [
        'Bay,8,"\nCove,19,"\nDale,30,Fen\n',
        '"Bay,8,Fen\nCove,19,Fen\nDale",30,Fen\n',
        'Bay,8,"Fen\n"Cove",19,Fen\n',
        'Bay,8,"Fen\nCove,19,Fen\n',
    ],
)
def test_a_stray_quote_swallows_no_row(read, rows):
    with pytest.raises(InputError, match=r"Row 3: a (stray )?quote"):
        read("name,km,county\nAsh,2.5,Fen\n" + rows)


@pytest.mark.parametrize("first", ["007", '="007"'])
def test_ids_keep_their_leading_zeros(read, first):
    assert read(f"id,x\n{first},1\n010,5\n").ids == ["007", "010"]


def test_a_gap_among_spaces_gets_a_note_since_later_numbers_move_left(read):
    text = "name  x  y  z\nA     1  2  5\nB        4  6\nC     7  1  8\nD     9  3  2\n"
    assert "Cells are missing in row 3." in read(text).note
    assert "missing" not in read(text, skip=3).note


def test_a_missing_remark_at_the_end_of_a_spaced_row_needs_no_note(read):
    assert read("name x remark\nA 1 new\nB 4\nC 7 old\nD 9 old\n").note == ""
