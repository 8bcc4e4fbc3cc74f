import pytest

import capflp


@pytest.mark.slow
@pytest.mark.parametrize(
    ("population", "shares", "agents"),
    [
        ("beta(6,2,100,50)", [0.4, 0.3], 20),
        ("nested-uniform", [0.2, 0.1, 0.1], 30),
        ("gamma(3)", [0.8, 0.5, 0.3], 15),
        ([1, 1, 2, 5, 9, 9, 9, 30], [0.7, 0.6], 12),
    ],
)
def test_both_costs_are_what_simulation_finds(population, shares, agents):
    best = capflp.design(population, shares, agents=agents)
    assert best.cost <= best.limit_ranks_cost
    assert best.saving == pytest.approx(1 - best.cost / best.limit_ranks_cost)
    for options, cost in [({"ranks": best.ranks}, best.cost), ({}, best.limit_ranks_cost)]:
        run = capflp.simulate(population, shares, agents, trials=40_000, **options)
        assert run.capacities == best.capacities
        distance = run.achieved
        if best.is_scarce:
            length = best.bounds[1] - best.bounds[0]
            distance = (sum(best.capacities) / agents - run.achieved) * length
        assert distance == pytest.approx(cost, rel=0.015)


def test_one_agent_and_one_position_cost_nothing():
    assert capflp.design("normal", [1], agents=1).cost == 0
    assert capflp.design([3, 3], [0.5, 0.25], agents=8).saving == 0


@pytest.mark.parametrize(
    ("population", "shares", "agents", "cause"),
    [
        ("uniform", [0.5], 0, "1 to 300 agents"),
        ("uniform", [0.5], 10**6, "leave out agents="),
        ("uniform", [0.5], 2.5, "whole number"),
        ("uniform", [0.05], 10, "no seat"),
        (capflp.Groups(["uniform", "beta(2,6)"], [1, 1]), [0.5], 10, "independent"),
    ],
)
def test_refusals(population, shares, agents, cause):
    with pytest.raises(capflp.InputError, match=cause):
        capflp.design(population, shares, agents=agents)
