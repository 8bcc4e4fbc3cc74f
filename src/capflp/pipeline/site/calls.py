"""The calls that make the site. Light to import: Snakemake reads it each run."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from capflp.pipeline.calls import CLAIM_FILES, step_call
from capflp.pipeline.fingerprint import WHOLE_PACKAGE
from capflp.pipeline.project import PROJECT
from capflp.pipeline.report.provenance import revision
from capflp.pipeline.site.folder import SITE
from capflp.pipeline.stamps import Call
from capflp.plan import Plan

WITNESSES = "results/site/witnesses.json"


def _project_files(*patterns: str) -> list[str]:
    files = (file for pattern in patterns for file in PROJECT.glob(pattern))
    return sorted(file.relative_to(PROJECT).as_posix() for file in files)


def executed_examples() -> dict[str, str]:
    """Where each example notebook's executed copy goes."""
    return {name: f"results/site/{name}" for name in _project_files("examples/*.ipynb")}


def example_call(notebook: str) -> Call:
    output = executed_examples()[notebook]
    return step_call(
        "site.examples:run",
        {"notebook": notebook, "output": output},
        imports=[WHOLE_PACKAGE],
        sources=[notebook, *_project_files("examples/*.csv", "examples/*.py")],
        writes=[output],
        record=output.replace(".ipynb", ".made.json"),
    )


def witnesses_call() -> Call:
    return step_call(
        "site.witnesses:draw",
        {"table": CLAIM_FILES[0], "output": WITNESSES},
        reads=[CLAIM_FILES[0]],
        writes=[WITNESSES],
        record="results/site/witnesses.made.json",
    )


def site_call(config: dict[str, Any], plans: Mapping[str, Plan]) -> Call:
    # The findings are written from the reviewed tables, and the site from those of the build.
    docs = [name for name in _project_files("docs/**/*.md") if name != "docs/findings.md"]
    examples = executed_examples()
    built = [CLAIM_FILES[0], WITNESSES, *examples.values()]
    for plan in plans.values():
        for exhibit in plan.exhibits:
            built += [*exhibit.files, *exhibit.extras, f"{exhibit.stem}.ipynb"]
    shown = _project_files("counterexamples/**/*.py", "workflow/site/*.py", "workflow/site/*/*.*")
    return step_call(
        "site.build:build",
        {
            "config": config,
            "revision": revision(),
            "docs": docs,
            "examples": examples,
            "witnesses": WITNESSES,
        },
        reads=[file.rstrip("/") for file in built],
        sources=[*docs, *(name for name in shown if "__pycache__" not in name)],
        writes=[f"{SITE}/"],
        record="results/site/site.made.json",
    )
