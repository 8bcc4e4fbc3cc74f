"""The targets `verify` and `accept`."""

from __future__ import annotations

import json
import shutil
import sys
from pathlib import Path

from capflp.files.atomic import write_whole
from capflp.pipeline.audit.compare import STANDARD_ERRORS, differences, table_files
from capflp.pipeline.project import PROJECT

_BUILT = Path("tables")
_SHOWN = 60
_THUMBNAIL = (1100, 1100)


def expected_folder() -> Path:
    """The current folder's reviewed tables if it has any, else those that ship with capflp."""
    own = _BUILT / "expected"
    return own if own.is_dir() else PROJECT / own


def verify(seed: int, trials: int) -> None:
    expected = expected_folder()
    record = expected / "sampling.json"
    if not record.is_file():
        sys.exit(f"verify: {record} is missing, so there is nothing to compare with.")
    reference = json.loads(record.read_text(encoding="utf-8"))
    resampled = reference != {"seed": seed, "trials": trials}
    if resampled:
        print(
            f"The expected tables use seed {reference['seed']} and {reference['trials']} trials, "
            f"and this build seed {seed} and {trials}. Simulated values are compared within "
            f"their sampling error ({STANDARD_ERRORS:g} standard errors), and a simulated verdict "
            "may move to or from undecided."
        )
    found = differences(_BUILT, expected, resampled=resampled)
    if found:
        print("\n".join(found[:_SHOWN]))
        sys.exit(f"verify: {len(found)} differences from {expected}")
    print(f"verify: all {len(table_files(expected))} tables match")


def accept(seed: int, trials: int, tables: list[str], figures: list[str], manifest: str) -> None:
    from PIL import Image

    from capflp.pipeline.audit.findings import refresh_docs

    for folder in ("tables", "figures"):
        shutil.rmtree(Path(folder, "expected"), ignore_errors=True)
    for table in tables:
        shutil.copyfile(table, _reviewed(table))
    for figure in figures:
        with Image.open(figure) as picture:
            picture.thumbnail(_THUMBNAIL, Image.Resampling.LANCZOS)
            small = picture.convert("RGB").quantize(256, Image.Quantize.FASTOCTREE)
            small.save(_reviewed(figure), optimize=True)
    record = json.dumps({"seed": seed, "trials": trials})
    write_whole(_BUILT / "expected" / "sampling.json", record + "\n")
    write_whole("codecheck.yml", manifest)
    refresh_docs(Path())
    print(f"accept: kept {len(tables)} tables and {len(figures)} figures. Review them with git.")


def _reviewed(built: str) -> Path:
    folder, *rest = Path(built).parts
    path = Path(folder, "expected", *rest)
    path.parent.mkdir(parents=True, exist_ok=True)
    return path
