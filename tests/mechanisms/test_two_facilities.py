import math
import random
from fractions import Fraction

import pytest

import capflp
from capflp.axioms.checker import Checker
from capflp.axioms.ratios import exact_worst_ratio
from capflp.optimum.capacitated import capacitated_optimum

escape = capflp.mechanism("escape")


def settings(agents):
    return [(n, (big, c)) for n in agents for c in range(1, n // 2) for big in range(n - c, n + 1)]


def total_bound(n, seats):
    c = min(seats)
    return c + 1 if n >= 2 * c + 3 else 2 * c + 1


@pytest.mark.parametrize(
    ("reports", "sites", "at_the_small"),
    [
        ([0, 1, 2, 3, 4, 20, 30], (3, 20), [20, 30]),
        ([0, 1, 2, 3, 4, 8, 9], (3, 11), [8, 9]),
        ([-30, -20, 0, 1, 2, 3, 4], (1, -20), [-30, -20]),
        ([0, 1, 2, 3, 4, 7, 90], (3, 3), [7, 90]),
    ],
)
@pytest.mark.parametrize("number", [int, float, Fraction])
def test_escape_gives_outliers_the_small_facility_in_either_order(
    reports, sites, at_the_small, number
):
    x = list(map(number, reports))
    for seats, expected in [((5, 2), sites), ((2, 5), sites[::-1])]:
        assert escape(x, seats).facilities == expected
    assignment = escape(x, (5, 2)).assignment
    assert [at for at, j in zip(x, assignment, strict=True) if j == 1] == at_the_small


@pytest.mark.parametrize(
    ("agents", "seats", "message"),
    [
        (5, (3, 2), "fewer than 2 seats for 5 agents.*inner-gap"),
        (3, (2, 1), "inner-gap"),
        (7, (4, 2), "6 seats for 7 agents"),
        (7, (5, 1, 1), "places 2 facilities"),
    ],
)
def test_escape_refuses_other_capacities(agents, seats, message):
    with pytest.raises(capflp.InputError, match=message):
        escape(list(range(agents)), seats)


def test_rounding_overfills_no_facility_of_escape():
    above = math.nextafter(1.0, 2)
    for x in ([1.0, 1.0, 1.0, above], [1.0, above, above, above], [1e308] * 3 + [1.7e308]):
        assert sorted(escape(x, (3, 1)).assignment) == [0, 0, 0, 1]


@pytest.mark.parametrize(
    ("agents", "seats"),
    [
        *[(4, (3, 1)), (5, (1, 4)), (6, (2, 5)), (7, (5, 2))],
        *[pytest.param(*each, marks=pytest.mark.slow) for each in settings(range(4, 11))],
    ],
)
def test_escape_is_proved_anonymous_and_strategyproof_with_its_ratios(agents, seats):
    checked = capflp.check(escape, agents, seats)
    assert (checked.anonymous.evidence, checked.strategyproof.evidence) == ("proof", "proof")
    assert not checked.pareto_optimal.holds
    total, maximum = (capflp.worst_ratio(escape, agents, seats, each) for each in ("total", "max"))
    assert (total.value, total.evidence) == (total_bound(agents, seats), "proof")
    assert maximum.value == (2 if max(seats) >= agents - 1 else 4)


@pytest.mark.parametrize(
    ("agents", "seats"),
    [
        (6, (2, 4)),
        *[
            pytest.param(*each, marks=pytest.mark.slow)
            for each in [*settings([4, 5, 8]), (10, (6, 4)), (10, (4, 9)), (12, (7, 5))]
        ],
    ],
)
def test_skipping_the_middle_gap_keeps_escape_strategyproof_at_the_ratio_c_plus_1(agents, seats):
    checker = Checker(capflp.mechanism("escape", skip_middle_gap=True), agents, seats)
    assert checker.violation("strategyproof") is None
    assert exact_worst_ratio(checker, "total").value == min(seats) + 1


@pytest.mark.parametrize("skip", [False, True])
def test_the_order_of_the_capacities_changes_nobodys_site_under_escape(skip):
    rng = random.Random(2)
    for n, seats in settings(range(4, 13)):
        x = [rng.choice([-30, -9, 0, 0, 1, 1, 2, 9, 30]) for _ in range(n)]
        one, other = (escape(x, each, skip_middle_gap=skip) for each in (seats, seats[::-1]))
        assert other.facilities == one.facilities[::-1]
        assert other.distances(x) == one.distances(x)


def test_escape_needs_the_assignment_to_be_imposed():
    assert Checker(escape, 5, (4, 1), free_choice=True).violation("strategyproof")


def test_under_escape_many_agents_gain_nothing_by_lying_and_stay_within_the_ratios():
    rng = random.Random(1)
    for n, seats in rng.sample(settings(range(11, 26)), 120):
        seats = rng.choice([seats, seats[::-1]])
        outliers, side = rng.randint(0, min(seats) + 1), rng.choice([-1, 1])
        x = [side * rng.randint(0, 4) for _ in range(n - outliers)]
        x += [side * rng.randint(4, 20) for _ in range(outliers)]
        outcome = escape(x, seats)
        honest = outcome.distances(x)
        assert honest == [min(abs(at - y) for y in outcome.facilities) for at in x]
        assert sum(honest) <= total_bound(n, seats) * capacitated_optimum(x, seats).total_distance(
            x
        )
        assert max(honest) <= 4 * capacitated_optimum(x, seats, "max").max_distance(x)
        for agent in range(n - outliers - 2, n):
            for lie in rng.sample(range(-24, 25), 6):
                lying = escape([*x[:agent], lie, *x[agent + 1 :]], seats)
                assert lying.distances(x)[agent] >= honest[agent]
