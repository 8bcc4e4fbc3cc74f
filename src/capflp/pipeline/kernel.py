"""Starts a Jupyter kernel that opens no TCP port and no debugger."""

from __future__ import annotations

import os
from typing import Any

from capflp.pipeline.startup import collect_seldom, skip_slow_imports


def main() -> None:
    collect_seldom()
    skip_slow_imports()
    from ipykernel import kernelapp

    _close_the_pipe(kernelapp)
    # ipykernel reads this when it is imported, which in a warm server was before it was set.
    parent = int(os.environ.get("JPY_PARENT_PID", "0"))
    kernelapp.launch_new_instance(parent_handle=parent)


def _close_the_pipe(kernelapp: Any) -> None:
    """Even over IPC, ipykernel listens on TCP for the output of forked children.

    This rests on its internals. If they have changed, the kernel runs with that local port open.
    """
    thread: Any = getattr(kernelapp, "IOPubThread", None)
    if not hasattr(thread, "_setup_pipe_in"):
        return

    class PortlessThread(thread):
        def _setup_pipe_in(self, *_: Any, **__: Any) -> None:
            self._pipe_flag = False

    kernelapp.IOPubThread = PortlessThread


if __name__ == "__main__":
    main()
