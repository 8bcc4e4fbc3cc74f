import random
from fractions import Fraction

import numpy as np
import pytest

import capflp
from capflp.game.equilibria import equilibrium_assignments, greedy_equilibrium, pure_equilibria
from capflp.game.rules import play


@pytest.mark.parametrize("dimensions", [1, 2, 3])
def test_three_ways_to_equilibria_agree(dimensions):
    rng = random.Random(dimensions)

    def draw(count):
        return [
            tuple(Fraction(rng.randrange(4), 4) for _ in range(dimensions)) for _ in range(count)
        ]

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


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pure_equilibria([0] * 17, [0, 1], (1, 1)), r"2\^17"),
        (lambda: pure_equilibria([0, 2], [0], [1]), "2 lies outside"),
        (lambda: pure_equilibria(3, [0], [1]), "one or more points"),
        (lambda: greedy_equilibrium([0, float("nan")], [0], (1,)), "finite"),
        (lambda: greedy_equilibrium([Fraction(0), float("inf")], [0], [1]), "not inf"),
        (lambda: greedy_equilibrium([0, None], [0], [1]), "not None"),
        (lambda: greedy_equilibrium([Fraction(0), "1"], [0], [1]), "not '1'"),
        (lambda: greedy_equilibrium([(0, 0)], [0], (1,)), "2 coordinates"),
        (lambda: greedy_equilibrium([(0, 0), (1,)], [0], [1]), "same number of coordinates"),
        (lambda: greedy_equilibrium([0, 1], 0, [1]), "one or more points"),
        (lambda: greedy_equilibrium([0, 1], [0], [1, 1]), "2 capacities for 1"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(capflp.InputError, match=message):
        call()


def test_a_mechanism_that_plays_the_game_can_be_proved():
    def at_the_median(reports, capacities):
        return greedy_equilibrium(reports, [sorted(reports)[1]], capacities)

    checked = capflp.check(capflp.on_sorted_reports(at_the_median), 3, [3])
    assert checked.strategyproof.evidence == "proof"
