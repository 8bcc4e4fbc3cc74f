import itertools

import numpy as np
import pytest

import capflp
from capflp.game.equilibria import equilibrium_assignments
from capflp.game.rules import welfare
from capflp.proofs.stability import instability


@pytest.mark.slow
@pytest.mark.parametrize(
    ("n", "seats"), [(6, (3, 2)), (6, (2, 1, 2)), (8, (2, 2, 2)), (8, (3, 2, 2))]
)
def test_the_block_criterion_agrees_with_the_game(n, seats):
    rng = np.random.default_rng(n)
    for ranks in itertools.product(range(1, n + 1), repeat=len(seats)):
        if found := instability(n, seats, ranks):
            game = (found.profile, found.facilities)
            assert set(found.equilibria) <= set(equilibrium_assignments(*game, seats))
            assert len({welfare(*game, each) for each in found.equilibria}) == 2
            continue
        for x in rng.integers(7, size=(25, n)):
            y = np.sort(x)[np.array(ranks) - 1]
            costs = {
                sum(abs(a - y[j]) for a, j in zip(x, each, strict=True) if j is not None)
                for each in equilibrium_assignments(x, y, seats)
            }
            assert len(costs) == 1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: instability(5.5, [2, 2], [1, 4]), "agents must be a whole"),
        (lambda: instability(4, [2, 2], [1, 4]), "not scarce"),
        (lambda: instability(5, [2, 2], 3), "ranks must be a list"),
        (lambda: instability(5, [2, 2], [0, 4]), "from 1 to 5, not 0"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(capflp.InputError, match=message):
        call()
