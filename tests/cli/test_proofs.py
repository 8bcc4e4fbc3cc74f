import pytest


def test_the_exact_commands(command):
    assert command("worst-case --agents 9 --capacities 5,3 --ranks 2,9 --json")["ratio"] == "7/5"
    proved = command("check inner-point --agents 4 --capacities 2,2 --json")
    assert {(axiom["holds"], axiom["evidence"]) for axiom in proved.values()} == {(True, "proof")}
    broken = command("check my_rule.py:my_rule --agents 4 --capacities 2,2 --json")
    assert broken["strategyproof"]["holds"] is False
    assert broken["strategyproof"]["witness"]
    assert command("exists --agents 6 --capacities 2,2,2 --json")["exists"] is False
    assert command("exists --agents 9 --capacities 3,3,3 --json")["evidence"] == "written"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("worst-case --agents 5 --capacities 3,3 --ranks 1,5", "6 seats for 5 agents"),
        ("check my_rule.py:my_rul --agents 4 --capacities 2,2", "Did you mean 'my_rule'"),
        ("check endpoint --agents 2 --capacities 2,2 --set nearest=no", "true or false"),
        ("exists --agents 9 --capacities 2,2", "4 seats for 9 agents"),
        ("exists --agents 9 --capacities 4,3,3", "no written proof"),
        ("exists --agents 0 --capacities 2,2", "at least 1"),
        ("check inner-gap --agents 21 --capacities 11,11", "1 to 20 agents"),
        ("check cap-sd --agents 11 --capacities 6,6", "on_sorted_reports"),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cause(command, line, cause):
    assert cause in command(line, status=2)
