import pytest

from capflp import InputError, check


def test_text_is_not_taken_for_true():
    with pytest.raises(InputError, match="True or False"):
        check("inner-point", agents=4, capacities=[2, 2], free_choice="no")
