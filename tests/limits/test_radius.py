import numpy as np
import pytest

from capflp.limits.radius import cost_slope, radius, radius_slope, site_cost
from capflp.populations import Beta, Mixture


def test_the_slopes_are_those_of_the_radius_and_the_cost():
    crowd, y, step = Beta(2, 3), np.array([0.05, 0.3, 0.7]), 1e-6
    for curve, slope in ((radius, radius_slope), (site_cost, cost_slope)):
        rise = curve(crowd, 0.3, y + step) - curve(crowd, 0.3, y - step)
        assert slope(crowd, 0.3, y) == pytest.approx(rise / (2 * step), abs=1e-6)


def test_a_mixture_with_an_atom_has_a_radius():
    crowd = Mixture(["uniform", [0.5]], [3, 1])
    # The atom holds 0.25, and the other 0.15 lie within 0.1 of it.
    assert radius(crowd, 0.4, 0.5) == pytest.approx(0.1)
    assert site_cost(crowd, 0.4, 0.5) == pytest.approx(0.15 * 0.05)
