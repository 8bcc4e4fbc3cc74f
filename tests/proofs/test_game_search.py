import functools
import itertools
from fractions import Fraction

import pytest

import capflp
from capflp.mechanisms.scarce_percentile import coordinatewise
from capflp.proofs.game_search import find_instability, find_manipulation


def test_searches_catch_the_mean_and_a_narrow_gap():
    grid = [Fraction(eighth, 8) for eighth in (0, 3, 4, 5, 7)]
    profiles = list(itertools.combinations_with_replacement(grid, 5))
    lie = find_manipulation(lambda x: [sum(x) / len(x)] * 2, (2, 2), profiles, grid)
    assert lie.report != lie.profile[lie.agent]
    assert find_instability(functools.partial(coordinatewise, ranks=[(2, 4)]), (2, 2), profiles)
    assert not find_instability(functools.partial(coordinatewise, ranks=[(1, 4)]), (2, 2), profiles)


@pytest.mark.parametrize(
    "search", [find_instability, functools.partial(find_manipulation, reports=[0, 1])]
)
@pytest.mark.parametrize(
    ("locate", "profiles", "message"),
    [
        ("median", [[0, 1]], "must be a function"),
        (lambda x: [0], 3, "list of profiles"),
        (lambda x: [0], [0, 1], "one or more points"),
        (lambda x: [0], [[0, 2]], "2 lies outside"),
        (lambda x: [0], [[0]], "not scarce"),
        (lambda x: [x[5]], [[0, 1]], r"IndexError.*test_game_search\.py"),
        (lambda x: 0, [[0, 1]], "must return a list"),
        (lambda x: [0, 1], [[0, 1]], "1 capacities for 2"),
        (lambda x: [3], [[0, 1]], "3 lies outside"),
    ],
)
def test_a_bad_rule_or_profile_is_named(search, locate, profiles, message):
    with pytest.raises(capflp.InputError, match=message):
        search(locate, [1], profiles)


@pytest.mark.parametrize(("lies", "message"), [([2], "2 lies outside"), ([(0, 0)], "and lies 2")])
def test_a_bad_lie_is_named(lies, message):
    with pytest.raises(capflp.InputError, match=message):
        find_manipulation(lambda x: [0], [1], [[0, 1]], lies)
