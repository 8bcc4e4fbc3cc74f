"""Large checks and questions of existence, beside the time that a user should have to wait."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import capflp
from benchmarks.measure import Measurement, timed


def measurements() -> Iterator[Measurement]:
    for capacities in ([10, 10], [19, 19]):
        # Once, since a second run would find the solver's terms cached.
        seconds, axioms = timed(partial(capflp.check, "inner-gap", 20, capacities), repeats=1)
        checks = (axioms.anonymous, axioms.pareto_optimal, axioms.strategyproof)
        agree = all(check.answer == "yes (proof)" for check in checks)
        work = f"`check inner-gap`, 20 agents, capacities {capacities}, beside the limit"
        yield Measurement(work, seconds, 10, target=1, agree=agree)

    for agents, capacities in ((10**6, [700_000, 400_000]), (9, [3, 3, 3])):
        seconds, existence = timed(partial(capflp.exists, agents, capacities), repeats=1)
        work = f"`exists`, {agents:,} agents, {len(capacities)} facilities, beside the limit"
        yield Measurement(work, seconds, 1, target=1, agree=existence.exists is False)
