"""`design` and `simulate` under the maximum and the l_p costs."""

import numpy as np
import pytest
from scipy import stats

import capflp
from capflp import design, simulate


@pytest.mark.parametrize(
    ("objective", "cost", "optimum", "median"),
    [("max", 0.3, 0.25, 0.5), ("L2", (0.07 / 3) ** 0.5, 48**-0.5, 12**-0.5)],
)
def test_the_uniform_has_its_closed_forms_in_the_users_units(objective, cost, optimum, median):
    best = design(stats.uniform(1e6, 10), [0.7, 0.7], objective=objective)
    assert best.objective == objective.lower()
    assert best.positions == pytest.approx((1e6 + 3, 1e6 + 7), abs=1e-6)
    costs = (best.cost, best.optimal_cost, best.median_cost)
    assert costs == pytest.approx((10 * cost, 10 * optimum, 10 * median))
    assert (best.ratio, best.gain) == pytest.approx((cost / optimum, 1 - cost / median))
    assert best.cost_meaning in repr(best)


def test_the_total_by_any_name_is_the_default():
    for shares, name in [([0.3], "total"), ([0.8, 0.6], "l1")]:
        named = simulate("uniform", shares, 10, trials=20, objective=name)
        assert named == simulate("uniform", shares, 10, trials=20)
        assert "objective" not in repr(named)


def test_one_facility_for_the_maximum_stands_at_the_middle_of_the_range():
    best = design("triangular", [1], objective="max")
    assert (*best.positions, best.cost, best.ratio) == pytest.approx((0.5, 0.5, 1))
    assert capflp.plot_design(best).axes[0].get_title() == "Objective: max"
    # For the total, the percentile would be 1/2.
    run = simulate("triangular", [1], 10, trials=2, objective="max")
    assert run.percentiles == best.percentiles != (0.5,)


@pytest.mark.parametrize(
    ("objective", "cost", "centre"),
    [
        ("max", lambda d: d.max(), lambda x: (x.min() + x.max()) / 2),
        ("l2", lambda d: np.sqrt(np.mean(d**2)), np.mean),
    ],
)
def test_a_function_is_judged_on_its_own_samples_against_that_optimum(objective, cost, centre):
    samples = []

    def first(reports, capacities):
        samples.append(np.array(reports))
        return reports[0]

    name = objective.upper()
    run = simulate("beta(2,6,5,3)", [1], 7, trials=30, mechanism=first, objective=name)
    assert run.achieved == pytest.approx(np.mean([cost(abs(x - x[0])) for x in samples]))
    assert run.optimal == pytest.approx(np.mean([cost(abs(x - centre(x))) for x in samples]))


@pytest.mark.parametrize("objective", ["max", "l1.5"])
@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        ("extended-ranking", {"percentiles": [0.4, 0.7]}),
        ("percentile", {"percentiles": [0.2, 0.8]}),
        ("inner-gap", {}),
        ("extended-endpoint", {}),
    ],
)
def test_a_name_gives_the_numbers_of_its_function(name, parameters, objective):
    def run(mechanism, **given):
        options = {"trials": 20, "objective": objective, "mechanism": mechanism}
        return simulate("triangular", [0.8, 0.6], 9, **options, **given)

    by_name, by_function = run(name, **parameters), run(capflp.mechanism(name, **parameters))
    assert by_name.achieved == pytest.approx(by_function.achieved, rel=1e-12)
    assert by_name.ratio > 1


def test_optimal_minimises_the_objective_that_it_is_judged_by():
    def ratio(mechanism, objective):
        return simulate(
            "uniform", [0.8, 0.6], 9, trials=20, mechanism=mechanism, objective=objective
        ).ratio

    assert ratio("optimal", "l3") == 1
    assert ratio(capflp.mechanism("optimal", objective="max"), "max") == pytest.approx(1)
    assert ratio(capflp.mechanism("optimal", objective="total"), "max") > 1.1


def test_a_mechanisms_own_objective_keeps_its_released_meaning(caplog):
    def rule(reports, capacities, objective="near"):
        return [min(reports) if objective == "far" else sorted(reports)[2]]

    def run(mechanism, **given):
        return simulate("uniform", [1], 5, trials=20, mechanism=mechanism, **given)

    minimax = run("optimal", objective="max")
    assert minimax.objective == "total"
    assert minimax.ratio == run(capflp.mechanism("optimal", objective="max")).ratio > 1.01
    assert "sets the mechanism's own parameter" in caplog.text
    assert run(rule, objective="far").ratio > 1.5 > run(rule).ratio


@pytest.mark.parametrize("call", [design, lambda *a, **k: simulate(*a, 10, ranks=[5], **k)])
@pytest.mark.parametrize(
    ("population", "share", "objective", "cause"),
    [
        ("normal", 1, "max", "unbounded, so the maximum .* Give bounds"),
        ("t(3)", 1, "l3", "moment of order 3 is infinite"),
        ("normal", 0.5, "l2", "needs a seat for every agent"),
        ("uniform", 1, "nash", "Unknown objective 'nash'"),
        ("uniform", 1, "", "Unknown objective"),
        ("uniform", 1, 2, "Unknown objective"),
    ],
)
def test_both_functions_refuse_with_the_reason(call, population, share, objective, cause):
    with pytest.raises(capflp.InputError, match=cause):
        call(population, [share], objective=objective)


def test_combinations_that_are_not_supported_are_refused():
    with pytest.raises(capflp.OptionError, match="total distance only"):
        design("uniform", [1], agents=10, objective="max")
    with pytest.raises(capflp.InputError, match="limited to 2,000 agents"):
        simulate("uniform", [0.5] * 3, 2001, objective="l3")
    groups = capflp.Groups(["uniform", "uniform(2,5)"], [1, 1])
    with pytest.raises(capflp.InputError, match="use a Mixture"):
        design(groups, [0.5, 0.5], objective="max")
