"""Each correction and each confirmed claim, well outside the range that the build tries."""

import random
from fractions import Fraction
from functools import cache
from itertools import product

import pytest

from capflp.limits.enough_design import best_extended_ranking
from capflp.papers.ranking.cases import UNIFORM, Market, Sites, TunedMarket, seats_everyone, vector
from capflp.papers.ranking.claims import endpoint, incentives, limits
from capflp.papers.ranking.claims.feasibility import FacilityRow, PermutedRow
from capflp.pipeline.lookup import claim_inputs, claims_of, find_claim
from capflp.populations import Beta, PiecewiseLinear

pytestmark = pytest.mark.slow

ABOUT_ONE_INSTANCE = {
    "example-1",
    "ranking-cost-5-18",
    "endpoint-limit-2.62",
    "erm-limit-1.62",
    "limit-is-1",
    "experiment-percentiles",
}
SIMULATED = [name for name, claim in claims_of("ranking").items() if "sums" in claim.needs]
SAMPLINGS = [(1, 400), (2, 400), (3, 100_000)]


def fractions(rng, count, steps, low=1):
    return tuple(Fraction(rng.randint(low, steps - low), steps) for _ in range(count))


def density(rng):
    if rng.random() < 0.4:
        return Beta(rng.uniform(0.7, 6), rng.uniform(0.7, 6))
    return PiecewiseLinear(range(6), [rng.uniform(0.1, 3) for _ in range(6)])


def rows(rng):
    for facilities, steps in [(2, 13), (3, 9), (4, 7), (5, 6)] * 250:
        percentiles = sorted(fractions(rng, facilities, steps, low=0))
        yield FacilityRow(fractions(rng, facilities, steps), tuple(percentiles))


def permuted_rows(rng):
    for shares, percentiles in rows(rng):
        order = rng.sample(range(len(shares)), len(shares))
        yield PermutedRow(tuple(sorted(shares, reverse=True)), tuple(order), percentiles)


def erms(rng):
    for n, facilities in [(5, 4), (6, 3), (7, 2), (7, 3)] * 60:
        capacities = tuple(rng.randint(1, n - 1) for _ in range(facilities))
        yield incentives.FacilitiesAtRanks(
            n, capacities, tuple(rng.randint(1, n) for _ in capacities)
        )


def rankings(rng):
    return incentives.rankings_with((2, 4), (3, 3), (4, 3), (2, 1, 2), (2, 2, 2), (1, 2, 1, 1))


def reports(rng):
    for _ in range(5000):
        n = rng.randint(3, 40)
        larger = rng.randint((n + 1) // 2, n - 1)
        x = sorted(rng.randint(0, 60) for _ in range(n))
        yield endpoint.EndpointProfile(tuple(x), (larger, rng.randint(n - larger, larger)))


def tuned_profiles(rng):
    for facilities in [2] * 60 + [3] * 8:
        x = sorted(rng.randint(0, 30) for _ in range(rng.randint(2, 14 - 3 * facilities)))
        shares = fractions(rng, facilities, 20)
        percentiles = fractions(rng, facilities, 20)
        yield limits.TunedProfile(tuple(x), tuple(max(q, 1 - q) for q in shares), percentiles)


def markets(rng):
    return [Market(density(rng), fractions(rng, m, 20)) for m in [2] * 50 + [3] * 15]


def tuned_markets(rng):
    for market in filter(seats_everyone, markets(rng)):
        yield TunedMarket(*market, best_extended_ranking(*market).percentiles)


def moved_markets(rng):
    families = ["logistic", "laplace", "rayleigh", "normal"] * 3
    for family, market in zip(families, tuned_markets(rng), strict=False):
        scale = rng.uniform(0.01, 90)
        shift = rng.uniform(-50, 50)
        yield limits.MovedMarket(family, scale, shift, market.shares, market.percentiles)


def without_spare(rng):
    for facilities in [2, 3, 4] * 5:
        cuts = [0, *sorted(rng.sample(range(1, 30), facilities - 1)), 30]
        yield tuple(Fraction(cuts[j + 1] - cuts[j], 30) for j in range(facilities))


def markets_without_spare(rng):
    return [Market(density(rng), shares) for shares in without_spare(rng)]


def uniform_pairs(rng):
    return [
        Market(UNIFORM, tuple(sorted(fractions(rng, 2, 100), reverse=True))) for _ in range(120)
    ]


def sites(rng):
    return [Sites(density(rng), tuple(sorted(fractions(rng, m, 97)))) for m in range(2, 12)]


CASES = {
    "theorem-3.1": rows,
    "corollary-3.2.1": rows,
    "all-median-feasible": rows,
    "system-for-equal-percentiles": permuted_rows,
    "theorem-3.2": erms,
    "ranking-truthful-iff-two-ranks": rankings,
    "ranking-bounded-only-inner-point": rankings,
    "ranking-mechanisms-are-erms": rankings,
    "inner-point-ratio": lambda rng: [incentives.inner_point(10)],
    "endpoint-outside": reports,
    "endpoint-halves": reports,
    "endpoint-sites": reports,
    "lemma-4.1": tuned_profiles,
    "theorem-4.2": tuned_markets,
    "corollary-4.2.1": moved_markets,
    "all-median-ratio": lambda rng: [Market(UNIFORM, shares) for shares in without_spare(rng)],
    "inner-gap-same-limit": lambda rng: [
        TunedMarket(density(rng), vector(0.7, 0.7), vector(0.3, 0.7)) for _ in range(20)
    ],
    "theorem-5.1": markets,
    "theorem-5.1-existence": markets,
    "theorem-5.1-weights": sites,
    "theorem-5.2": markets_without_spare,
    "theorem-5.2-unique": markets_without_spare,
    "all-median-best-ranking": markets_without_spare,
    "uniform-cost": lambda rng: [Sites(UNIFORM, fractions(rng, 2, 997)) for _ in range(999)],
    "theorem-5.3": uniform_pairs,
    "theorem-5.3-cases": uniform_pairs,
}


@cache
def simulated(seed, trials):
    return claim_inputs(SIMULATED[0], seed=seed, trials=trials)


def test_every_claim_is_attacked_or_about_one_instance(reviewed_claims):
    attacked = {f"ranking/{name}" for name in (*CASES, *ABOUT_ONE_INSTANCE, "endpoint-truthful")}
    reviewed = {name for name in reviewed_claims if name.startswith("ranking/")}
    assert reviewed == attacked | set(SIMULATED)


@pytest.mark.parametrize("name", CASES)
def test_other_cases(name, attack):
    attack(find_claim(f"ranking/{name}"), CASES[name](random.Random(0)))


def test_both_readings_of_extended_endpoint_with_more_agents(attack):
    attack(find_claim("ranking/endpoint-truthful"), sizes=(6, 7, 8))


@pytest.mark.parametrize(("name", "sampling"), list(product(SIMULATED, SAMPLINGS)))
def test_other_seeds_and_trials(name, sampling, attack):
    attack(find_claim(name), **simulated(*sampling))


@pytest.mark.parametrize("sampling", SAMPLINGS)
def test_the_falling_error_is_never_confirmed(sampling):
    finding = find_claim("ranking/error-decreases").decide(**simulated(*sampling))
    assert finding.verdict == "undecided"
