"""The kernels and solvers, beside NumPy, spopt and the paper's own search."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product

import numpy as np
from scipy.optimize import brentq

import capflp
from benchmarks.measure import Measurement, timed, timed_in_turn
from benchmarks.peers import spopt_cost, vectorised_welfare
from capflp.limits.radius import cost_slope
from capflp.limits.scarce_design import ScarceDesign, best_stable
from capflp.papers.bayesian.printed import algorithm_1
from capflp.pipeline.config import default_config
from capflp.populations import Array, Beta
from capflp.simulation.cost_kernels import optimal_cost
from capflp.simulation.samplers import Sampler
from capflp.simulation.welfare_kernels import welfare

# Eight single facilities among 100 agents from Beta(6, 2), and the rank at which each opens.
CAPACITIES = [20, 30, 40, 50, 60, 70, 80, 90]
RANKS = [65, 65, 64, 63, 62, 59, 56, 55]


def draw(trials: int, agents: int = 100, seed: int = 0) -> Array:
    samples = np.random.default_rng(seed).beta(6, 2, (trials, agents))
    samples.sort(axis=1)
    return samples


def simulation() -> Iterator[Measurement]:
    def draw_a_million() -> None:
        for block in range(1000):
            draw(1000, seed=block)

    rows = [
        ("`simulate`", [0.3, 0.2], "direct", 1.3),
        ("The quantile sampler (scarce)", [0.3, 0.2], "quantile", 0.3),
        ("The quantile sampler (enough)", [0.8, 0.6], "quantile", 0.3),
    ]
    simulate = partial(capflp.simulate, "beta(6,2)", agents=100)
    runs = [
        partial(simulate, shares, trials=10**6, sampler=sampler) for _, shares, sampler, _ in rows
    ]
    (peer, _), *timings = timed_in_turn([draw_a_million, *runs], repeats=4)
    for (label, shares, _, target), (seconds, many) in zip(rows, timings, strict=True):
        few = simulate(shares, trials=10_000)
        work = f"{label}, a million trials, beside drawing and sorting"
        agree = abs(many.ratio - few.ratio) < 5 * few.se
        yield Measurement(work, seconds, peer, target, agree=agree)


def eight_capacities() -> Iterator[Measurement]:
    capacities = np.reshape(CAPACITIES, (-1, 1))
    ranks = np.reshape(RANKS, (-1, 1))

    def one_trial_at_a_time() -> Array:
        rng = np.random.default_rng(0)
        samples = (np.sort(rng.beta(6, 2, 100)) for _ in range(10_000))
        by_trial = np.array([vectorised_welfare(x, CAPACITIES, RANKS) for x in samples])
        return by_trial.swapaxes(0, 1)

    x = draw(10_000)
    seconds, ours = timed(lambda: welfare(x, capacities, ranks), repeats=7)
    peer, theirs = timed(lambda: vectorised_welfare(x, CAPACITIES, RANKS))
    work = "8 capacities on 10,000 sorted samples, beside vectorised NumPy"
    yield Measurement(work, seconds, peer, target=10, better=True, agree=np.allclose(ours, theirs))

    # The table is built once for a population, and that is not timed.
    by_table = Sampler("quantile").sorted_draw(Beta(6, 2), 100)

    def with_sampling() -> Array:
        rng = np.random.default_rng(0)
        blocks = [welfare(by_table(rng, 1000), capacities, ranks) for _ in range(10)]
        return np.concatenate(blocks, axis=1)

    seconds, ours = timed(with_sampling, repeats=7)
    peer, theirs = timed(one_trial_at_a_time, repeats=2)
    work = "The same with sampling by the quantile sampler, beside a loop in NumPy"
    # The samples differ, so the means agree only within their error.
    error = np.sqrt((ours.var(axis=1) + theirs.var(axis=1)) / 10_000)
    agree = bool((np.abs(ours.mean(axis=1) - theirs.mean(axis=1)) < 5 * error).all())
    yield Measurement(work, seconds, peer, target=80, better=True, agree=agree)


def capacitated_optimum() -> Measurement:
    x = draw(100_000, agents=50)
    seconds, costs = timed(lambda: optimal_cost(x, [[30, 30]]))
    peer, first_cost = timed(lambda: spopt_cost(x[0], 30), repeats=2)
    work = "Capacitated optimum per instance, beside spopt"
    agree = bool(np.isclose(costs[0, 0], first_cost))
    return Measurement(work, seconds / len(x), peer, target=100_000, better=True, agree=agree)


def percentile_error(population: Beta, shares: list[float], positions: Sequence[float]) -> float:
    """How far both percentiles must move, as one, for the slope of the cost to vanish."""
    percentiles = population.cdf(positions)

    def slope(shift: float) -> float:
        sites = population.quantile(percentiles + shift)
        total = 0.0
        for share, site in zip(shares, sites, strict=True):
            total += float(cost_slope(population, share, site) / population.pdf(site))
        return total

    return abs(brentq(slope, -0.01, 0.01, xtol=1e-13))


def best_pairs() -> Iterator[Measurement]:
    grid = default_config()["bayesian"]
    betas = [Beta(alpha, beta) for alpha, beta in product(grid["beta_parameters"], repeat=2)]
    cells = list(product(betas, grid["pairs"]))

    def by_our_search() -> list[ScarceDesign]:
        return [best_stable(beta, shares, shared_sites=False) for beta, shares in cells]

    def by_algorithm_1() -> list[tuple[float, float, float]]:
        return [algorithm_1(beta, q1, q2, 0.001, mended=True) for beta, (q1, q2) in cells]

    seconds, ours = timed(by_our_search, repeats=2)
    peer, theirs = timed(by_algorithm_1, repeats=2)
    excesses, our_errors, their_errors = [], [], []
    for (beta, shares), best, (cost, y1, y2) in zip(cells, ours, theirs, strict=True):
        excesses.append(cost - best.cost)
        our_errors.append(percentile_error(beta, shares, best.positions))
        their_errors.append(percentile_error(beta, shares, (y1, y2)))

    # Algorithm 1 may cost more by its step, and less only by rounding.
    agree = all(-1e-9 < excess < 1e-3 for excess in excesses)
    work = f"{len(cells)} best pairs, beside Algorithm 1"
    yield Measurement(work, seconds, peer, target=1, agree=agree)
    work = "Their largest error in a percentile"
    yield Measurement(work, max(our_errors), max(their_errors), target=1000, better=True, unit="")


def measurements() -> Iterator[Measurement]:
    yield from simulation()
    yield from eight_capacities()
    yield capacitated_optimum()
    yield from best_pairs()
