import numpy as np
import pytest

from capflp.api import evaluation
from capflp.api.choice import chosen
from capflp.mechanisms.registry import registered
from capflp.problem import InputError

NAMES = [*registered(), "extremes"]
# Agents and capacities, in both regimes.
SIZES = [
    (1, (1,)),
    (3, (2, 2)),
    (8, (4, 4)),
    (8, (7, 1)),
    (9, (5, 7)),
    (9, (8, 3)),
    (6, (6, 6)),
    (9, (2, 4, 3)),
    (9, (4,)),
    (9, (3, 2)),
    (9, (3, 5)),
    (12, (2, 4, 3)),
]
RANKS = [[1, 9, 5], [4, 5, 7], [6, 4, 6], [3, 3, 3], [2, 6, 8], [3, 1, 2]]
COMPILED = {
    "extended-endpoint",
    *evaluation._SERVED_BY_RANK,
    *evaluation._SERVED_BY_NEAREST,
    *evaluation._SERVED_BY_COMPETITION,
}


def parameter_sets(facilities):
    percentiles = [0.7, 0.25, 0.5][:facilities]
    yield from [{}, {"nearest": True}, {"fixed_sides": True}, {"left": 1}]
    yield from [{"percentiles": percentiles}, {"percentiles": percentiles, "nearest": True}]
    for ranks in RANKS:
        yield {"ranks": ranks[:facilities]}


def answer(make, x):
    try:
        return np.hstack(make()(x))
    except InputError as error:
        return str(error)


def both_paths(name, parameters, rule, seats, x):
    def quickest():
        return evaluation.of_registered(name, parameters, rule, seats, x.shape[1], seed=3)

    def plain():
        return evaluation.against_optimum(evaluation.one_by_one(rule, seats, seed=3), seats)

    return answer(quickest, x), answer(plain, x)


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_every_name_gives_the_numbers_and_refusals_of_the_plain_path(name):
    rng = np.random.default_rng(0)
    trials = 30 if name in COMPILED else 2
    compared = 0
    for agents, seats in SIZES:
        shape = (trials, agents)
        # Eighths tie exactly, and tenths only up to rounding.
        samples = [rng.random(shape), rng.integers(9, size=shape) / 8, rng.random(shape).round(1)]
        for parameters in parameter_sets(len(seats)):
            try:
                rule = chosen(name, seats, agents, parameters)
            except InputError:
                continue
            for x in samples:
                quick, plain = both_paths(name, parameters, rule, seats, np.sort(x))
                if isinstance(plain, str):
                    assert quick == plain
                else:
                    np.testing.assert_allclose(quick, plain, rtol=1e-12, atol=1e-13)
                    compared += 1
    assert compared > 0 or name not in COMPILED


@pytest.mark.parametrize(
    ("name", "seats", "parameters"),
    [
        ("Median ", (3, 2), {}),
        ("percentile", (3, 5), {"ranks": [4, 5]}),
        ("endpoint", (5, 7), {}),
        ("inner-gap", (5, 7), {}),
        ("extended-endpoint", (5, 7), {}),
    ],
)
def test_a_compiled_mechanism_is_run_only_once(name, seats, parameters):
    rule = chosen(name, seats, 9, parameters)
    runs = []

    def counted(reports, capacities):
        runs.append(reports)
        return rule(reports, capacities)

    evaluate = evaluation.of_registered(name, parameters, counted, seats, 9, seed=0)
    evaluate(np.sort(np.random.default_rng(0).random((20, 9))))
    assert len(runs) == 1
