import math
import pickle

import numpy as np
import pytest
from scipy import integrate, special, stats

import capflp
from capflp.populations.formulas.kolmogorov import OneSided, TwoSided
from capflp.populations.formulas.stable import Stable
from capflp.populations.formulas.studentized import StudentizedRange


def mean(description):
    return float(capflp.population(description).partial_mean(1))


@pytest.mark.parametrize("alpha", [0.8, 1.01, 1.3, 1.999])
@pytest.mark.parametrize("beta", [-1, 0, 0.6])
def test_a_stable_law_inverts_its_characteristic_function(alpha, beta):
    skew = beta * math.tan(math.pi * alpha / 2)

    def wave(t, x):
        return np.exp(-(t**alpha) + 1j * (skew * (t**alpha - t) - t * x)) / math.pi

    def integral(function):
        return integrate.quad(function, 0, 80, points=[1e-3, 0.1, 1, 5], limit=500, epsabs=1e-11)[0]

    law = Stable(alpha, beta, 1, "S0")
    for x in (-3, 0, 0.7):
        density = integral(lambda t, x=x: wave(t, x).real)
        share = 0.5 - integral(lambda t, x=x: wave(t, x).imag / t)
        assert [law.pdf(x), law.cdf(x)] == pytest.approx([density, share], abs=1e-8)


def test_a_stable_law_keeps_both_tails_of_levys_closed_form():
    x = np.geomspace(0.01, 1e12, 15)
    law = Stable(0.5, 1, 1, "S1")
    assert law.pdf(x) == pytest.approx(stats.levy.pdf(x), rel=1e-9, abs=0)
    assert law.cdf(-x) == pytest.approx(0, abs=1e-15)


@pytest.mark.parametrize("alpha", [1.2, 1.8])
def test_a_stable_laws_cost_and_mean_have_their_closed_forms(alpha):
    cost = capflp.design(f"levy_stable({alpha},0)", [1]).cost
    assert cost == pytest.approx(2 / math.pi * math.gamma(1 - 1 / alpha), rel=1e-7)
    assert mean(f"levy_stable({alpha},0.9)") == pytest.approx(0, abs=1e-7)


@pytest.mark.parametrize("form", ["S0", "S1"])
def test_a_stable_law_is_placed_as_in_scipy(form):
    law = stats.levy_stable(scale=3, beta=0.5, loc=2, alpha=1.5)
    law.parameterization = form
    x = [-4, 1, 9]
    assert capflp.population(law).cdf(x) == pytest.approx(law.cdf(x), abs=1e-7)


@pytest.mark.parametrize("freedom", [0.5, 1.5, 30, 90_000])
def test_the_studentized_range_of_two_draws_is_students_t(freedom):
    x = np.geomspace(0.01, 1e8 if freedom < 2 else 8, 12)
    law, t = StudentizedRange(2, freedom), stats.t(freedom, scale=math.sqrt(2))
    assert law.pdf(x) == pytest.approx(2 * t.pdf(x), rel=1e-9, abs=0)
    assert law.cdf(x) == pytest.approx(2 * t.cdf(x) - 1, abs=1e-11)


@pytest.mark.parametrize(("draws", "freedom"), [(3, 2), (20, 5), (5000, 100)])
def test_the_studentized_ranges_mean_is_a_product_of_two(draws, freedom):
    def is_inside(z):
        return 1 - special.ndtr(z) ** draws - special.ndtr(-z) ** draws

    mean_range, _ = integrate.quad(is_inside, -10, 10, points=[-3, 3])
    inverse = math.sqrt(freedom / 2) * math.gamma((freedom - 1) / 2) / math.gamma(freedom / 2)
    assert mean(f"studentized_range({draws},{freedom})") == pytest.approx(
        mean_range * inverse, rel=1e-7
    )


@pytest.mark.parametrize(
    "name", ["levy_stable(0.9,0)", "studentized_range(3,1)", "jf_skew_t(0.5,2)"]
)
def test_tails_that_scipy_loses_still_leave_no_mean(name):
    with pytest.raises(capflp.InputError, match="no finite mean"):
        capflp.population(name)
    assert 0 < capflp.design(name, [1], bounds=(-5, 5)).cost < 2.5


@pytest.mark.parametrize(
    "law",
    [
        stats.jf_skew_t(0.7, 2),
        stats.jf_skew_t(3, 0.6),
        stats.jf_skew_t(1.4, 40),
        stats.ncf(5, 2.2, 3),
        stats.ncf(1, 2.5, 0.1),
        stats.ncf(30, 5.5, 400),
    ],
    ids=lambda law: f"{law.dist.name}{law.args}",
)
def test_a_heavy_ratio_of_betas_has_scipys_body_and_its_closed_form_mean(law):
    crowd = capflp.population(law)
    levels = np.linspace(0.01, 0.99, 9)
    x = law.ppf(levels)
    assert crowd.quantile(levels) == pytest.approx(x, rel=1e-9)
    assert crowd.cdf(x) == pytest.approx(levels, rel=1e-9)
    assert crowd.pdf(x) == pytest.approx(law.pdf(x), rel=1e-9)
    assert mean(law) == pytest.approx(law.mean(), rel=1e-7)


@pytest.mark.parametrize("n", [1, 2, 3, 10, 140])
@pytest.mark.parametrize(("ours", "family"), [(OneSided, stats.ksone), (TwoSided, stats.kstwo)])
def test_a_kolmogorov_density_is_the_slope_of_scipys_cdf(ours, family, n):
    # Both sides of each change of method, and no kink.
    x = np.array([-1, 0.07, 0.31, 0.53, 0.83, 1.27, 1.87, 1.93, 2.6, 7]) / math.sqrt(n)
    slopes = (family.cdf(x + 1e-6, n) - family.cdf(x - 1e-6, n)) / 2e-6
    assert [ours(n).density(value) for value in x] == pytest.approx(slopes, rel=1e-6, abs=1e-7)


@pytest.mark.parametrize(
    "law",
    [stats.ksone(9), stats.kstwo(4), stats.levy_stable(1.7, 0.2), stats.exponnorm(2)],
    ids=lambda law: law.dist.name,
)
def test_samples_are_scipys_also_in_another_process(law):
    crowd = pickle.loads(pickle.dumps(capflp.population(law)))
    theirs = law.rvs(size=(2, 3), random_state=np.random.default_rng(1))
    np.testing.assert_array_equal(crowd.sample(np.random.default_rng(1), 2, 3), theirs)
