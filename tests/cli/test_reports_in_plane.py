from functools import partial
from pathlib import Path

import pandas as pd
import pytest

import capflp

HOMES = "name,east,north\nAda,0,0\nBo,1,4\nCy,2,1\nDi,6,2\nEd,7,5\n"
PLACE = "place homes.csv --coordinates east,north --capacities"


@pytest.fixture(autouse=True)
def homes(streams):
    Path("homes.csv").write_text(HOMES)


def test_json_has_pairs_and_the_answers(command):
    lists = "--mechanism percentile --ranks 2,3:3,3 --range 0,10:0,5"
    result = command(f"{PLACE} 2,1 {lists} --metric manhattan --json")
    assert result["facilities"] == [[1, 2], [2, 2]]
    assert result["welfare"] == pytest.approx(3 - 6 / 15)
    assert (result["metric"], result["truthful"], result["stable"]) == ("manhattan", True, True)
    assert result["read"]["coordinates"] == ["east", "north"]


def test_text_has_the_answers(command):
    text = command(f"{PLACE} 2,1 --mechanism median")
    assert "\nTruthful: no. " in text
    assert "\nStable: yes. " in text


def test_the_axis_is_a_parameter(command):
    result = command(f"{PLACE} 3,3 --mechanism extended-ranking --ranks 2,4 --set axis=y --json")
    assert result["facilities"] == [[2, 1], [2, 4]]


@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("a.csv", pd.read_csv),
        ("a.json", pd.read_json),
        ("a.xlsx", partial(pd.read_excel, engine="openpyxl")),
    ],
)
def test_the_table_has_both_coordinates_and_the_metrics_distance(command, name, read):
    command(f"{PLACE} 2 --mechanism median --metric manhattan -o {name}")
    table = read(name).set_index("id")
    assert list(table) == ["x", "y", "facility", "facility_x", "facility_y", "distance"]
    assert table.loc["Bo"].tolist() == [1, 4, 1, 2, 2, 3]
    assert table["distance"].dropna().to_dict() == {"Bo": 3, "Cy": 1}


@pytest.mark.parametrize("columns", ["--coordinates east,north", "--position north"])
def test_a_plot_has_the_headings_on_its_axes(command, columns):
    command(f"place homes.csv {columns} --capacities 2 --mechanism median --plot a.svg")
    assert "north" in Path("a.svg").read_text()


@pytest.mark.parametrize(
    ("text", "columns", "is_noted"),
    [
        ("Lon;Lat\n8,6;50,1\n8,7;50,2\n", "lon,lat", True),
        ("a,b\n8.6°,50.1°\n8.7°,50.2°\n", "a,b", True),
        ("plate,along\n8.6,50.1\n8.7,50.2\n", "plate,along", False),
    ],
)
def test_degrees_get_a_note(streams, text, columns, is_noted):
    Path("map.csv").write_text(text)
    out, err = streams(f"place map.csv --coordinates {columns} --capacities 2 --mechanism median")
    assert ("Project them first" in err) == is_noted
    assert "8.6  50.1" in out


def test_degrees_in_a_data_frame_get_a_note(caplog):
    capflp.place(pd.DataFrame({"longitude": [8.6], "latitude": [50.1]}), [1])
    assert "Project them first" in caplog.text


def test_two_columns_with_no_header_need_no_note():
    Path("bare.csv").write_text("0,3\n1,4\n")
    table = capflp.read_positions("bare.csv", coordinates=(1, 2))
    assert (table.positions.tolist(), table.note) == ([[0, 3], [1, 4]], "")


@pytest.mark.parametrize(
    ("text", "cause"),
    [("x,y\n1,2\n3,\n", "Row 3, column 'y'"), ("x,y\n1 km,2 m\n3 km,4 m\n", "one unit")],
)
def test_a_bad_second_column_is_explained(command, text, cause):
    Path("bad.csv").write_text(text)
    assert cause in command("place bad.csv --coordinates x,y --capacities 2", status=2)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--coordinates east", "Set --coordinates X,Y"),
        ("--coordinates east,2", "Both coordinates"),
        ("--coordinates east,up", "No column 'up'"),
        ("--coordinates east,north --position east", "Drop --position"),
        ("--coordinates east,north --metric taxi", "Unknown metric"),
        ("--coordinates east,north --plot a.gif", "must end in"),
        ("--position east --ranks 1:2", "needs --coordinates"),
    ],
)
def test_bad_options_are_explained(command, options, cause):
    assert cause in command(f"place homes.csv --capacities 2 {options}", status=2)


def test_a_column_with_no_heading_gets_the_usual_label(command, monkeypatch):
    drawn = []
    monkeypatch.setattr(
        "capflp.api.plot_placement.plot_placement", lambda *given: drawn.append(given[-1])
    )
    Path("blank.csv").write_text("name,east,\nAda,0,7\nBo,1,4\n")
    for columns in ("--coordinates 2,3", "--position 3"):
        command(
            f"place blank.csv {columns} --header 1 --capacities 2 --mechanism median --plot a.svg"
        )
    assert drawn == [["east", "y"], ["Position"]]


@pytest.mark.parametrize(
    ("columns", "is_noted"), [("", True), ("--position x", False), ("--coordinates x,y", False)]
)
def test_x_beside_y_is_not_put_on_a_line_in_silence(streams, columns, is_noted):
    Path("xy.csv").write_text("X,Y\n5,2\n3,7\n")
    _, err = streams(f"place xy.csv {columns} --capacities 2 --mechanism median --metric manhattan")
    assert ("set --coordinates x,y" in err) == is_noted


def test_a_heading_with_a_comma_is_to_be_given_by_its_number(command):
    line = "place homes.csv --coordinates 'east, m,north, m' --capacities 2"
    assert "give the column's number" in command(line, status=2)
