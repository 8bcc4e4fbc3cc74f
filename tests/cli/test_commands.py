import csv
import json
import subprocess
import sys
from pathlib import Path

import pytest

import capflp
from capflp.cli import main

REPORTS = "id,position\nf,10\na,0\nc,2\nb,1\ne,9\nd,5\n"
MY_RULE = """
def my_rule(reports, capacities):
    middle = sum(reports) / len(reports)
    return (middle, middle), [int(i >= capacities[0]) for i in range(len(reports))]
"""


@pytest.fixture
def command(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "reports.csv").write_text(REPORTS)
    (tmp_path / "my_rule.py").write_text(MY_RULE)

    def run(line, status=0):
        monkeypatch.setattr(sys, "argv", ["capflp", *line.split()])
        with pytest.raises(SystemExit) as stop:
            main()
        out, err = capsys.readouterr()
        assert stop.value.code == status, err
        return err if status else json.loads(out) if "--json" in line else out

    return run


def test_help_imports_nothing_heavy():
    code = "import sys, capflp.cli; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_design_picks_the_regime(command):
    enough = command("design uniform --shares 0.8,0.8 --json")
    assert sorted(enough["percentiles"]) == pytest.approx([0.25, 0.75], abs=1e-6)
    assert (enough["cost"], enough["ratio"], enough["gain"]) == pytest.approx((1 / 8, 1, 0.5))
    scarce = command("design triangular --shares 0.2 --json")
    assert scarce["regime"] == "scarce"
    assert scarce["percentiles"] == pytest.approx([0.1], abs=1e-6)


def test_design_reports_in_the_users_units(command):
    unit = command("design beta(6,2) --shares 0.4,0.2 --json")
    wide = command("design beta(6,2,100,50) --shares 0.4,0.2 --json")
    assert wide["positions"] == pytest.approx([100 + 50 * x for x in unit["positions"]], abs=1e-3)
    assert (wide["cost"], wide["ratio"]) == pytest.approx((50 * unit["cost"], unit["ratio"]))


@pytest.mark.parametrize("source", ["reports.csv", "gamma(3) --range 0,12"])
@pytest.mark.parametrize("shares", ["0.3,0.2", "0.7,0.7"])
def test_design_draws(command, tmp_path, source, shares):
    assert "Gain over the median" in command(f"design {source} --shares {shares} --plot a.png")
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("shares", ["0.4,0.4", "0.8,0.4"])
def test_simulate_nears_the_limit_and_agrees_with_the_plain_mechanism(command, shares):
    limit = command(f"design beta(6,2) --shares {shares} --json")
    line = f"simulate beta(6,2) --shares {shares} --agents 1000 --trials 200 --json"
    batched = command(line)
    assert batched["ratio"] == pytest.approx(limit["ratio"], rel=0.01)
    assert command(f"{line} --threads 2") == batched
    percentiles = ",".join(map(str, limit["percentiles"]))
    assert command(f"{line} --percentiles {percentiles}")["ratio"] == pytest.approx(
        batched["ratio"]
    )


def test_place_keeps_the_files_order_and_ids(command, tmp_path):
    placed = command("place reports.csv --capacities 3,3 --mechanism inner-point -o out.csv --json")
    assert (placed["facilities"], placed["assignment"]) == ([2, 5], [1, 0, 0, 0, 1, 1])
    assert (placed["total_distance"], placed["max_distance"]) == (12, 5)
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))
    assert "".join(row["id"] + row["facility"] for row in rows) == "f2a1c1b1e2d2"
    assert command("place reports.csv --capacities 3,3 --json")["total_distance"] == 7


def test_place_with_scarce_capacity(command):
    assert command("place reports.csv --capacities 3,2 --json")["total_distance"] == 3
    median = command("place reports.csv --capacities 2,1 --mechanism median --json")
    assert (median["facilities"], median["total_distance"]) == ([2, 2], 3)
    assert median["welfare"] == pytest.approx(2.7)


@pytest.mark.parametrize("mechanism", ["optimal", "inner-point", "cap-sd"])
def test_row_order_changes_nothing_even_with_ties(mechanism):
    x, ids = [1, 1, 1, 0], list("abcd")
    forward = capflp.place(x, [2, 2], mechanism, ids=ids)
    backward = capflp.place(x[::-1], [2, 2], mechanism, ids=ids[::-1])
    assert forward.assignment == backward.assignment[::-1]


def test_the_exact_commands(command):
    assert command("worst-case --agents 9 --capacities 5,3 --ranks 2,9 --json")["ratio"] == "7/5"
    proved = command("check inner-point --agents 4 --capacities 2,2 --json")
    assert {(axiom["holds"], axiom["evidence"]) for axiom in proved.values()} == {(True, "proof")}
    broken = command("check my_rule.py:my_rule --agents 4 --capacities 2,2 --json")
    assert broken["strategyproof"]["holds"] is False
    assert broken["strategyproof"]["witness"]
    assert command("exists --agents 6 --capacities 2,2,2 --json")["exists"] is False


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


def test_a_claim_names_the_file_and_the_line_of_its_check(command):
    *_, place = command("claims bayesian/example-2").split()
    file, line = place.rsplit(":", 1)
    assert Path(file).read_text("utf-8").splitlines()[int(line) - 1].startswith("def example_2(")


def test_one_claim_runs_again_to_the_listed_row(command):
    listed = {row["id"]: row for row in command("claims --json")}
    assert command("claims bayesian/theorem-5 --json") == listed["bayesian/theorem-5"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("design bta(2,6) --shares 0.3", "Did you mean 'beta'"),
        ("design normal --shares 0.3", "--range"),
        ("design cauchy --shares 0.7,0.7", "no finite mean"),
        ("design uniform --shares 30,20", "not 30"),
        ("design uniform --shares 0.3;0.2", "--shares"),
        ("design uniform --shares " + ",".join(["0.1"] * 7), "6 facilities, not 7"),
        ("design missing.csv --shares 0.3", "Cannot read missing.csv"),
        ("design reports.csv --shares 0.3 --range 0,5", "from 0 to 10"),
        ("design uniform --shares 0.3 --plot no/a.png", "Cannot write"),
        ("simulate uniform --shares 0.01 --agents 10", "no seat among 10"),
        ("simulate uniform --shares 0.3 --agents 10 --trials 0", "trials"),
        ("simulate uniform --shares 0.3 --agents 10 --trials 1e15", "limits"),
        ("place reports.csv --capacities 3,3 --mechanism optiml", "Did you mean 'optimal'"),
        ("place reports.csv --capacities 2,2 --mechanism inner-point", "4 seats for 6 agents"),
        ("place reports.csv --capacities 3,3 -o reports.csv", "is the input file"),
        ("worst-case --agents 5 --capacities 3,3 --ranks 1,5", "6 seats for 5 agents"),
        ("check my_rule.py:my_rul --agents 4 --capacities 2,2", "Did you mean 'my_rule'"),
        ("check endpoint --agents 2 --capacities 2,2 --set nearest=no", "true or false"),
        ("place reports.csv --capacities 6 --set bounds=1", "not for --set"),
        ("exists --agents 9 --capacities 2,2", "4 seats for 9 agents"),
        ("claims bayesian/theorem5", "Did you mean 'bayesian/theorem-5'"),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cause(command, line, cause):
    assert cause in command(line, status=2)
