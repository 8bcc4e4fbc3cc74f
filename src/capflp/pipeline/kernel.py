"""Starts a Jupyter kernel that opens no TCP port and no debugger."""

from __future__ import annotations

from capflp.pipeline.startup import collect_seldom, skip_imports


def main() -> None:
    collect_seldom()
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
