import numpy as np
import pytest
from scipy import stats

from capflp import design, simulate
from capflp.populations import Mixture, PiecewiseLinear
from capflp.problem import InputError


@pytest.mark.parametrize("shares", [[1 / 3] * 3, [1 / 7] * 4 + [3 / 7], [0.1 * 7, 1 - 0.1 * 7]])
def test_shares_that_sum_to_one_seat_everyone(shares):
    assert design("normal", shares).regime == "enough"


@pytest.mark.parametrize("name", ["invweibull(0.9)", "t(1)", "f(5,2)", "levy_l", "foldcauchy(2)"])
def test_no_finite_mean_is_refused_unless_there_are_bounds(name):
    with pytest.raises(InputError, match=r"no finite mean.*bounds=\(low, high\)"):
        design(name, [0.7, 0.6])
    assert design(name, [0.3], bounds=(-5, 5)).ratio == pytest.approx(1)


def flat(start, width):
    return PiecewiseLinear([start, start + width], [1, 1])


@pytest.mark.slow
@pytest.mark.parametrize("shares", [[0.7, 0.6], [0.3, 0.2]])
@pytest.mark.parametrize(
    "at",
    [
        lambda offset: f"triang(0.25,{offset},8)",
        lambda offset: np.array([0, 1, 3, 4, 9, 11, 12]) + offset,
        lambda offset: Mixture([flat(offset, 4), flat(offset + 2, 1)], [1, 2]),
    ],
    ids=["scipy", "data", "mixture"],
)
def test_a_large_offset_changes_nothing(at, shares):
    near, far = design(at(0), shares), design(at(1e13), shares)
    assert (far.cost, far.ratio) == pytest.approx((near.cost, near.ratio), rel=1e-6)
    near, far = (simulate(at(offset), shares, 20, trials=2000) for offset in (0, 1e13))
    assert far.ratio == pytest.approx(near.ratio, abs=6 * near.se)


def test_an_offset_that_cannot_be_removed_is_refused():
    with pytest.raises(InputError, match="too far from 0"):
        design(stats.Normal(mu=1e13, sigma=1), [0.7, 0.6])


def test_a_truncated_population_far_from_zero_is_moved_exactly():
    near = design(flat(0, 8), [0.7, 0.6], bounds=(2, 6))
    far = design(flat(1e13, 8), [0.7, 0.6], bounds=(1e13 + 2, 1e13 + 6))
    assert far.cost == pytest.approx(near.cost, rel=1e-9)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: design("normal", [0.3]), "needs a bounded range"),
        (lambda: design("uniform", 0.3), "must be a list"),
        (lambda: design("uniform", "0.3"), "must be a list"),
        (lambda: design("uniform", []), "at least one share"),
        (lambda: design("uniform", [None]), "not a finite number"),
        (lambda: design("uniform", [0.3], bounds=1), "must be a list"),
        (lambda: design("uniform", [0.3], bounds=("a", "b")), "two finite numbers"),
        (lambda: design([1, 9], [1], bounds=(0, 5)), "outside the range"),
        (lambda: design("normal", [1], bounds=(50, 60)), "Next to none"),
        (lambda: design("levy", [1], bounds=(-2, -1)), "Next to none"),
    ],
)
def test_bad_shares_and_ranges_are_explained(call, cause):
    with pytest.raises(InputError, match=cause) as error:
        call()
    # A caller in Python is not told of the command line's options.
    assert "--" not in str(error.value)
