import itertools
from fractions import Fraction

import pytest

import capflp
from capflp.game.equilibria import equilibrium_assignments
from capflp.game.rules import welfare
from capflp.optimum.equilibrium import equilibrium_optimum
from capflp.optimum.scarce import forced_optimum


def test_equilibrium_optimum_is_approached_on_a_fine_grid():
    x, seats = [Fraction(fifth, 5) for fifth in (0, 0, 2, 2, 3, 3, 5, 5)], (4, 3)
    grid = itertools.product([Fraction(step, 30) for step in range(31)], repeat=2)
    reached = max(welfare(x, y, a) for y in grid for a in equilibrium_assignments(x, y, seats))
    assert reached == equilibrium_optimum(x, seats) < forced_optimum(x, seats).welfare(x)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: equilibrium_optimum([0] * 13, (1, 1)), "12 agents"),
        (lambda: equilibrium_optimum(0.5, [1]), "reports must be a list"),
        (lambda: equilibrium_optimum([0, None], [1]), "None is not a finite"),
        (lambda: equilibrium_optimum([0, 2], [1]), "2 lies outside"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(capflp.InputError, match=message):
        call()


def test_one_facility_serves_its_best_window():
    assert equilibrium_optimum([0, 0.5, 0.6], [2]) == Fraction(19, 10)
