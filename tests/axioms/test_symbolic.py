import math
from fractions import Fraction
from itertools import count, product

import pytest

from capflp.axioms.solving import OutOfReachError, solve
from capflp.axioms.symbolic import Explorer, piecewise
from capflp.axioms.symbols import as_form, term, variables


def test_the_symbolic_run_agrees_with_fractions():
    def function(x):
        a, b, c = x
        near = a if abs(a - c) <= abs(2 * b - c - 1) else b
        return [near, max(abs(a) - 1, 2 * abs(b - c)), abs(abs(a - b) - 1) / 2]

    explorer, x = Explorer(3, ordered=False), variables(3)
    paths = explorer.paths(lambda: [term(as_form(y, 3)) for y in function(explorer.x)])
    terms = piecewise(list(paths))
    for point in product(map(Fraction, (-1, 0, 1, 3)), repeat=3):
        fixed = [v == int(value) for v, value in zip(x, point, strict=True)]
        assert solve(fixed, terms) == function(point)


def only_value(function):
    explorer = Explorer(2, ordered=True)
    [(_, value)] = explorer.paths(lambda: function(*explorer.x))
    return value


def test_symbols_compute_as_numbers_do():
    assert only_value(lambda a, b: (+a * (b - b + 3)).form) == (3, 0, 0)
    assert only_value(lambda a, b: (1 - a / 2).form) == (Fraction(-1, 2), 0, 1)
    assert only_value(lambda a, b: (bool(a - a), a < math.inf, a == "a")) == (False, True, False)


def never_ends(a, b):
    while a <= b:
        pass


@pytest.mark.parametrize(
    ("function", "reason"),
    [
        (lambda a, b: a * b, "multiplies"),
        (lambda a, b: a + math.inf, "computes with inf"),
        (lambda a, b: a.is_integer(), "applies is_integer"),
        (never_ends, "too many comparisons"),
    ],
)
def test_what_is_not_linear_ends_the_run(function, reason):
    with pytest.raises(OutOfReachError, match=reason):
        only_value(function)


def test_too_many_paths_end_the_run(monkeypatch):
    monkeypatch.setattr("capflp.axioms.symbolic.MAX_PATHS", 5)
    explorer = Explorer(3, ordered=False)
    with pytest.raises(OutOfReachError, match="more than 5 paths"):
        list(explorer.paths(lambda: sorted(explorer.x)))


def test_paths_that_form_no_tree_are_refused():
    explorer, runs = Explorer(1, ordered=False), count()
    paths = list(explorer.paths(lambda: [explorer.x[0] < next(runs)]))
    with pytest.raises(OutOfReachError, match="same reports in each run"):
        piecewise(paths)
