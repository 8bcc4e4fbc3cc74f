"""The wheel, outside the checkout, and the `run` script."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def test_run_says_when_python_is_too_old(tmp_path):
    for file in ("run", "requirements.lock", "pyproject.toml"):
        shutil.copy(ROOT / file, tmp_path)
    old = tmp_path / "python"
    old.write_text('#!/bin/sh\n[ "$1" = --version ] && echo Python 3.9.2\n')
    old.chmod(0o755)
    environment = os.environ | {"PYTHON": str(old)}
    done = subprocess.run(
        [tmp_path / "run", "true"], env=environment, capture_output=True, text=True
    )
    assert done.returncode == 1
    assert "needs Python 3.11 or newer, but found Python 3.9.2" in done.stderr


def test_a_clone_that_wants_windows_line_ends_gets_none(tmp_path):
    source = tmp_path / "source"
    source.mkdir()
    for file in (".gitattributes", "run", "Snakefile"):
        shutil.copy(ROOT / file, source)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test", "-c", "core.autocrlf=true"]
    for step in (["init"], ["add", "."], ["commit", "-m", "files"], ["clone", ".", "../clone"]):
        run(*git, *step, cwd=source)
    for file in ("run", "Snakefile"):
        assert (tmp_path / "clone" / file).read_bytes() == (ROOT / file).read_bytes()


@pytest.mark.slow
@pytest.mark.skipif(sys.version_info >= (3, 12), reason="the oldest versions are for Python 3.11")
def test_the_lower_bounds_work(tmp_path):
    uv, venv = [sys.executable, "-m", "uv"], tmp_path / "venv"
    run(*uv, "venv", "--python", sys.executable, venv)
    oldest = ["--resolution", "lowest-direct", "--requirements", ROOT / "pyproject.toml"]
    run(*uv, "pip", "install", "--python", venv, "--compile-bytecode", *oldest)
    run(*uv, "pip", "install", "--python", venv, "--no-deps", ROOT)
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for line in (
        "check examples/my_rule.py:my_rule --agents 4 --capacities 2,2 --ratios",
        "exists --agents 4 --capacities 3,1",
        "design exponnorm(1.5) --shares 0.7,0.6 --plot design.png",
        "simulate beta(2,6) --shares 0.3,0.2 --agents 20",
        "place examples/chile.csv --position latitude --capacities 80,80 -o towns.xlsx",
        "place towns.xlsx --position position --capacities 80,80",
        "replicate --cores 2 figures/bayesian/figure-1.png tables/axioms/bounds.csv",
    ):
        run(venv / "bin" / "capflp", *line.split(), cwd=tmp_path)
    convert = "from capflp.pipeline.report.notebook_pages import convert"
    to_page = f"{convert}; convert(['tables/axioms/bounds.ipynb'], ['page.html'])"
    run(venv / "bin" / "python", "-c", to_page, cwd=tmp_path)
    table = "axioms/bounds.csv"
    assert (tmp_path / "tables" / table).read_text() == (
        ROOT / "tables/expected" / table
    ).read_text()


@pytest.mark.slow
def test_the_wheel_builds_a_figure_with_no_activation_and_no_home(tmp_path):
    uv, venv, work = [sys.executable, "-m", "uv"], tmp_path / "venv", tmp_path / "work"
    run(*uv, "build", "--wheel", "--out-dir", tmp_path, ROOT)
    run(*uv, "venv", "--python", sys.executable, venv)
    wheel, pins = next(tmp_path.glob("*.whl")), ROOT / "requirements.lock"
    run(*uv, "pip", "install", "--python", venv, "--constraint", pins, wheel)
    work.mkdir()
    bare = {"cwd": work, "env": {"PATH": os.defpath, "HOME": os.devnull}}
    capflp = venv / "bin" / "capflp"

    run(capflp, "replicate", "--cores", "2", "figures/bayesian/figure-4.png", **bare)
    assert (work / "figures/bayesian/figure-4.png").read_bytes().startswith(b"\x89PNG")
    assert not (work / "figures/scarce").exists()
    design = json.loads(run(capflp, "design", "uniform", "--shares", "0.8,0.8", "--json", **bare))
    assert sorted(design["positions"]) == pytest.approx([0.25, 0.75], abs=1e-6)
    assert "bayesian/theorem-5" in run(capflp, "claims", **bare)
