import pytest
from scipy import stats

from capflp import design
from capflp.populations import PiecewiseLinear
from capflp.problem import InputError

TWO_ISLANDS = PiecewiseLinear([0, 1, 1, 9, 9, 10], [2, 2, 0, 0, 3, 3])


def test_a_cost_that_cannot_be_trusted_is_refused():
    class Islands(stats.rv_continuous):
        def _pdf(self, x):
            return TWO_ISLANDS.pdf(x)

        def _cdf(self, x):
            return TWO_ISLANDS.cdf(x)

    with pytest.raises(InputError, match="has a gap"):
        design(Islands(a=0, b=10), [0.6, 0.6])
    with pytest.raises(InputError, match="cannot resolve"):
        design([0, 1, 2, 3, 1e11], [0.3, 0.2])
    with pytest.raises(InputError, match="cannot resolve"):
        design("normal", [0.3, 0.2], bounds=(-1e12, 1e12))
    assert design([0, 1, 2, 3, 1e6], [0.3, 0.2]).cost == pytest.approx(0.1)
