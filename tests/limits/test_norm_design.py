import math
from fractions import Fraction
from functools import cache
from itertools import product

import numpy as np
import pytest
from scipy import stats

from capflp.limits.edges import on_edge
from capflp.limits.enough_design import best_extended_ranking
from capflp.limits.norm_costs import NormCosts, side_chances
from capflp.limits.norm_design import (
    best_for_norm,
    limit_norm_cost,
    optimum_for_norm,
    require_finite,
)
from capflp.mechanisms.ranking_feasibility import overload
from capflp.norms import MAX, TOTAL, norm_named
from capflp.populations import Empirical, Mixture, PiecewiseLinear, Truncated, Uniform, population
from capflp.problem import InputError, OptionError, enough_seats, rank_of
from capflp.simulation.norm_kernels import norm_cost_at_ranks, optimal_norm_cost

L2 = norm_named("l2")
L3 = norm_named("l3")
ISLANDS = PiecewiseLinear([0, 1, 1, 9, 9, 10], [7, 7, 0, 0, 3, 3])
HALVES = Empirical([0, 1])
TOWNS = Empirical([0, 1, 3, 7, 8], [2, 3, 1, 2, 2])


@pytest.mark.parametrize(
    ("name", "objective", "moment"),
    [
        ("uniform", "l1.5", 0.5**1.5 / 2.5),
        ("uniform", "l1000", 0.5**1000 / 1001),
        ("normal", "l4", 3),
        ("normal", "l100", math.prod(range(1, 100, 2))),
        ("t(2.05)", "l2", 41),
        ("nct(3,0)", "l2", 3),
        ("lognorm(1)", "l2", math.e**2 - 2 * math.e**0.5 + 1),
    ],
)
def test_the_medians_cost_is_a_known_moment(name, objective, moment):
    norm = norm_named(objective)
    cost = limit_norm_cost(population(name), [Fraction(1, 2)], norm)
    assert cost == pytest.approx(moment ** (1 / norm.power), 1e-7)


def test_a_mixture_of_an_atom_and_a_heavy_tail():
    mixed = Mixture([[0.0], "t(3, scale=2)"], [1, 1])
    assert limit_norm_cost(mixed, [0.5], L2) == pytest.approx(math.sqrt(6), 1e-7)


def test_the_maximum_counts_only_where_there_are_agents():
    histogram = population(stats.rv_histogram(([0, 1, 0, 0, 1, 0], np.arange(7.0))))
    assert limit_norm_cost(histogram, [0.25, 0.75], MAX) == pytest.approx(0.5)
    thin_ends = Truncated(population("normal"), -9, 12)
    assert limit_norm_cost(thin_ends, [0.5], MAX) == pytest.approx(12)
    cut_in_a_gap = Truncated(Mixture(["uniform", "uniform(loc=9)"], [1, 1]), 0, 5)
    assert limit_norm_cost(cut_in_a_gap, [0.5], MAX) == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("name", "objective"),
    [("exponential", "max"), ("t(2)", "l2"), ("t(2.001)", "l2"), ("nct(3,1)", "l3")],
)
def test_an_infinite_cost_is_refused(name, objective):
    with pytest.raises(OptionError, match="bounds="):
        require_finite(population(name), norm_named(objective))


def test_bad_percentiles_and_shares_are_refused():
    with pytest.raises(InputError, match="from 0 to 1"):
        limit_norm_cost(Uniform(), [1.5], L2)
    with pytest.raises(InputError, match="outermost"):
        limit_norm_cost(population("normal"), [1], L2)
    with pytest.raises(InputError, match="Too little capacity"):
        best_for_norm(Uniform(), [0.4, 0.4], L2)


def test_the_total_is_left_to_its_own_search():
    assert best_for_norm(TOWNS, [0.8, 0.4], TOTAL) == best_extended_ranking(TOWNS, [0.8, 0.4])


@pytest.mark.parametrize(
    ("shares", "norm", "percentiles", "cost", "least"),
    [
        ([0.7, 0.7], L2, ["3/10", "7/10"], math.sqrt(0.07 / 3), math.sqrt(1 / 48)),
        ([0.7, 0.7], MAX, ["3/10", "7/10"], 0.3, 0.25),
        ([0.8, 0.4], L2, ["3/5", "4/5"], math.sqrt(0.226 / 3), math.sqrt(0.07 / 3)),
        ([0.8, 0.4], MAX, ["1/2", "1/2"], 0.5, 0.3),
        ([1, 1, 1], L3, ["1/6", "1/2", "5/6"], 4 ** (-1 / 3) / 6, 4 ** (-1 / 3) / 6),
        ([1] * 4, MAX, ["1/8", "3/8", "5/8", "7/8"], 1 / 8, 1 / 8),
    ],
)
def test_uniform_agents_have_closed_forms(shares, norm, percentiles, cost, least):
    design = best_for_norm(Uniform(), shares, norm)
    assert sorted(map(str, design.percentiles)) == sorted(percentiles)
    assert design.cost == pytest.approx(cost, 1e-7)
    assert optimum_for_norm(Uniform(), shares, norm).cost == pytest.approx(least, 1e-6)


def test_two_roomy_facilities_stand_at_the_means_of_a_normals_halves():
    for solve in (best_for_norm, optimum_for_norm):
        design = solve(population("normal"), [0.9, 0.9], L2)
        assert design.cost == pytest.approx(math.sqrt(1 - 2 / math.pi), 1e-6)
        assert np.abs(design.positions) == pytest.approx(math.sqrt(2 / math.pi), 1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("norm", [L2, MAX], ids=["l2", "max"])
@pytest.mark.parametrize("shares", [(0.5, 0.7), (0.8, 0.4), (0.6, 0.5, 0.4)])
def test_no_percentiles_on_or_between_the_edges_are_cheaper(shares, norm):
    costs = NormCosts(TOWNS, norm)
    cost_at = cache(costs.at_percentiles)
    grid = product([Fraction(k, 20) for k in range(1, 20)], repeat=len(shares))
    exact_shares = [Fraction(str(share)) for share in shares]
    least = min(cost_at(tuple(sorted(p))) for p in grid if not overload(exact_shares, p))
    design = best_for_norm(TOWNS, shares, norm)
    assert not overload(shares, design.percentiles)
    assert design.cost == pytest.approx(least)


@pytest.mark.parametrize("norm", [L3, MAX], ids=["l3", "max"])
@pytest.mark.parametrize(
    "shares", [(0.85, 0.35), (0.55, 0.35, 0.35), (0.35, 0.25, 0.25, 0.25, 0.15)]
)
def test_the_optimum_of_atoms_is_that_of_agents_in_their_proportions(shares, norm):
    x = np.repeat(TOWNS.atoms, np.rint(20 * TOWNS.masses).astype(int))
    least = optimal_norm_cost(x[None], [[round(20 * share) for share in shares]], norm).item()
    assert optimum_for_norm(TOWNS, shares, norm).cost == pytest.approx(least, 1e-6)


@pytest.mark.parametrize(
    ("agents", "shares", "norm"),
    [
        (population("triangular"), [0.8, 0.4], MAX),
        (population("exponential"), [0.6, 0.5, 0.4], L2),
        (ISLANDS, [1], L2),
        (HALVES, [0.5, 0.7], L2),
        (HALVES, [0.5, 0.5], MAX),
        (TOWNS, [0.8, 0.4], MAX),
        (TOWNS, [0.6, 0.5], MAX),
    ],
)
@pytest.mark.slow
def test_simulations_near_the_limits(agents, shares, norm):
    n = 4001 if agents.is_discrete else 20_000
    trials = 300 if agents.is_discrete else 20
    x = np.sort(agents.sample(np.random.default_rng(4), trials, n))
    design = best_for_norm(agents, shares, norm)
    achieved = norm_cost_at_ranks(x, [[rank_of(p, n) for p in design.percentiles]], norm)
    least = optimal_norm_cost(x, [[enough_seats(share, n) for share in shares]], norm)
    for costs, limit in (achieved, design), (least, optimum_for_norm(agents, shares, norm)):
        noise = 4 * costs.std() / math.sqrt(trials)
        assert abs(costs.mean() - limit.cost) <= noise + 0.025 * limit.cost


def test_a_design_stops_short_of_a_gap_and_inside_its_atoms():
    assert best_for_norm(ISLANDS, [1], L2).percentiles == (Fraction(69, 100),)
    assert best_for_norm(Empirical([3]), [0.6, 0.6], L2).percentiles == (0.5, 0.5)
    assert not on_edge(TOWNS, best_for_norm(TOWNS, [0.9, 0.9], MAX).percentiles).any()


def test_of_designs_with_one_maximum_the_least_total_wins():
    # With a facility at 20, the maximum is 10 wherever the other stands from 0 to 10.
    agents = Empirical([0, 1, 2, 10, 20, 30], [1, 1, 6, 1, 2, 1])
    assert sorted(best_for_norm(agents, [1, 1], MAX).positions) == [2, 20]


def test_many_atoms_are_condensed_without_changing_the_cost():
    data = Empirical((np.arange(100_000) + 0.5) / 100_000)
    assert best_for_norm(data, [0.9, 0.9], L2).cost == pytest.approx(math.sqrt(1 / 48), 1e-6)
    assert optimum_for_norm(data, [0.8, 0.4], L2).cost == pytest.approx(math.sqrt(0.07 / 3), 1e-6)


def test_an_optimum_that_chance_decides_is_refused_past_two_facilities():
    with pytest.raises(InputError, match="full exactly at a gap"):
        optimum_for_norm(Empirical([0, 1, 2], [2, 1, 1]), [0.5, 0.25, 0.25], MAX)


def test_light_outliers_among_many_atoms_get_their_own_facility():
    crowd, outliers = np.linspace(0, 1, 400), np.array([50, 51, 100])
    agents = Empirical([*crowd, *outliers], [1] * 400 + [0.01] * 3)
    # The other two facilities take half of the crowd each.
    squares = 400 * crowd[:200].var() + 0.03 * outliers.var()
    least = optimum_for_norm(agents, [1, 0.5, 0.5], L2).cost
    assert least == pytest.approx((squares / 400.03) ** 0.5)


def test_a_design_among_agents_too_rare_to_resolve_is_refused():
    # The middle of the range, which is best, lies at the percentile 1 − 2 · 10⁻¹⁴.
    with pytest.raises(OptionError, match="too rare"):
        best_for_norm(population("beta(2,50)"), [1], MAX)


@pytest.mark.parametrize("skew", [-2, 1])
def test_a_tail_that_ends_unknown_to_scipy_is_not_heavy(skew):
    assert optimum_for_norm(population(f"pearson3({skew})"), [1], L2).cost == pytest.approx(1)


def test_three_edges_fall_left_with_sheppards_probability():
    p = np.array([0.2, 0.5, 0.6])
    pairs = [(0, 1), (1, 2), (0, 2)]
    angles = [math.asin(math.sqrt(p[a] * (1 - p[b]) / (p[b] * (1 - p[a])))) for a, b in pairs]
    chances = side_chances(p)
    assert chances[0, 0, 0] == pytest.approx(1 / 8 + sum(angles) / (4 * math.pi), 1e-8)
    assert sum(chances.values()) == pytest.approx(1)
    with pytest.raises(InputError, match="too close"):
        side_chances(np.array([0.2, 0.5, 0.500001]))
