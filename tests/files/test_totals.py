import pytest

from capflp.problem import InputError

A, B, C, D = "Ash,2.5,170", "Bay,8,23", "Cove,19,410", "Dale,33,55"


def towns(*rows):
    return "\n".join(["town,km,people", *rows])


@pytest.mark.parametrize(
    ("rows", "skip"),
    [
        (["Total,0,603", A, B, C], "2"),
        ([A, B, C, "Total (three towns),29.5,603"], "5"),
        ([A, B, C, "Insgesamt,,"], "5"),
        ([A, B, C, "All towns,0,604"], "5"),
        ([A, B, "Average,5.25,96.5"], "4"),
        ([A, B, "North total,0,193", C, D, "South total,0,465", "Total,0,658"], "'4,7-8'"),
        ([A, B, C, "Fenland,0,603"], "5"),
        ([A, "Fenland,0,603", B, C], "3"),
        (["Ash,1,100", "Bay,4,200", "Cove,9,300", ",0,600"], "5"),
        ([A, B, "North,10.5,193", C], "4"),
        (["North,0,193", A, B, "South,0,465", C, D], "'2,5'"),
    ],
)
def test_a_total_is_refused_wherever_it_stands(read, rows, skip):
    with pytest.raises(InputError, match=f"looks like a total.*skip={skip},"):
        read(towns(*rows), position="km", weight="people")
    table = read(towns(*rows), position="km", weight="people", skip=skip.strip("'"))
    assert set(table.ids) <= {"Ash", "Bay", "Cove", "Dale"}


def test_a_column_that_is_not_read_shows_a_total_too(read):
    with pytest.raises(InputError, match="Row 2 looks like a total"):
        read(towns("Total,0,603", A, B, C), position="km")


@pytest.mark.parametrize(
    "content",
    [
        towns(A, B, "Total,31,90"),
        towns("Ash,1,100", "Bay,2,200", "Cove,3,300"),
        towns("Ash,1,5", "Bay,2,7", "All Saints,3,9"),
        "name,brand,km\nAsh,Octa,10\nBay,Octa,20\nCove,Total,30\n",
    ],
)
def test_a_shop_called_total_and_a_sum_by_chance_are_agents(read, content):
    assert len(read(content, position="km").positions) == 3


def test_a_weak_sign_is_mentioned(read):
    content = towns("Ash,1,100", "Bay,4,200", "Cove,9,300", "Dale,11,600")
    assert "Row 5 has a number that is the sum" in read(content, position="km").note


def test_a_row_can_be_kept(read):
    table = read(towns(A, B, "Total,10.5,193"), position="km", keep=4)
    assert (table.ids, table.note) == (["Ash", "Bay", "Total"], "")
