"""`design` and `simulate` on populations as people bring them."""

import math
import pickle
import random
from fractions import Fraction
from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

import capflp
from capflp import Empirical, Mixture, PiecewiseLinear, design, simulate
from capflp.limits.enough_design import extended_ranking_limit
from capflp.limits.scarce_design import percentile_cost
from capflp.mechanisms.ranking_feasibility import overload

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


def test_two_edges_are_correlated():
    """Against the sides that real samples take, which independent coins would miss by 0.03."""
    atoms, agents = np.array([0, 1, 5.0]), 10**8
    counts = np.random.default_rng(1).multinomial(agents, [0.4, 0.2, 0.4], 200_000).cumsum(axis=1)
    sites = [atoms[(counts < p * agents).sum(axis=1)] for p in (0.4, 0.6)]
    far = np.minimum(*(np.abs(atoms - site[:, None]) for site in sites))
    limit = extended_ranking_limit(Empirical(atoms, [2, 1, 2]), [0.6, 0.6], [0.4, 0.6])
    assert limit.cost == pytest.approx((far @ [0.4, 0.2, 0.4]).mean(), abs=0.008)


def small_data(seed):
    draw = random.Random(seed)
    positions = draw.sample(range(30), draw.randint(2, 6))
    return Empirical(positions, [draw.choice([1, 1, 1, 2, 5]) for _ in positions]), draw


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
def test_a_gap_in_a_density_is_an_edge_too(population):
    # The sites are at 1 or 9, and at 9⅓. The left island travels 1/2 or 17/2.
    alone, shared = 0.4 * 0.5 + 0.6 * 5 / 18, 0.4 * 8.5 + 0.6 * (1 / 36 + 2 / 9)
    assert design(population, [0.6, 0.6]).cost == pytest.approx((alone + shared) / 2, rel=1e-5)


def test_towns_far_apart_have_a_gap_between_them():
    towns = Mixture(["normal", capflp.population("normal").shifted(100)], [0.4, 0.6])
    assert_simulation_nears(towns, [0.6, 0.6], agents=5000, width=100)


def test_a_cost_that_cannot_be_trusted_is_refused():
    class Islands(stats.rv_continuous):
        def _pdf(self, x):
            return TWO_ISLANDS.pdf(x)

        def _cdf(self, x):
            return TWO_ISLANDS.cdf(x)

    with pytest.raises(capflp.InputError, match="has a gap"):
        design(Islands(a=0, b=10), [0.6, 0.6])
    with pytest.raises(capflp.InputError, match="cannot resolve"):
        design([0, 1, 2, 3, 1e11], [0.3, 0.2])
    with pytest.raises(capflp.InputError, match="cannot resolve"):
        design("normal", [0.3, 0.2], bounds=(-1e12, 1e12))
    assert design([0, 1, 2, 3, 1e6], [0.3, 0.2]).cost == pytest.approx(0.1)


def test_a_mixture_of_data_is_data():
    mixed = design(Mixture([[0], [1]], [2, 3]), [0.6, 0.6])
    assert mixed.cost == pytest.approx(0.2)
    with pytest.raises(capflp.InputError, match="no limit"):
        design(capflp.Groups([[0], [1]], [2, 3]), [0.6, 0.6])


@pytest.mark.parametrize("shares", [[1 / 3] * 3, [1 / 7] * 4 + [3 / 7], [0.1 * 7, 1 - 0.1 * 7]])
def test_shares_that_sum_to_one_seat_everyone(shares):
    assert design("normal", shares).regime == "enough"


@pytest.mark.parametrize("shares", [[0.3], [1]])
@pytest.mark.parametrize("low", [5, 1e9])
def test_a_function_gets_reports_in_the_users_units(shares, low):
    def middle(x, capacities):
        assert all(low <= at <= low + 100 for at in x)
        return low + 50

    ours = simulate(stats.uniform(low, 100), shares, 10, trials=1000, mechanism=middle)
    unit = simulate("uniform", shares, 10, trials=1000, mechanism=lambda x, capacities: 0.5)
    assert ours.ratio == pytest.approx(unit.ratio, abs=6 * unit.se)


@pytest.mark.parametrize(
    ("name", "mean"),
    [
        ("f(5,10)", 1.25),
        ("betaprime(5,6)", 1),
        ("exponnorm(1.5)", 1.5),
        ("pareto(1.05)", 21),
        ("lognorm(3)", math.exp(4.5)),
        ("dpareto_lognorm(3,1.2,1.5,2)", 2 * math.exp(3 + 1.2**2 / 2)),
    ],
)
def test_a_heavy_tail_keeps_its_mean(name, mean):
    assert capflp.population(name).partial_mean(1) == pytest.approx(mean, rel=1e-6)


@pytest.mark.parametrize("name", ["invweibull(0.9)", "t(1)", "f(5,2)", "levy_l", "foldcauchy(2)"])
def test_no_finite_mean_is_refused_unless_there_are_bounds(name):
    with pytest.raises(capflp.InputError, match=r"no finite mean.*bounds=\(low, high\)"):
        design(name, [0.7, 0.6])
    assert design(name, [0.3], bounds=(-5, 5)).ratio == pytest.approx(1)


def test_a_truncated_cauchy_has_its_closed_form():
    mass = 2 * math.atan(5) / math.pi
    assert design("cauchy", [1], bounds=(-5, 5)).cost == pytest.approx(
        math.log(26) / math.pi / mass, rel=1e-8
    )


def flat(start, width):
    return PiecewiseLinear([start, start + width], [1, 1])


def scipy_families():
    from scipy.stats._distr_params import distcont

    return [f"{name}({','.join(map(str, shapes))})" for name, shapes in distcont]


WITHOUT_MEAN = {"alpha", "kappa3", "landau", "levy", "levy_l"}
WITHOUT_MEAN |= {"cauchy", "foldcauchy", "halfcauchy", "skewcauchy"}


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", scipy_families())
def test_every_scipy_family_gets_a_design_or_a_true_reason(name):
    family, _, shapes = name.rstrip(")").partition("(")
    if family in WITHOUT_MEAN:
        with pytest.raises(capflp.InputError, match="no finite mean"):
            design(name, [0.7, 0.6])
        return
    best = design(name, [0.7, 0.6])
    assert 0 < best.optimal_cost <= best.cost <= best.median_cost * (1 + 1e-9)
    # The area under SciPy's own cdf between the two sites, by parts.
    law = getattr(stats, family)(*(float(shape) for shape in shapes.split(",") if shape))
    (left, p), (right, q) = sorted(zip(best.positions, map(float, best.percentiles), strict=True))
    area = integrate.fixed_quad(law.cdf, left, right, n=40)[0]
    moment = np.diff(best.population.partial_mean([p, q]))[0]
    assert moment == pytest.approx(q * right - p * left - area, abs=1e-4 * best.median_cost)


@pytest.mark.parametrize("shares", [[0.7, 0.6], [0.3, 0.2]])
@pytest.mark.parametrize(
    "at",
    [
        lambda offset: f"triang(0.25,{offset},8)",
        lambda offset: np.array([0, 1, 3, 4, 9, 11, 12]) + offset,
        lambda offset: Mixture([flat(offset, 4), flat(offset + 2, 1)], [1, 2]),
    ],
    ids=["scipy", "data", "mixture"],
)
def test_a_large_offset_changes_nothing(at, shares):
    near, far = design(at(0), shares), design(at(1e13), shares)
    assert (far.cost, far.ratio) == pytest.approx((near.cost, near.ratio), rel=1e-6)
    near, far = (simulate(at(offset), shares, 20, trials=2000) for offset in (0, 1e13))
    assert far.ratio == pytest.approx(near.ratio, abs=6 * near.se)


@pytest.mark.parametrize("name", ["beta(2,3,1,5)", "exponnorm(1.5)"])
def test_a_design_can_be_sent_to_another_process(name):
    best = design(name, [1])
    assert pickle.loads(pickle.dumps(best)).population.quantile(0.5) == best.positions[0]


def test_an_offset_that_cannot_be_removed_is_refused():
    with pytest.raises(capflp.InputError, match="too far from 0"):
        design(stats.Normal(mu=1e13, sigma=1), [0.7, 0.6])


def test_populations_come_in_many_forms(tmp_path):
    (tmp_path / "towns.csv").write_text("position,weight\n1,2\n4,1\n9,1\n")
    towns = [1, 1, 4, 9]
    forms = [np.array(towns), pd.Series(towns), capflp.read_positions(tmp_path / "towns.csv")]
    assert {design(form, [0.9, 0.7]).cost for form in forms} == {design(towns, [0.9, 0.7]).cost}
    cost = design("normal", [0.7, 0.6]).cost
    for form in (stats.Normal(), stats.norm, Mixture(["normal", stats.norm()], [1, 1])):
        assert design(form, [0.7, 0.6]).cost == pytest.approx(cost)
        assert simulate(form, [0.7, 0.6], 2e1, trials=1e2).trials == 100


@pytest.mark.parametrize(
    "call",
    [
        lambda: design(None, [0.3]),
        lambda: design(3.5, [0.3]),
        lambda: design({"a": 1}, [0.3]),
        lambda: design([], [0.3]),
        lambda: design([1, math.nan], [0.3]),
        lambda: design(["north", "south"], [0.3]),
        lambda: design(pd.DataFrame({"x": [1, 2]}), [0.3]),
        lambda: design(pd.Series(pd.date_range("2020", periods=3)), [0.3]),
        lambda: design(stats.poisson(3), [0.3]),
        lambda: design(stats.gamma, [1]),
        lambda: design(stats.norm([0, 1]), [1]),
        lambda: design(stats.Normal, [1]),
        lambda: design("normal", [0.3]),
        lambda: design("uniform", 0.3),
        lambda: design("uniform", "0.3"),
        lambda: design("uniform", [None]),
        lambda: design("uniform", [0.3], bounds=1),
        lambda: design("uniform", [0.3], bounds=("a", "b")),
        lambda: simulate("uniform", [0.3], 10.5),
        lambda: simulate("uniform", [0.3], "10"),
        lambda: simulate("uniform", [0.3], 10, seed=None),
        lambda: simulate("uniform", [0.3], 10, mechanism=3),
        lambda: simulate("uniform", [0.3], 10, percentiles=0.5),
        lambda: Mixture("normal", [1]),
        lambda: Mixture(["normal"], "one"),
    ],
)
def test_anything_else_is_an_input_error_in_pythons_terms(call):
    with pytest.raises(capflp.InputError) as error:
        call()
    assert "--" not in str(error.value)


def test_no_cost_is_negative_and_none_is_rounding():
    run = simulate("uniform", [0.7, 0.7], 2, trials=100)
    assert (run.optimal, run.ratio) == (0, math.inf)
    free = simulate([0.1, 0.7], [1, 1], 9, trials=100, mechanism="endpoint", nearest=True)
    assert (free.achieved, free.optimal, free.ratio) == (0, 0, 1)
    best = design([0.1] * 3, [0.3])
    assert (best.cost, best.optimal_cost, best.median_cost, best.gain) == (0, 0, 0, 0)


def test_results_print_briefly_in_decimals():
    placed = capflp.place(np.arange(5000), [5000])
    results = [design("beta(2,6)", [0.3]), placed, capflp.worst_case(9, [5, 3], [2, 9])]
    for result in results:
        assert len(repr(result)) < 500 and "Fraction" not in repr(result)
        assert result._repr_html_().startswith("<table>")
