import json

import grimp
import pandas as pd
import pytest
import yaml

from capflp.pipeline.config import default_config, plans, validated
from capflp.pipeline.fingerprint import imports_in, reachable
from capflp.pipeline.project import PROJECT
from capflp.pipeline.report.manifest import codecheck
from capflp.pipeline.results import read_results, write_result
from capflp.pipeline.verify.compare import differences
from capflp.problem import InputError
from capflp.tables import to_csv

RATIOS = "n,trials,ratio,se\n10,100,1.5,0.01\n20,100,1.2,0.01\n"
CLAIMS = "id,verdict,evidence,witness\na,refuted,simulation,w\nb,confirmed,proof,\n"


def compared(tmp_path, built, expected, resampled=False):
    for folder, text in (("built", built), ("expected", expected)):
        (tmp_path / folder).mkdir()
        if text is not None:
            (tmp_path / folder / "t.csv").write_text(text)
    return "\n".join(differences(tmp_path / "built", tmp_path / "expected", resampled=resampled))


@pytest.mark.parametrize(
    ("built", "expected", "resampled", "report"),
    [
        (RATIOS.replace("1.2", "1.21"), RATIOS, False, "ratio: expected '1.2', built '1.21'"),
        (RATIOS.replace("1.2", "1.4"), RATIOS, True, "line 3 (n=20), column ratio"),
        (RATIOS.replace("1.2", ""), RATIOS, True, "built ''"),
        (RATIOS.replace("20,", "21,"), RATIOS, True, "column n"),
        (RATIOS + "30,100,1,0\n", RATIOS, False, "extra row (n=30)"),
        (RATIOS, RATIOS + "30,100,1,0\n", False, "missing row (n=30)"),
        (CLAIMS.replace("refuted", "confirmed") + "p/new\n", CLAIMS, False, "column verdict"),
        (RATIOS.replace("se\n", "sd\n"), RATIOS, False, "columns"),
        (CLAIMS, "id,verdict\na,confirmed\nb,confirmed\n", False, "column verdict"),
        (None, RATIOS, False, "not built"),
        (RATIOS, None, False, "not expected"),
        (CLAIMS.replace("refuted", "confirmed"), CLAIMS, True, "column verdict"),
        (CLAIMS.replace("refuted", "undecided"), CLAIMS, False, "column verdict"),
        (CLAIMS.replace("confirmed", "undecided"), CLAIMS, True, "column verdict"),
    ],
)
def test_verify_names_each_difference(tmp_path, built, expected, resampled, report):
    assert report in compared(tmp_path, built, expected, resampled)


@pytest.mark.parametrize(
    ("built", "expected", "resampled"),
    [
        (RATIOS.replace("1.2", "1.200000001"), RATIOS, False),
        (RATIOS.replace("100,1.2,0.01", "25,1.23,0.02"), RATIOS, True),
        (CLAIMS.replace("refuted,simulation,w", "undecided,simulation,"), CLAIMS, True),
    ],
)
def test_verify_allows_rounding_and_sampling_error(tmp_path, built, expected, resampled):
    assert compared(tmp_path, built, expected, resampled) == ""


@pytest.mark.parametrize(
    ("change", "key"),
    [({"trails": 5}, "trails"), ({"trials": 0}, "trials"), ({"scarce": {"x": 1}}, "scarce.x")],
)
def test_a_bad_config_names_the_key(change, key):
    with pytest.raises(InputError, match=f"Bad config: {key}"):
        validated(default_config() | change)


def test_overrides_arrive_as_text():
    assert validated(default_config() | {"trials": "1e5"}).trials == 100_000


def test_a_result_reads_back_exactly_or_not_at_all(tmp_path):
    frame = pd.DataFrame({"x": [0.1 + 0.2, None], "n": [1, 2], "ratio": ["7/5", "007"]})
    path = tmp_path / "result.json"
    write_result(path, frame)
    assert read_results([path]).equals(frame)
    whole = path.read_text()
    for damaged in (whole[:-9], whole.replace("7/5", "7/6"), ""):
        path.write_text(damaged)
        with pytest.raises(InputError, match="truncated or damaged"):
            read_results([path])


def test_a_table_with_an_unexpected_nan_is_refused():
    with pytest.raises(ValueError, match="'p'"):
        to_csv(pd.DataFrame({"q2": [None], "p": [float("nan")]}), ["q2"])


def test_the_fingerprint_covers_every_import():
    graph = grimp.build_graph("capflp", cache_dir=None)
    for module in graph.modules - {"capflp"}:
        assert graph.find_upstream_modules(module) <= reachable([module]), module


@pytest.mark.parametrize(
    ("code", "whole"),
    [
        ("import capflp", True),
        ("import numpy as np, capflp as c", True),
        ("import capflp.problem", True),
        ("x = 1; from capflp import design", True),
        ("from capflp import *", True),
        ("from capflp import populations", False),
    ],
)
def test_the_public_names_reach_every_module(code, whole):
    assert ("capflp.api.place" in reachable(imports_in(code))) == whole


def test_notebooks_are_committed_without_outputs():
    notebooks = [*PROJECT.glob("notebooks/*/*.ipynb"), *PROJECT.glob("examples/*.ipynb")]
    assert notebooks
    for path in notebooks:
        assert not any(cell.get("outputs") for cell in json.loads(path.read_text())["cells"]), path


def test_a_job_asks_for_time_that_grows_with_its_trials():
    def minutes(**settings):
        jobs = plans(validated(default_config() | settings))["bayesian"].jobs
        return max(job.minutes for job in jobs)

    assert minutes(trials=10**4) < minutes(trials=10**5) == minutes(trials=10**7)
    assert minutes(trials=10**7, trials_per_shard=10**7) > 50 * minutes(trials=10**5)


def test_the_manifest_keeps_what_a_checker_added():
    exhibits = plans(validated(default_config()))["axioms"].exhibits
    checked = codecheck(exhibits[:-1]) + "- file: notes.txt\n  comment: Mine\n"
    checked += "\n# In a day.\ncertificate: 2030-001\n"
    refreshed = codecheck(exhibits[1:], checked)
    assert "# In a day.\ncertificate: 2030-001" in refreshed and "Toby Walsh" in refreshed
    files = {entry["file"] for entry in yaml.safe_load(refreshed)["manifest"]}
    assert files == {"tables/claims.csv", "notes.txt", *(each.files[0] for each in exhibits[1:])}
