import pytest
from scipy import stats

from capflp.populations import Beta, PiecewiseLinear, population
from capflp.problem import InputError


@pytest.mark.parametrize(("a", "b", "x"), [(2, 1.6, 0.625), (2.9, 1.6, 0.76), (2.5, 1.5, 0.75)])
def test_a_beta_is_inverted_where_scipy_fails(a, b, x):
    for crowd in (Beta(a, b), population(stats.beta(a, b))):
        assert crowd.quantile(crowd.cdf(x)) == pytest.approx(x)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: PiecewiseLinear([0], [1]), "two or more knots"),
        (lambda: PiecewiseLinear([1, 0], [1, 1]), "must not decrease"),
        (lambda: PiecewiseLinear([0, 1], [0, 0]), "enclose some area"),
    ],
)
def test_bad_knots_are_explained(call, cause):
    with pytest.raises(InputError, match=cause) as error:
        call()
    # A caller in Python is not told of the command line's options.
    assert "--" not in str(error.value)
