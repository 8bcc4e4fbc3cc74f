"""How time and memory grow with the trials, the agents and the threads."""

from __future__ import annotations

import os
import tracemalloc
from collections.abc import Iterator

import numpy as np

import capflp
from benchmarks.measure import Row, timed


def simulate(trials: int, agents: int = 100, threads: int = 1) -> capflp.Simulation:
    return capflp.simulate("beta(6,2)", [0.3, 0.2], agents, trials=trials, threads=threads)


def peak_megabytes(trials: int) -> float:
    tracemalloc.start()
    simulate(trials)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def sorting(agents: int, trials: int) -> float:
    samples = np.random.default_rng(0).random((trials, agents))
    return timed(lambda: np.sort(samples, axis=1))[0]


def rows() -> Iterator[Row]:
    (few, _), (many, alone) = timed(lambda: simulate(30_000)), timed(lambda: simulate(300_000), 2)
    yield Row("Ten times the trials: time", many, few, 11)
    memory = peak_megabytes(300_000), peak_megabytes(30_000)
    yield Row("Ten times the trials: memory", *memory, 1.1, unit="MB")
    small, large = (timed(lambda n=n: simulate(2000, n), 2)[0] for n in (1000, 10_000))
    sort = sorting(10_000, 2000) / sorting(1000, 2000)
    yield Row("Ten times the agents, beside the sort's growth", large / small, sort, 1, unit="×")
    seconds, together = timed(lambda: simulate(300_000, threads=0), 2)
    work = f"All {os.cpu_count()} cores, beside one"
    yield Row(work, seconds, many, 1, better=True, agree=together == alone)
