import numpy as np

from capflp import greedy_equilibrium
from capflp.game.seating import seat_agents, seat_crowds
from capflp.plane.metrics import comparable_distances


def test_the_euclidean_game_is_that_of_the_scarce_paper():
    rng = np.random.default_rng(0)
    for _ in range(100):
        positions, sites = rng.integers(4, size=(9, 2)), rng.integers(4, size=(3, 2))
        capacities = rng.integers(1, 4, size=3).tolist()
        far = comparable_distances(positions, sites, "euclidean")
        expected = greedy_equilibrium(positions, sites, capacities).assignment
        assert seat_agents(far, capacities) == expected


def test_a_crowd_is_seated_as_its_agents_would_be():
    rng = np.random.default_rng(1)
    for _ in range(100):
        far, sizes = rng.integers(3, size=(4, 3)), rng.integers(1, 5, size=4).tolist()
        capacities = rng.integers(1, 5, size=3).tolist()
        crowd_of = np.repeat(range(4), sizes)
        singly = zip(crowd_of, seat_agents(far[crowd_of], capacities), strict=True)
        together = []
        for crowd, facility, taken in seat_crowds(far, sizes, capacities):
            together += [(crowd, facility)] * taken
        assert sorted(together) == sorted(pair for pair in singly if pair[1] is not None)
