from contextlib import suppress

import pytest

from capflp.axioms.caught_errors import no_error_caught
from capflp.axioms.solving import OutOfReachError


def swallow(error):
    with suppress(Exception):
        raise error


def test_only_an_error_that_numbers_might_not_raise_counts():
    watched = {swallow.__code__}
    with no_error_caught(watched):
        swallow(KeyError)
    with pytest.raises(OutOfReachError, match="caught a TypeError"), no_error_caught(watched):
        swallow(TypeError)
