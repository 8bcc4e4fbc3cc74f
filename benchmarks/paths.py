"""No slow paths: named mechanisms beside the design, and SciPy's families beside a quick one."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import capflp
from benchmarks.measure import Measurement, timed

SCARCE = [0.3, 0.2]
ENOUGH = [0.8, 0.6]
# What is simulated, and the arguments that ask for it.
SCARCE_MECHANISMS: dict[str, dict[str, Any]] = {
    "given percentiles": {"percentiles": [0.2, 0.8]},
    "ranks that compete for agents": {"ranks": [45, 55]},
    "`median`": {"mechanism": "median"},
    "`all-aside`": {"mechanism": "all-aside"},
}
ENOUGH_MECHANISMS: dict[str, dict[str, Any]] = {
    "given ranks": {"ranks": [41, 61]},
    "`endpoint`": {"mechanism": "endpoint"},
    "`inner-gap`": {"mechanism": "inner-gap"},
    "`extended-endpoint`": {"mechanism": "extended-endpoint"},
}
# SciPy searches for each quantile of the first, and is slow at some function of each of the others.
FAMILIES = [
    "exponnorm(1.5)",
    "skewnorm(4)",
    "nct(14,0.24)",
    "truncnorm(0.1,2)",
    "tukeylambda(3.13)",
    "kappa4(-0.1,0.1)",
    "kstwo(10)",
]


def named_mechanisms(
    shares: list[float], mechanisms: dict[str, dict[str, Any]]
) -> Iterator[Measurement]:
    simulate = partial(capflp.simulate, "beta(6,2)", shares, 100, trials=200_000)
    peer, designed = timed(simulate, repeats=2)
    for label, arguments in mechanisms.items():
        seconds, run = timed(partial(simulate, **arguments), repeats=2)
        work = f"`simulate` with {label} ({run.regime}), beside the design"
        # The samples are the same, and so must the optimum be.
        agree = math.isclose(run.optimal, designed.optimal, rel_tol=1e-12)
        yield Measurement(work, seconds, peer, target=1.5, agree=agree)


def seconds_to_design(family: str, shares: list[float]) -> float:
    """From the name, so that building the population counts."""
    bounds = None
    if sum(shares) < 1:
        bounds = capflp.population(family).quantile([0.001, 0.999]).tolist()
    seconds, _ = timed(lambda: capflp.design(family, shares, bounds=bounds))
    return seconds


def slow_families(regime: str, shares: list[float]) -> Iterator[Measurement]:
    peer = seconds_to_design("gamma(3)", shares)
    for family in FAMILIES:
        work = f"`design` on `{family}` ({regime}), beside `gamma(3)`"
        yield Measurement(work, seconds_to_design(family, shares), peer, target=3)


def measurements() -> Iterator[Measurement]:
    yield from named_mechanisms(SCARCE, SCARCE_MECHANISMS)
    yield from named_mechanisms(ENOUGH, ENOUGH_MECHANISMS)
    yield from slow_families("scarce", SCARCE)
    yield from slow_families("enough", ENOUGH)
