import pytest

from capflp.problem import InputError

TOWNS = "town,km\nAsh,2.5\nBay,8\n"


@pytest.mark.parametrize(
    ("below", "left_out"),
    [
        ("Source: the census, 2021\n", (4,)),
        ("* provisional\nAsk us\n", (4, 5)),
        (",\nMeasured by road,\n", (5,)),
        ("\n1,Measured along the old road\n", (5,)),
        ("All distances were measured along the road\n", (4,)),
        ("# checked\n", (4,)),
        (",,,stray\n", (4,)),
        ("town,km\n", (4,)),
    ],
)
def test_what_is_no_agent_is_left_out_and_mentioned(read, below, left_out):
    table = read(TOWNS + below)
    assert (table.positions.tolist(), table.reading.left_out_rows) == ([2.5, 8], left_out)
    assert table.note.startswith("Left out row")


@pytest.mark.parametrize(
    "below",
    ["Cove,\n", "Cove\n", "\nCove,\n", "Cove Bay,not known\n", "Cove,\n\nSource: us\n", "#4,\n"],
)
def test_an_agent_with_no_position_is_no_footnote(read, below):
    with pytest.raises(InputError, match="column 'km'"):
        read(TOWNS + below)


@pytest.mark.parametrize("below", ["#Cove,19\n", "\nSurveyed,19\n"])
def test_a_row_that_looks_set_aside_is_read_and_mentioned(read, below):
    table = read(TOWNS + below)
    assert table.positions.tolist() == [2.5, 8, 19]
    assert "read as data all the same" in table.note
