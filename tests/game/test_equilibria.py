"""The game and its mechanisms, against the definitions."""

import functools
import itertools
import random
from fractions import Fraction as F

import numpy as np
import pytest

from capflp.game.equilibria import equilibrium_assignments, greedy_equilibrium, pure_equilibria
from capflp.game.rules import play, utilities, welfare
from capflp.mechanisms.registry import mechanism
from capflp.mechanisms.scarce_percentile import coordinatewise, percentile_class
from capflp.problem import InputError
from capflp.proofs.game_search import find_instability, find_manipulation


@pytest.mark.parametrize("dimensions", [1, 2, 3])
def test_three_ways_to_equilibria_agree(dimensions):
    rng = random.Random(dimensions)

    def draw(count):
        return [tuple(F(rng.randrange(4), 4) for _ in range(dimensions)) for _ in range(count)]

    for seats in [(2, 2), (3, 1), (1, 2, 1)] * 6:
        x, y = draw(5), draw(len(seats))
        listed = {play(x, y, seats, picks) for picks in pure_equilibria(x, y, seats)}
        assert listed == set(equilibrium_assignments(x, y, seats))
        assert greedy_equilibrium(x, y, seats).assignment in listed


def test_no_agent_gains_in_a_large_greedy_equilibrium_off_the_unit_interval():
    x, y, seats = np.random.default_rng(0).normal(50, 9, 100_000), [48.0, 51.0], [30_000, 20_000]
    used = np.array([-1 if j is None else j for j in greedy_equilibrium(x, y, seats).assignment])
    far = abs(x[:, None] - y)
    own = np.where(used < 0, np.inf, far[np.arange(len(x)), used])
    for j, capacity in enumerate(seats):
        assert (used == j).sum() == capacity
        assert not ((far[:, j] < own) & (far[:, j] < far[used == j, j].max())).any()


def test_utility_in_the_plane_is_the_diagonal_less_the_distance():
    assert utilities([(0, 0), (1, 1)], [(0.3, 0.4)], (0, None)) == pytest.approx([2**0.5 - 0.5, 0])


def test_mechanisms_take_unsorted_reports():
    x = [F(tenth, 10) for tenth in (9, 0, 4, 3, 5)]
    outcome = mechanism("scarce-percentile", percentiles=[0.25, 0.75])(x, (2, 2))
    assert outcome.facilities == (F(3, 10), F(1, 2))
    assert outcome.welfare(x) == welfare(x, outcome.facilities, outcome.assignment) == F(7, 2)
    assert mechanism("all-aside")(x, (1, 1, 1)).facilities == (0, 0, F(9, 10))
    assert [percentile_class(r) for r in [(2, 2), (3, 2), (1, 3)]] == [
        "all-in-one",
        "side-by-side",
        "wide-gap",
    ]


def test_searches_catch_the_mean_and_a_narrow_gap():
    grid = [F(eighth, 8) for eighth in (0, 3, 4, 5, 7)]
    profiles = list(itertools.combinations_with_replacement(grid, 5))
    lie = find_manipulation(lambda x: [sum(x) / len(x)] * 2, (2, 2), profiles, grid)
    assert lie.report != lie.profile[lie.agent]
    assert find_instability(functools.partial(coordinatewise, ranks=[(2, 4)]), (2, 2), profiles)
    assert not find_instability(functools.partial(coordinatewise, ranks=[(1, 4)]), (2, 2), profiles)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: utilities([0, 1.5], [0], (0, None)), "1.5 lies outside"),
        (lambda: pure_equilibria([0] * 17, [0, 1], (1, 1)), "2\\^17"),
        (lambda: greedy_equilibrium([0, float("nan")], [0], (1,)), "finite"),
        (lambda: greedy_equilibrium([(0, 0)], [0], (1,)), "2 coordinates"),
        (lambda: mechanism("all-aside")([0, 1], (1, 1)), "2 seats for 2 agents"),
        (lambda: mechanism("all-aside", ranks=(2, 4))([0] * 5, (2, 2)), "by 3 or more"),
        (lambda: mechanism("scarce-percentile")([0] * 5, (2, 2)), "percentiles or ranks"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
