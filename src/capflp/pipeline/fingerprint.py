"""A hash of all the code that a job can reach, so that Snakemake reruns it after an edit."""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Iterable
from functools import cache
from importlib import metadata
from pathlib import Path

from capflp.pipeline.project import PACKAGE

# Imports are absolute and formatted by ruff, so a pattern finds them many times faster than a
# parser, which matters in a run with nothing to do. A test holds it to import-linter's graph.
_IMPORT = re.compile(
    r"^[ \t]*(?:from[ \t]+([\w.]+)[ \t]+import[ \t]+(\([^)]*\)|.*)|import[ \t]+([\w.]+))", re.M
)
_DISTRIBUTIONS = {
    "numpy": "numpy",
    "scipy": "scipy",
    "numba": "numba",
    "pandas": "pandas",
    "matplotlib": "matplotlib",
    "z3": "z3-solver",
}
_REGISTRY = "capflp.mechanisms.registry"


def imports_in(source: str) -> set[str]:
    """The dotted names that the source imports, modules or not."""
    names = set()
    for origin, members, plain in _IMPORT.findall(source):
        names.add(origin or plain)
        names.update(f"{origin}.{member}" for member in re.findall(r"\w+", members))
    # Looking a mechanism up by name can reach any of them.
    if names & {f"{_REGISTRY}.mechanism", f"{_REGISTRY}.registered"}:
        names.update(f"capflp.mechanisms.{p.stem}" for p in (PACKAGE / "mechanisms").glob("*.py"))
    return names


@cache
def _source(module: str) -> str | None:
    # The root only re-exports lazily, and nothing inside the package imports from it.
    if not module.startswith("capflp."):
        return None
    base = PACKAGE.joinpath(*module.split(".")[1:])
    for path in (base / "__init__.py", base.with_suffix(".py")):
        if path.is_file():
            return path.read_text(encoding="utf-8")
    return None


@cache
def _direct(module: str) -> set[str]:
    return imports_in(_source(module) or "") | {module.rpartition(".")[0] or module}


@cache
def _version(package: str) -> str:
    return metadata.version(_DISTRIBUTIONS[package])


def reachable(modules: Iterable[str]) -> set[str]:
    """The package's modules, and the numerical packages, that these modules import in the end."""
    seen: set[str] = set()
    waiting = set(modules)
    while waiting:
        module = waiting.pop()
        seen.add(module)
        waiting |= _direct(module) - seen
    return {name for name in seen if name in _DISTRIBUTIONS or _source(name) is not None}


@cache
def fingerprint(*modules: str) -> str:
    digest = hashlib.sha256()
    for name in sorted(reachable(modules)):
        content = _version(name) if name in _DISTRIBUTIONS else _source(name)
        digest.update(f"{name}\0{content}\0".encode())
    return digest.hexdigest()[:20]


@cache
def notebook_fingerprint(path: Path) -> str:
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    return fingerprint(*sorted(imports_in(code)))
