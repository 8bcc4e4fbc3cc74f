"""Each confirmed claim and each correction, on larger and other cases than the build's."""

import random
from fractions import Fraction
from itertools import combinations_with_replacement, product

import pytest

from capflp.axioms.violations import improvement, profitable_lie
from capflp.papers.axioms.cases import (
    Capacitated,
    Uncapacitated,
    all_peaks,
    all_ranks,
    halves,
    two_facilities,
)
from capflp.papers.axioms.claims.extended_endpoint import Family
from capflp.papers.axioms.claims.uncapacitated import TwoPercentiles
from capflp.papers.axioms.examine import ANONYMOUS, STRATEGYPROOF, has, ratio
from capflp.papers.axioms.rules import DICTATOR, OPTIMUM, percentile_rule
from capflp.pipeline.lookup import find_claim

pytestmark = pytest.mark.slow


def some(cases, count):
    return random.Random(1).sample(cases, count)


def in_both_orders(sizes):
    reversed_sizes = [Capacitated(size.n, size.capacities[::-1]) for size in sizes]
    return list(dict.fromkeys([*sizes, *reversed_sizes]))


def free(*sizes):
    return [Uncapacitated(n, m) for n, m in sizes]


def seated(*sizes):
    return [Capacitated(n, capacities) for n, capacities in sizes]


def random_percentiles():
    rng = random.Random(1)
    pairs = (sorted(rng.sample(range(1, 998), 2)) for _ in range(2000))
    return [TwoPercentiles(Fraction(a, 997), Fraction(b, 997)) for a, b in pairs]


LARGE = two_facilities([7, 8, 9])
FULL = in_both_orders([size for size in two_facilities([7, 9, 10]) if size.spare == 0])
EQUAL = [size for size in two_facilities([7, 9, 10]) if size.equal]
THREE_FULL = Capacitated(6, (2, 2, 2))
FREE_RULES = [*some(all_ranks(free((7, 2), (6, 3), (5, 4))), 20), *all_peaks(free((6, 2), (5, 3)))]
FAMILIES = [
    Family("(n − 3, 3)", tuple(Capacitated(n, (n - 3, 3)) for n in (9, 50, 300))),
    Family("(n − 2, 2)", tuple(Capacitated(n, (n - 2, 2)) for n in range(10, 60))),
    Family("(n − √n, n − √n)", tuple(Capacitated(k * k, (k * k - k,) * 2) for k in range(2, 15))),
]

ATTACKS = {
    "theorem-1": all_ranks(free((7, 2), (9, 2))),
    "theorem-1-witness": random_percentiles(),
    "theorem-2": some(all_ranks(free((7, 3), (5, 4), (6, 4))), 60),
    "proposition-1": FREE_RULES,
    "uncapacitated-axioms": FREE_RULES,
    "uncapacitated-pareto-percentiles": all_ranks(free((8, 1), (7, 2), (6, 3))),
    "uncapacitated-ratios": free((9, 1), (10, 1), (3, 2), (8, 2), (9, 2)),
    "theorem-3": free((6, 2), (5, 3)),
    "beyond-percentiles": free((6, 2)),
    "conclusion-three-facilities": free((5, 3)),
    "uncapacitated-total-bound": free((6, 2)),
    "uncapacitated-maximum-bound": free((9, 1), (7, 2), (8, 2)),
    "only-strategyproof-percentile": all_ranks(seated((8, (4, 4)), (7, (2, 5)), (7, (6, 1)))),
    "only-pareto-percentile": all_ranks(halves(1, 4, 5)),
    # The solver takes no larger setting of this kind. The last test tries one without it.
    "no-pareto-percentile": all_ranks([THREE_FULL]),
    "equal-percentiles": all_ranks([*in_both_orders(some(LARGE, 4)), Capacitated(7, (2, 4, 3))]),
    "example-1": seated((6, (3, 3)), (7, (4, 4)), (6, (5, 5)), (6, (2, 2, 2)), (5, (3, 3, 3))),
    "cap-sd-unequal": seated((4, (3, 2)), (4, (2, 3)), (6, (4, 2)), (6, (2, 5)), (5, (2, 3, 2))),
    "capacitated-endpoint": halves(5),
    "two-peaks-pareto": all_peaks(seated((8, (4, 4)), (7, (4, 4)), (7, (2, 5)), (7, (6, 3)))),
    "three-peaks-pareto": all_peaks([THREE_FULL]),
    "minimal-axioms": [
        THREE_FULL,
        *seated((6, (3, 3)), (6, (4, 4)), (6, (2, 4)), (5, (5, 4)), (5, (2, 3, 2))),
    ],
    "theorem-4": halves(5),
    "theorem-4-axioms": halves(5),
    "theorem-5": seated((9, (3, 3, 3)), (8, (2, 2, 2, 2))),
    "theorem-8": EQUAL,
    "theorem-10": in_both_orders(some(LARGE, 20)),
    "a-facility-each": seated((3, (1, 1, 1)), (4, (4, 4, 4, 4)), (4, (9, 9, 9, 9))),
    "single-seat": seated((3, (2, 1)), (8, (7, 1)), (10, (9, 1))),
    "theorem-6-anonymous": halves(1, 5),
    "inner-point-ratios": halves(5),
    "theorem-7": [*halves(1, 5), Capacitated(8, (2, 2, 2, 2))],
    "maximum-distance-bound": seated((7, (4, 4)), (7, (2, 6)), (8, (7, 1)), (6, (1, 4, 2))),
    "theorem-9": EQUAL,
    "theorem-11": FULL,
    "endpoint-with-spare-capacity": in_both_orders(two_facilities([9, 10])),
    "extended-endpoint-strategyproof": some(LARGE, 20),
    "extended-endpoint-ratios": some(LARGE, 20),
    "extended-endpoint-asymptotically-optimal": FAMILIES,
}
ABOUT_ONE_INSTANCE = {"three-agents"}


@pytest.mark.parametrize("slug", ATTACKS)
def test_the_verdict_and_the_correction_stand(slug, attack):
    attack(find_claim(f"axioms/{slug}"), ATTACKS[slug])


def test_every_confirmed_claim_and_correction_is_attacked(reviewed_claims):
    standing = {
        name.removeprefix("axioms/")
        for name, row in reviewed_claims.items()
        if name.startswith("axioms/") and (row["verdict"] == "confirmed" or row["correction"])
    }
    assert standing == ATTACKS.keys() | ABOUT_ONE_INSTANCE


def test_the_solver_agrees_with_the_written_proof_for_dictator():
    size = Uncapacitated(5, 2)
    assert has(DICTATOR, size, STRATEGYPROOF)
    assert not has(DICTATOR, size, ANONYMOUS)
    assert ratio(DICTATOR, size, "max") == 2


def test_the_corrections_for_three_facilities_hold_beyond_the_solver():
    size = Capacitated(9, (3, 3, 3))
    profiles = list(combinations_with_replacement(map(Fraction, (0, 2, 5)), size.n))

    def served_by(rule):
        def serve(x):
            outcome = rule.function(x, size.capacities)
            return [outcome.facilities[j] for j in outcome.assignment]

        return serve

    for case in all_ranks([size]):
        serve = served_by(percentile_rule(case))
        lies = product(profiles, range(size.n), (-1, 1, 3, 6))
        manipulable = any(profitable_lie(serve, *lie) for lie in lies)
        assert manipulable or any(improvement(serve, x, size.capacities) for x in profiles), case
    assert not any(improvement(served_by(OPTIMUM), x, size.capacities) for x in profiles)
