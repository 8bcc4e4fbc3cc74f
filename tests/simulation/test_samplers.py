import numpy as np
import pytest
from scipy import stats

from capflp.populations import (
    Beta,
    Empirical,
    Groups,
    Mixture,
    Population,
    Rescaled,
    Truncated,
    population,
)
from capflp.problem import InputError
from capflp.simulation.samplers import Sampler
from capflp.simulation.sorted_levels import _fill_levels, sorted_levels

TRIALS = 4000
GROUPS = Groups(["beta(2,6)", "uniform", [0.5, 0.7]], [3, 2, 1])


class Ramp(Population):
    name = "ramp"

    def cdf(self, x):
        return np.clip(x, 0, 1) ** 2

    def pdf(self, x):
        return np.multiply(2, x)

    def quantile(self, u):
        return np.sqrt(u)

    def partial_mean(self, u):
        return np.power(u, 1.5) * 2 / 3


class Herd(Beta):
    def sample(self, rng, trials, agents):
        return np.repeat(super().sample(rng, trials, 1), agents, axis=1)


def drawn(sampler, crowd, agents, seed=0):
    return Sampler(sampler).sorted_draw(crowd, agents)(np.random.default_rng(seed), TRIALS)


@pytest.mark.parametrize("n", [1, 2, 9])
def test_levels_are_the_order_statistics_of_uniform_draws(n):
    levels = sorted_levels(np.random.default_rng(n), 10 * TRIALS, n)
    # The k-th is Beta(k, n + 1 − k). Divided by the next, and to the power k, they are independent
    # and uniform, which determines their joint law.
    ranks = np.arange(1, n + 1)
    following = np.column_stack([levels[:, 1:], np.ones(len(levels))])
    quotients = (levels / following) ** ranks
    for k in ranks:
        assert stats.kstest(levels[:, k - 1], "beta", (k, n + 1 - k)).pvalue > 1e-3
        assert stats.kstest(quotients[:, k - 1], "uniform").pvalue > 1e-3
    correlations = np.corrcoef(quotients, rowvar=False)
    np.testing.assert_allclose(correlations, np.eye(n), atol=4 / len(levels) ** 0.5)


@pytest.mark.parametrize("n", [1, 7, 100_000])
def test_spacings_are_the_exponential_draws_of_numpy(n):
    trials = 200_000 // n
    seed = np.random.default_rng(n).bit_generator.random_raw(2)
    spacings = np.random.Generator(np.random.SFC64(seed)).standard_exponential((trials, n + 1))
    assert (spacings > 7.7).sum() > 50  # The ziggurat's tail is reached.
    sums = spacings.cumsum(axis=1)
    levels = sorted_levels(np.random.default_rng(n), trials, n)
    np.testing.assert_allclose(levels, sums[:, :-1] / sums[:, -1:], rtol=0, atol=1e-12)


def test_no_level_is_0_or_1_even_if_spacings_vanish():
    # The first three words from this state are 0, 1 and 2, which all give a spacing of 0.
    levels = np.empty((1, 2))
    _fill_levels((np.uint64(0),) * 4, levels)
    assert ((levels > 0) & (levels < 1)).all()


@pytest.mark.parametrize(
    "crowd",
    [
        Beta(6, 2),
        population("gamma(3)"),
        Truncated(population("normal"), 0, 1),
        Empirical([1, 2, 2, 7]),
        Mixture(["normal", [0, 5]], [2, 1]),
        Ramp(),
        GROUPS,
        Rescaled(GROUPS, 3, 2),
        Groups([GROUPS, "normal", "exponential"], [60, 10, 1]),
    ],
    ids=lambda crowd: crowd.name,
)
def test_both_samplers_give_each_order_statistic_the_same_law(crowd):
    direct = drawn("direct", crowd, 7, seed=1)
    by_table = drawn("quantile", crowd, 7, seed=2)
    assert (np.diff(by_table) >= 0).all()
    assert stats.ks_2samp(direct, by_table, method="asymp").pvalue.min() > 1e-4
    assert stats.ks_2samp(np.ptp(direct, axis=1), np.ptp(by_table, axis=1)).pvalue > 1e-4


def test_groups_keep_their_sizes():
    groups = Groups(["uniform", "uniform(loc=5)"], [1, 2])
    assert ((drawn("quantile", groups, 9) < 1).sum(axis=1) == 3).all()


def test_the_direct_sampler_sorts_the_populations_own_draws():
    expected = np.sort(np.random.default_rng(0).beta(6, 2, (TRIALS, 5)))
    np.testing.assert_array_equal(drawn("direct", Beta(6, 2), 5), expected)


@pytest.mark.parametrize(
    "crowd",
    [
        Herd(2, 2),
        Rescaled(Herd(2, 2), 1, 2),
        Groups([Herd(2, 2), "uniform"], [1, 1]),
        Mixture([GROUPS, "uniform"], [1, 1]),
        Truncated(GROUPS, 0.1, 0.9),
    ],
)
def test_agents_who_may_depend_on_each_other_are_refused(crowd):
    assert not crowd.is_independent
    with pytest.raises(InputError, match="Use the direct sampler"):
        drawn("quantile", crowd, 5)


def test_a_subclass_can_vouch_for_its_own_sample():
    class Quick(Ramp):
        is_independent = True

        def sample(self, rng, trials, agents):
            return rng.random((2, trials, agents)).max(axis=0)

    np.testing.assert_array_equal(drawn("quantile", Quick(), 5), drawn("quantile", Ramp(), 5))
