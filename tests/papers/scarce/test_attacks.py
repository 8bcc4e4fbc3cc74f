"""Every correction and every confirmed claim, well outside the range of the build."""

import functools
import itertools
import random
from fractions import Fraction as F

import pytest

from capflp.mechanisms.scarce_percentile import all_aside_ranks
from capflp.papers.scarce.claims.game import Crowd, Game
from capflp.papers.scarce.claims.plane import AxisMechanism, PlaneGame, axis_mechanisms
from capflp.papers.scarce.claims.sizes import GameSize, LineMechanism, at_distinct_ranks, two_sizes
from capflp.papers.scarce.claims.spread import spread_mechanisms
from capflp.papers.scarce.examples import points
from capflp.pipeline.lookup import claim_inputs, claims_of

pytestmark = pytest.mark.slow
CLAIMS = {name.removeprefix("scarce/"): claim for name, claim in claims_of("scarce").items()}
ONE_INSTANCE = {"example-1", "example-2", "example-3"}


def some(items, count):
    items = list(items)
    return random.Random(1).sample(items, min(count, len(items)))


def large_pairs(count, agents=range(13, 41)):
    return some((size for size in two_sizes(max(agents)) if size.n in agents), count)


def two_ranked(count):
    """Random ranks, with many at the distances where the statements change."""
    rng = random.Random(2)
    for size in large_pairs(count):
        seats = sum(size.capacities)
        for gap in {1, max(1, seats - 2), seats - 1, seats, rng.randrange(1, size.n)}:
            left = rng.randint(1, size.n - gap)
            yield size.at((left, left + gap))


def few_agents():
    for m, k in [(3, 5), (3, 8), (4, 4), (4, 5), (5, 2), (5, 3), (6, 2), (6, 3), (7, 2)]:
        sizes = {m * k + 1, m * k + 2, (m + 1) * k - 1, (m + 1) * k, (m + 1) * k + 1}
        yield from (GameSize(n, (k,) * m) for n in sorted(sizes))


def roomy():
    for m, k in [(3, 1), (3, 4), (3, 5), (4, 3), (5, 2)]:
        sizes = {(2 * k - 1) * m, (2 * k - 1) * m + 1, 2 * k * m - 1, 2 * k * m, 2 * k * m + 1}
        yield from (GameSize(n, (k,) * m) for n in sorted(sizes))


def spread():
    for size in [*roomy(), GameSize(40, (6,) * 3), GameSize(34, (3,) * 6)]:
        yield from some(spread_mechanisms(size), 25)


def near_system_6():
    rng = random.Random(3)
    for m, k in itertools.product((3, 4, 5, 6), (1, 2, 3, 5)):
        for _ in range(10):
            gaps = [rng.randint(2 * k - 2, 2 * k + 3) for _ in range(m - 1)]
            ranks = tuple(itertools.accumulate(gaps, initial=rng.randint(1, k)))
            yield LineMechanism(ranks[-1] + rng.randint(0, k), (k,) * m, ranks)


def consecutive():
    for size in few_agents():
        m = len(size.capacities)
        yield from (size.at(range(first, first + m)) for first in range(1, size.n - m + 2))


def all_aside():
    for m, k in [(3, 1), (3, 4), (4, 3), (5, 2), (5, 3), (6, 2)]:
        n = 2 * m * k + 8
        for a, b in itertools.product(range(1, 9), range(n - 7, n + 1)):
            yield LineMechanism(n, (k,) * m, all_aside_ranks(m, a, b))


def profiles(n, count, steps):
    rng = random.Random(n)
    return [tuple(F(rng.randint(0, steps), steps) for _ in range(n)) for _ in range(count)]


def games():
    for x, y in zip(profiles(7, 30, 6), profiles(3, 30, 6), strict=True):
        yield Game(x, y, (1, 3, 2))


def larger_plane_games(m):
    """The witness, with pairs of agents added on either side of the medians."""
    x = points(".7,.4 .5,.4 .7,0 .5,.5 1,.3 .4,.4 .8,.4")
    capacities = {2: (2, 4), 3: (3, 2, 1)}[m]
    return [PlaneGame(x, capacities, ((4,) * m,) * 2)]


def in_four_dimensions():
    rng = random.Random(4)
    for _ in range(40):
        ranks = [(level, level) for level in rng.choices(range(1, 7), k=2)]
        ranks += [(rank, rank + rng.choice((0, 1, 1, 2))) for rank in rng.choices((2, 3), k=2)]
        yield AxisMechanism(6, (2, 3), tuple(ranks))


ATTACKS = {
    "theorem-1": games,
    "theorem-2": lambda: [
        LineMechanism(5, (1, 3), (4, 2)),
        LineMechanism(5, (2, 2), (3, 3)),
        LineMechanism(4, (1, 1, 1), (1, 3, 4)),
    ],
    "equation-12": lambda: [Crowd(x, (2, 5)) for x in profiles(10, 20, 12)],
    "theorem-3": lambda: [LineMechanism(20, (9, 1), (4, 7)), *two_ranked(400)],
    "theorem-7": lambda: some(
        (case for case in at_distinct_ranks(large_pairs(9, [9])) if case.least_gap == 1), 6
    ),
    "theorem-8": near_system_6,
    "bound-on-n": lambda: [
        GameSize(n, (k,) * m) for m, k in [(3, 6), (5, 3)] for n in range(19, 26)
    ],
    "distinct-sites": consecutive,
    "mechanism-1": few_agents,
    "theorem-4": lambda: two_ranked(400),
    "theorem-4-cases": lambda: two_ranked(400),
    "theorem-5": lambda: large_pairs(50, range(13, 29)),
    "four-thirds": lambda: [GameSize(n, (k, k)) for k in (7, 8, 13) for n in (3 * k, 3 * k + 3)],
    "four-thirds-is-lowest": lambda: two_ranked(400),
    "theorem-11": all_aside,
    "theorem-6": lambda: large_pairs(150),
    "theorem-6-median": lambda: large_pairs(25),
    "side-by-side-overlap": lambda: two_ranked(150),
    "side-by-side-ratio": lambda: [*large_pairs(25), GameSize(101, (50, 50))],
    "best-side-by-side": lambda: large_pairs(25),
    "median-is-best-for-many": lambda: some(few_agents(), 15),
    "theorem-12": few_agents,
    "remark-1": few_agents,
    "remark-1-limit": lambda: [*few_agents(), GameSize(25, (2,) * 12), GameSize(34, (3,) * 11)],
    "remark-1-highest": few_agents,
    "theorem-9": spread,
    "theorem-9-cases": spread,
    "theorem-10": roomy,
    "theorem-10-bound": roomy,
    "bound-in-the-introduction": roomy,
    "bound-in-the-conclusion": roomy,
    "theorem-13": lambda: larger_plane_games(2),
    "truthful-in-the-plane": lambda: larger_plane_games(2),
    "more-facilities-in-the-plane": lambda: larger_plane_games(3),
    "theorem-13-welfare": lambda: some(axis_mechanisms(8, (2, 4), 2), 300),
    "higher-dimensions": in_four_dimensions,
    "theorem-14": lambda: large_pairs(40, range(10, 25)),
    "theorem-14-odd": lambda: [GameSize(11, (1, 1)), *large_pairs(60, range(10, 25))],
    "theorem-14-large": lambda: large_pairs(40, range(10, 25)),
}
SIMULATED = [slug for slug, claim in CLAIMS.items() if claim.needs]


@pytest.mark.parametrize("slug", ATTACKS)
def test_an_exact_claim_stands(attack, slug):
    attack(CLAIMS[slug], ATTACKS[slug]())


@functools.cache
def inputs(seed, trials):
    settings = {"seed": seed, "trials": trials}
    sums = claim_inputs("scarce/near-optimal", **settings)
    return sums | claim_inputs("scarce/mixed-peak-1.01", **settings)


@pytest.mark.parametrize(("seed", "trials"), [(1, 400), (2, 50_000)])
@pytest.mark.parametrize("slug", SIMULATED)
def test_a_simulated_claim_stands(attack, slug, seed, trials):
    claim = CLAIMS[slug]
    attack(claim, **{name: inputs(seed, trials)[name] for name in claim.needs})


def test_everything_that_we_assert_is_attacked(reviewed_claims):
    asserted = {
        name.removeprefix("scarce/")
        for name, row in reviewed_claims.items()
        if name.startswith("scarce/") and (row["verdict"] == "confirmed" or row["correction"])
    }
    assert asserted <= {*ATTACKS, *SIMULATED, *ONE_INSTANCE}
