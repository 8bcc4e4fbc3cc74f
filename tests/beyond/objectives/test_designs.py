import pytest

from capflp.beyond.objectives.designs import designs


def test_each_objective_has_its_own_design_and_its_own_optimum():
    total, longest = designs(["uniform"], [[0.8, 0.4]], ["total", "max"]).itertuples()
    assert (total.p1, total.p2) == (0.6, 0.8)
    assert total.ratio == pytest.approx(0.21 / 0.13)
    assert total.total_design_ratio == pytest.approx(total.ratio)
    assert (longest.p1, longest.p2) == (0.5, 0.5)
    assert longest.ratio == pytest.approx(0.5 / 0.3)
    assert longest.total_design_ratio == pytest.approx(0.6 / 0.3)
