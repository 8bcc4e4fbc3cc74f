from fractions import Fraction

from capflp.axioms.arguments import impossibility
from capflp.axioms.impossibility import Demand, can_be_served


def test_the_search_finds_profiles_of_which_each_is_needed():
    # No argument in words covers the total distance without anonymity.
    demand = Demand(4, (3, 1), frozenset({"strategyproof"}), Fraction(21, 20))
    assert impossibility(demand, search=False) is None
    profiles = impossibility(demand).profiles
    assert not can_be_served(demand, profiles)
    for left_out in profiles:
        assert can_be_served(demand, [x for x in profiles if x != left_out])


def test_the_search_finds_nothing_against_a_mechanism_that_exists():
    demand = Demand(4, (2, 2, 2), frozenset({"anonymous", "strategyproof"}))
    assert impossibility(demand) is None
