"""No slow paths: named mechanisms beside the design, and SciPy's families beside a quick one."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import capflp
from benchmarks.measure import Measurement, timed, timed_in_turn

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
# Among the slowest families in SciPy or in capflp, at about the parameters of SciPy's examples.
FAMILIES = [
    "exponnorm(1.5)",
    "norminvgauss(1.25,0.5)",
    "beta(2.31,0.627)",
    "dgamma(1.1)",
    "fatiguelife(29)",
    "kappa4(-0.1,0.1)",
    "nct(14,0.24)",
    "truncnorm(0.1,2)",
    "ksone(1000)",
    "kstwo(10)",
    "levy_stable(1.8,-0.5)",
    "studentized_range(3,10)",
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


def designing(family: str, shares: list[float]) -> Callable[[], capflp.Design]:
    """From the name, so that building the population counts."""
    bounds = None
    if sum(shares) < 1:
        bounds = capflp.population(family).quantile([0.001, 0.999]).tolist()
    return partial(capflp.design, family, shares, bounds=bounds)


def slow_family(family: str) -> Measurement:
    """In the regime in which it is further behind."""
    rows = []
    for shares in (SCARCE, ENOUGH):
        works = [designing(family, shares), designing("gamma(3)", shares)]
        (seconds, best), (peer, _) = timed_in_turn(works, repeats=7)
        work = f"`design` on `{family}` ({best.regime}), beside `gamma(3)`"
        rows.append(Measurement(work, seconds, peer, target=3))
    return max(rows, key=lambda row: row.ours / row.peer)


def measurements() -> Iterator[Measurement]:
    yield from named_mechanisms(SCARCE, SCARCE_MECHANISMS)
    yield from named_mechanisms(ENOUGH, ENOUGH_MECHANISMS)
    yield from map(slow_family, FAMILIES)
