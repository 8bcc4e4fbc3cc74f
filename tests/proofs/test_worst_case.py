"""Stability and exact worst cases, against searches and a float solver."""

import functools
import itertools
from fractions import Fraction as F

import numpy as np
import pytest
from scipy.optimize import linprog

from capflp.game.equilibria import equilibrium_assignments
from capflp.game.rules import welfare
from capflp.mechanisms.scarce_percentile import scarce_percentile
from capflp.optimum.scarce import forced_optimum
from capflp.problem import InputError
from capflp.proofs.best_percentile import best_percentile, stable_ranks
from capflp.proofs.simplex import Polytope
from capflp.proofs.stability import UnstableError, instability
from capflp.proofs.worst_case import restricted_worst_case, worst_case


@pytest.mark.parametrize("largest", [5, 10**6])
def test_simplex_agrees_with_highs(largest):
    rng = np.random.default_rng(0)
    for _ in range(10):
        rows = np.vstack([rng.integers(-largest, largest, (7, 6)), np.ones(6, int)])
        bounds = [*rng.integers(0, 3, 7), 5]
        polytope = Polytope(rows.tolist(), bounds)
        for objective in rng.integers(-3, 9, (4, 6)).tolist():
            found = polytope.maximise(objective)
            expected = -linprog(np.negative(objective), rows, bounds).fun
            assert float(found.value) == pytest.approx(expected, abs=1e-6)
            assert (
                np.dot(objective, found.vertex) == found.value == np.dot(found.prices, found.vertex)
            )


@pytest.mark.parametrize(
    ("n", "seats"), [(6, (3, 2)), (6, (2, 1, 2)), (8, (2, 2, 2)), (8, (3, 2, 2))]
)
def test_the_block_criterion_agrees_with_the_game(n, seats):
    rng = np.random.default_rng(n)
    for ranks in itertools.product(range(1, n + 1), repeat=len(seats)):
        if found := instability(n, seats, ranks):
            game = (found.profile, found.facilities)
            assert set(found.equilibria) <= set(equilibrium_assignments(*game, seats))
            assert len({welfare(*game, each) for each in found.equilibria}) == 2
            continue
        for x in rng.integers(7, size=(25, n)):
            y = np.sort(x)[np.array(ranks) - 1]
            costs = {
                sum(abs(a - y[j]) for a, j in zip(x, each, strict=True) if j is not None)
                for each in equilibrium_assignments(x, y, seats)
            }
            assert len(costs) == 1


@pytest.mark.parametrize(("n", "seats"), [(5, (2, 2)), (6, (4, 1)), (7, (3, 3)), (6, (2, 2, 1))])
def test_the_witness_reaches_the_ratio_and_no_grid_profile_exceeds_it(n, seats):
    unit = 4
    profiles = [(0, *x, unit) for x in itertools.combinations_with_replacement(range(5), n - 2)]

    def value(rule, x):
        return sum(seats) - F(rule(x, seats).total_distance(x)) / x[-1]

    optima = {x: value(forced_optimum, x) for x in profiles}
    for ranks in stable_ranks(n, seats):
        worst, rule = worst_case(n, seats, ranks), functools.partial(scarce_percentile, ranks=ranks)
        assert max(optima[x] / value(rule, x) for x in profiles) <= worst.ratio
        assert value(forced_optimum, worst.witness) / value(rule, worst.witness) == worst.ratio


def test_sites_held_together():
    together = restricted_worst_case(6, (3, 1), (3, 4), together=True)
    assert together.witness[2] == together.witness[3]
    assert (together.ratio, worst_case(6, (3, 1), (3, 4)).ratio) == (F(7, 6), F(4, 3))
    with pytest.raises(InputError, match="extreme ranks"):
        restricted_worst_case(5, (2, 2), (1, 5), together=True)


def test_closed_forms_at_size():
    assert worst_case(100, (20, 20), (11, 90)).ratio == F(4 * 20, 3 * 20 + 1)
    assert worst_case(100, (60, 10), (50, 50)).ratio == F(2 * 10 + 100 + 1, 60 + 10 + 1)


@pytest.mark.parametrize(("n", "seats"), [(7, (5, 1)), (8, (2, 3)), (7, (2, 2, 2))])
def test_the_pruned_search_finds_the_least_ratio(n, seats):
    ranks, best = best_percentile(n, seats)
    ratios = {each: worst_case(n, seats, each).ratio for each in stable_ranks(n, seats)}
    assert best.ratio == ratios[ranks] == min(ratios.values())


def test_refusals():
    with pytest.raises(UnstableError, match=r"agents at \(0, 3/8.*welfare 29/8.*welfare 7/2"):
        worst_case(5, (2, 2), (2, 4))
    with pytest.raises(InputError, match="200 agents"):
        worst_case(10**9, (2, 2), (1, 9))
    with pytest.raises(InputError, match="from 1 to 5, not 6"):
        worst_case(5, (2, 2), (1, 6))
    with pytest.raises(InputError, match="rank vectors"):
        best_percentile(150, (3, 2))
