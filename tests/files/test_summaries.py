import pytest

HOMES = "name,x,y\nAda,1.5,2\nBo,3,4\nCy,7.5,9\n"


@pytest.mark.parametrize(
    ("footer", "rows"),
    [
        ("Median,3,4\n", "row 5"),
        ("Centroid:,4,5\n", "row 5"),
        ("\nMin,1.5,2\nMax,7.5,9\n", "rows 6-7"),
    ],
)
def test_a_summary_below_the_agents_gets_a_note(read, footer, rows):
    assert f"was read as data: {rows}." in read(HOMES + footer, coordinates=("x", "y")).note


def test_a_person_called_max_needs_no_note(read):
    assert read(HOMES + "Max,5,3\n").note == ""


def test_a_kept_row_needs_no_note(read):
    assert read(HOMES + "Max,7.5,3\n", keep=5).note == ""
