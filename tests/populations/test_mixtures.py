import numpy as np
import pytest

from capflp.populations import Groups, Mixture, Rescaled, Truncated, Uniform
from capflp.problem import InputError


def test_groups_have_fixed_sizes():
    groups = Groups([Uniform(), Rescaled(Uniform(), 5, 1)], [0.3, 0.7])
    assert ((groups.sample(np.random.default_rng(0), 9, 10) < 2).sum(axis=1) == 3).all()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Mixture("normal", [1]), "list of populations"),
        (lambda: Mixture(["normal"], "one"), "must be numbers"),
        (lambda: Mixture(["normal"], [1, 2]), "2 weights for 1"),
    ],
)
def test_bad_components_are_explained(call, cause):
    with pytest.raises(InputError, match=cause) as error:
        call()
    # A caller in Python is not told of the command line's options.
    assert "--" not in str(error.value)


def test_groups_inside_a_mixture_are_split_within_each_trial():
    mixture = Mixture([Groups([[0], [1]], [1, 1]), [2]], [1, 1])
    x = mixture.sample(np.random.default_rng(0), 50, 8)
    surplus = (x == 0).sum(axis=1) - (x == 1).sum(axis=1)
    assert set(surplus) == {0, 1}


def test_a_truncated_mixture_has_nobody_left_of_its_first_atom():
    part = Truncated(Mixture([Uniform(), [0]], [1, 1]), -1, 0.5)
    assert part.cdf([-2, -0.5, 0, 0.5, 3]) == pytest.approx([0, 0, 2 / 3, 1, 1])
