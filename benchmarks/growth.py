"""How time and memory grow with the trials, the agents and the threads."""

from __future__ import annotations

import os
import tracemalloc
from collections.abc import Iterator

import numpy as np

import capflp
from benchmarks.measure import Measurement, timed


def simulate(trials: int, agents: int = 100, threads: int = 1) -> capflp.Simulation:
    return capflp.simulate("beta(6,2)", [0.3, 0.2], agents, trials=trials, threads=threads)


def peak_megabytes(trials: int) -> float:
    tracemalloc.start()
    simulate(trials)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def seconds_to_sort(agents: int, trials: int) -> float:
    samples = np.random.default_rng(0).random((trials, agents))
    seconds, _ = timed(lambda: np.sort(samples, axis=1))
    return seconds


def more_agents() -> Measurement:
    trials = 2000
    few, _ = timed(lambda: simulate(trials, agents=1000), repeats=2)
    many, _ = timed(lambda: simulate(trials, agents=10_000), repeats=2)
    sort_growth = seconds_to_sort(10_000, trials) / seconds_to_sort(1000, trials)
    work = "Ten times the agents, beside the sort's growth"
    return Measurement(work, many / few, sort_growth, target=1, unit="×")


def measurements() -> Iterator[Measurement]:
    few, _ = timed(lambda: simulate(30_000))
    many, on_one_core = timed(lambda: simulate(300_000), repeats=2)
    yield Measurement("Ten times the trials: time", many, few, target=11)

    much = peak_megabytes(300_000)
    little = peak_megabytes(30_000)
    yield Measurement("Ten times the trials: memory", much, little, target=1.1, unit="MB")

    yield more_agents()

    seconds, on_all_cores = timed(lambda: simulate(300_000, threads=0), repeats=2)
    work = f"All {os.cpu_count()} cores, beside one"
    agree = on_all_cores == on_one_core
    yield Measurement(work, seconds, many, target=1, better=True, agree=agree)
