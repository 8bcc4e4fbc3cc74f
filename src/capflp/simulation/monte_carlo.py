"""Ratios of means over sorted samples, in blocks, so that memory stays flat.

Each block's random stream is derived from the seed, the scenario and the block's index. So neither
threads nor the order in which shards run can change a result.
"""

from __future__ import annotations

import hashlib
import math
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeAlias

import numpy as np
import pandas as pd

from capflp.populations import Array, Population
from capflp.problem import InputError
from capflp.simulation.samplers import Sampler

# From sorted positions (trials, agents) to a numerator and a denominator, each (trials, cells).
Evaluate: TypeAlias = Callable[[Array], tuple[Array, Array]]

# The normal distribution's quantile at 0.975.
Z95 = 1.959963984540054
_BLOCK_POSITIONS = 2**17
# Blocks are handed out a few at a time, since a pool would queue them all at once.
_QUEUED_PER_THREAD = 32
# With d the denominator, g the numerator minus d, and r their ratio minus 1. Summing the small
# differences keeps the variance of a ratio near 1 accurate.
_SUMS = ["trials", "sum_d", "sum_g", "sum_r", "sum_dd", "sum_gg", "sum_rr", "sum_dg"]


def stream(seed: int, *scenario: object) -> np.random.Generator:
    """A generator that depends only on the seed and on what is being drawn."""
    digest = hashlib.sha256(repr(scenario).encode()).digest()
    return np.random.Generator(np.random.PCG64([seed, int.from_bytes(digest[:16])]))


def sample_sums(
    population: Population,
    agents: int,
    evaluate: Evaluate,
    *,
    trials: int,
    seed: int,
    shard: Sequence[int] = (0, 1),
    sampler: str | Sampler = "direct",
    threads: int = 1,
    progress: Callable[[int], object] | None = None,
) -> pd.DataFrame:
    """Running sums, one row for each cell that `evaluate` returns. One sample serves all cells.

    `shard` is (index, count). Label the rows, concatenate shards and pass them to `estimates`.
    """
    if trials < 2 or agents < 1 or seed < 0:
        raise InputError(
            "A simulation needs two or more trials, one or more agents and a seed from 0, "
            f"not {trials}, {agents} and {seed}."
        )
    trials_per_block = max(1, _BLOCK_POSITIONS // agents)
    if not isinstance(sampler, Sampler):
        sampler = Sampler(sampler)
    draw = sampler.sorted_draw(population, agents)

    def block_sums(block: int) -> Array:
        rng = stream(seed, population.name, int(agents), block)
        remaining = trials - block * trials_per_block
        positions = draw(rng, min(trials_per_block, remaining))
        numerator, denominator = evaluate(positions)
        return _sums(numerator, denominator)

    shard_index, shard_count = shard
    blocks = range(shard_index, math.ceil(trials / trials_per_block), shard_count)
    total: Array | None = None
    for sums in _in_order(block_sums, blocks, threads):
        total = sums if total is None else total + sums
        if progress:
            progress(int(sums[_SUMS.index("trials"), 0]))
    if total is None:
        # More shards than blocks: this one adds nothing, in the right shape.
        total = np.zeros_like(block_sums(0))
    return pd.DataFrame(total.T, columns=_SUMS)


def _in_order(work: Callable[[int], Array], blocks: range, threads: int) -> Iterator[Array]:
    if threads <= 1:
        yield from map(work, blocks)
        return
    batch = _QUEUED_PER_THREAD * threads
    with ThreadPoolExecutor(threads) as pool:
        for start in range(0, len(blocks), batch):
            yield from pool.map(work, blocks[start : start + batch])


def _sums(numerator: Array, denominator: Array) -> Array:
    """A row for each of `_SUMS`, and a column for each cell."""
    d = np.ascontiguousarray(denominator.T)
    g = np.ascontiguousarray(numerator.T) - d
    with np.errstate(divide="ignore"):
        r = np.divide(g, d, out=np.zeros_like(g), where=g != 0)
    cells, trials = d.shape
    sums = [term.sum(axis=1) for term in (d, g, r, d * d, g * g, r * r, d * g)]
    return np.array([np.full(cells, trials), *sums])


def estimates(sums: pd.DataFrame) -> pd.DataFrame:
    """Merge the rows that share their labels, and estimate with standard errors.

    Gives the labels, `trials`, `ratio` (of means) with `se` by the delta method, and `numerator`,
    `denominator`, `gap` (their difference) and `average_ratio` (the mean of ratios), each with
    its `_se`.

    Ours, by the delta method: with e = E g / E d, the ratio 1 + e has the variance of the mean of
    (g − e·d) / E d.
    """
    labels = [column for column in sums if column not in _SUMS]
    if labels:
        merged = sums.groupby(labels, sort=False, dropna=False, as_index=False)[_SUMS].sum()
    else:
        merged = sums.sum().to_frame().T
    trials = merged["trials"]
    d = merged["sum_d"] / trials
    g = merged["sum_g"] / trials
    r = merged["sum_r"] / trials
    var_d = merged["sum_dd"] / trials - d * d
    var_g = merged["sum_gg"] / trials - g * g
    var_r = merged["sum_rr"] / trials - r * r
    covariance = merged["sum_dg"] / trials - d * g
    # If nothing is lost, the ratio is 1 even where the denominator is 0.
    excess = (g / d).where(g != 0, 0.0)

    def error(variance: pd.Series) -> pd.Series:
        return np.sqrt(variance.clip(lower=0) / (trials - 1))

    spread = error(var_g - 2 * excess * covariance + excess**2 * var_d)
    return merged[labels].assign(
        trials=trials.astype(int),
        ratio=1 + excess,
        se=(spread / d).where(spread != 0, 0.0),
        numerator=d + g,
        numerator_se=error(var_d + 2 * covariance + var_g),
        denominator=d,
        denominator_se=error(var_d),
        gap=g,
        gap_se=error(var_g),
        average_ratio=1 + r,
        average_ratio_se=error(var_r),
    )
