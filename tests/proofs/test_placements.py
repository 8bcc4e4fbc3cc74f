import numpy as np
import pytest

import capflp
from capflp.proofs.placements import placement_forms


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: placement_forms(200, (4, 3, 2)), "limit is 200000"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(capflp.InputError, match=message):
        call()


def test_the_best_placement_is_the_forced_optimum():
    forms = placement_forms(9, (3, 2, 2))
    for gaps in np.random.default_rng(0).integers(0, 9, (20, 8)):
        x = [0, *np.cumsum(gaps).tolist()]
        distance = capflp.forced_optimum(x, (3, 2, 2)).total_distance(x)
        assert (forms @ gaps).max() == 7 * x[-1] - distance
