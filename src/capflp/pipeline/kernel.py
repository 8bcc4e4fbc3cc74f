"""Starts a Jupyter kernel that opens no TCP port and no debugger."""

from __future__ import annotations

import sys
from typing import Any


def skip_imports(*packages: str) -> None:
    """Make optional packages look absent, where importing them only slows the start."""
    absent: Any = None
    for package in packages:
        sys.modules.setdefault(package, absent)


def main() -> None:
    skip_imports("debugpy", "jedi")
    from ipykernel import iostream, kernelapp

    class PortlessThread(iostream.IOPubThread):
        """Even over IPC, ipykernel listens on TCP for the output of forked children."""

        def _setup_pipe_in(self) -> None:
            self._pipe_flag = False

    kernelapp.IOPubThread = PortlessThread  # type: ignore[misc]
    kernelapp.launch_new_instance()


if __name__ == "__main__":
    main()
