from fractions import Fraction

import pytest

import capflp
from capflp.axioms.two_facilities import TwoFacilities
from capflp.beyond.gaps.figures import ratios_map
from capflp.beyond.gaps.ratios import ratios


def test_each_row_has_the_ratio_of_its_own_capacities():
    table = ratios([4])
    assert len(table) == 2 * 8
    for row in table[table["larger"] == 4].itertuples():
        parameters = dict.fromkeys(row.parameters.split(), True)
        seats = [row.smaller, row.larger]
        found = capflp.worst_ratio(row.mechanism, 4, seats, row.objective, **parameters)
        assert found.value == Fraction(row.ratio)
    total, maximum = ratios_map(table).axes
    assert sorted(text.get_text() for text in total.texts) == ["1", "1–2", "2"]
    assert [text.get_text() for text in maximum.texts] == ["2"] * 3


def test_a_false_lower_bound_stops_the_build(monkeypatch):
    monkeypatch.setattr(TwoFacilities, "lower_bound", lambda *_, anonymous: 2)
    with pytest.raises(ValueError, match="contradicts a proof"):
        ratios([3])
