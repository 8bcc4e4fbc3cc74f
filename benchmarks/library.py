"""The kernels and solvers, beside NumPy, spopt and the paper's own search."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

import numpy as np
from scipy.optimize import brentq

import capflp
from benchmarks.measure import Row, timed
from benchmarks.peers import spopt_cost, vectorised_welfare
from capflp.limits.radius import cost_slope
from capflp.limits.scarce_design import best_stable
from capflp.papers.bayesian.printed import algorithm_1
from capflp.pipeline.config import default_config
from capflp.populations import Array, Beta
from capflp.simulation.cost_kernels import optimal_cost
from capflp.simulation.welfare_kernels import welfare

CAPACITIES, RANKS = list(range(20, 100, 10)), [65, 65, 64, 63, 62, 59, 56, 55]


def draw(trials: int, agents: int = 100, seed: int = 0) -> Array:
    samples = np.random.default_rng(seed).beta(6, 2, (trials, agents))
    samples.sort(axis=1)
    return samples


def simulation() -> Row:
    def ours(trials: int) -> capflp.Simulation:
        return capflp.simulate("beta(6,2)", [0.3, 0.2], 100, trials=trials)

    few = ours(10_000)
    seconds, many = timed(lambda: ours(10**6), 1)
    peer, _ = timed(lambda: [draw(1000, seed=block).shape for block in range(1000)], 1)
    work = "`simulate`, a million trials, beside drawing and sorting"
    return Row(work, seconds, peer, 1.3, agree=abs(many.ratio - few.ratio) < 5 * few.se)


def eight_capacities() -> Iterator[Row]:
    def ours(x: Array) -> tuple[Array, Array]:
        return welfare(x, np.c_[CAPACITIES], np.c_[RANKS])

    def loop() -> Array:
        rng = np.random.default_rng(0)
        one = (np.sort(rng.beta(6, 2, 100)) for _ in range(10_000))
        return np.array([vectorised_welfare(x, CAPACITIES, RANKS) for x in one]).swapaxes(0, 1)

    x = draw(10_000)
    seconds, answer = timed(lambda: ours(x), 7)
    peer, theirs = timed(lambda: vectorised_welfare(x, CAPACITIES, RANKS))
    work = "8 capacities on 10,000 sorted samples, beside vectorised NumPy"
    yield Row(work, seconds, peer, 10, better=True, agree=np.allclose(answer, theirs))
    (seconds, answer), (peer, theirs) = timed(lambda: ours(draw(10_000))), timed(loop, 2)
    work = "The same with sampling, beside a loop in NumPy"
    yield Row(work, seconds, peer, 80, better=True, agree=np.allclose(answer, theirs))


def capacitated_optimum() -> Row:
    x = draw(100_000, 50)
    seconds, costs = timed(lambda: optimal_cost(x, [[30, 30]]))
    peer, cost = timed(lambda: spopt_cost(x[0], 30), 2)
    work, agree = "Capacitated optimum per instance, beside spopt", np.isclose(costs[0, 0], cost)
    return Row(work, seconds / len(x), peer, 100_000, better=True, agree=bool(agree))


def stationary_percentile(agents: Beta, shares: list[float], percentiles: Array) -> float:
    """The first percentile at which the cost's slope vanishes, with the pair moved as one."""

    def slope(shift: float) -> float:
        y = agents.quantile(percentiles + shift)
        terms = (
            cost_slope(agents, q, at) / agents.pdf(at) for q, at in zip(shares, y, strict=True)
        )
        return float(sum(terms))

    return percentiles[0] + brentq(slope, -0.01, 0.01, xtol=1e-13)


def best_pairs() -> Iterator[Row]:
    grid = default_config()["bayesian"]
    betas = [Beta(*pair) for pair in product(grid["beta_parameters"], repeat=2)]
    cells = list(product(betas, grid["pairs"]))
    seconds, ours = timed(lambda: [best_stable(*cell, shared_sites=False) for cell in cells], 2)
    peer, theirs = timed(lambda: [algorithm_1(a, *q, 0.001, mended=True) for a, q in cells], 2)
    agree = all(
        -1e-9 < cost - best.cost < 1e-3 for best, (cost, _, _) in zip(ours, theirs, strict=True)
    )
    yield Row(f"{len(cells)} best pairs, beside Algorithm 1", seconds, peer, 1, agree=agree)

    def error(agents: Beta, shares: list[float], positions: tuple[float, ...]) -> float:
        percentiles = agents.cdf(positions)
        return abs(stationary_percentile(agents, shares, percentiles) - percentiles[0])

    our_error = max(error(*cell, best.positions) for cell, best in zip(cells, ours, strict=True))
    their_error = max(error(*cell, found[1:]) for cell, found in zip(cells, theirs, strict=True))
    yield Row(
        "Their largest error in a percentile", our_error, their_error, 1000, better=True, unit=""
    )


def rows() -> Iterator[Row]:
    yield simulation()
    yield from eight_capacities()
    yield capacitated_optimum()
    yield from best_pairs()
