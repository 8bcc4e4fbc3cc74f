import pytest

import capflp


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda: capflp.mechanism("percentile", percentiles=[0])([0, 1], [1, 1]),
            "1 percentiles for 2",
        ),
        (lambda: capflp.mechanism("peaks", left=3)([0, 1], [1, 1]), "from 0 to 2, not 3"),
        (lambda: capflp.mechanism("endpoint", nearest=True)([0, 1], [1, 1]), "2 seats at every"),
        (lambda: capflp.mechanism("endpoint")([0], [1, 1]), "at least 2 agents"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(capflp.InputError, match=message):
        call()
