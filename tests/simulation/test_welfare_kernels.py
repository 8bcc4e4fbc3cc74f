from itertools import permutations, product

import numpy as np
import pytest

from capflp.game.equilibria import greedy_equilibrium
from capflp.problem import InputError
from capflp.simulation.welfare_kernels import optimal_welfare, percentile_welfare, welfare


@pytest.mark.parametrize("seats", [(3,), (3, 2), (1, 2, 2)])
def test_kernels_match_the_game_and_brute_force(seats):
    x = np.sort(np.random.default_rng(0).random((70, 8)))
    ranks = list(product((1, 2, 5, 8), repeat=len(seats)))
    best, achieved = welfare(x, [seats] * len(ranks), ranks)
    for t in (0, 69):
        row = x[t].tolist()
        games = [greedy_equilibrium(row, [row[r - 1] for r in at], seats) for at in ranks]
        assert achieved[t] == pytest.approx([game.welfare(row) for game in games])
        least = min(
            sum(
                np.abs(g - np.sort(g)[len(g) // 2]).sum()
                for g in np.split(x[t, list(p)], np.cumsum(seats)[:-1])
            )
            for p in permutations(range(8), sum(seats))
        )
        assert best[t] == pytest.approx(sum(seats) - least)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: optimal_welfare(np.zeros((2, 4)), [3]), "Give samples"),
        (lambda: optimal_welfare(np.zeros((2, 4)), [[3, 2]]), "more than 4 agents"),
        (lambda: percentile_welfare(np.zeros((2, 4)), [[3]], [[5]]), "from 1 to 4"),
        (lambda: percentile_welfare(np.zeros((2, 4)), [[3]], [[0]]), "from 1 to 4"),
    ],
)
def test_what_a_kernel_would_misread_is_refused(call, cause):
    with pytest.raises(InputError, match=cause) as error:
        call()
    # A caller in Python is not told of the command line's options.
    assert "--" not in str(error.value)
