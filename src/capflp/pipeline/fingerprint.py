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
    r"(?:^|;)[ \t]*"
    r"(?:from[ \t]+([\w.]+)[ \t]+import[ \t]+(\([^)]*\)|[^;\n]*)|import[ \t]+([^;\n]+))",
    re.M,
)
# Stands for `import capflp`, whose names are looked up on first use and so may reach any module.
WHOLE_PACKAGE = "capflp.*"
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
        if origin:
            taken = [f"{origin}.{member}" for member in re.findall(r"\w+", members)]
            names.update([origin, *taken])
            takes_only_modules = bool(taken) and all(_file(name) for name in taken)
            sees_public_names = origin == "capflp" and not takes_only_modules
        else:
            modules = re.findall(r"(?:^|,)\s*([\w.]+)", plain)
            names.update(modules)
            sees_public_names = any(name.partition(".")[0] == "capflp" for name in modules)
        if sees_public_names:
            names.add(WHOLE_PACKAGE)
    # Looking a mechanism up by name can reach any of them.
    if names & {f"{_REGISTRY}.mechanism", f"{_REGISTRY}.registered"}:
        names.update(f"capflp.mechanisms.{p.stem}" for p in (PACKAGE / "mechanisms").glob("*.py"))
    return names


@cache
def _file(module: str) -> Path | None:
    if module == WHOLE_PACKAGE:
        return PACKAGE / "__init__.pyi"
    if module.partition(".")[0] != "capflp":
        return None
    base = PACKAGE.joinpath(*module.split(".")[1:])
    for file in (base / "__init__.py", base.with_suffix(".py")):
        if file.is_file():
            return file
    return None


@cache
def _source(module: str) -> str | None:
    file = _file(module)
    return file.read_text(encoding="utf-8") if file else None


@cache
def _direct(module: str) -> set[str]:
    """The names that this module imports itself."""
    if module == WHOLE_PACKAGE:
        files = (file.relative_to(PACKAGE.parent) for file in PACKAGE.rglob("*.py"))
        return {".".join(file.with_suffix("").parts).removesuffix(".__init__") for file in files}
    names = imports_in(_source(module) or "")
    # Importing a module runs its package's __init__.py too.
    package = module.rpartition(".")[0]
    if package:
        names.add(package)
    return names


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


def fresh_fingerprint(modules: Iterable[str]) -> str:
    """The fingerprint of the files as they are now, and not as this process first read them."""
    for remembered in (_file, _source, _direct, fingerprint):
        remembered.cache_clear()
    return fingerprint(*modules)


def source_files(modules: Iterable[str]) -> list[Path]:
    files = [_file(name) for name in sorted(reachable(modules))]
    return [file for file in files if file is not None]


@cache
def notebook_imports(path: Path) -> list[str]:
    """What a notebook imports, of the modules and packages that a fingerprint covers."""
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    names = {part for name in imports_in(code) for part in (name, name.partition(".")[0])}
    return sorted(n for n in names if n in _DISTRIBUTIONS or _file(n))
