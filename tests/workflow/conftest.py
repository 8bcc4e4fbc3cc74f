"""A copy of the project in an awkward folder, and the real workflow on a small grid."""

import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SMALL = sorted(map(str, (Path(__file__).parent / "small").glob("*.yaml")))
PARTS = ["src", "workflow", "profiles", "notebooks", "config", "tables/published"]
PARTS += ["counterexamples", "docs", "examples"]


class Checkout:
    def __init__(self, folder):
        self.folder = folder
        # A copy of the sources, found first, lets a test edit the library.
        self.environment = os.environ | {"PYTHONPATH": str(folder / "src")}

    @classmethod
    def fresh(cls, folder, *, cold=False):
        """Unless `cold`, the copy keeps whatever has been compiled, which saves minutes in all."""
        # With no findings, `accept` writes no docs, as in an installed capflp.
        left_out = shutil.ignore_patterns("findings.md", *(["__pycache__"] if cold else []))
        for part in PARTS:
            shutil.copytree(ROOT / part, folder / part, ignore=left_out)
        shutil.copy(ROOT / "Snakefile", folder)
        return cls(folder)

    def command(self, *arguments, config=(), cores=2, small=True):
        settings = ["--configfile", *SMALL, "--config", "trials=400", *config] if small else []
        return [sys.executable, "-m", "snakemake", *settings, "--cores", str(cores), *arguments]

    def snakemake(self, *arguments, succeeds=True, **options):
        run = subprocess.run(
            self.command(*arguments, **options),
            cwd=self.folder,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        assert (run.returncode == 0) == succeeds, run.stdout[-6000:]
        return run.stdout

    def pending(self, *arguments, **options):
        """The rules that a run would execute."""
        log = self.snakemake("--dry-run", *arguments, **options)
        return set(re.findall(r"^(?:local)?rule (\w+):", log, re.M))

    def forget(self):
        """Lose Snakemake's metadata, as a copy, an archive or a CI cache does."""
        shutil.rmtree(self.folder / ".snakemake")

    def edit(self, file, old, new):
        path = self.folder / file
        text = path.read_text()
        assert old in text, f"{file} no longer holds {old!r}"
        path.write_text(text.replace(old, new, 1))

    def digests(self):
        """A hash of every table and figure. Executed notebooks hold their own run times."""
        return {
            str(path.relative_to(self.folder)): hashlib.sha256(path.read_bytes()).hexdigest()
            for kind in ("tables", "figures")
            for path in (self.folder / kind).rglob("*.*")
            if path.suffix != ".ipynb" and not {"expected", "published"} & set(path.parts)
        }


@pytest.fixture
def fresh(tmp_path):
    return lambda name="checkout": Checkout.fresh(tmp_path / name)


@pytest.fixture(scope="session")
def built_once(tmp_path_factory):
    """Built on eight cores from a cold Numba cache, with a broken `python3` kernel installed."""
    base = tmp_path_factory.mktemp("built")
    checkout = Checkout.fresh(base / "l'été à Paris", cold=True)
    kernel = base / "jupyter" / "kernels" / "python3"
    kernel.mkdir(parents=True)
    spec = {"argv": ["false"], "display_name": "foreign", "language": "python"}
    (kernel / "kernel.json").write_text(json.dumps(spec))
    checkout.environment["JUPYTER_PATH"] = str(base / "jupyter")
    checkout.log = checkout.snakemake("all", "accept", cores=8)
    shutil.copytree(checkout.folder, base / "pristine")
    return checkout


@pytest.fixture
def built(built_once):
    """The built checkout, put back as it was afterwards, with its times."""
    yield built_once
    shutil.rmtree(built_once.folder)
    shutil.copytree(built_once.folder.parent / "pristine", built_once.folder)
