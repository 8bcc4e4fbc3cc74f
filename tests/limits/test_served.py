import numpy as np
import pytest

from capflp.game.equilibria import greedy_equilibrium
from capflp.limits.served import limit_cost, served_sets
from capflp.populations import Beta, Uniform
from capflp.problem import InputError


@pytest.mark.parametrize("sites", [(0.4, 0.55), (0.5, 0.5), (0.1, 0.9), (0.7, 0.6)])
def test_limit_cost_matches_a_large_game(sites):
    x = Beta(3, 2).quantile((np.arange(2000) + 0.5) / 2000).tolist()
    finite = greedy_equilibrium(x, sites, (800, 200)).total_distance(x) / 2000
    assert limit_cost(Beta(3, 2), (0.4, 0.1), sites) == pytest.approx(finite, abs=1e-4)


def test_a_small_facility_nests_inside_a_large_one():
    large, small = served_sets(Uniform(), [0.4, 0.1], [0.5, 0.55])
    # The small one takes no agent left of 0.525, and the large one has the rest by then.
    assert np.ravel(small) == pytest.approx([0.525, 0.625])
    assert np.ravel(large) == pytest.approx([0.25, 0.525, 0.625, 0.75])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: limit_cost(Uniform(), [0.3, 0.2], [0.5]), "one finite position"),
        (lambda: limit_cost(Uniform(), [0.6, 0.6], [0.2, 0.8]), "not scarce"),
    ],
)
def test_bad_arguments_are_explained(call, cause):
    with pytest.raises(InputError, match=cause) as error:
        call()
    # A caller in Python is not told of the command line's options.
    assert "--" not in str(error.value)
