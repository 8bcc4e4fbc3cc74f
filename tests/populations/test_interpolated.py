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


def test_beyond_the_breaks_the_function_itself_answers_in_any_shape():
    interpolated = Interpolated(np.arctan, np.array([0, 0.1, 0.1, 0.2, 0.2]), np.ones(4))
    x = np.array([[-np.inf, -3, 0, 0.1], [0.15, 0.2, 7, np.nan]])
    np.testing.assert_allclose(interpolated(x), np.arctan(x), rtol=1e-14, atol=1e-16)
    for value in (0.05, 7):
        assert interpolated(value).shape == ()
