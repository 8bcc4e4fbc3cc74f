"""The workflow, beside a bare notebook and an empty Snakefile."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import nbformat

from benchmarks.measure import Measurement, timed
from capflp.pipeline.project import PROJECT

# A child's peak starts from its parent's size, so a small process in between does the measuring.
_PEAK_OF = """import resource, subprocess, sys
code = subprocess.run(sys.argv[1:], capture_output=True).returncode
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
sys.exit(code)"""
_SNAKEMAKE = ["snakemake", "--snakefile", str(PROJECT / "Snakefile"), "--cores", "2"]


class Finished(NamedTuple):
    """Whether a command succeeded, and the peak memory of its largest process."""

    succeeded: bool
    megabytes: float


def run(folder: Path, arguments: list[str]) -> Finished:
    """Run `python -m` with these arguments in the folder."""
    folder.mkdir(exist_ok=True)
    # An empty cache, so that "from nothing" includes compiling the kernels.
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / "numba")}
    command = [sys.executable, "-c", _PEAK_OF, sys.executable, "-m", *arguments]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True)
    # The peak is in bytes on macOS and in kilobytes on Linux.
    per_megabyte = 2**20 if sys.platform == "darwin" else 2**10
    return Finished(done.returncode == 0, int(done.stdout) / per_megabyte)


def bare_notebook(folder: Path) -> tuple[float, Finished]:
    cell = nbformat.v4.new_code_cell("import matplotlib.pyplot\nimport pandas")
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), folder / "bare.ipynb")
    papermill = ["papermill", "-k", "python3", "-l", "python", "bare.ipynb", "out.ipynb"]
    return timed(lambda: run(folder, papermill))


def empty_workflow(folder: Path) -> tuple[float, Finished]:
    (folder / "Snakefile").write_text("rule all:\n    input: []\n")
    return timed(lambda: run(folder, ["snakemake", "--cores", "2"]))


def measurements() -> Iterator[Measurement]:
    with tempfile.TemporaryDirectory() as name:
        base = Path(name)
        notebook_seconds, notebook = bare_notebook(base)
        empty_seconds, _ = empty_workflow(base)

        seconds, build = timed(lambda: run(base / "all", _SNAKEMAKE), repeats=1)
        verified = run(base / "all", [*_SNAKEMAKE, "verify"])
        agree = notebook.succeeded and build.succeeded and verified.succeeded
        work = "The whole rebuild, beside a bare notebook"
        yield Measurement(work, seconds, notebook_seconds, target=55, agree=agree)

        one_figure = [*_SNAKEMAKE, "figures/bayesian/figure-2.png"]
        seconds, figure = timed(lambda: run(base / "one", one_figure), repeats=1)
        work = "One figure, beside a bare notebook"
        yield Measurement(work, seconds, notebook_seconds, target=4, agree=figure.succeeded)

        seconds, idle = timed(lambda: run(base / "all", _SNAKEMAKE))
        work = "Nothing to do, beside an empty workflow"
        yield Measurement(work, seconds, empty_seconds, target=2, agree=idle.succeeded)
    work = "The largest process, beside the limit"
    yield Measurement(work, build.megabytes, 1000, target=1, unit="MB")
