"""The docs say what the tables say, and their snippets and notebooks run."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from capflp.pipeline.config import default_config, plans, validated
from capflp.pipeline.report.findings import findings, with_headline
from capflp.pipeline.report.manifest import codecheck

ROOT = Path(__file__).parents[1]
EXPECTED = ROOT / "tables" / "expected"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def text(path):
    return (ROOT / path).read_text(encoding="utf-8")


def test_the_findings_and_the_headline_match_the_tables():
    assert text("docs/findings.md") == findings(EXPECTED)
    assert "<!-- headline -->\n**`bayesian`" in text("README.md")
    assert text("README.md") == with_headline(text("README.md"), EXPECTED)


def test_the_manifest_matches_the_workflow():
    by_paper = plans(validated(default_config()))
    exhibits = [exhibit for plan in by_paper.values() for exhibit in plan.exhibits]
    assert text("codecheck.yml") == codecheck(exhibits, text("codecheck.yml"))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([\w./-]+\.\w+)(?:#[\w-]+)?\)", text(page))
    assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.slow
@pytest.mark.parametrize("page", [p for p in PAGES if re.search("```(python|console)", text(p))])
def test_snippets_run(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    python = "\n".join(re.findall(r"```python\n(.*?)```", text(page), re.S))
    shell = "\n".join(re.findall(r"^\$ (capflp .*)", text(page), re.M))
    for command in ([sys.executable, "-c", python], ["sh", "-ec", shell]):
        done = subprocess.run(
            command, cwd=tmp_path, env=os.environ | {"PATH": path}, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr


@pytest.mark.slow
@pytest.mark.parametrize("name", ["chile", "own_mechanism"])
def test_example_notebooks_run(name, tmp_path):
    code = "import sys; from capflp.pipeline.execute import execute; execute(*sys.argv[1:], {})"
    command = [sys.executable, "-c", code, f"{name}.ipynb", tmp_path / "out.ipynb"]
    done = subprocess.run(command, cwd=ROOT / "examples", capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
