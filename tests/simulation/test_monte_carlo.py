import tracemalloc

import numpy as np
import pandas as pd
import pytest

from capflp.populations import Uniform
from capflp.simulation.monte_carlo import estimates, sample_sums
from capflp.simulation.samplers import SAMPLERS


def extremes(x):
    return x[:, -1:], x[:, :1]


def sums(agents=4, trials=2000, seed=0, **options):
    return sample_sums(Uniform(), agents, extremes, trials=trials, seed=seed, **options)


@pytest.mark.slow
def test_estimates_match_the_order_statistics_and_their_own_spread():
    runs = pd.concat(estimates(sums(seed=seed)) for seed in range(150))
    for column, error, truth in [("ratio", "se", 4), ("gap", "gap_se", 0.6)]:
        assert runs[column].mean() == pytest.approx(truth, abs=runs[error].mean() / 3)
        assert runs[column].std() == pytest.approx(runs[error].mean(), rel=0.2)


@pytest.mark.parametrize("sampler", SAMPLERS)
@pytest.mark.parametrize("count", [3, 20])
def test_shards_and_threads_change_nothing(count, sampler):
    whole = sums(500, 3000, sampler=sampler)
    assert whole.equals(sums(500, 3000, sampler=sampler, threads=3))
    shards = pd.concat(
        sums(500, 3000, sampler=sampler, shard=(i, count)) for i in reversed(range(count))
    )
    np.testing.assert_allclose(estimates(shards), estimates(whole), rtol=1e-9)


def test_memory_is_flat_in_the_trials():
    def peak(trials):
        tracemalloc.start()
        sums(100, trials)
        used = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return used

    assert peak(50_000) < 1.2 * peak(5_000)
