import pytest

from capflp.cli.options import mechanism_parameters

BLEND = """
def blend(x, capacities, alpha=0, seed=None):
    return (1 - alpha) * sorted(x)[len(x) // 2] + alpha * sum(x) / len(x)

def broken(x, capacities):
    return x[len(x)]
"""


def test_a_users_parameters_and_errors_reach_the_command_line(command, tmp_path):
    (tmp_path / "blend.py").write_text(BLEND)
    check, rule = "check blend.py:blend --agents 3 --capacities 3", "--mechanism blend.py:blend"
    found = command(f"{check} --set alpha=1/2 --range 10,11 --free-choice --ratios --json")
    assert found["total_ratio"]["ratio"] == "7/6"
    assert found["strategyproof"]["witness"]["profile"][0] == "10"
    place = f"place reports.csv --capacities 6 {rule} --set alpha=0.5 --json"
    assert command(place)["facilities"] == [4.75]
    simulate = f"simulate uniform --shares 1 --agents 3 --trials 50 {rule} --set seed=a --json"
    assert command(f"{simulate} --set alpha=1")["ratio"] > 1.01
    assert "takes no beta" in command(f"{simulate} --set beta=1", status=2)
    assert "blend.py, line 6" in command(check.replace(":blend", ":broken"), status=2)


def test_a_parameter_gets_the_type_that_its_text_shows():
    found = mechanism_parameters(None, "1,3", ["on=True", "n=3", "a-b=1/4,x"])
    assert found == {"ranks": [1, 3], "on": True, "n": 3, "a_b": [0.25, "x"]}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("place reports.csv --capacities 2.5", "--capacities takes whole numbers"),
        ("place reports.csv --capacities 1e400", "too large"),
        ("place reports.csv --capacities 6 --set alpha", "NAME=VALUE"),
        ("place reports.csv --capacities 6 --set a=1 --set a=2", "given twice"),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cause(command, line, cause):
    assert cause in command(line, status=2)
