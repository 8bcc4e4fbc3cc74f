"""Runs one notebook: `python -m capflp.pipeline.execute CALL SOURCE EXECUTED COPY`."""

from __future__ import annotations

import json
import os
import sys
import tempfile
from pathlib import Path
from typing import Any

from jupyter_core.utils import run_sync

from capflp.files.atomic import write_whole
from capflp.pipeline.kernel_manager import OwnKernel
from capflp.pipeline.parameters import with_parameters
from capflp.pipeline.stamps import recording
from capflp.pipeline.startup import collect_seldom, folder_for_sockets, skip_slow_imports
from capflp.problem import InputError


def execute(source: str | Path, executed: str | Path, parameters: dict[str, Any]) -> None:
    """Run the notebook in the current folder."""
    skip_slow_imports()
    import nbformat
    import papermill

    notebook = nbformat.read(source, as_version=4)
    tagged = [cell for cell in notebook.cells if "parameters" in cell.metadata.get("tags", [])]
    if tagged:
        tagged[0].source = with_parameters(tagged[0].source, parameters)
    elif parameters:
        raise InputError(f"{source} has no cell tagged parameters.")

    with tempfile.TemporaryDirectory(dir=folder_for_sockets()) as folder:
        manager = OwnKernel(folder)
        # The user's own IPython and Matplotlib settings must not reach a figure.
        settings = Path(folder, "matplotlibrc")
        settings.touch()
        os.environ.update(IPYTHONDIR=folder, MATPLOTLIBRC=str(settings), MPLBACKEND="agg")
        try:
            papermill.execute_notebook(
                notebook,
                executed,
                km=manager,
                progress_bar=False,
                request_save_on_cell_execute=False,
                start_timeout=600,
            )
        except papermill.PapermillExecutionError as error:
            cause = error.evalue if error.ename == "InputError" else error
            raise InputError(f"{source}: {cause}") from None
        finally:
            if manager.has_kernel:
                run_sync(manager.shutdown_kernel)(now=True)


def main(call: str, source: str, executed: str, copy: str) -> None:
    collect_seldom()
    os.environ["CAPFLP_SAVE"] = "1"
    exhibit = json.loads(call)
    with recording(exhibit):
        execute(source, executed, exhibit["parameters"])
    write_whole(copy, Path(executed).read_bytes())


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except InputError as error:
        sys.exit(str(error))
