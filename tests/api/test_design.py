import math
import pickle
import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from scipy import stats

import capflp
from capflp import design, simulate
from capflp.limits.enough_design import extended_ranking_limit
from capflp.limits.radius import percentile_cost
from capflp.mechanisms.ranking_feasibility import overload
from capflp.populations import Empirical, Mixture, PiecewiseLinear
from capflp.problem import InputError

TWO_ISLANDS = PiecewiseLinear([0, 1, 1, 9, 9, 10], [2, 2, 0, 0, 3, 3])


def assert_simulation_nears(population, shares, agents, trials=300, width=None):
    best = design(population, shares)
    run = simulate(population, shares, agents, trials=trials)
    width = width or np.ptp(best.population.support)
    cost = run.achieved
    if best.regime == "scarce":
        cost = (sum(run.capacities) / agents - run.achieved) * width
    # On an edge the cost varies from trial to trial by up to the width. Elsewhere it hardly does.
    on_edge = any(other is not None for other in best.other_positions)
    noise = 3 / math.sqrt(agents) + on_edge * 0.5 / math.sqrt(trials)
    assert cost == pytest.approx(best.cost, abs=noise * width)


@pytest.mark.parametrize("positions", [[0, 1], [0, -1]])
def test_a_percentile_on_an_edge_is_missed_half_of_the_time(positions):
    best = design(Empirical(positions, [0.4, 0.6]), [0.6, 0.6])
    assert (best.cost, best.optimal_cost, best.ratio) == (pytest.approx(0.2), 0, math.inf)
    assert sum(other is not None for other in best.other_positions) == 1


def test_the_design_is_the_best_by_the_true_cost():
    assert design([19, 20, 26, 27], [0.5, 0.9]).cost == pytest.approx((3.25 + 0.5) / 2)
    towns, shares = Empirical([0, 1, 2, 3, 10]), [0.8, 0.6]
    rival = extended_ranking_limit(towns, shares, [0.5, 0.8])
    assert rival.cost == pytest.approx((2.2 + 0.8) / 2 - 0.1)
    assert design(towns, shares).cost < rival.cost


def small_data(seed):
    draw = random.Random(seed)
    positions = draw.sample(range(30), draw.randint(2, 6))
    return Empirical(positions, [draw.choice([1, 1, 1, 2, 5]) for _ in positions]), draw


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_no_percentiles_on_a_grid_beat_the_design_on_atoms(seed):
    data, draw = small_data(seed)
    whole = round(1 / data.masses.min()) * 10
    levels = sorted({Fraction(k, 20) for k in range(21)} | {Fraction(1, whole)})
    enough = [Fraction(draw.randint(5, 9), 10) for _ in range(2)]
    feasible = [p for p in product(levels[1:-1], repeat=2) if not overload(enough, p)]
    least = min(extended_ranking_limit(data, enough, p).cost for p in feasible)
    assert design(data, enough).cost <= least + 1e-9

    scarce = [Fraction(draw.randint(1, 4), 10) for _ in range(2)]
    at = np.array(levels, dtype=float)
    first, second, both = (percentile_cost(data, float(q), at) for q in (*scarce, sum(scarce)))
    pairs = product(range(len(levels)), repeat=2)
    apart = [first[i] + second[j] for i, j in pairs if abs(levels[i] - levels[j]) >= sum(scarce)]
    assert design(data, scarce).cost <= min(*apart, *both) + 1e-9


@pytest.mark.parametrize(
    "seed", [0, 1, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(2, 16))]
)
def test_simulation_nears_the_design_on_atoms(seed):
    data, draw = small_data(seed)
    facilities = draw.choice([2, 2, 3])
    assert_simulation_nears(data, [draw.randint(5, 9) / 10 for _ in range(facilities)], 10_000)
    assert_simulation_nears(data, [draw.randint(1, 3) / 10 for _ in range(facilities)], 10_000)


@pytest.mark.parametrize(
    "population",
    [
        TWO_ISLANDS,
        Mixture(["uniform", "uniform(9,1)"], [2, 3]),
        stats.rv_histogram(([2, 0, 3], [0, 1, 9, 10]), density=False),
        stats.Mixture([stats.Uniform(a=0, b=1), stats.Uniform(a=9, b=10)], weights=[0.4, 0.6]),
    ],
    ids=["piecewise", "mixture", "histogram", "scipy-mixture"],
)
@pytest.mark.slow
def test_a_gap_in_a_density_is_an_edge_too(population):
    # The sites are at 1 or 9, and at 9⅓. The left island travels 1/2 or 17/2.
    alone, shared = 0.4 * 0.5 + 0.6 * 5 / 18, 0.4 * 8.5 + 0.6 * (1 / 36 + 2 / 9)
    assert design(population, [0.6, 0.6]).cost == pytest.approx((alone + shared) / 2, rel=1e-5)


@pytest.mark.slow
def test_towns_far_apart_have_a_gap_between_them():
    towns = Mixture(["normal", capflp.population("normal").shifted(100)], [0.4, 0.6])
    assert_simulation_nears(towns, [0.6, 0.6], agents=5000, width=100)


def test_a_mixture_of_data_is_data():
    mixed = design(Mixture([[0], [1]], [2, 3]), [0.6, 0.6])
    assert mixed.cost == pytest.approx(0.2)
    with pytest.raises(InputError, match="no limit"):
        design(capflp.Groups([[0], [1]], [2, 3]), [0.6, 0.6])


def test_no_cost_is_negative_and_none_is_rounding():
    run = simulate("uniform", [0.7, 0.7], 2, trials=100)
    assert (run.optimal, run.ratio) == (0, math.inf)
    free = simulate([0.1, 0.7], [1, 1], 9, trials=100, mechanism="endpoint", nearest=True)
    assert (free.achieved, free.optimal, free.ratio) == (0, 0, 1)
    best = design([0.1] * 3, [0.3])
    assert (best.cost, best.optimal_cost, best.median_cost, best.gain) == (0, 0, 0, 0)


@pytest.mark.parametrize("name", ["beta(2,3,1,5)", "exponnorm(1.5)"])
def test_a_design_can_be_sent_to_another_process(name):
    best = design(name, [1])
    assert pickle.loads(pickle.dumps(best)).population.quantile(0.5) == best.positions[0]


@pytest.mark.parametrize(("shares", "is_scarce"), [([0.5, 0.4], True), ([0.5, 0.5], False)])
def test_a_design_knows_its_regime_without_a_new_field(shares, is_scarce):
    best = design("uniform", shares, bounds=(0, 2))
    assert best.is_scarce is is_scarce
    assert "is_scarce" not in vars(best)
