import math

import pytest

import capflp
from capflp import InputError, place


def test_priority_follows_the_ids_with_2_before_10():
    def first_come(reports, capacities):
        return [reports[0]], [0, None, None]

    placed = place([7, 8, 9], [1], first_come, ids=["10", "2", "30"])
    assert (placed.facilities, placed.assignment) == ((8,), (None, 0, None))


@pytest.mark.parametrize(
    ("reports", "options", "cause"),
    [
        ([], {}, "one or more finite numbers"),
        ([0, math.inf], {}, "one or more finite numbers"),
        ([0, 1], {"ids": ["a"]}, "1 ids for 2 reports"),
        ([0, 1], {"ranks": [1]}, "takes no ranks"),
        ([0, 1], {"objective": "mean"}, "Unknown objective"),
        ([0, 1, 2], {"objective": "max"}, "total welfare"),
    ],
)
def test_bad_arguments_are_explained(reports, options, cause):
    with pytest.raises(InputError, match=cause):
        place(reports, [2], **options)


def test_a_files_positions_bring_their_ids_and_no_weights(tmp_path):
    file = tmp_path / "homes.csv"
    file.write_text("id,position,weight\nb,0,1\na,0,2\nc,5,3\n")
    placed = capflp.place(capflp.read_positions(file, weight=False), [1], "median")
    assert placed.assignment == (None, 0, None)
    with pytest.raises(capflp.InputError, match="weight=False"):
        capflp.place(capflp.read_positions(file), [1], "median")
