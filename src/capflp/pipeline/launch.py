"""Runs the packaged workflow in the current folder."""

from __future__ import annotations

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from capflp.pipeline.project import PACKAGE, PROJECT


def replicate(arguments: Sequence[str] = ()) -> int:
    """Run the workflow in the current folder. It builds `tables/`, `figures/` and `site/`.

    Parameters
    ----------
    arguments
        Targets and options for Snakemake. With none, everything is built on all cores.

    Returns
    -------
    int
        Snakemake's exit status, which is 0 on success.

    Examples
    --------
    See what one figure would need, without building it:

    >>> capflp.replicate(["figures/bayesian/figure-1.png", "--dry-run"])
    0
    """
    environment = dict(os.environ)
    # Snakemake looks for its helper programs on the path, and the environment may not be active.
    search = [str(Path(sys.executable).parent), environment.get("PATH", os.defpath)]
    environment["PATH"] = os.pathsep.join(search)
    cache = Path(".snakemake", "cache").absolute()
    home = Path(environment.get("HOME") or os.devnull)
    if not (home.is_dir() and os.access(home, os.W_OK)):
        # Snakemake, Jupyter and Matplotlib each keep a cache under the home folder.
        environment["HOME"] = str(cache)
    if not os.access(PACKAGE, os.W_OK):
        environment.setdefault("NUMBA_CACHE_DIR", str(cache / "numba"))
    # A later --cores wins. The Snakefile comes second so that no list of values is left open.
    defaults = ["--cores", "all", "--snakefile", str(PROJECT / "Snakefile")]
    command = [sys.executable, "-m", "snakemake", *defaults, *arguments]
    return subprocess.run(command, env=environment, check=False).returncode
