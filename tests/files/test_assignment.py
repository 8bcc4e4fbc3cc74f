import csv
import json

import openpyxl
import pytest

from capflp.files.assignment import write_assignment
from capflp.problem import InputError

PLACED = (["=1+1", "007"], [0.0, 3.0], [1.0], [0, None])


@pytest.mark.parametrize(
    ("name", "delimiter"), [("a.csv", ","), ("a.TSV", "\t"), ("a.txt", ","), ("a", ",")]
)
def test_text_follows_its_name_and_runs_no_formula(tmp_path, name, delimiter):
    write_assignment(tmp_path / name, *PLACED)
    rows = list(csv.reader((tmp_path / name).read_text().splitlines(), delimiter=delimiter))
    assert rows[1:] == [["'=1+1", "0.0", "1", "1.0", "1.0"], ["007", "3.0", "", "", ""]]


def test_json_has_a_record_for_each_agent(tmp_path):
    write_assignment(tmp_path / "a.json", *PLACED)
    records = json.loads((tmp_path / "a.json").read_text())
    assert [(record["id"], record["facility"]) for record in records] == [
        ("=1+1", 1),
        ("007", None),
    ]


def test_ids_stay_text_in_a_workbook(tmp_path):
    write_assignment(tmp_path / "a.xlsx", *PLACED)
    cells = openpyxl.load_workbook(tmp_path / "a.xlsx").active["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [("=1+1", "s"), ("007", "s")]


@pytest.mark.parametrize("name", ["a.xls", "a.ods", "a.parquet", "a.csv.gz", "a.geojson"])
def test_a_misleading_name_is_refused(tmp_path, name):
    with pytest.raises(InputError, match=r"End the name in \.csv"):
        write_assignment(tmp_path / name, *PLACED)
    assert not (tmp_path / name).exists()
