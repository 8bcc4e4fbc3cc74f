import pytest

import capflp
from capflp.problem import InputError


@pytest.mark.parametrize(
    ("name", "facilities"), [("Median", (2, 2)), ("leftmost", (0, 0)), ("endpoint", (0, 9))]
)
def test_a_percentile_mechanism_keeps_its_name_when_capacity_is_scarce(name, facilities):
    placed = capflp.place([0, 1, 2, 5, 9], [2, 1], name)
    assert placed.facilities == facilities
    assert placed.assignment.count(None) == 2


@pytest.mark.parametrize(
    ("choice", "cause"),
    [
        ("inner-point", "needs a seat for every agent"),
        ("medain", "Did you mean 'median'"),
        ("rules.py", "Name the function too"),
        ("absent.py:first", "There is no file"),
        ("rules.py:frist", "Did you mean 'first'"),
        ("broken.py:first", "Cannot load broken.py"),
    ],
)
def test_a_choice_that_does_not_fit_is_explained(choice, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "rules.py").write_text("def first(reports, capacities):\n    return reports[:2]\n")
    (tmp_path / "broken.py").write_text("1 / 0\n")
    with pytest.raises(InputError, match=cause):
        capflp.place([0, 1, 2, 5], [1, 1], choice)
