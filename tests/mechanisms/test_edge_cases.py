import pytest

import capflp


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: capflp.mechanism("three-agents")([0, 1, 2, 3], [2, 2]), "needs 3 agents"),
        (lambda: capflp.mechanism("single-seat")([0, 1, 2, 3], [2, 2]), "needs capacities 3,1"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(capflp.InputError, match=message):
        call()
