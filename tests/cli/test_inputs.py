import io
import json
import sys

import pytest

TOWNS = "Towns\ntown;km;people\nAsh;0,5;70\nTotal;0,5;70\nBay;12;30\n\nSource: a census\n"
COMMANDS = [
    "place {} --capacities 2",
    "design {} --shares 0.5",
    "simulate {} --shares 0.5 --agents 4 --trials 5",
]


@pytest.mark.parametrize("line", COMMANDS)
def test_each_command_says_what_it_read(streams, tmp_path, line):
    (tmp_path / "t.csv").write_text(TOWNS)
    out, err = streams(line.format("t.csv") + " --position km --header 2 --skip 4 --json")
    assert err.splitlines()[0] == (
        "Read 2 rows from t.csv (header in row 2, decimal comma): position 'km', no weight, "
        "id 'town'. Columns not used: 'people'."
    )
    read = json.loads(out)["read"]
    assert [f"Note: {note}" for note in read.pop("notes")] == err.splitlines()[1:]
    assert read == {
        "file": "t.csv",
        "rows": 2,
        "sheet": None,
        "header_row": 2,
        "position": "km",
        "weight": None,
        "id": "town",
        "unit": None,
        "decimal": ",",
        "delimiter": ";",
        "encoding": "utf-8",
        "unused_columns": ["people"],
        "left_out_rows": [1, 4, 7],
    }


@pytest.mark.parametrize("line", COMMANDS)
def test_a_dash_is_standard_input(command, monkeypatch, line):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"x\n1\n5\n")))
    read = command(line.format("-") + " --json")["read"]
    assert (read["file"], read["rows"]) == ("standard input", 2)


def test_errors_name_options_as_the_command_line_has_them(command, tmp_path):
    (tmp_path / "t.csv").write_text("a,b\n4,2\n")
    assert "Choose one with --position." in command("place t.csv --capacities 2", status=2)


def test_a_closed_standard_input_is_explained(command, monkeypatch):
    monkeypatch.setattr("sys.stdin", None)
    assert "it is closed" in command("place - --capacities 2", status=2)
