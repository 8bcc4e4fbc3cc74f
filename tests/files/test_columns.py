import pytest

from capflp.problem import InputError


@pytest.mark.parametrize(
    "content",
    [
        "stop_no,town,away\n4,Ash,2.5 km\n7,Bay,8 km\n9,Cove,19 km\n",
        "town,line,at\nAsh,4,2+500\nBay,4,8+000\nCove,4,19+000\n",
        "town,people,distance\nAsh,70,2.5 mi\nBay,20,8 mi\nCove,45,19 mi\n",
        "town,place,height\nAsh,2.5,12 m\nBay,8,3 m\nCove,19,7 m\n",
        "X,town,km\n1,Ash,2.5\n2,Bay,8\n3,Cove,19\n",
        "X,Y,km\n2.5,1,1\n8,2,2\n19,3,5\n",
        "location,km\nAsh,2.5\nBay,8\nCove,19\n",
        "plz,km\n01067,2.5\n04109,8\n10115,19\n",
    ],
)
def test_the_positions_are_told_from_labels(read, content):
    assert read(content).positions.tolist() == [2.5, 8, 19]


@pytest.mark.parametrize(
    "content",
    [
        "town,km,people\nAsh,2.5,70\nBay,8,20\n",
        "town,people,at\nAsh,70,2.5 km\nBay,20,8 km\n",
        "no,town,distance\n1,Ash,about 2\n2,Bay,about 8\n",
        "location,age\nAsh,70\nBay,20\n",
        "town,county\nAsh,Fen\nBay,Fen\n",
    ],
)
def test_an_unclear_column_is_asked_for(read, content):
    with pytest.raises(InputError, match="position="):
        read(content)


@pytest.mark.parametrize(
    ("content", "remark"),
    [
        ("X,people\n1,70\n2,20\n3,45\n", "just counts the rows"),
        ("town,zip\nAsh,70\nBay,20\n", "looks like labels"),
        ("name,x\nAsh,1\n,5\nCove,9\n", "blank in row 3"),
    ],
)
def test_a_suspicious_column_is_mentioned(read, content, remark):
    assert remark in read(content).note


def test_a_mostly_blank_column_is_not_the_ids(read):
    assert read("name,town,km\n,Ash,1\nold,Bay,5\n,Cove,9\n").ids == ["Ash", "Bay", "Cove"]
