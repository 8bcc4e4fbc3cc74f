import numpy as np
import pytest
from scipy import special

from capflp.populations.inversion import least_reaching


def test_a_smooth_cdf_takes_far_fewer_values_than_bisection():
    asked = []

    def cdf(x):
        asked.append(len(x))
        return special.ndtr(x)

    u = np.linspace(0.001, 0.999, 500)
    x = least_reaching(cdf, u, np.full(500, -4.0), np.full(500, 5.0))
    np.testing.assert_allclose(x, special.ndtri(u), atol=1e-13)
    assert sum(asked) < 25 * len(u)


def test_a_flat_stretch_gives_its_left_end_and_a_jump_its_atom():
    def cdf(x):
        return 0.25 * (x >= 0) + 0.25 * np.clip(x, 0, 1) + 0.5 * (x >= 3)

    x = least_reaching(cdf, np.array([0.1, 0.375, 0.5, 0.6]), np.zeros(4), np.full(4, 7.0))
    assert x[[0, 3]].tolist() == [0, 3]
    assert x[[1, 2]] == pytest.approx([0.5, 1], abs=1e-15)
