import numpy as np
import pytest
from scipy import integrate, stats

from capflp.populations import Beta, Mixture, PiecewiseLinear, Rescaled, Truncated, population
from capflp.problem import InputError

NAMES = "uniform triangular nested-uniform normal exponential beta(6,2) beta(0.5,0.5) gamma(3) t(3)"
CONTINUOUS = [
    *map(population, [*NAMES.split(), "laplace(2, scale=3)", "pareto(2.5)"]),
    PiecewiseLinear([0, 0.25, 0.5, 0.5, 0.8, 0.8, 1], [1, 3, 0, 0, 0, 2, 1]),
    Mixture([Beta(2, 8), population("normal")], [3, 1]),
    Rescaled(Beta(2, 3), -5, 20),
    Truncated(population("normal"), -1, 2),
]


@pytest.mark.parametrize("crowd", CONTINUOUS, ids=lambda p: p.name)
def test_cdf_quantile_density_partial_mean_and_sampler_agree(crowd):
    u = np.array([0.03, 0.31, 0.5, 0.77, 0.98])
    x = crowd.quantile(u)
    assert crowd.cdf(x) == pytest.approx(u, abs=1e-10)
    slope = (crowd.cdf(x + 1e-7) - crowd.cdf(x - 1e-7)) / 2e-7
    assert crowd.pdf(x) == pytest.approx(slope, rel=1e-4)
    for level, end in zip(u, x, strict=True):
        area = integrate.quad(crowd.cdf, crowd.support[0], end, limit=200)[0]
        assert crowd.partial_mean(level) == pytest.approx(level * end - area, abs=1e-7)
    sample = crowd.sample(np.random.default_rng(1), 200, 25)
    assert stats.kstest(sample.ravel(), crowd.cdf).pvalue > 1e-3


def test_numbers_may_come_from_a_generator():
    assert population(x * x for x in range(3)).support == (0, 4)


def test_a_scale_must_be_positive():
    with pytest.raises(InputError, match="Cannot rescale by 0"):
        Rescaled(Beta(2, 3), 1, 0)
