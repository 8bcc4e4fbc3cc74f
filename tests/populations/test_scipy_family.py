import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import integrate, stats

from capflp import design
from capflp.populations import ScipyPopulation, population
from capflp.populations.laws import law_of
from capflp.problem import InputError


@pytest.mark.parametrize(
    ("name", "mean"),
    [
        ("gamma(3)", 3),
        ("pareto(1.5)", 3),
        ("t(2)", 0),
        ("f(5,10)", 1.25),
        ("ncf(5,10,0)", 1.25),
        ("ncf(1,2.5,0)", 5),
        ("betaprime(5,6)", 1),
        ("exponnorm(1.5)", 1.5),
        ("pareto(1.05)", 21),
        ("lognorm(3)", math.exp(4.5)),
        ("dpareto_lognorm(3,1.2,1.5,2)", 2 * math.exp(3 + 1.2**2 / 2)),
    ],
)
def test_a_heavy_tail_keeps_its_mean(name, mean):
    assert population(name).partial_mean([0, 1]) == pytest.approx([0, mean], rel=1e-6, abs=1e-6)


def test_a_truncated_cauchy_has_its_closed_form():
    mass = 2 * math.atan(5) / math.pi
    assert design("cauchy", [1], bounds=(-5, 5)).cost == pytest.approx(
        math.log(26) / math.pi / mass, rel=1e-8
    )


def scipy_families():
    from scipy.stats._distr_params import distcont

    return [f"{name}({','.join(map(str, shapes))})" for name, shapes in distcont]


WITHOUT_MEAN = {"alpha", "kappa3", "landau", "levy", "levy_l"}
WITHOUT_MEAN |= {"cauchy", "foldcauchy", "halfcauchy", "skewcauchy"}


def has_mean(name):
    return name.partition("(")[0] not in WITHOUT_MEAN


def scipy_law(name):
    family, _, shapes = name.rstrip(")").partition("(")
    return getattr(stats, family)(*(float(shape) for shape in shapes.split(",") if shape))


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", scipy_families())
def test_every_scipy_family_gets_a_design_or_a_true_reason(name):
    if not has_mean(name):
        with pytest.raises(InputError, match="no finite mean"):
            design(name, [0.7, 0.6])
        return
    best = design(name, [0.7, 0.6])
    assert 0 < best.optimal_cost <= best.cost <= best.median_cost * (1 + 1e-9)
    # The area under SciPy's own cdf between the two sites, by parts.
    law = scipy_law(name)
    (left, p), (right, q) = sorted(zip(best.positions, map(float, best.percentiles), strict=True))
    area = integrate.fixed_quad(law.cdf, left, right, n=40)[0]
    moment = np.diff(best.population.partial_mean([p, q]))[0]
    assert moment == pytest.approx(q * right - p * left - area, abs=1e-4 * best.median_cost)


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in scipy_families() if has_mean(name)])
def test_what_stands_for_a_family_follows_its_own_functions(name):
    law = scipy_law(name)
    crowd = population(name)
    levels = np.random.default_rng(0).random(12)
    x = crowd.quantile(levels)
    # A table is coarser than the polynomials that follow formulas.
    error = 1e-12 if law_of(law).quick else 1e-6
    assert crowd.cdf(x) == pytest.approx(law.cdf(x), abs=error)
    assert crowd.pdf(x) == pytest.approx(law.pdf(x), rel=1000 * error)


class Spiked(stats.rv_continuous):
    """Uniform, but for a thousandth of the agents who are within 10⁻⁶ to the right of 0.3."""

    def _cdf(self, x):
        return 0.999 * x + 0.001 * np.clip((x - 0.3) * 1e6, 0, 1)

    def _pdf(self, x):
        return 0.999 + 1000 * ((x > 0.3) & (x < 0.300001))

    def _ppf(self, u):
        corners = np.array([0, 0.3, 0.300001, 1])
        return np.interp(u, self._cdf(corners), corners)


def test_a_peak_too_narrow_to_interpolate_is_kept():
    assert ScipyPopulation(Spiked(a=0, b=1)).pdf(0.3000005) == 1000.999


@pytest.mark.parametrize("name", ["irwinhall(10)", "vonmises_line(4)", "t(3)", "beta(2.5,2.5)"])
def test_of_two_mirror_images_the_design_ends_with_the_later_share(name):
    assert design(name, [0.8, 0.6]).percentiles == (Fraction(2, 5), Fraction(4, 5))


@pytest.mark.parametrize(("name", "bounds"), [("exponnorm(1.5)", None), ("cauchy", (-5, 5))])
def test_samples_follow_a_tabulated_density(name, bounds):
    crowd = design(name, [1], bounds=bounds).population
    sample = crowd.sample(np.random.default_rng(1), 200, 25)
    assert stats.kstest(sample.ravel(), crowd.cdf).pvalue > 1e-3


class Heavy(stats.rv_continuous):
    """Its density encloses an area of 2."""

    def _pdf(self, x):
        return np.full(np.shape(x), 2.0)

    def _cdf(self, x):
        return x


class Empty(Heavy):
    def _pdf(self, x):
        return np.full(np.shape(x), np.nan)


class Failing(stats.rv_continuous):
    def _ppf(self, u):
        raise RuntimeError("no convergence")


@pytest.mark.parametrize(
    ("distribution", "cause"),
    [
        (Heavy(a=0, b=1), "a mass of 2 in place of 1"),
        (Empty(a=0, b=1), "a mass of 0 in place of 1"),
        (Failing(a=0, b=1), "cannot compute the quantiles"),
        ([1, 2], "not a continuous SciPy distribution"),
    ],
)
def test_a_distribution_that_cannot_be_computed_with_is_refused(distribution, cause):
    with pytest.raises(InputError, match=cause):
        ScipyPopulation(distribution)


def test_a_new_distribution_without_a_formula_for_its_quantile_is_tabulated():
    folded = stats.abs(stats.Normal())
    assert population(folded).partial_mean(1) == pytest.approx(math.sqrt(2 / math.pi), rel=1e-6)


@pytest.mark.parametrize(("name", "notes"), [("ksone(3)", 1), ("exponnorm(1.5)", 0)])
def test_a_family_that_is_slow_to_draw_from_says_so_once(name, notes, caplog):
    crowd = population(name)
    for _ in range(2):
        crowd.sample(np.random.default_rng(0), 20, 10)
    assert caplog.text.count("quantile sampler") == notes
