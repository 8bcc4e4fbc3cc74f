"""`place` with a million agents, beside ckwrap's exact k-medians."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

import capflp
from benchmarks.measure import Measurement, timed

AGENTS = 10**6


def measurements() -> Iterator[Measurement]:
    # Imported late, since it has no release for the newest Python.
    import ckwrap

    x = np.random.default_rng(0).beta(6, 2, AGENTS)
    for facilities in (3, 6, 12):
        # Unequal, and so large that none binds. The optimum is then that of k-medians.
        capacities = [AGENTS // 2 + 1000 * j for j in range(facilities)]
        seconds, ours = timed(partial(capflp.place, x, capacities))
        peer, theirs = timed(partial(ckwrap.ckmedians, x, facilities))
        their_total = np.abs(x - theirs.centers[theirs.labels]).sum()
        agree = bool(np.isclose(ours.total_distance, their_total, rtol=1e-9))
        work = f"`place`, a million agents, {facilities} facilities, beside ckwrap"
        yield Measurement(work, seconds, peer, target=1, agree=agree)
