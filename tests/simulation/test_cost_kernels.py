import numpy as np
import pytest

from capflp.problem import InputError
from capflp.simulation.cost_kernels import extended_endpoint_cost, inner_gap_cost, optimal_cost


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: optimal_cost(np.zeros((2, 4)), [[2.5, 2]]), "whole numbers"),
        (lambda: optimal_cost(np.zeros((2, 4)), [[2, 1]]), "Too little capacity"),
        (lambda: extended_endpoint_cost(np.zeros((2, 4)), [[4]]), "two facilities"),
        (lambda: inner_gap_cost(np.zeros((2, 4)), [[3, 1]]), "capacities from 2"),
    ],
)
def test_what_a_kernel_would_misread_is_refused(call, cause):
    with pytest.raises(InputError, match=cause) as error:
        call()
    # A caller in Python is not told of the command line's options.
    assert "--" not in str(error.value)
