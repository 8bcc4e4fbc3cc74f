"""The workflow, beside a bare notebook and an empty Snakefile."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import nbformat

from benchmarks.measure import Row, timed
from capflp.pipeline.project import PROJECT

# A child's peak starts from its parent's size, so a small process in between does the measuring.
_PEAK_OF = """import resource, subprocess, sys
code = subprocess.run(sys.argv[1:], capture_output=True).returncode
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
sys.exit(code)"""


def run(folder: Path, *arguments: str | Path) -> tuple[int, float]:
    """The exit code, and the peak memory of the largest process in MB."""
    folder.mkdir(exist_ok=True)
    # An empty cache, so that "from nothing" includes compiling the kernels.
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / "numba")}
    command = [sys.executable, "-c", _PEAK_OF, sys.executable, "-m", *map(str, arguments)]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True)
    # The peak is in bytes on macOS and in kilobytes on Linux.
    return done.returncode, int(done.stdout) / (2**20 if sys.platform == "darwin" else 2**10)


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        base = Path(name)
        cell = nbformat.v4.new_code_cell("import matplotlib.pyplot\nimport pandas")
        nbformat.write(nbformat.v4.new_notebook(cells=[cell]), base / "bare.ipynb")
        papermill = ["papermill", "-k", "python3", "-l", "python", "bare.ipynb", "out.ipynb"]
        notebook, (peer_failed, _) = timed(lambda: run(base, *papermill))
        (base / "Snakefile").write_text("rule all:\n    input: []\n")
        empty, _ = timed(lambda: run(base, "snakemake", "--cores", "2"))

        snakemake = ["snakemake", "--snakefile", PROJECT / "Snakefile", "--cores", "2"]
        whole, (failed, megabytes) = timed(lambda: run(base / "all", *snakemake), 1)
        failed = failed or peer_failed or run(base / "all", *snakemake, "verify")[0]
        yield Row(
            "The whole rebuild, beside a bare notebook", whole, notebook, 80, agree=not failed
        )
        figure = "figures/bayesian/figure-2.png"
        one, (failed, _) = timed(lambda: run(base / "one", *snakemake, figure), 1)
        yield Row("One figure, beside a bare notebook", one, notebook, 10, agree=not failed)
        idle, (failed, _) = timed(lambda: run(base / "all", *snakemake))
        yield Row("Nothing to do, beside an empty workflow", idle, empty, 2, agree=not failed)
    yield Row("The largest process, beside the limit", megabytes, 1000, 1, unit="MB")
