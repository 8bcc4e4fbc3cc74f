"""Runs one job: `python -m capflp.pipeline.compute CALL OUTPUT`."""

from __future__ import annotations

import json
import pkgutil
import sys
from pathlib import Path

import pandas as pd

from capflp.pipeline.project import PROJECT
from capflp.pipeline.results import read_results, write_result
from capflp.problem import InputError


def read_published(name: str) -> pd.DataFrame:
    return pd.read_csv(PROJECT / "tables" / "published" / name)


def main(call: str, output: str) -> None:
    job = json.loads(call)
    frames = {name: read_results(paths) for name, paths in job["inputs"].items()}
    frames |= {name: read_published(file) for name, file in job["published"].items()}
    write_result(Path(output), pkgutil.resolve_name(job["function"])(**job["arguments"], **frames))


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except InputError as error:
        sys.exit(str(error))
