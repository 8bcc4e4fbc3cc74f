from itertools import product

import numpy as np
import pytest
from scipy import stats

from capflp.limits.scarce_design import best_stable, scarce_optimum
from capflp.limits.served import limit_cost
from capflp.populations import Beta, Empirical, Normal, Triangular, Uniform
from capflp.problem import InputError


def test_closed_forms():
    assert float(best_stable(Triangular(), [0.2]).percentiles[0]) == pytest.approx(0.1, abs=1e-6)
    assert scarce_optimum(Uniform(), [0.3, 0.2, 0.1]).cost == pytest.approx(0.14 / 4)
    assert best_stable(Beta(2, 2), [0.2, 0.2], shared_sites=False).percentiles == pytest.approx(
        (0.3, 0.7)
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_atoms_match_a_search_over_percentiles(seed):
    rng = np.random.default_rng(seed)
    crowd, shares = Empirical(rng.random(12), rng.integers(1, 4, 12)), (0.3, 0.15)
    pairs = [
        (a, b) for a, b in product(np.arange(41) / 40, repeat=2) if a == b or abs(a - b) >= 0.45
    ]
    sites = {tuple(crowd.quantile(pair)) for pair in pairs}
    best = best_stable(crowd, shares)
    assert best.cost == pytest.approx(limit_cost(crowd, shares, best.positions), abs=1e-9)
    assert best.cost <= min(limit_cost(crowd, shares, y) for y in sites) + 1e-9
    assert scarce_optimum(crowd, shares).cost <= best.cost + 1e-9


@pytest.mark.parametrize("search", [best_stable, scarce_optimum])
def test_any_population_is_taken_in_its_own_units(search):
    unit = search("beta(2,6)", [0.3, 0.2])
    wide = search(stats.beta(2, 6, loc=5, scale=10), [0.3, 0.2])
    assert wide.cost == pytest.approx(10 * unit.cost, rel=1e-6)
    assert wide.positions == pytest.approx(5 + 10 * np.array(unit.positions), abs=1e-3)
    assert search([1, 4, 4, 9], [0.5]).positions == (4,)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: best_stable(Normal(), [0.2]), "bounded population"),
        (lambda: best_stable(Uniform(), [0.6, 0.6]), "not scarce"),
        (lambda: best_stable(Uniform(), [0.1] * 7), "limit is 6"),
        (lambda: best_stable(Uniform(), [0.3] * 3, shared_sites=False), "no room"),
        (lambda: best_stable(Uniform(), [0.3], shared_sites="no"), "True or False"),
        (lambda: scarce_optimum([1e13, 1e13 + 1], [0.3]), "too far from 0"),
        (lambda: scarce_optimum(None, [0.3]), "A population is"),
    ],
)
def test_bad_arguments_are_explained(call, cause):
    with pytest.raises(InputError, match=cause) as error:
        call()
    # A caller in Python is not told of the command line's options.
    assert "--" not in str(error.value)


def test_too_many_atoms_to_try_come_near_their_distribution():
    data = Beta(2, 6).quantile((np.arange(20_001) + 0.5) / 20_001)
    smooth = best_stable(Beta(2, 6), [0.3, 0.2])
    assert best_stable(data, [0.3, 0.2]).cost == pytest.approx(smooth.cost, rel=1e-3)
