import math

import pytest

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
