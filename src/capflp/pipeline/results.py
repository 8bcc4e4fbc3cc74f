"""Result files: one data frame as JSON, with a format version, a checksum and its stamp."""

from __future__ import annotations

import hashlib
import json
import shlex
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from capflp.files.atomic import write_whole
from capflp.pipeline.project import PROJECT, command_for
from capflp.pipeline.stamps import Stamp
from capflp.problem import InputError

# Format 1 lacks the stamp, `made_by`.
FORMAT = 2


def _checksum(columns: object) -> str:
    return hashlib.sha256(json.dumps(columns).encode()).hexdigest()


def as_columns(frame: pd.DataFrame) -> dict[str, list[object]]:
    plain = frame.astype(object).where(frame.notna(), None)
    return {str(name): plain[name].tolist() for name in plain}


def write_result(path: str | Path, frame: pd.DataFrame, stamp: Stamp | None = None) -> None:
    columns = as_columns(frame)
    content = {"format": FORMAT, "made_by": stamp, "sha256": _checksum(columns), "columns": columns}
    write_whole(path, json.dumps(content))


def _read_columns(path: Path) -> dict[str, list[object]]:
    if not path.is_file():
        raise InputError(f"{path} is missing. Build it with: {command_for(_as_target(path))}")
    try:
        content = json.loads(path.read_bytes())
        version = content["format"]
        is_whole = content["sha256"] == _checksum(content["columns"])
    except (ValueError, KeyError, TypeError):
        raise _damaged(path) from None
    if version not in (1, FORMAT):
        raise InputError(f"{path} has format {version}, which needs a newer capflp.")
    if not is_whole:
        raise _damaged(path)
    return content["columns"]


def _damaged(path: Path) -> InputError:
    what, files = str(path), [str(path)]
    if path.is_symlink():
        # A link leads into the shared cache, which would only serve the same damage again.
        what = f"{path.resolve()}, the cache's entry for {path},"
        files.insert(0, str(path.resolve()))
    remove = shlex.join(["rm", "-f", *files])
    return InputError(
        f"{what} is truncated or damaged. Delete it and run Snakemake again: {remove}"
    )


def _as_target(path: Path) -> str:
    """A result's path from the folder of the build, such as results/paper/step/label.json."""
    return "/".join(path.parts[-4:])


def joined(parts: Iterable[dict[str, list[object]]]) -> pd.DataFrame:
    """The rows of several results, with each column's type inferred over all of them."""
    frames = [pd.DataFrame(part, dtype=object) for part in parts]
    if not frames:
        return pd.DataFrame()
    untyped = pd.concat(frames, ignore_index=True)
    return pd.DataFrame({name: _typed(untyped[name]) for name in untyped})


def _typed(values: pd.Series) -> pd.Series:
    if values.isna().all():
        return values.astype(float)
    return pd.Series(values.tolist())


def read_results(paths: Iterable[str | Path]) -> pd.DataFrame:
    return joined(_read_columns(Path(path)) for path in paths)


def read_published(name: str) -> pd.DataFrame:
    return pd.read_csv(PROJECT / "tables" / "published" / name)
