import pytest

import capflp


@pytest.mark.parametrize("mechanism", ["optimal", "inner-point", "cap-sd"])
def test_row_order_changes_nothing_even_with_ties(mechanism):
    reports = [1, 1, 1, 0]
    ids = list("abcd")
    forward = capflp.place(reports, [2, 2], mechanism, ids=ids)
    backward = capflp.place(reports[::-1], [2, 2], mechanism, ids=ids[::-1])
    assert forward.assignment == backward.assignment[::-1]
