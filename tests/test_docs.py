"""The docs say what the tables say, and their snippets and notebooks run."""

import doctest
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
# In what a page shows, "..." stands for anything.
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def text(path):
    return (ROOT / path).read_text(encoding="utf-8")


def test_the_findings_and_the_headline_match_the_tables():
    assert text("docs/findings.md") == findings(EXPECTED)
    assert "<!-- headline -->\n| Paper" in text("README.md")
    assert "Our summary is left out" not in text("README.md")
    assert text("README.md") == with_headline(text("README.md"), EXPECTED)


def test_the_manifest_matches_the_workflow():
    by_paper = plans(validated(default_config()))
    exhibits = [exhibit for plan in by_paper.values() for exhibit in plan.exhibits]
    assert text("codecheck.yml") == codecheck(exhibits, text("codecheck.yml"))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([\w./-]+\.\w+)(?:#[\w-]+)?\)", text(page))
    assert [link for link in links if not (page.parent / link).exists()] == []


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text(page), re.S | re.M)


def pages_with(language):
    found = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", found, ids=lambda page: page.name)


@pytest.fixture
def among_the_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)


@pytest.mark.slow
@pages_with("console")
def test_commands_print_what_the_page_shows(page, among_the_examples):
    for block in blocks(page, "console"):
        for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
            done = subprocess.run(
                command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
            )
            assert done.returncode == (2 if "Error: " in shown else 0), done.stdout
            assert doctest.OutputChecker().check_output(shown, done.stdout, LOOSELY), done.stdout


@pytest.mark.slow
@pages_with("pycon")
def test_python_gives_what_the_page_shows(page, among_the_examples):
    session = "\n".join(blocks(page, "pycon"))
    names = {"__name__": "__main__"}
    for definitions in blocks(page, "python"):
        exec(definitions, names)
    examples = doctest.DocTestParser().get_doctest(session, names, page.name, None, None)
    assert doctest.DocTestRunner(optionflags=LOOSELY).run(examples).failed == 0
