import numpy as np

from capflp.populations.interpolated import Interpolated


def test_only_the_cell_with_a_kink_calls_the_function_again():
    asked = []

    def function(x):
        asked.append(x)
        return np.exp(x) + np.abs(x - 0.33)

    interpolated = Interpolated(function, np.linspace(0, 1, 11), np.ones(10))
    x = np.linspace(0, 1, 1000)
    values = interpolated(x)
    np.testing.assert_array_equal(asked[-1], x[(x > 0.3) & (x < 0.4)])
    np.testing.assert_allclose(values, function(x), rtol=1e-14)
