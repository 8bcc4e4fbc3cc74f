"""Runs a notebook of `examples/`, so that the site can show it with its outputs."""

from __future__ import annotations

import contextlib
from pathlib import Path

from capflp.pipeline.execute import execute
from capflp.pipeline.project import PROJECT


def run(notebook: str, output: str) -> None:
    source, executed = PROJECT / notebook, Path(output).absolute()
    # An example finds its data beside itself.
    with contextlib.chdir(source.parent):
        execute(source, executed, {})
