import numpy as np
import pytest
from scipy import stats

import capflp
from capflp.populations.formulas.tukey import HeavyTukey


@pytest.mark.parametrize("shape", [-0.1, -0.8])
def test_it_agrees_with_scipy_short_of_the_far_tails(shape):
    x = np.linspace(-30, 30, 13)
    ours, theirs = HeavyTukey(shape), stats.tukeylambda(shape)
    assert ours.cdf(x) == pytest.approx(theirs.cdf(x), abs=1e-13)
    assert ours.pdf(x) == pytest.approx(theirs.pdf(x), rel=1e-6)


@pytest.mark.parametrize("shape", [-0.8, -0.1, 0.5, 3.13])
def test_the_mean_distance_to_the_median_has_its_closed_form(shape):
    exact = 2 * (1 - 0.5**shape) / (shape * (shape + 1))
    assert capflp.design(f"tukeylambda({shape})", [1]).cost == pytest.approx(exact, rel=1e-6)


def test_it_has_no_mean_from_minus_one():
    with pytest.raises(capflp.InputError, match="no finite mean"):
        capflp.population("tukeylambda(-1)")
