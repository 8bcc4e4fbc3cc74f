import pytest

import capflp
from capflp.game.rules import play, utilities


def test_utility_in_the_plane_is_the_diagonal_less_the_distance():
    assert utilities([(0, 0), (1, 1)], [(0.3, 0.4)], (0, None)) == pytest.approx([2**0.5 - 0.5, 0])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: utilities([0, 1.5], [0], (0, None)), "1.5 lies outside"),
        (lambda: play([0, 1], [0], [1], [0, 1]), "2 strategies, each from 0 to 0"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(capflp.InputError, match=message):
        call()
