import pytest

from capflp.problem import InputError


@pytest.mark.parametrize(
    ("content", "weights"),
    [
        ("x\tpeople\n0,5\t3.400\n8\t70\n", [3400, 70]),
        ('x,people\n"0,5",3.400\n8,70\n', [3400, 70]),
        ("x\tpeople\tarea\n1\t3.400\t2,25\n8\t70\t9\n", [3400, 70]),
        ("x\tpeople\n0,5 km\t3.400\n8 km\t70\n", [3400, 70]),
        ("x\tpeople\n0.5\t3,400\n8\t70\n", [3400, 70]),
        ("x\tpeople\n0.5\t3.400\n8\t70\n", [3.4, 70]),
        ("x;people\n0,5;3.25\n8;70\n", [3.25, 70]),
    ],
)
def test_the_whole_file_decides_the_decimal_mark(read, content, weights):
    assert read(content, weight="people").weights.tolist() == weights


@pytest.mark.parametrize(
    "content",
    [
        "x\tpeople\n1\t3.400\n8\t70\n",
        "x;people\n1;3.456\n8;7.123\n",
        "x\tpeople\tbuses\n1.234\t3\t4,7\n8.765\t70\t4,9\n",
    ],
)
def test_an_unclear_mark_is_asked_for(read, content):
    with pytest.raises(InputError, match="decimal=','"):
        read(content, weight="people")


def test_three_decimals_are_taken_at_face_value(read):
    plain = read("x\n1.234\n8.765\n")
    assert (plain.positions.tolist(), plain.note) == ([1.234, 8.765], "")
    assert "'1.234' was read as a decimal" in read("x\n1.234\n8\n").note
