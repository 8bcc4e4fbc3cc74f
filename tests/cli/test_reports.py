import csv

import pytest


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


def test_place_says_that_it_ignores_weights_and_does_not_read_them(streams, tmp_path):
    (tmp_path / "w.csv").write_text("name,km,weight\na,0,1\nb,1,\nc,10,900\n")
    out, err = streams("place w.csv --capacities 3")
    assert "Total distance: 10." in out
    assert "The weights in column 'weight' are ignored" in err


def test_standard_output_gets_only_the_table(streams, tmp_path):
    (tmp_path / "loud.py").write_text("def rule(x, capacities):\n    print('hi')\n    return 2\n")
    out, err = streams("place reports.csv --capacities 6 --mechanism loud.py:rule -o -")
    assert [row["id"] for row in csv.DictReader(out.splitlines())] == list("facbed")
    assert "Total distance" in err
    assert not (tmp_path / "-").exists()


def test_place_prints_positions_far_from_0_apart(command, tmp_path):
    (tmp_path / "far.csv").write_text("x\n98765432.25\n98765433.5\n")
    assert {"98765432.25", "98765433.5"} <= set(command("place far.csv --capacities 1,1").split())


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("place reports.csv --capacities 3,3 --mechanism optiml", "Did you mean 'optimal'"),
        ("place reports.csv --capacities 2,2 --mechanism inner-point", "4 seats for 6 agents"),
        ("place reports.csv --capacities 3,3 -o reports.csv", "is the input file"),
        ("place reports.csv --capacities 6 --set bounds=1", "not for --set"),
        ("place reports.csv --capacities 6 -o out.xls", "Cannot write out.xls as .xls"),
        ("place reports.csv --capacities 6 -o - --json", "both need standard output"),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cause(command, line, cause):
    assert cause in command(line, status=2)
