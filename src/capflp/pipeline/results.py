"""Result files: one data frame as JSON, with a format version and a checksum."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from capflp.files.atomic import write_whole
from capflp.pipeline.project import PROJECT
from capflp.problem import InputError

FORMAT = 1


def _checksum(columns: object) -> str:
    return hashlib.sha256(json.dumps(columns).encode()).hexdigest()


def as_columns(frame: pd.DataFrame) -> dict[str, list[object]]:
    plain = frame.astype(object).where(frame.notna(), None)
    return {str(name): plain[name].tolist() for name in plain}


def write_result(path: str | Path, frame: pd.DataFrame) -> None:
    columns = as_columns(frame)
    content = {"format": FORMAT, "sha256": _checksum(columns), "columns": columns}
    write_whole(path, json.dumps(content))


def _read_columns(path: Path) -> dict[str, list[object]]:
    try:
        content = json.loads(path.read_bytes())
        version, whole = content["format"], content["sha256"] == _checksum(content["columns"])
    except (ValueError, KeyError, TypeError):
        version, whole = FORMAT, False
    if version != FORMAT:
        raise InputError(f"{path} has format {version}, which needs a newer capflp.")
    if not whole:
        raise InputError(f"{path} is truncated or damaged. Delete it and run Snakemake again.")
    return content["columns"]


def joined(parts: Iterable[dict[str, list[object]]]) -> pd.DataFrame:
    """The rows of several results, with each column's type inferred over all of them."""
    return pd.concat(
        [pd.DataFrame(part, dtype=object) for part in parts] or [pd.DataFrame()], ignore_index=True
    ).pipe(lambda frame: pd.DataFrame({name: _typed(frame[name]) for name in frame}))


def _typed(values: pd.Series) -> pd.Series:
    return values.astype(float) if values.isna().all() else pd.Series(values.tolist())


def read_results(paths: Iterable[str | Path]) -> pd.DataFrame:
    return joined(_read_columns(Path(path)) for path in paths)


def read_published(name: str) -> pd.DataFrame:
    return pd.read_csv(PROJECT / "tables" / "published" / name)
