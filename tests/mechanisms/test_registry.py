import pytest

import capflp
from capflp.mechanisms.registry import with_parameters


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: capflp.mechanism("medain"), "Did you mean 'median'"),
        (lambda: capflp.mechanism("endpoint", nearest="no"), "true or false"),
        (lambda: with_parameters(lambda reports: 0, {}, "mine"), "must take the reports and"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(capflp.InputError, match=message):
        call()


def test_a_function_that_hides_its_signature_gets_its_parameters_unchecked():
    assert with_parameters(max, {"key": abs}, "max")(-3, 2) == -3
