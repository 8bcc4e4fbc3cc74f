"""Costs and best ranks against the real mechanisms, run on every profile of a few atoms."""

import math
from collections import Counter
from functools import cache
from itertools import combinations_with_replacement, product

import pytest

import capflp
from capflp.finite.enough import best_feasible_ranks, nearest_total
from capflp.finite.neighbours import neighbour_distances
from capflp.finite.scarce import best_stable_ranks, site_total
from capflp.game.equilibria import greedy_equilibrium
from capflp.mechanisms.ranking_feasibility import overload_at_ranks
from capflp.proofs.stability import is_stable

AGENTS = 7
SKEWED = ((0, 0.2), (1, 0.3), (4, 0.1), (11, 0.4))
CENTRED = ((0, 0.1), (5, 0.4), (6, 0.35), (12, 0.15))


@cache
def table_of(atoms):
    return neighbour_distances(capflp.Empirical(*zip(*atoms, strict=True)), AGENTS)


@cache
def profiles(atoms):
    """Each sorted profile with its multinomial chance."""
    found = []
    for draw in combinations_with_replacement(atoms, AGENTS):
        orders = math.factorial(AGENTS) / math.prod(map(math.factorial, Counter(draw).values()))
        found.append(([x for x, _ in draw], orders * math.prod(chance for _, chance in draw)))
    return found


def all_ranks(capacities):
    return product(range(1, AGENTS + 1), repeat=len(capacities))


def in_the_game(atoms, capacities, ranks):
    return sum(
        chance * greedy_equilibrium(x, [x[r - 1] for r in ranks], capacities).total_distance(x)
        for x, chance in profiles(atoms)
    )


@cache
def to_the_nearest(atoms, ranks):
    return sum(
        chance * sum(min(abs(agent - x[r - 1]) for r in ranks) for agent in x)
        for x, chance in profiles(atoms)
    )


@pytest.mark.parametrize("atoms", [SKEWED, CENTRED])
@pytest.mark.parametrize("capacities", [(7,), (5, 5), (4, 3), (6, 2), (3, 5, 2), (4, 4, 4)])
def test_the_best_feasible_ranks_are_those_of_brute_force(atoms, capacities):
    feasible = [r for r in all_ranks(capacities) if not overload_at_ranks(capacities, r, AGENTS)]
    costs = {ranks: to_the_nearest(atoms, frozenset(ranks)) for ranks in feasible}
    ranks, cost = best_feasible_ranks(table_of(atoms), capacities)
    assert (costs[ranks], cost) == pytest.approx([min(costs.values())] * 2, abs=1e-7)


@pytest.mark.parametrize("atoms", [SKEWED, CENTRED])
@pytest.mark.parametrize("capacities", [(4,), (2, 2), (3, 3), (2, 4), (5, 1), (1, 3)])
def test_the_best_stable_ranks_are_those_of_brute_force(atoms, capacities):
    stable = [ranks for ranks in all_ranks(capacities) if is_stable(AGENTS, capacities, ranks)]
    costs = {ranks: in_the_game(atoms, capacities, ranks) for ranks in stable}
    ranks, cost = best_stable_ranks(table_of(atoms), capacities)
    assert (costs[ranks], cost) == pytest.approx([min(costs.values())] * 2, abs=1e-7)


@pytest.mark.parametrize("atoms", [SKEWED, CENTRED])
@pytest.mark.parametrize("capacities", [(2, 2, 2), (3, 2, 1), (1, 1, 2, 2)])
def test_more_facilities_are_stable_and_cost_what_is_said(atoms, capacities):
    ranks, cost = best_stable_ranks(table_of(atoms), capacities)
    assert is_stable(AGENTS, capacities, ranks)
    assert cost == pytest.approx(in_the_game(atoms, capacities, ranks), abs=1e-7)


def test_adjacent_ranks_can_be_best():
    ranks, cost = best_stable_ranks(table_of(CENTRED), (3, 3))
    assert abs(ranks[0] - ranks[1]) == 1
    assert cost < min(site_total(table_of(CENTRED), rank, 6) for rank in range(1, AGENTS + 1))


@pytest.mark.parametrize("n", [10, 100])
def test_the_uniform_has_its_closed_form(n):
    table = neighbour_distances(capflp.population("uniform"), n)
    for r, s in [(1, n), (3, 8), (n // 2, n // 2)]:
        outside = r * (r - 1) / 2 + (n - s + 1) * (n - s) / 2
        exact = (outside + (s - r) * (s - r - 1) / 4) / (n + 1)
        assert nearest_total(table, [r, s]) / n == pytest.approx(exact / n, abs=1e-7)
