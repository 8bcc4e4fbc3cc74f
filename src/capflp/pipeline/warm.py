"""Runs a module as a program: `python -m capflp.pipeline.warm MODULE ARGUMENTS`.

Importing NumPy, pandas, Numba and Matplotlib takes longer than most jobs do. So if the workflow has
a `warm_server`, which has imported them once, the module runs in a fork of that. This process then
only stands in for it. Otherwise, as on a cluster, the module runs here.
"""

from __future__ import annotations

import json
import os
import runpy
import socket
import sys
from pathlib import Path

# The environment variable with the path of the server's socket.
ADDRESS = "CAPFLP_WARM_SERVER"
READY = b"ready"
STANDARD_STREAMS = [0, 1, 2]


def run_module(command: list[str]) -> None:
    """What `python -m` does with the module's name and its arguments."""
    sys.argv = command
    runpy.run_module(command[0], run_name="__main__", alter_sys=True)


def _connect() -> socket.socket | None:
    """A connection to a fork of the server, or None if there is no server to be had."""
    if ADDRESS not in os.environ:
        return None
    connection = socket.socket(socket.AF_UNIX)
    try:
        connection.connect(os.environ[ADDRESS])
        if connection.recv(len(READY)) == READY:
            return connection
    except OSError:
        pass
    connection.close()
    return None


def main(command: list[str]) -> None:
    connection = _connect()
    if connection is None:
        run_module(command)
        return
    request = {"command": command, "folder": str(Path.cwd()), "environment": dict(os.environ)}
    socket.send_fds(connection, [b"."], STANDARD_STREAMS)
    connection.sendall(json.dumps(request).encode() + b"\n")
    status = connection.makefile().readline()
    if not status:
        sys.exit(f"{command[0]} was killed or crashed, perhaps for lack of memory.")
    sys.exit(int(status))


if __name__ == "__main__":
    main(sys.argv[1:])
