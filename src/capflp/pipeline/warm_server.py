"""A process that imports the slow packages once, and forks for each job that `warm` brings it.

It imports none of the code that computes a result, and runs no job itself. So every job starts from
the same state, and reads capflp's files afresh.
"""

from __future__ import annotations

import atexit
import contextlib
import gc
import importlib
import json
import os
import select
import shutil
import socket
import subprocess
import sys
import tempfile
import threading
import traceback
from typing import NoReturn

from capflp.pipeline.startup import (
    collect_seldom,
    folder_for_sockets,
    skip_slow_imports,
)
from capflp.pipeline.warm import ADDRESS, READY, STANDARD_STREAMS, run_module

# Set this environment variable to start every job as a process of its own.
OPT_OUT = "CAPFLP_NO_FORK"
_PACKAGES = [
    "pandas",
    "scipy.optimize",
    "scipy.special",
    "matplotlib.backends.backend_agg",
    "matplotlib.backends.backend_pdf",
    "matplotlib.figure",
    "papermill",
    "ipykernel.kernelapp",
    "z3",
]


def start() -> None:
    """Start a server that lives as long as this process, and tell later children where it is."""
    os.environ.pop(ADDRESS, None)
    # On macOS a fork can crash in the system's libraries.
    if sys.platform != "linux" or os.environ.get(OPT_OUT):
        return
    folder = tempfile.mkdtemp(dir=folder_for_sockets())
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(f"{folder}/server")
        listener.listen(socket.SOMAXCONN)
        # A job has one thread, and a pool of threads would not survive a fork.
        settings = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MPLBACKEND": "agg"}
        server = subprocess.Popen(
            [sys.executable, "-m", __name__, str(listener.fileno())],
            stdin=subprocess.PIPE,
            pass_fds=[listener.fileno()],
            env=os.environ | settings,
        )
    os.environ[ADDRESS] = f"{folder}/server"
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    atexit.register(server.communicate)


def _import_packages() -> None:
    collect_seldom()
    skip_slow_imports()
    for package in _PACKAGES:
        importlib.import_module(package)
    # The user's own settings must not reach a figure.
    importlib.import_module("matplotlib").rcdefaults()
    # nbformat compiles its schema on first use.
    importlib.import_module("nbformat.v4").new_notebook()
    # Numba sets up its compiler on first use, even to load a kernel from its cache.
    importlib.import_module("numba").njit(lambda: 0)()
    gc.freeze()


def _serve(listener: socket.socket) -> None:
    """Serve until standard input closes, as it does when Snakemake ends or is killed."""
    while True:
        readable, _, _ = select.select([listener, sys.stdin], [], [])
        if sys.stdin in readable:
            break
        connection, _ = listener.accept()
        if os.fork() == 0:
            listener.close()
            _run_job(connection)
        connection.close()
        _collect_children(os.WNOHANG)
    _collect_children(0)


def _collect_children(options: int) -> None:
    with contextlib.suppress(ChildProcessError):
        while os.waitpid(-1, options)[0] != 0:
            pass


def _run_job(connection: socket.socket) -> NoReturn:
    """Take the place of the client, with its streams, folder and environment."""
    try:
        connection.sendall(READY)
        _, streams, _, _ = socket.recv_fds(connection, 1, len(STANDARD_STREAMS))
        for theirs, ours in zip(streams, STANDARD_STREAMS, strict=True):
            os.dup2(theirs, ours)
            os.close(theirs)
        request = json.loads(connection.makefile().readline())
        os.chdir(request["folder"])
        os.environ.clear()
        os.environ.update(request["environment"])
        tempfile.tempdir = None
        threading.Thread(target=_end_with_client, args=[connection], daemon=True).start()
        status = _exit_status(request["command"])
        sys.stdout.flush()
        sys.stderr.flush()
        connection.sendall(f"{status}\n".encode())
    finally:
        os._exit(0)


def _end_with_client(connection: socket.socket) -> None:
    with contextlib.suppress(OSError):
        connection.recv(1)
    os._exit(1)


def _exit_status(command: list[str]) -> int:
    try:
        run_module(command)
    except SystemExit as stop:
        if stop.code is None or isinstance(stop.code, int):
            return stop.code or 0
        print(stop.code, file=sys.stderr)
        return 1
    except Exception:
        traceback.print_exc()
        return 1
    return 0


if __name__ == "__main__":
    with contextlib.suppress(KeyboardInterrupt):
        _import_packages()
        _serve(socket.socket(fileno=int(sys.argv[1])))
