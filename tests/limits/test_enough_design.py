from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from capflp.limits.enough_design import (
    best_extended_ranking,
    enough_optimum,
    limit_ratio,
    nearest_cost,
)
from capflp.mechanisms.ranking_feasibility import overload
from capflp.optimum.capacitated import capacitated_optimum
from capflp.populations import Empirical, Exponential, Normal, Uniform, population
from capflp.problem import InputError


@pytest.mark.parametrize(
    ("crowd", "shares", "percentiles"),
    [
        (Uniform(), (0.8, 0.4), (Fraction(3, 5), Fraction(4, 5))),
        (Uniform(), (0.9, 0.6), (Fraction(2, 5), Fraction(4, 5))),
        (Uniform(), (0.9, 0.2), (Fraction(1, 2), Fraction(1, 2))),
        (Uniform(), ("1/3",) * 3, (Fraction(1, 2),) * 3),
        (Normal(), (1,), (Fraction(1, 2),)),
        (Exponential(), (0.9, 0.9), (Fraction(1, 3), Fraction(5, 6))),
    ],
)
def test_known_best_mechanisms(crowd, shares, percentiles):
    assert best_extended_ranking(crowd, shares).percentiles == percentiles


@pytest.mark.slow
@pytest.mark.parametrize("shares", [(0.6, 0.5, 0.2), (0.45, 0.7, 0.55), (0.35, 0.35, 0.4)])
@pytest.mark.parametrize("crowd", [Exponential(), Empirical([0, 1, 1, 2, 7, 8, 20])], ids=repr)
def test_no_feasible_grid_point_beats_the_best_mechanism(crowd, shares):
    best = best_extended_ranking(crowd, shares)
    assert overload(shares, best.percentiles) is None
    grid = product([Fraction(k, 20) for k in range(1, 20)], repeat=3)
    feasible = [p for p in grid if not overload(shares, p)]
    assert best.cost <= min(nearest_cost(crowd, crowd.quantile(p)) for p in feasible) + 1e-9


def test_six_unconstrained_facilities_space_themselves_evenly():
    assert best_extended_ranking(Uniform(), [1] * 6).cost == pytest.approx(1 / 24, rel=1e-9)


@pytest.mark.parametrize(
    ("shares", "cost"),
    [((0.8, 0.4), 0.13), (("1/7", "2/7", "4/7"), 21 / 196), ((0.1234567, 1, 1), 0.0998511)],
)
def test_uniform_optimum_in_closed_form(shares, cost):
    assert enough_optimum(Uniform(), shares).cost == pytest.approx(cost, rel=1e-5)


def test_optimum_for_atoms_is_the_finite_optimum():
    x = np.random.default_rng(5).exponential(size=40)
    finite = capacitated_optimum(x, [20, 16, 8]).total_distance(x) / 40
    assert enough_optimum(Empirical(x), (0.5, 0.4, 0.2)).cost == pytest.approx(finite)


def test_refusals():
    with pytest.raises(InputError, match="finite positions"):
        nearest_cost(Uniform(), [np.inf])
    with pytest.raises(InputError, match="Too little capacity"):
        best_extended_ranking(Uniform(), (0.5, 0.4))
    with pytest.raises(InputError, match="limit is 6"):
        enough_optimum(Uniform(), [0.5] * 7)
    with pytest.raises(InputError, match=r"1 − 0\.2 ≤ 0\.4 fails"):
        limit_ratio(Uniform(), (0.8, 0.4), (0.2, 0.7))
    with pytest.raises(InputError, match="mean"):
        enough_optimum(population("cauchy"), (0.8, 0.4))
