import numpy as np
import pandas as pd
import pytest
from scipy import stats

import capflp
from capflp import design, simulate
from capflp.populations import Mixture, population
from capflp.problem import InputError


def test_populations_come_in_many_forms(tmp_path):
    (tmp_path / "towns.csv").write_text("position,weight\n1,2\n4,1\n9,1\n")
    towns = [1, 1, 4, 9]
    forms = [np.array(towns), pd.Series(towns), capflp.read_positions(tmp_path / "towns.csv")]
    assert {design(form, [0.9, 0.7]).cost for form in forms} == {design(towns, [0.9, 0.7]).cost}
    cost = design("normal", [0.7, 0.6]).cost
    for form in (stats.Normal(), stats.norm, Mixture(["normal", stats.norm()], [1, 1])):
        assert design(form, [0.7, 0.6]).cost == pytest.approx(cost)
        assert simulate(form, [0.7, 0.6], 2e1, trials=1e2).trials == 100


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("cauchy", "no finite mean"),
        ("gama(3)", "Did you mean 'gamma'"),
        ("gamma", r"gamma\(a, loc"),
        ("gamma(-1)", "out of range"),
        ("beta(0,1)", "positive"),
        ("beta(2,x)", "'x' is not a number"),
        ("poisson(3)", "discrete"),
        ("print('run')", "not a number"),
    ],
)
def test_a_bad_name_is_explained(name, cause):
    with pytest.raises(InputError, match=cause):
        population(name)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: population(None), "A population is"),
        (lambda: population(3.5), "A population is"),
        (lambda: population({"a": 1}), "A population is"),
        (lambda: population(stats.Normal), "A population is"),
        (lambda: population(pd.DataFrame({"x": [1, 2]})), "one column"),
        (lambda: population("triangular(2)"), "takes no parameters"),
        (lambda: population("2*beta"), "is not a distribution"),
        (lambda: population(stats.poisson(3)), "discrete"),
        (lambda: population(stats.gamma), "its parameters"),
        (lambda: population(stats.norm([0, 1])), "several distributions"),
    ],
)
def test_what_is_no_population_is_explained(call, cause):
    with pytest.raises(InputError, match=cause) as error:
        call()
    # A caller in Python is not told of the command line's options.
    assert "--" not in str(error.value)
