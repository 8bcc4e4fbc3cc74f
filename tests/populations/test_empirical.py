import math

import pandas as pd
import pytest

from capflp.populations import Empirical
from capflp.problem import InputError


def test_atoms_are_pooled_and_split():
    crowd = Empirical([5, 1, 5, 9, 2], [1, 1, 1, 0, 1])
    assert crowd.support == (1, 5)
    assert crowd.quantile([0, 0.25, 0.26, 1]).tolist() == [1, 1, 2, 5]
    assert crowd.window_cost(0, 1) == pytest.approx((1 + 0 + 3 + 3) / 4)
    assert crowd.window_cost(0.125, 0.625, at=0) == pytest.approx(0.125 + 0.5 + 0.625)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Empirical([]), "one or more positions"),
        (lambda: Empirical([1, math.nan]), "entry 1 is nan"),
        (lambda: Empirical([1, 2], [1, -1]), "not negative"),
        (lambda: Empirical(["north", "south"]), "must be numbers"),
        (lambda: Empirical(pd.Series(pd.date_range("2020", periods=3))), "must be numbers"),
    ],
)
def test_bad_data_are_explained(call, cause):
    with pytest.raises(InputError, match=cause) as error:
        call()
    # A caller in Python is not told of the command line's options.
    assert "--" not in str(error.value)
