import numpy as np
import pytest
from scipy import integrate, stats

from capflp.populations import (
    Beta,
    Empirical,
    Groups,
    Mixture,
    PiecewiseLinear,
    Rescaled,
    Truncated,
    Uniform,
    population,
)
from capflp.problem import InputError

NAMES = "uniform triangular nested-uniform normal exponential beta(6,2) beta(0.5,0.5) gamma(3) t(3)"
CONTINUOUS = [
    *map(population, [*NAMES.split(), "laplace(2, scale=3)", "pareto(2.5)"]),
    PiecewiseLinear([0, 0.25, 0.5, 0.5, 0.8, 0.8, 1], [1, 3, 0, 0, 0, 2, 1]),
    Mixture([Beta(2, 8), population("normal")], [3, 1]),
    Rescaled(Beta(2, 3), -5, 20),
    Truncated(population("normal"), -1, 2),
]


@pytest.mark.parametrize("agents", CONTINUOUS, ids=lambda p: p.name)
def test_cdf_quantile_density_partial_mean_and_sampler_agree(agents):
    u = np.array([0.03, 0.31, 0.5, 0.77, 0.98])
    x = agents.quantile(u)
    assert agents.cdf(x) == pytest.approx(u, abs=1e-10)
    slope = (agents.cdf(x + 1e-7) - agents.cdf(x - 1e-7)) / 2e-7
    assert agents.pdf(x) == pytest.approx(slope, rel=1e-4)
    for level, end in zip(u, x, strict=True):
        area = integrate.quad(agents.cdf, agents.support[0], end, limit=200)[0]
        assert agents.partial_mean(level) == pytest.approx(level * end - area, abs=1e-7)
    sample = agents.sample(np.random.default_rng(1), 200, 25)
    assert stats.kstest(sample.ravel(), agents.cdf).pvalue > 1e-3


@pytest.mark.parametrize(("name", "mean"), [("gamma(3)", 3), ("pareto(1.5)", 3), ("t(2)", 0)])
def test_heavy_tails_keep_their_mean(name, mean):
    assert population(name).partial_mean([0, 1]) == pytest.approx([0, mean], abs=1e-6)


@pytest.mark.parametrize(("a", "b", "x"), [(2, 1.6, 0.625), (2.9, 1.6, 0.76), (2.5, 1.5, 0.75)])
def test_a_beta_is_inverted_where_scipy_fails(a, b, x):
    for agents in (Beta(a, b), population(stats.beta(a, b))):
        assert agents.quantile(agents.cdf(x)) == pytest.approx(x)


def test_atoms_are_pooled_and_split():
    agents = Empirical([5, 1, 5, 9, 2], [1, 1, 1, 0, 1])
    assert agents.support == (1, 5)
    assert agents.quantile([0, 0.25, 0.26, 1]).tolist() == [1, 1, 2, 5]
    assert agents.window_cost(0, 1) == pytest.approx((1 + 0 + 3 + 3) / 4)
    assert agents.window_cost(0.125, 0.625, at=0) == pytest.approx(0.125 + 0.5 + 0.625)


def test_groups_have_fixed_sizes():
    groups = Groups([Uniform(), Rescaled(Uniform(), 5, 1)], [0.3, 0.7])
    assert ((groups.sample(np.random.default_rng(0), 9, 10) < 2).sum(axis=1) == 3).all()


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("cauchy", "no finite mean"),
        ("gama(3)", "Did you mean 'gamma'"),
        ("gamma", r"gamma\(a, loc"),
        ("gamma(-1)", "out of range"),
        ("beta(0,1)", "positive"),
        ("beta(2,x)", "'x' is not a number"),
        ("poisson(3)", "discrete"),
        ("print('run')", "not a number"),
    ],
)
def test_a_bad_name_is_explained(name, cause):
    with pytest.raises(InputError, match=cause):
        population(name)
