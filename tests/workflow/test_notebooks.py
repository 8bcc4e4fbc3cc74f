"""The committed notebooks, with the defaults that they have when opened in Jupyter."""

import json
import re

import pytest

from capflp.pipeline.calls import exhibit_call, notebook_of
from capflp.pipeline.config import default_config, plans, validated
from capflp.pipeline.notebook import load
from capflp.pipeline.parameters import with_parameters
from capflp.pipeline.project import PROJECT
from capflp.problem import InputError

NOTEBOOKS = sorted(PROJECT.glob("notebooks/*/*.ipynb"))
each_notebook = pytest.mark.parametrize(
    "path", NOTEBOOKS, ids=lambda p: f"{p.parent.name}/{p.stem}"
)


def code_cells(path):
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]


@pytest.fixture(scope="module")
def exhibits():
    by_paper = plans(validated(default_config()))
    return {exhibit.stem: exhibit for plan in by_paper.values() for exhibit in plan.exhibits}


@each_notebook
def test_the_defaults_are_those_of_an_exhibit(path, exhibits):
    defaults = {}
    exec(code_cells(path)[0], {}, defaults)
    exhibit = exhibits[defaults["output"]]
    assert notebook_of(exhibit) == path
    given = exhibit_call(exhibit)["parameters"]
    assert given.keys() <= defaults.keys()
    for name in exhibit.inputs:
        assert defaults[name] and set(defaults[name]) <= set(given[name])


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.skipif(not (PROJECT / "tables/claims.csv").exists(), reason="needs a whole build")
@each_notebook
def test_it_runs_with_its_own_defaults_after_a_build(path, monkeypatch, capsys):
    monkeypatch.chdir(path.parent)
    exec("\n".join(code_cells(path)), {})
    assert "IPython.core.display" in capsys.readouterr().out


def test_parameters_are_written_into_the_cell():
    cell = "# Why.\nsums = [\n    'a',\n]\nshare = 0.2"
    assert (
        with_parameters(cell, {"sums": ["b"], "n": 3}) == "# Why.\nsums = ['b']\nshare = 0.2\nn = 3"
    )


def test_a_missing_result_is_named_with_its_command(tmp_path, monkeypatch):
    (tmp_path / "results/paper/step").mkdir(parents=True)
    (tmp_path / "notebooks").mkdir()
    monkeypatch.chdir(tmp_path / "notebooks")
    # A result of format 1, as the first release wrote it.
    old = '{"format": 1, "columns": {"n": [1, 2]}, "sha256": '
    old += '"b8eece6209c273fd967c48d3ad0059b39aeb84b99cfbee9ae9c544e257c97f97"}'
    (tmp_path / "results/paper/step/old.json").write_text(old)
    assert list(load(["results/paper/step/old.json"])["n"]) == [1, 2]
    command = re.escape("./run snakemake --cores 2 results/paper/step/gone.json")
    with pytest.raises(InputError, match=rf"gone\.json is missing.*{command}"):
        load(["results/paper/step/old.json", "results/paper/step/gone.json"])


def test_notebooks_are_committed_without_outputs():
    notebooks = [*PROJECT.glob("notebooks/*/*.ipynb"), *PROJECT.glob("examples/*.ipynb")]
    assert notebooks
    for path in notebooks:
        assert not any(cell.get("outputs") for cell in json.loads(path.read_text())["cells"]), path
