import pytest

from capflp.papers.ranking.tuning import best_ranks


@pytest.mark.parametrize("name", ["uniform", "normal"])
@pytest.mark.parametrize("n", [20, 50])
def test_the_best_ranks_at_shares_of_0_7_are_those_of_inner_gap(name, n):
    seats = 7 * n // 10
    assert sorted(best_ranks(name, n, [seats, seats])) == [n - seats, seats + 1]


def test_the_best_ranks_may_share_a_site_or_change_the_order():
    assert best_ranks("uniform", 21, [19, 2]) == (11, 11)
    assert best_ranks("exponential", 20, [8, 16]) == (17, 12)
