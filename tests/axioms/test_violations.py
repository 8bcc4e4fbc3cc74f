import random
from fractions import Fraction

import pytest

import capflp
from capflp.axioms import violations
from capflp.axioms.ratios import _splits
from capflp.groupings import groupings


def random_case(rng, agents):
    """Reports with many ties, two capacities, and where a solution that fits them serves each."""
    x = [Fraction(rng.randint(0, 5)) for _ in range(agents)]
    first = rng.randint(1, agents)
    capacities = (first, rng.randint(max(1, agents - first), agents))
    sites = sorted(rng.choice([*x, Fraction(rng.randint(-2, 12), 2)]) for _ in range(2))
    load = rng.randint(agents - capacities[1], first)
    served = [sites[0]] * load + [sites[1]] * (agents - load)
    if rng.random() < 0.8:
        x.sort()
    return x, capacities, served


@pytest.mark.parametrize(
    ("sizes", "cases"), [((2, 6), 250), pytest.param((7, 11), 120, marks=pytest.mark.slow)]
)
def test_the_shortcut_for_pareto_improvements_agrees_with_all_groupings(monkeypatch, sizes, cases):
    def improvement(x, capacities, served, few_agents):
        monkeypatch.setattr(violations, "FEW_AGENTS", few_agents)
        return violations.improvement(lambda _: served, x, capacities)

    rng = random.Random(1)
    seen = set()
    for _ in range(cases):
        x, capacities, served = random_case(rng, rng.randint(*sizes))
        # Each improvement is the next to try, which leads to the border of the optimal solutions.
        while True:
            quick = improvement(x, capacities, served, few_agents=0)
            assert (quick is None) == (improvement(x, capacities, served, few_agents=99) is None)
            seen.add(quick is None)
            if quick is None:
                break
            served = list(map(Fraction, quick.witness["better"]))
            loads = sorted(map(served.count, set(served)), reverse=True)
            assert len(loads) == 1 or (loads[0] <= max(capacities) and loads[1] <= min(capacities))
            if rng.random() < 0.3:
                break
    assert seen == {True, False}


@pytest.mark.parametrize("capacities", [(6,), (2, 4), (6, 6), (5, 1), (2, 3, 2), (1, 3, 1, 2)])
def test_the_splits_are_the_groupings_of_consecutive_agents(capacities):
    consecutive = [
        groups
        for groups in groupings(6, capacities)
        if all(group[-1] - group[0] + 1 == len(group) for group in groups)
    ]
    assert _splits(6, capacities) == consecutive


@pytest.mark.parametrize("agents", [11, pytest.param(20, marks=pytest.mark.slow)])
def test_many_agents_get_proofs_and_witnesses(agents):
    seats = [agents // 2 + 2, agents // 2]
    assert capflp.check("inner-gap", agents, seats).pareto_optimal.evidence == "proof"
    endpoint = capflp.check("endpoint", agents, seats)
    assert endpoint.pareto_optimal.evidence == endpoint.strategyproof.evidence == "witness"
