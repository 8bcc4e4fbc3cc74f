"""Every confirmed claim and every correction, far outside the range that the build tries."""

from functools import cache
from itertools import product

import numpy as np
import pandas as pd
import pytest

from capflp.papers.bayesian import designs, experiments
from capflp.papers.bayesian.claims import one, preliminaries, radius, search, two
from capflp.papers.bayesian.claims.cases import OneFacility, OneFacilityAt, TwoFacilities
from capflp.papers.bayesian.families import UNIFORM
from capflp.papers.bayesian.results import ratio_bounds
from capflp.pipeline.config import default_config
from capflp.pipeline.lookup import claim_inputs, find_claim
from capflp.populations import Beta, PiecewiseLinear
from capflp.populations.mixtures import Mixture

pytestmark = pytest.mark.slow
SEED = 7

ABOUT_ONE_INSTANCE = {"motivating-example", "example-2", "example-3"}
# Their corrections speak of the printed cells alone, and the build tries each of those.
ABOUT_ONE_TABLE = {"table-1", "table-1-right", "table-2", "table-3"}


def densities(rng, count):
    """Random densities of each shape: any, falling, rising, peaked, dipped, and symmetric ones."""
    for _ in range(count):
        inner = np.sort(rng.choice(np.arange(2, 49), 3, replace=False)) / 100
        knots = [0, *(2 * inner), 1]
        heights = rng.choice(np.arange(1, 60), 5, replace=False) / 10
        up = np.sort(heights)
        cut = rng.integers(1, 3)
        peak = np.r_[up[:cut], up[cut:][::-1]]
        for shape in (heights, up[::-1], up, peak, 6 - peak):
            yield PiecewiseLinear(knots, shape)
        mirrored = [0, *inner, 0.5, *(1 - inner[::-1]), 1]
        for half in (up, up[::-1]):
            yield PiecewiseLinear(mirrored, np.r_[half, half[-2::-1]])
        yield Beta(*rng.integers(10, 80, 2) / 10)


def single(rng, count=8):
    return [
        OneFacility(population, rng.integers(3, 97) / 100) for population in densities(rng, count)
    ]


def positioned(rng, cases=None):
    if cases is None:
        cases = single(rng)
    return [OneFacilityAt(*case, tuple(np.sort(rng.uniform(0.001, 0.999, 8)))) for case in cases]


def with_joins(rng):
    return [
        case._replace(positions=(*case.positions, *radius.joins(case.population, case.q)))
        for case in positioned(rng)
    ]


def mixtures(rng):
    types = [Mixture(list(densities(rng, 1)), rng.random(8)) for _ in range(3)]
    return positioned(rng, [OneFacility(population, 0.35) for population in types])


def pairs(rng, count=5, totals=(10, 95)):
    cases = []
    for population in densities(rng, count):
        total = rng.integers(*totals)
        smaller = rng.integers(2, total // 2 + 1)
        cases.append(TwoFacilities(population, ((total - smaller) / 100, smaller / 100)))
    return cases


def sites(rng, apart):
    """Percentiles that are at least the total share apart, in either order, or else ascending."""
    cases = []
    for population, shares in pairs(rng, 8):
        gap = rng.uniform(sum(shares), 0.99) if apart else rng.uniform(0.01, 0.9)
        low = rng.uniform(0.001, 0.999 - gap)
        percentiles = rng.permutation([low, low + gap]) if apart else [low, low + gap]
        cases.append(two.TwoSites(population, shares, tuple(percentiles)))
    return cases


def searches(rng):
    return [search.GridSearch(*case, rng.choice([0.0005, 0.003, 0.02])) for case in pairs(rng)]


def large_searches(rng):
    return [search.GridSearch(*case, 0.002) for case in pairs(rng, 3, totals=(70, 99))]


def equal_searches(rng):
    return [search.GridSearch(population, (q, q), 0.0005) for population, (_, q) in pairs(rng)]


def small_samples(rng):
    return [
        one.SmallSample(population, 150, int(rng.integers(1, 150)), rng.random())
        for population in densities(rng, 3)
    ]


def symmetric_betas(rng):
    unprinted = pd.DataFrame(columns=["q", "alpha", "beta", "p"])
    return designs.one_facility([7, 12, 30], [0.05, 0.55, 0.97], unprinted)


CASES = {
    "truthful-is-percentile": lambda rng: preliminaries.median_rules(4),
    "inequality-1": lambda rng: preliminaries.ranked_pairs([15, 22]),
    "theorem-1-radius": positioned,
    "theorem-1": positioned,
    "theorem-1-differentiable": with_joins,
    "example-1": lambda rng: positioned(rng, [OneFacility(UNIFORM, q) for q in rng.random(50)]),
    "theorem-5": positioned,
    "theorem-2": small_samples,
    "theorem-3": positioned,
    "theorem-4": single,
    "lemma-1": single,
    "theorem-6": lambda rng: single(rng, 20),
    "theorem-7": lambda rng: single(rng, 20),
    "theorem-8": lambda rng: single(rng, 20),
    "theorem-9": mixtures,
    "equation-10": lambda rng: [one.DensityAt(x) for x in rng.random(500)],
    "two-facility-radius": lambda rng: sites(rng, apart=False),
    "theorem-10": lambda rng: pairs(rng, 8, totals=(10, 70)),
    "corollary-1": lambda rng: pairs(rng, totals=(67, 98)),
    "corollary-2": lambda rng: [*pairs(rng, 8), TwoFacilities(UNIFORM, (0.25, 0.15))],
    "theorem-11": lambda rng: pairs(rng, 20, totals=(10, 67)),
    "theorem-12": lambda rng: sites(rng, apart=True),
    "theorem-13": pairs,
    "algorithm-1-range": equal_searches,
    "algorithm-1": searches,
    "theorem-14": searches,
    "search-finds-best": lambda rng: searches(rng) + large_searches(rng),
    "median-for-symmetric-betas": symmetric_betas,
}
SIMULATED = [
    "ratio-below-1.02",
    "ratio-below-1.02-one-facility",
    "ratio-below-1.02-non-identical",
    "ratio-decreases",
    "ratio-decreases-one-facility",
    "ratio-decreases-non-identical",
    "narrow-intervals",
]
RATES = ["convergence-one-facility", "convergence-to-own-limit", "convergence-two-facilities"]


@pytest.mark.parametrize("slug", CASES)
def test_random_cases(attack, slug):
    attack(find_claim(f"bayesian/{slug}"), CASES[slug](np.random.default_rng(SEED)))


@cache
def simulated(trials):
    """With few trials the whole grid, and with many a part that has each claim's hardest cell."""
    settings = {"seed": SEED, "trials": trials}
    if trials > 10_000:
        grid = {"beta_parameters": [3, 4], "agents": [20, 30, 100]}
        settings["bayesian"] = default_config()["bayesian"] | grid
    return claim_inputs("bayesian/ratio-decreases", **settings)


@pytest.mark.parametrize(("trials", "slug"), list(product((400, 30_000), SIMULATED)))
def test_another_seed_and_other_trials(attack, trials, slug):
    claim = find_claim(f"bayesian/{slug}")
    attack(claim, **{name: simulated(trials)[name] for name in claim.needs})


def test_the_ratio_also_rises_in_the_case_of_figure_4():
    run = (SEED, 10_000, [0, 1])
    sums = experiments.simulate(["beta(6,2)"], [0.5], [[0.4, 0.4]], [20, 100], *run)
    equilibria = experiments.simulate_equilibria(["beta(6,2)"], [0.4, 0.4], 100, *run)
    few, many = ratio_bounds(sums, equilibria).dropna(subset="q2").itertuples()
    assert 5 * np.hypot(few.upper_se, many.lower_se) < many.lower - few.upper < 0.005


@cache
def many_agents():
    shares = [[0.45, 0.1], [0.15, 0.15]]
    values = [2, 9]
    names = [f"beta({alpha},{beta})" for alpha, beta in product(values, values)]
    sums = experiments.simulate(
        [*names, "uniform"], [0.1, 0.95], shares, [15, 1000, 20_000], SEED, 100, [0, 1]
    )
    unprinted = pd.DataFrame(columns=["q1", "q2", "alpha", "beta", "p1", "p2"])
    return {"sums": sums, "two_facilities": designs.two_facilities(values, shares, unprinted)}


@pytest.mark.parametrize("slug", RATES)
def test_the_rates_with_many_agents(attack, slug):
    claim = find_claim(f"bayesian/{slug}")
    attack(claim, **{name: many_agents()[name] for name in claim.needs})


def test_every_confirmed_claim_and_every_correction_is_attacked(reviewed_claims):
    standing = {
        claim_id.removeprefix("bayesian/")
        for claim_id, row in reviewed_claims.items()
        if claim_id.startswith("bayesian/") and (row["verdict"] == "confirmed" or row["correction"])
    }
    assert standing <= {*CASES, *SIMULATED, *RATES, *ABOUT_ONE_INSTANCE, *ABOUT_ONE_TABLE}
